package life.job;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import life.analysis.TrackStatistics;
import life.error.BadInputException;
import life.io.Fingerprint;
import life.io.ForeignFormats;
import life.io.InputFiles;
import life.io.gradients.GradientTable;
import life.io.gradients.GradientTables;
import life.io.image.ImageReader;
import life.io.image.Images;
import life.io.tracks.FileTrackReader;
import life.io.tracks.TrackBatch;
import life.io.tracks.Tractograms;
import life.model.Decomposition;
import life.model.ModelReader;
import life.option.Choices;
import life.option.Options;
import life.settings.Gradients;
import life.signal.Directions;
import life.space.Grid;
import life.summary.CommandResult;
import life.summary.InfoSummary;
import life.summary.Input;
import life.summary.ModelSummary;
import life.summary.Origin;
import life.summary.Records;
import life.text.WarningCode;

/** {@code life info}: describes a file or a fit's folder, and on request checks all of it. */
public record InfoJob(Path path, boolean verify, Job job) {

    public static CommandResult<?> run(Path path, boolean verify, Setup setup) {
        try (var job = new Job("info", Path.of(System.getProperty("java.io.tmpdir")), setup)) {
            var info = new InfoJob(path, verify, job);
            InfoSummary summary = switch (InputFiles.kindOf(path)) {
                case IMAGE -> info.image();
                case TRACTOGRAM -> info.tractogram();
                case MODEL -> info.model();
                case OTHER -> info.fit();
            };
            job.monitor.end();
            return job.result(summary);
        }
    }

    private InfoSummary found(String kind, Record details) {
        return new InfoSummary(kind, path.toString(), details, verify);
    }

    private InfoSummary image() {
        try (ImageReader image = Images.open(path, job.context.scratch(), job.monitor::warn)) {
            boolean scan = image.volumes() > 1;
            return found(
                    scan ? "scan" : "image",
                    new InfoSummary.OfImage(
                            image.format(),
                            space(image.grid()),
                            image.volumes(),
                            scan ? gradients(image) : Optional.empty(),
                            verify ? Optional.of(readWhole(image)) : Optional.empty()));
        }
    }

    private InfoSummary.Contents readWhole(ImageReader image) {
        job.lifetime.reserve(2L * Float.BYTES * image.grid().voxels(), "a volume of this image");
        job.monitor.begin("read");
        float[] values = new float[image.grid().voxels()];
        for (int volume = 0; volume < image.volumes(); volume++) {
            image.readVolume(values);
            job.monitor.advance((volume + 1.0) / image.volumes());
        }
        return contents(Fingerprint.of(image.files()));
    }

    /** A missing or faulty table is worth knowing, and no reason to say nothing of the image. */
    private Optional<InfoSummary.Table> gradients(ImageReader image) {
        try {
            var rules = new GradientTables.Rules(true, GradientTable.UNWEIGHTED_B, Options.SCAN_TABLE);
            var loaded = GradientTables.load(new Gradients.Beside(), rules, path, image, job.monitor::warn);
            GradientTable table = loaded.table();
            Directions directions = Directions.of(table);
            return Optional.of(new InfoSummary.Table(
                    (loaded.files().isEmpty() ? path : loaded.files().getFirst()).toString(),
                    IntStream.range(0, table.volumes())
                            .filter(table::isUnweighted)
                            .count(),
                    directions.count(),
                    Summaries.shells(directions)));
        } catch (BadInputException e) {
            job.monitor.warn(WarningCode.TABLE_UNREADABLE, String.valueOf(e.getMessage()));
            return Optional.empty();
        }
    }

    private InfoSummary tractogram() {
        try (FileTrackReader tracks = Tractograms.open(path, null, job.monitor::warn)) {
            job.monitor.begin("read");
            var statistics = new TrackStatistics();
            for (var batch = new TrackBatch(); tracks.read(batch); ) {
                statistics.add(batch);
                job.monitor.advance(tracks.progress());
            }
            return found(
                    "tractogram",
                    new InfoSummary.OfTractogram(
                            tracks.format(),
                            statistics.summary(),
                            tracks.dataNames(),
                            Optional.of(tracks.groupSizes())
                                    .filter(_ -> tracks.format().equals("TRX")),
                            contents(tracks.fingerprint())));
        }
    }

    private InfoSummary model() {
        var reader = new ModelReader(path, job.lifetime);
        job.context.budget().require(reader.extent().modelBytes(), "this model");
        job.monitor.begin("read");
        Decomposition model = reader.read();
        if (verify) {
            reader.verify(model, job.context);
        }
        model.provenance().warnings().forEach(job.monitor::warn);
        ModelSummary summary = Summaries.ofModel(model);
        Input file = reader.describe();
        return found(
                "model",
                new InfoSummary.OfModel(
                        reader.formatVersion(),
                        new InfoSummary.Contents(file.bytes(), file.checksum()),
                        space(model.storedGrid()),
                        flat(summary, summary.origin()),
                        model.fitted() != null));
    }

    private InfoSummary fit() {
        if (!Files.isDirectory(path)) {
            InputFiles.requireReadable(path);
            throw ForeignFormats.refusal(
                    path,
                    "is not an image (NIfTI, MRtrix or MGH), a tractogram (TCK, TRK or TRX), a model file or a fit's folder."
                            + " Give one of those.");
        }
        var fit = new SavedFit(path, job);
        Optional<InfoSummary.InputsNow> inputs = Optional.empty();
        if (verify) {
            SavedFit.Contents contents = fit.readVerified(0, "this fit");
            inputs = Optional.of(new FitCheck(fit, contents.model(), contents.fitted(), job).run());
        } else {
            fit.repeatWarnings();
        }
        return found(
                "fit", new InfoSummary.OfFit(flat(fit.summary(), fit.summary().origin()), inputs));
    }

    /** Another summary, with its options at the top level and its inputs as paths. */
    private static Map<String, ?> flat(Record summary, Origin origin) {
        var keys = Records.toMap(summary);
        keys.values().removeIf(value -> value instanceof Map || value instanceof Choices);
        origin.options().toJson().forEach((key, value) -> keys.put("option_" + key, value));
        origin.inputs().forEach((role, input) -> keys.put("input_" + role, input.path()));
        return keys;
    }

    private static InfoSummary.Space space(Grid grid) {
        return new InfoSummary.Space(
                List.of(grid.nx(), grid.ny(), grid.nz()),
                IntStream.range(0, 3)
                        .mapToObj(axis -> Math.rint(grid.voxelToWorld().columnLength(axis) * 1e4) / 1e4)
                        .toList(),
                grid.orientation(),
                grid.bounds().describe());
    }

    private static InfoSummary.Contents contents(Fingerprint fingerprint) {
        return new InfoSummary.Contents(fingerprint.bytes(), fingerprint.checksum());
    }
}
