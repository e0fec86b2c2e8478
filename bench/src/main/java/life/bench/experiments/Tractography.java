package life.bench.experiments;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import life.Summary;
import life.analysis.Errors;
import life.bench.common.Table;
import life.bench.common.Table.Column;
import life.io.image.ImageReader;
import life.io.image.Images;
import life.report.draw.Axis;
import life.report.draw.Chart;
import life.report.draw.Histogram;
import life.report.draw.Text;
import life.settings.Encoding;
import life.settings.FitOutput;
import life.settings.Fitting;
import life.settings.Scan;
import life.settings.Tractogram;

/** Probabilistic against deterministic tractography. Both fits and their comparison are kept, with their reports. */
final class Tractography {
    private static final int BINS = 61;

    private Tractography() {}

    static void run(Scan scan, Scan repeat, Path probabilistic, Path deterministic, Lab lab) throws IOException {
        Path first = lab.folder.resolve("prob");
        Path second = lab.folder.resolve("det");
        Fitting fitting = Fitting.defaults().withRepeat(repeat);
        var table = new Table(
                "Tractogram",
                Column.count("streamlines", "Streamlines"),
                Column.count("nonzero", "Non-zero weights"),
                Column.fixed("rmse_mean", "RMSE", 4),
                Column.fixed("cv_rmse_mean", "Cross-validated RMSE", 4),
                Column.fixed("rrmse_median", "Median Rrmse", 3));
        table.add("Probabilistic", fit(scan, probabilistic, fitting, first, lab));
        table.add("Deterministic", fit(scan, deterministic, fitting, second, lab));
        Summary comparison = lab.life().compare(first, second, lab.folder.resolve("compare"));
        lab.write(
                "tractography",
                "The probabilistic tractogram has the lower cross-validated RMSE in "
                        + Text.number(100 * comparison.number("share_a_better")) + "% of "
                        + Text.count((long) comparison.number("voxels"), "voxel") + ".",
                table);
        lab.write("tractography", differences(errors(first, lab), errors(second, lab)));
    }

    private static double[] fit(Scan scan, Path tracks, Fitting fitting, Path folder, Lab lab) {
        Summary fit = lab.life().fit(scan, Tractogram.of(tracks), Encoding.defaults(), fitting, FitOutput.in(folder));
        return Stream.of("streamlines", "nonzero", "rmse_mean", "cv_rmse_mean", "rrmse_median")
                .mapToDouble(fit::number)
                .toArray();
    }

    private static float[] errors(Path fit, Lab lab) {
        try (ImageReader map = Images.open(fit.resolve("cv_rmse.nii.gz"), warning -> lab.warning(warning.message()))) {
            float[] values = new float[map.grid().voxels()];
            map.readVolume(values);
            return values;
        }
    }

    /** A map is 0 where its fit evaluated nothing. */
    private static Chart differences(float[] probabilistic, float[] deterministic) {
        float[] gain = new float[probabilistic.length];
        for (int voxel = 0; voxel < gain.length; voxel++) {
            boolean common = probabilistic[voxel] > 0 && deterministic[voxel] > 0;
            gain[voxel] = common ? deterministic[voxel] - probabilistic[voxel] : Float.NaN;
        }
        double[] sizes = Errors.finite(gain).map(Math::abs).sorted().toArray();
        double reach = sizes[(int) (0.99 * sizes.length)];
        return new Chart(
                        "Cross-validated RMSE, deterministic less probabilistic",
                        Axis.linear("Difference; the end bins hold the outer 1%"),
                        Axis.linear("Voxels"))
                .histogram("", Histogram.of(gain, -reach, reach, BINS))
                .verticalRule("Probabilistic is better", 0);
    }
}
