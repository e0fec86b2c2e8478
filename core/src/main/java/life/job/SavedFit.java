package life.job;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import life.error.BadInputException;
import life.io.InputFiles;
import life.io.output.ResultFolder;
import life.io.tracks.WeightsFile;
import life.model.Decomposition;
import life.model.Extent;
import life.model.FittedTracks;
import life.model.ModelReader;
import life.model.WeightsAndErrors;
import life.option.Choices;
import life.option.Group;
import life.option.Option;
import life.option.Options;
import life.signal.Signal;
import life.summary.CommandResult;
import life.summary.FitSummary;
import life.summary.Input;
import life.text.WarningCode;

/** The folder of a finished fit, as the input of another command. Opening it reads only headers. */
final class SavedFit {
    /** A fit's model, and what the fit added to it. */
    record Contents(Decomposition model, WeightsAndErrors fitted) {}

    private final Path folder;
    private final CommandResult<FitSummary> summary;
    private final ModelReader reader;
    private final List<Path> moved;
    private final Job job;

    SavedFit(Path folder, Job job) {
        this(folder, List.of(), job);
    }

    /** {@code moved} is where its tractograms are now, or empty if they are where they were. */
    SavedFit(Path folder, List<Path> moved, Job job) {
        this.folder = folder;
        this.moved = moved;
        this.job = job;
        summary = requireSummary(folder);
        if (!Files.exists(folder.resolve(OutputFolder.MODEL))) {
            throw new BadInputException(
                    folder,
                    "has no " + OutputFolder.MODEL + ", which this command reads. Put it back, or run the fit again.");
        }
        reader = new ModelReader(folder.resolve(OutputFolder.MODEL), job.lifetime);
        if (!moved.isEmpty() && moved.size() != reader.provenance().tracks().size()) {
            throw new BadInputException(
                    folder,
                    "was fitted to " + reader.provenance().tracks() + ". Give " + Options.TRACTOGRAM
                            + " once for each, in that order.");
        }
    }

    /** Refuses a tractogram that is gone or is not the fitted one. {@code option} is what needs it. */
    FittedTracks tracks(Option<?> option) {
        return moved.isEmpty()
                ? FittedTracks.of(reader.provenance(), option)
                : FittedTracks.movedTo(moved, reader.provenance());
    }

    private static CommandResult<FitSummary> requireSummary(Path folder) {
        String remedy = " Give the folder that 'life fit', 'life connectome' or 'life bundles' wrote.";
        if (!Files.exists(folder)) {
            throw new BadInputException(folder, "there is no such folder." + remedy);
        }
        if (!Files.isDirectory(folder)) {
            InputFiles.Kind kind = InputFiles.kindOf(folder);
            String what = kind == InputFiles.Kind.OTHER ? "a file" : kind.phrase();
            throw new BadInputException(folder, "is " + what + ", not a fit's folder." + remedy);
        }
        ResultFolder.requireSettled(folder);
        CommandResult.Header header = OutputFolder.headerIn(folder)
                .orElseThrow(() -> new BadInputException(
                        folder,
                        "is not a finished fit: its " + OutputFolder.SUMMARY + " is missing or damaged." + remedy));
        if (header.format() > CommandResult.FORMAT) {
            throw new BadInputException(
                    folder,
                    "is in result format " + header.format() + ", which is newer than this program's format "
                            + CommandResult.FORMAT + ". Upgrade life to open it.");
        }
        if (!List.of("fit", "connectome", "bundles").contains(header.command())) {
            throw new BadInputException(
                    folder,
                    "holds the result of " + InputFiles.quote("life " + header.command()) + ", not a fit." + remedy);
        }
        return OutputFolder.fitIn(folder)
                .orElseThrow(() -> new BadInputException(
                        folder.resolve(OutputFolder.SUMMARY),
                        "is not as the fit wrote it. Put it back, or run the fit again."));
    }

    Path folder() {
        return folder;
    }

    FitSummary summary() {
        return summary.findings();
    }

    /** With the defaults of any that are newer than the fit. */
    Choices options() {
        return summary().origin().options().recorded(Group.OF_FIT);
    }

    Map<String, Input> inputs() {
        return summary().origin().inputs();
    }

    ModelReader reader() {
        return reader;
    }

    /** Where one of the fit's inputs lay; empty for a path that this system cannot spell. */
    Optional<Path> input(String role) {
        try {
            return Optional.ofNullable(inputs().get(role)).map(input -> Path.of(input.path()));
        } catch (IllegalArgumentException _) {
            return Optional.empty();
        }
    }

    /** No output may then replace the fit's files, or its own inputs. */
    void addToInputs(String ownRole) {
        List<Path> files = new ArrayList<>(moved);
        FitFiles.namesOf(summary).forEach(name -> files.add(folder.resolve(name)));
        inputs().keySet().forEach(role -> input(role).ifPresent(files::add));
        job.inputs.add(files, () -> Map.of(ownRole, reader.describe()));
    }

    /** What {@link #read} takes, if a repeat is no longer than the scan. */
    long memoryNeeded() {
        Extent extent = reader.extent();
        boolean repeat = inputs().containsKey("repeat");
        return extent.modelBytes()
                + Float.BYTES * extent.streamlines()
                + (repeat ? Signal.bytes(extent.voxels(), extent.volumes()) : 0);
    }

    /** They bear on whatever is made from the fit. */
    void repeatWarnings() {
        summary.coded()
                .forEach(warning ->
                        job.monitor.warn(warning.code(), "The fit in " + folder + " warned: " + warning.message()));
        reader.flaw().ifPresent(job.monitor::warn);
    }

    /** The tensor is not verified. */
    Contents read() {
        Decomposition model = reader.read();
        WeightsAndErrors fitted = model.fitted();
        if (fitted == null) {
            throw new BadInputException(
                    folder.resolve(OutputFolder.MODEL),
                    "has no weights, so it is not this fit's model. Run the fit again.");
        }
        repeatWarnings();

        return new Contents(model, fitted);
    }

    /** As {@link #readVerified}, for work that a user may expect to follow an edit of the weights' file. */
    Contents readWeighted(long moreMemory, String purpose) {
        Contents contents = readVerified(moreMemory, purpose);
        Path file = folder.resolve(FitFiles.WEIGHTS);
        if (Files.isRegularFile(file) && Files.isReadable(file)) {
            WeightsFile.difference(file, contents.fitted().weights())
                    .ifPresent(
                            how -> job.monitor.warn(
                                    WarningCode.WEIGHTS_EDITED,
                                    file + ": it is not as the fit wrote it: " + how
                                            + ". This command takes the fit's own weights from "
                                            + OutputFolder.MODEL
                                            + ", so the edit has no effect here. To test the fit without some streamlines, use 'life lesion'."));
        }
        return contents;
    }

    /** For work that reads the tensor, and needs {@code moreMemory} beside the model for {@code purpose}. */
    Contents readVerified(long moreMemory, String purpose) {
        job.context.budget().require(memoryNeeded() + moreMemory, purpose);
        job.monitor.begin("read");
        Contents contents = read();
        reader.verify(contents.model(), job.context);
        return contents;
    }
}
