package life.change;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import life.encode.Sampling;
import life.error.BadInputException;
import life.io.gradients.GradientTable;
import life.kernel.Products;
import life.model.Decomposition;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Fitting;
import life.signal.Directions;
import life.signal.FieldFit;
import life.signal.Orthonormal;
import life.signal.Signal;
import life.space.Grid;
import life.summary.SmoothField;

/**
 * Two scans in their {@link Channels}, voxel after voxel. A voxel that the later scan did not measure is all zeros.
 *
 * <p>Each is taken less its own prediction, so the model carries what the channels lack from one set of directions to the other.
 */
final class ScanPair {
    private static final int SAMPLE = 20_000;

    /** The directions whose noise is kept, to tell how smooth it is. */
    static final int NOISES = 4;

    /** The later scan's. */
    final Path file;

    final Decomposition model;
    final Channels channels;
    final int width;
    final boolean[] measured;
    final float[] predicted;
    final float[] first;

    /** The prediction in the first scan's own directions. */
    final float[] prediction;

    /** The later scan, divided by its gain, less the first. */
    final float[] difference;

    /** What neither the prediction nor the channels hold, of the first scan and of the later. */
    final float[][] noises;

    /** The later scan's S0 over the first's. */
    final SmoothField gain;

    /** How much the gain varies beyond that. */
    final double shadingLeft;

    ScanPair(Decomposition model, float[] weights, Signal later, Channels channels, Path file, Context context) {
        this.file = file;
        this.model = model;
        this.channels = channels;
        width = channels.count();
        int voxels = model.voxels().count();
        measured = new boolean[voxels];
        Directions others = Directions.of(later.table());
        for (int voxel = 0; voxel < voxels; voxel++) {
            measured[voxel] = later.isFinite(voxel);
        }
        IntToDoubleFunction ofS0 = voxel -> level(later, voxel, true) / model.ownS0(voxel);
        IntToDoubleFunction ofWeighted = voxel -> level(later, voxel, false) / level(model.signal(), voxel, false);
        int[] sample = IntStream.range(0, voxels)
                .filter(Sampling.share((double) SAMPLE / voxels))
                .filter(voxel -> measured[voxel]
                        && isPositive(ofS0.applyAsDouble(voxel))
                        && isPositive(ofWeighted.applyAsDouble(voxel)))
                .toArray();
        if (sample.length == 0) {
            throw new BadInputException(
                    file,
                    "has a positive S0 and finite values in none of the connectome's voxels. Check the step that made it.");
        }
        double[][] centres = IntStream.of(sample).mapToObj(this::centre).toArray(double[][]::new);
        FieldFit s0 =
                FieldFit.of(centres, IntStream.of(sample).mapToDouble(ofS0).toArray());
        gain = s0.field();
        shadingLeft = s0.missedByBoth(
                FieldFit.of(
                        centres, IntStream.of(sample).mapToDouble(ofWeighted).toArray()),
                centres);
        predicted = new float[voxels * width];
        first = new float[predicted.length];
        prediction = new float[voxels * model.directions().count()];
        difference = new float[predicted.length];
        noises = new float[2][voxels * NOISES];
        reduce(weights, model.signal(), model.directions(), false, context);
        reduce(weights, later, others, true, context);
        for (int at = 0; at < first.length; at++) {
            difference[at] -= first[at];
            first[at] += predicted[at];
        }
    }

    static long memoryNeeded(long voxels, Channels channels) {
        return voxels * (1 + Float.BYTES * (3L * channels.count() + channels.first()[0].length + 2 * NOISES));
    }

    private static boolean isPositive(double ratio) {
        return ratio > 0 && Double.isFinite(ratio);
    }

    private static double level(Signal scan, int voxel, boolean unweighted) {
        GradientTable table = scan.table();
        return IntStream.range(0, table.volumes())
                .filter(unweighted ? table::isUnweighted : table::isFitted)
                .mapToDouble(volume -> scan.get(volume, voxel))
                .average()
                .orElseThrow();
    }

    private double[] centre(int voxel) {
        Grid grid = model.voxels().grid();
        return grid.centre(model.voxels().gridIndex(voxel), grid.voxelToWorld());
    }

    /** Leaves a scan's residual in {@link #first} or {@link #difference}. */
    private void reduce(float[] weights, Signal scan, Directions directions, boolean isLater, Context context) {
        double[][] rows = isLater ? channels.later() : channels.first();
        double[][] span = Orthonormal.of(rows).basis();
        Products.VoxelRow observed = model.observed(scan, directions);
        try (Lifetime lifetime = context.newLifetime()) {
            Products.once(model.design(directions, Fitting.defaults().kernel()), context, lifetime)
                    .multiply(weights, (voxel, expected) -> {
                        if (!measured[voxel]) {
                            return;
                        }
                        double[] residual = new double[expected.length];
                        observed.accept(voxel, residual);
                        double factor = isLater ? 1 / gain.at(centre(voxel)) : 1;
                        Arrays.setAll(residual, d -> factor * residual[d] - expected[d]);
                        Channels.reduce(rows, residual, isLater ? difference : first, voxel * width);
                        if (!isLater) {
                            Channels.reduce(rows, expected, predicted, voxel * width);
                            for (int d = 0; d < expected.length; d++) {
                                prediction[voxel * expected.length + d] = (float) expected[d];
                            }
                        }
                        for (double[] unit : span) {
                            Orthonormal.addScaled(residual, -Orthonormal.dot(unit, residual), unit);
                        }
                        for (int i = 0; i < NOISES && residual.length > width + directions.shellCount(); i++) {
                            noises[isLater ? 1 : 0][voxel * NOISES + i] =
                                    (float) residual[i * residual.length / NOISES];
                        }
                    });
        }
    }

    /** Of the variance in their difference. It is a half where a scan has no directions to spare. */
    double firstShareOfNoise() {
        double[] variances = new double[2];
        for (int scan = 0; scan < 2; scan++) {
            double directions = (scan == 0 ? channels.first() : channels.later())[0].length;
            double inAChannel = scan == 0 ? 1 : Channels.meanSquare(channels.later());
            variances[scan] = dot(noises[scan], 0, noises[scan], 0, noises[scan].length)
                    * inAChannel
                    * directions
                    / (directions - width - model.directions().shellCount());
        }
        return variances[0] > 0 && variances[1] > 0 ? variances[0] / (variances[0] + variances[1]) : 0.5;
    }

    /** For each voxel, a field's share along the prediction. It fades where little is predicted, and is NaN where nothing was measured. */
    float[] relative(float[] field) {
        double faint = 0.1 * dot(predicted, 0, predicted, 0, predicted.length) / measured.length;
        return model.perVoxel(voxel -> !measured[voxel]
                ? Double.NaN
                : dot(field, voxel * width, predicted, voxel * width, width)
                        / Math.max(faint, dot(predicted, voxel * width, predicted, voxel * width, width)));
    }

    static double dot(float[] a, int from, float[] b, int other, int count) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += (double) a[from + i] * b[other + i];
        }
        return sum;
    }
}
