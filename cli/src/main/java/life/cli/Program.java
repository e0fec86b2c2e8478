package life.cli;

import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import life.Life;
import life.Summary;
import life.error.BadInputException;
import life.error.LifeException;
import life.option.Options;

/** One run of {@code life}: from the arguments to what is printed and the exit code. */
final class Program {
    private static final int DONE = 0;
    private static final int FAILED = 1;
    private static final int REFUSED = 2;
    private static final int STOPPED = 130;

    private final PrintStream out;
    private final PrintStream err;
    private final boolean terminal;
    private Messages messages;

    /** {@code terminal} says whether {@code err} is one. */
    Program(PrintStream out, PrintStream err, boolean terminal) {
        this.out = out;
        this.err = err;
        this.terminal = terminal;
        messages = new TextMessages(err);
    }

    int run(List<String> arguments, BooleanSupplier stopped) {
        // A caller that reads events gets one even for arguments that do not parse.
        if (arguments.contains("--progress=json")
                || Collections.indexOfSubList(arguments, List.of("--progress", "json")) >= 0) {
            messages = new JsonMessages(err);
        }
        try {
            out.print(answer(arguments, stopped));
            if (out.checkError()) {
                throw new LifeException("Standard output could not be written. Any result files are complete.");
            }
            return DONE;
        } catch (RuntimeException | Error e) {
            return fail(e);
        }
    }

    /** What goes to standard output. */
    private String answer(List<String> arguments, BooleanSupplier stopped) {
        if (arguments.isEmpty()) {
            throw new BadInputException("Give a command.\n\n" + Overview.help().stripTrailing());
        }
        List<String> rest = arguments.subList(1, arguments.size());
        return switch (arguments.getFirst()) {
            case "--help", "-h", "help" -> rest.isEmpty() ? Overview.help() : Overview.help(rest.getFirst());
            case "--version" -> version();
            case "completion" -> Overview.completion(rest);
            case String name -> execute(Overview.command(name), rest, stopped);
        };
    }

    private String execute(Command command, List<String> arguments, BooleanSupplier stopped) {
        Syntax syntax = command.syntax();
        syntax.parse(arguments);
        if (syntax.given(Options.HELP)) {
            return Help.of(syntax);
        }
        if (syntax.given(Options.VERSION)) {
            return version();
        }
        messages = switch (syntax.value(Options.PROGRESS).orElse(syntax.given(Options.QUIET) ? "none" : "auto")) {
            case "json" -> new JsonMessages(err);
            case "none" -> new TextMessages(err);
            case String kind ->
                terminal && kind.equals("auto") ? new TerminalMessages(err) : new PlainMessages(err, System::nanoTime);
        };
        Life life = Life.defaults().withOverwrite(syntax.given(Options.FORCE)).withStrict(syntax.given(Options.STRICT));
        life = syntax.value(Options.THREADS).map(life::withThreads).orElse(life);
        life = syntax.value(Options.MEMORY).map(life::withMemory).orElse(life);
        life = syntax.value(Options.SCRATCH).map(life::withScratch).orElse(life);
        Summary summary = command.run(life.withListener(messages).withCancellation(stopped));
        messages.finish();
        if (syntax.given(Options.JSON)) {
            return summary.toJson().stripTrailing() + "\n";
        }
        return syntax.given(Options.QUIET) ? "" : summary.toText();
    }

    private static String version() {
        return "life " + Life.version() + "\n";
    }

    private int fail(Throwable failure) {
        // After a signal the outputs are withdrawn under the work, so whatever it then reports is not the cause.
        if (failure instanceof CancellationException || Interruption.isUnderWay()) {
            messages.error("Stopped before the end.", STOPPED);
            return STOPPED;
        }
        int code = failure instanceof BadInputException ? REFUSED : FAILED;
        messages.error(explain(failure), code);
        return code;
    }

    private static String explain(Throwable failure) {
        if (failure instanceof LifeException) {
            return String.valueOf(failure.getMessage());
        }
        if (failure instanceof OutOfMemoryError) {
            return "Out of memory (" + failure.getMessage() + "). Give --memory no more than is free, and raise any"
                    + " -Xmx in LIFE_JAVA_OPTS.";
        }
        var trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        return "This is a fault in life " + Life.version() + ". Please report it with your command and these lines:\n"
                + trace.toString().stripTrailing();
    }
}
