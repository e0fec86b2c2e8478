package life.job;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import life.analysis.Retest;
import life.error.BadInputException;
import life.io.Fingerprint;
import life.io.InputFiles;
import life.io.image.ImageReader;
import life.io.image.Images;
import life.io.tracks.TrackReader;
import life.io.tracks.Tractograms;
import life.io.tracks.WeightsFile;
import life.model.Decomposition;
import life.model.ModelReader;
import life.model.WeightsAndErrors;
import life.runtime.Lifetime;
import life.summary.FitSummary;
import life.summary.InfoSummary;
import life.summary.Input;
import life.text.WarningCode;

/** Checks the other files of a fit's folder against its verified model, and its inputs against their checksums. */
record FitCheck(SavedFit fit, Decomposition model, WeightsAndErrors fitted, Job job) {

    /** Refuses a damaged folder. Returns what became of the inputs, which may move or change without harm to it. */
    InfoSummary.InputsNow run() {
        job.monitor.begin("verify");
        checkSummary();
        Path weights = fit.folder().resolve(FitFiles.WEIGHTS);
        WeightsFile.difference(weights, fitted.weights()).ifPresent(how -> {
            throw disagrees(weights, how);
        });
        float[] rrmse = fitted.repeat() == null || fitted.cvRmse() == null
                ? null
                : Retest.rrmse(model, fitted.repeat(), fitted.cvRmse()).orElse(null);
        FitFiles.maps(fitted, rrmse).forEach(this::checkMap);
        return checkInputs();
    }

    private static BadInputException disagrees(Path file, String how) {
        return new BadInputException(
                file,
                "does not agree with " + OutputFolder.MODEL + ": " + how + ". Copy it again, or run the fit again.");
    }

    private void checkSummary() {
        FitSummary summary = fit.summary();
        if (summary.size().streamlines() != fitted.weights().length
                || summary.nonzero() != fitted.nonzero()
                || summary.size().voxels() != model.voxels().count()) {
            throw disagrees(fit.folder().resolve(OutputFolder.SUMMARY), "its counts of streamlines or voxels differ");
        }
    }

    private void checkMap(String name, float[] values) {
        Path file = fit.folder().resolve(name);
        float[] expected = model.voxels().toVolume(values, 0);
        float[] found = new float[expected.length];
        try (ImageReader image = Images.open(file, _ -> {})) {
            Images.onto(image, model.voxels().grid(), file, "map").readVolume(found);
        }
        for (int voxel = 0; voxel < found.length; voxel++) {
            if (found[voxel] != (Float.isFinite(expected[voxel]) ? expected[voxel] : 0)) {
                throw disagrees(file, "a voxel is " + found[voxel] + ", not " + expected[voxel]);
            }
        }
    }

    private InfoSummary.InputsNow checkInputs() {
        List<String> unchanged = new ArrayList<>();
        List<String> changed = new ArrayList<>();
        List<String> absent = new ArrayList<>();
        fit.inputs().forEach((role, recorded) -> {
            job.monitor.checkCancelled();
            Path path = fit.input(role).filter(Files::exists).orElse(null);
            if (path == null) {
                absent.add(role);
            } else if (isUnchanged(path, recorded)) {
                unchanged.add(role);
            } else {
                changed.add(role);
                job.monitor.warn(
                        WarningCode.INPUT_CHANGED,
                        path + ": this input ('" + role + "') no longer has the checksum that the fit recorded.");
            }
        });
        return new InfoSummary.InputsNow(unchanged, changed, absent);
    }

    private boolean isUnchanged(Path path, Input recorded) {
        String checksum = recorded.checksum();
        try (Lifetime reading = job.context.newLifetime()) {
            return switch (InputFiles.kindOf(path)) {
                case MODEL ->
                    checksum.equals(new ModelReader(path, reading).describe().checksum());
                case IMAGE -> {
                    try (ImageReader image = Images.open(path, _ -> {})) {
                        yield has(checksum, image.files());
                    }
                }
                case TRACTOGRAM -> {
                    try (TrackReader tracks = Tractograms.open(path, model.storedGrid(), _ -> {})) {
                        yield has(checksum, tracks.files());
                    }
                }
                case OTHER -> {
                    Stream<Path> bval = recorded.bvalPath().stream().map(Path::of);
                    yield has(checksum, Stream.concat(Stream.of(path), bval).toList());
                }
            };
        } catch (BadInputException | InvalidPathException _) {
            return false;
        }
    }

    private static boolean has(String checksum, List<Path> files) {
        return Fingerprint.of(files).checksum().equals(checksum);
    }
}
