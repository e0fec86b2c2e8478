package life.bench.whole;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import life.bench.common.Fields;
import life.bench.common.TemporaryFolder;
import life.error.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import picocli.CommandLine.Unmatched;

/** Runs {@code ./life fit} in turn with the baseline, a release, or both. */
@Command(
        name = "fit",
        description = "The whole fit beside the C baseline, on the same threads. Other options, given after TRACKS, go"
                + " to 'life fit'.")
@SuppressWarnings("NullAway.Init")
public final class FitCommand implements Callable<Integer> {
    @Spec
    CommandSpec command;

    @Parameters(index = "0", paramLabel = "DWI")
    Path scan;

    @Parameters(index = "1", paramLabel = "TRACKS")
    Path tracks;

    @Option(names = "--runs", paramLabel = "N", description = "Runs of each program. Default: ${DEFAULT-VALUE}.")
    int runs = 3;

    @Option(names = "--baseline-tracks", paramLabel = "FILE", description = "Take the unit from this TCK instead.")
    @Nullable
    Path baselineTracks;

    @Option(names = "--no-baseline", description = "Skip the baseline, which needs twice the TCK's size in memory.")
    boolean noBaseline;

    @Option(
            names = "--cold",
            description =
                    "Drop the fit's own files from the page cache " + CacheDropper.TIMES_A_SECOND + " times a second.")
    boolean cold;

    @Option(names = "--work", paramLabel = "DIR", description = "Where the fits write for a while. Default: here.")
    Path work = Path.of("");

    @Option(names = "--release", description = "Build release 1.0.0, and run it in turn with today's code.")
    boolean release;

    @Option(names = "--commit", paramLabel = "COMMIT", description = "With --release, another commit to stand for it.")
    String commit = "7e9c18a";

    @Option(
            names = "--today",
            paramLabel = "WORD",
            description = "A word that the release is not given: --today=--auto.")
    List<String> todayOnly = new ArrayList<>();

    @Unmatched
    List<String> options = new ArrayList<>();

    @Override
    public Integer call() throws IOException, InterruptedException, ExecutionException {
        if (runs < 1 || (noBaseline && baselineTracks != null)) {
            throw new BadInputException("Give at least one run, and at most one of the baseline's options.");
        }
        if (!Files.isExecutable(FitRun.TIME) || !Files.isReadable(Path.of("/proc/self/io"))) {
            throw new BadInputException("This benchmark needs Linux, and GNU time as " + FitRun.TIME + ".");
        }
        Path root = Path.of(System.getenv().getOrDefault("LIFE_ROOT", ".")).toAbsolutePath();
        Path released = release ? Release.build(root, commit) : null;
        List<String> today = Stream.concat(options.stream(), todayOnly.stream()).toList();
        var before = new FitReport(cold, null);
        var report = new FitReport(cold, baselineTracks);
        try (var folder = new TemporaryFolder(work)) {
            Path source = root.resolve("bench/tools/baseline.c");
            Path unitTracks = Objects.requireNonNullElse(baselineTracks, tracks);
            Baseline baseline = noBaseline ? null : new Baseline(source, folder.resolve("baseline"), scan, unitTracks);
            for (int i = 1; i <= runs; i++) {
                System.err.println("Run " + i + " of " + runs);
                if (released != null) {
                    before.add(FitRun.measure(fit(released), options, cold, folder.path()), null);
                }
                FitRun run = FitRun.measure(fit(root), today, cold, folder.path());
                Fields summary = run.summary();
                report.add(
                        run,
                        baseline == null ? null : baseline.run(summary.whole("directions"), summary.whole("threads")));
            }
        }
        command.commandLine().getOut().println(report.markdown());
        if (released != null) {
            command.commandLine().getOut().println("Release " + commit + ": " + before.markdown());
            command.commandLine().getOut().println(report.over(before));
        }
        return 0;
    }

    private List<String> fit(Path project) {
        return List.of(project.resolve("life").toString(), "fit", scan.toString(), tracks.toString());
    }
}
