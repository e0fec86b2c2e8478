package life.job;

import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Function;
import life.error.BadInputException;
import life.io.Json;
import life.io.image.NiftiWriter;
import life.io.output.OutputFailure;
import life.io.output.ResultFolder;
import life.model.Decomposition;
import life.model.ModelWriter;
import life.report.Report;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.Monitor;
import life.space.Grid;
import life.store.BlockFile;
import life.summary.CommandResult;
import life.summary.FitSummary;
import life.summary.GroupKind;
import life.summary.Records;

/** The folder that one command writes its result into. */
final class OutputFolder implements AutoCloseable {
    static final String SUMMARY = "summary.json";
    static final String REPORT = "report.html";
    static final String MODEL = "model.life";

    private static final int LONGEST_SUMMARY = 1 << 22;

    interface Writing {
        void to(Path file) throws IOException;
    }

    interface Lines {
        void to(Writer out) throws IOException;

        default void toFile(Path file) throws IOException {
            try (Writer out = Files.newBufferedWriter(file)) {
                to(out);
            }
        }
    }

    private final Path folder;
    private final ResultFolder claim;
    private final Monitor monitor;
    private final Set<String> staged = new ConcurrentSkipListSet<>();

    /** Refuses, before any work, a folder that cannot take the result. */
    OutputFolder(
            Path folder, String command, Set<String> names, boolean overwrite, List<Path> inputs, Monitor monitor) {
        this.folder = folder;
        this.monitor = monitor;
        String previous = headerIn(folder).map(CommandResult.Header::command).orElse(command);
        if (!previous.equals(command)) {
            throw new BadInputException(
                    folder,
                    "holds the result of 'life " + previous + "', which 'life " + command
                            + "' would mix with its own. Give another folder.");
        }
        claim = ResultFolder.claim(folder, names, overwrite, inputs);
    }

    static Optional<CommandResult.Header> headerIn(Path folder) {
        return summaryIn(folder, json -> Records.read(json, CommandResult.Header.class));
    }

    static Optional<CommandResult<FitSummary>> fitIn(Path folder) {
        return summaryIn(folder, json -> CommandResult.read(json, FitSummary.class));
    }

    /** What the change in the folder is of. A summary that does not say is of edges. */
    static Optional<GroupKind> groupsIn(Path folder) {
        record Stated(Optional<GroupKind> groups) {}
        return summaryIn(
                folder, json -> Records.read(json, Stated.class).groups().orElse(GroupKind.EDGES));
    }

    /** Empty if the folder has no summary that can be read. */
    private static <T> Optional<T> summaryIn(Path folder, Function<Map<?, ?>, T> reading) {
        if (!Files.isRegularFile(folder.resolve(SUMMARY))) {
            return Optional.empty();
        }
        try (InputStream bytes = Files.newInputStream(folder.resolve(SUMMARY))) {
            String text = new String(bytes.readNBytes(LONGEST_SUMMARY), StandardCharsets.UTF_8);
            return Optional.of(reading.apply(Json.parse(text)));
        } catch (IOException | IllegalArgumentException _) {
            return Optional.empty();
        }
    }

    Path stage(String name) {
        staged.add(name);
        return claim.stage(name);
    }

    Path stateFolder() {
        return claim.stateFolder();
    }

    void write(String name, Writing writing) {
        write(stage(name), folder.resolve(name), writing);
    }

    /** Writes to {@code staged}; a failure names {@code destination}. */
    static void write(Path staged, Path destination, Writing writing) {
        try {
            writing.to(staged);
        } catch (IOException e) {
            throw OutputFailure.of(destination, e);
        }
    }

    /** Copies a model that is open. */
    void writeModel(Decomposition model, Context context) {
        try (Lifetime lifetime = context.newLifetime()) {
            ModelWriter.copy(model, BlockFile.create(stage(MODEL), folder.resolve(MODEL), lifetime), context);
        }
    }

    void writeText(String name, String text) {
        writeText(name, out -> out.write(text));
    }

    void writeText(String name, Lines lines) {
        write(name, lines::toFile);
    }

    /** Writes a value for each evaluated voxel as the scan is stored. NaN becomes 0, which every viewer handles. */
    void writeMap(String name, Decomposition model, float[] values) {
        float[] volume = model.voxels().toVolume(values, 0);
        for (int voxel = 0; voxel < volume.length; voxel++) {
            volume[voxel] = Float.isFinite(volume[voxel]) ? volume[voxel] : 0;
        }
        Grid grid = model.voxels().grid();
        write(name, file -> NiftiWriter.write(file, model.storedGrid(), grid, 1, _ -> volume));
    }

    /**
     * Adds the summary and publishes everything. It runs {@code publishOthers} only when nothing is left to write, so
     * that a full disk replaces no old file.
     */
    <T extends Record> CommandResult<T> commit(CommandResult<T> findings, Runnable publishOthers) {
        CommandResult<T> summary = findings.beside(List.copyOf(staged));
        writeText(SUMMARY, Json.indented(summary) + "\n");
        publishOthers.run();
        claim.commit();
        monitor.end();
        return summary;
    }

    /** Publishes everything with the time since {@code began}, unless the job was cancelled. */
    <T extends Record> CommandResult<T> finish(CommandResult<T> findings, long began, Runnable publishOthers) {
        monitor.checkCancelled();
        return commit(findings.since(began), publishOthers);
    }

    /** The same for a report and its summary. */
    CommandResult<?> finish(Report report, long began) {
        writeText(REPORT, report.html());
        return finish(report.summary(), began, () -> {});
    }

    @Override
    public void close() {
        claim.close();
    }
}
