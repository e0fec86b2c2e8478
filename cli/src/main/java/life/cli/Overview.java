package life.cli;

import java.util.List;
import life.error.BadInputException;

/** The list of commands, and what is made from all of them. A run builds only the one that it uses. */
final class Overview {
    static final List<String> NAMES = List.of(
            "fit",
            "connectome",
            "bundles",
            "change",
            "encode",
            "export",
            "compare",
            "lesion",
            "predict",
            "info",
            "simulate");

    private static final String COMPLETION_HELP = """
            Usage: life completion [bash|zsh]

            Print a script that completes commands, options and file names. One script
            serves both shells.

            Examples:
              source <(life completion)
            """;

    private Overview() {}

    static Command command(String name) {
        return switch (name) {
            case "fit" -> new FitCommand();
            case "connectome" -> new ConnectomeCommand();
            case "bundles" -> new BundlesCommand();
            case "change" -> new ChangeCommand();
            case "encode" -> new EncodeCommand();
            case "export" -> new ExportCommand();
            case "compare" -> new CompareCommand();
            case "lesion" -> new LesionCommand();
            case "predict" -> new PredictCommand();
            case "info" -> new InfoCommand();
            case "simulate" -> new SimulateCommand();
            default ->
                throw new BadInputException("'" + name + "' is not a command. Begin with one of "
                        + String.join(", ", NAMES) + " or completion. See 'life --help'.");
        };
    }

    static Syntax syntax(String name) {
        return command(name).syntax();
    }

    static String help(String name) {
        return name.equals("completion") ? COMPLETION_HELP : Help.of(syntax(name));
    }

    static String help() {
        var commands = new StringBuilder();
        for (String name : NAMES) {
            commands.append("  %-12s%s\n".formatted(name, command(name).syntax().purpose()));
        }
        return """
                Usage: life COMMAND ARGUMENT... [OPTION...]

                Linear Fascicle Evaluation: which streamlines of a tractogram a diffusion MRI
                scan supports.

                Commands:
                %s  completion  Print the completion script for bash and zsh.

                Examples:
                  life simulate phantom
                  life fit phantom/dwi.nii.gz phantom/tracks.tck out
                  life fit --help

                Exit codes: 0 done, 1 failed while running, 2 wrong usage or bad input.
                """.formatted(commands);
    }

    static String completion(List<String> arguments) {
        return switch (String.join(" ", arguments)) {
            case "", "bash", "zsh" -> Completion.script();
            case "--help", "-h" -> COMPLETION_HELP;
            case String other ->
                throw new BadInputException("'life completion' takes bash, zsh or nothing, not '" + other + "'.");
        };
    }
}
