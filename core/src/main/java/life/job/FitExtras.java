package life.job;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import life.error.BadInputException;
import life.fit.EvaluatedFit;
import life.io.output.ResultFile;
import life.io.tracks.Pruning;
import life.io.tracks.Tractograms;
import life.io.tracks.WeightsFile;
import life.model.Decomposition;
import life.model.Provenance;
import life.option.Options;
import life.runtime.Monitor;
import life.settings.FitOutput;
import life.solve.Iterate;
import life.text.WarningCode;
import life.text.Wording;

/** The files that a fit writes on request, wherever the user wants them: the pruned tractogram, and the trace. */
final class FitExtras {
    private final FitOutput output;
    private final List<Path> tracks;
    private final Map<Path, ResultFile> claims = new LinkedHashMap<>();

    FitExtras(FitOutput output, Set<String> names, ModelSource source, boolean overwrite, Job job) {
        this.output = output;
        tracks = output.pruned().isPresent() ? source.tracks().get() : List.of();
        List<Path> files = new ArrayList<>();

        output.pruned().ifPresent(pruned -> {
            Tractograms.requireWritableName(pruned);
            job.inputs.protect(tracks);
            files.addAll(List.of(pruned, weightsBeside(pruned)));
        });
        output.trace().ifPresent(files::add);
        List<Path> taken = new ArrayList<>(List.of(normal(output.folder())));
        names.forEach(name -> taken.add(normal(output.folder().resolve(name))));
        for (Path file : files) {
            if (taken.contains(normal(file))) {
                throw new BadInputException(file, "is also another output of this fit. Give it a name of its own.");
            }
            taken.add(normal(file));
            claims.put(file, job.claimFile(file, overwrite));
        }
    }

    /** Each requested file by its option's name, as seen from the fit's folder. */
    static Map<String, String> places(FitOutput output) {
        Map<String, String> places = new LinkedHashMap<>();
        output.pruned().ifPresent(file -> places.put(Options.PRUNED.key(), seenFrom(output.folder(), file)));
        output.trace().ifPresent(file -> places.put(Options.TRACE.key(), seenFrom(output.folder(), file)));
        return places;
    }

    private static String seenFrom(Path folder, Path file) {
        Path from = folder.toAbsolutePath().normalize();
        Path to = file.toAbsolutePath().normalize();
        return (Objects.equals(from.getRoot(), to.getRoot()) ? from.relativize(to) : to).toString();
    }

    /** Through links where its folder exists. */
    private static Path normal(Path file) {
        try {
            return Setup.folderOf(file)
                    .toRealPath()
                    .resolve(String.valueOf(file.getFileName()))
                    .normalize();
        } catch (IOException _) {
            return file.toAbsolutePath().normalize();
        }
    }

    private static Path weightsBeside(Path pruned) {
        String stem = String.valueOf(pruned.getFileName()).replaceFirst("(?i)\\.(tck|trk|trx)(\\.gz)?$", "");
        return pruned.resolveSibling(stem + "_weights.txt");
    }

    void write(EvaluatedFit outcome, Monitor monitor) {
        output.pruned().ifPresent(pruned -> {
            float[] weights = outcome.fitted().weights();
            write(pruned, staged -> prune(outcome.whole(), weights, staged, pruned, monitor));
            write(weightsBeside(pruned), staged -> WeightsFile.write(staged, weights, true));
        });
        output.trace().ifPresent(trace -> write(trace, trace(outcome.found().history())::toFile));
    }

    private void write(Path file, OutputFolder.Writing writing) {
        OutputFolder.write(Objects.requireNonNull(claims.get(file)).stage(), file, writing);
    }

    private void prune(Decomposition model, float[] weights, Path staged, Path pruned, Monitor monitor)
            throws IOException {
        List<Pruning.Pruned> results = Pruning.copy(tracks, model.storedGrid(), weights, staged, pruned);
        for (int part = 0; part < results.size(); part++) {
            model.provenance()
                    .requireSame(Provenance.tracksRole(part), results.get(part).source());
            String dropped = String.join(", ", results.get(part).dropped());
            if (!dropped.isEmpty()) {
                monitor.warn(
                        WarningCode.PRUNED_DATA,
                        pruned
                                + (tracks.size() == 1
                                        ? ": its format cannot hold " + dropped
                                                + ", which the tractogram has. A .trx file keeps everything."
                                        : ": of several tractograms it keeps the points alone, and not the " + dropped
                                                + " of " + tracks.get(part) + "."));
            }
        }
    }

    private static OutputFolder.Lines trace(List<Iterate> history) {
        return out -> {
            out.write("iteration,seconds,passes,objective,optimality,working_set\n");
            for (Iterate step : history) {
                out.write(Wording.format(
                        "%d,%.4f,%.3f,%.9g,%.4e,%d\n",
                        step.iteration(),
                        step.seconds(),
                        step.passes(),
                        step.objective(),
                        step.optimality(),
                        step.workingSet()));
            }
        };
    }

    void commit() {
        claims.values().forEach(ResultFile::commit);
    }
}
