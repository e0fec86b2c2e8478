package life.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import life.bench.experiments.ConnectomeCommand;
import life.bench.experiments.GrowthCommand;
import life.bench.experiments.PaperCommand;
import life.bench.experiments.StorageCommand;
import life.bench.micro.AllocationCommand;
import life.bench.micro.JmhCommand;
import life.bench.micro.LimitsCommand;
import life.bench.whole.FitCommand;
import life.error.BadInputException;
import life.error.LifeException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The commands of {@code bench/run}. Tables go to standard output as Markdown, and progress to standard error. */
@Command(
        name = "bench/run",
        description = "Benchmarks, and the paper's experiments.",
        subcommands = {
            JmhCommand.class,
            FitCommand.class,
            LimitsCommand.class,
            AllocationCommand.class,
            GrowthCommand.class,
            PaperCommand.class,
            StorageCommand.class,
            ConnectomeCommand.class
        })
public final class Bench {
    @Option(names = "--help", usageHelp = true, scope = ScopeType.INHERIT, description = "Show this help.")
    boolean help;

    private Bench() {}

    static void main(String[] arguments) {
        System.exit(run(new PrintWriter(System.out, true, StandardCharsets.UTF_8), arguments));
    }

    /** Returns the exit code: 2 for bad input, 1 for a failure. */
    static int run(PrintWriter out, String... arguments) {
        var parser = new CommandLine(new Bench())
                .setOut(out)
                .setExpandAtFiles(false)
                .setPosixClusteredShortOptionsAllowed(false)
                .setCaseInsensitiveEnumValuesAllowed(true);
        parser.setExecutionExceptionHandler((failure, command, _) -> {
            if (!(failure instanceof LifeException || failure instanceof IOException)) {
                throw failure;
            }
            command.getErr().println("bench: " + (failure instanceof LifeException ? failure.getMessage() : failure));
            return failure instanceof BadInputException ? 2 : 1;
        });
        return parser.execute(arguments);
    }
}
