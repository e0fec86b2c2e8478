package life.job;

import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import life.analysis.Prediction;
import life.error.BadInputException;
import life.io.gradients.GradientTable;
import life.io.gradients.GradientTables;
import life.io.image.MifWriter;
import life.io.image.NiftiWriter;
import life.io.output.ResultFile;
import life.job.SavedFit.Contents;
import life.model.Extent;
import life.option.Options;
import life.runtime.Monitor;
import life.signal.Signal;
import life.signal.Voxels;
import life.space.Grid;
import life.summary.CommandResult;
import life.summary.PredictSummary;
import life.text.WarningCode;

/** {@code life predict}: the scan that a fit predicts, or what is left of the measured one. */
public final class PredictJob {
    private PredictJob() {}

    public static CommandResult<?> run(Path fitFolder, boolean residual, Path image, Setup setup) {
        try (var job = new Job("predict", Setup.folderOf(image), setup)) {
            var fit = new SavedFit(fitFolder, job);
            if (!isNamed(image, "(nii|mif)")) {
                throw new BadInputException(
                        image, "its name gives no image format. End it with .nii, .nii.gz, .mif or .mif.gz.");
            }
            fit.addToInputs("fit");
            ResultFile result = job.claimFile(image, job.overwrite);
            Extent extent = fit.reader().extent();
            Contents contents = fit.readWeighted(Signal.bytes(extent.voxels(), extent.volumes()), "this prediction");
            warnOfUnfitted(fit, contents.model().signal().table(), residual, job.monitor);
            job.monitor.begin("predict");
            Signal values = Prediction.of(contents.model(), contents.fitted(), residual, job.context, job.lifetime);
            job.monitor.begin("write");
            write(values, contents.model().storedGrid(), result.stage(), image, job.monitor);
            job.monitor.checkCancelled();
            result.commit();
            job.monitor.end();
            var summary = new PredictSummary(
                    image.toString(), residual, extent.voxels(), extent.volumes(), job.inputs.describe());
            return job.result(summary).since(job.began);
        }
    }

    private static boolean isNamed(Path image, String format) {
        return image.toString().matches("(?is).*\\." + format + "(\\.gz)?");
    }

    private static void warnOfUnfitted(SavedFit fit, GradientTable table, boolean residual, Monitor monitor) {
        var volumes = IntStream.range(0, table.volumes())
                .filter(volume -> !table.isFitted(volume) && !table.isUnweighted(volume))
                .boxed()
                .toList();
        if (!volumes.isEmpty()) {
            monitor.warn(
                    WarningCode.VOLUMES_LEFT_OUT,
                    fit.folder() + ": the model says nothing of weighted volumes that have no direction"
                            + (fit.options().find(Options.EXCLUDE_VOLUMES).isPresent()
                                    ? ", nor of those that " + Options.EXCLUDE_VOLUMES + " left out"
                                    : "")
                            + ", so volumes " + volumes
                            + ", counted from 0, " + (residual ? "are zero." : "are copied from the scan."));
        }
    }

    private static void write(Signal values, Grid storedGrid, Path staged, Path image, Monitor monitor) {
        Voxels voxels = values.voxels();
        int volumes = values.table().volumes();
        float[] whole = new float[voxels.grid().voxels()];
        IntFunction<float[]> volumeAt = volume -> {
            monitor.advance((double) volume / volumes);
            for (int voxel = 0; voxel < voxels.count(); voxel++) {
                whole[voxels.gridIndex(voxel)] = values.get(volume, voxel);
            }
            return whole;
        };
        OutputFolder.write(staged, image, file -> {
            if (isNamed(image, "mif")) {
                MifWriter.write(file, storedGrid, voxels.grid(), GradientTables.rows(values.table()), volumeAt);
            } else {
                NiftiWriter.write(file, storedGrid, voxels.grid(), volumes, volumeAt);
            }
        });
    }
}
