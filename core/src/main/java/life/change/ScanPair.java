package life.change;

import java.nio.file.Path;
import java.util.Arrays;
import life.kernel.Products;
import life.model.Decomposition;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Fitting;
import life.signal.Directions;
import life.signal.Orthonormal;
import life.signal.Signal;

/**
 * Two scans in their {@link Channels}, voxel after voxel. A voxel that is not {@link Gain#measured} is all zeros.
 *
 * <p>Each is taken less its own prediction, so the model carries what the channels lack from one set of directions to the other.
 */
final class ScanPair {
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

    final Gain gain;

    ScanPair(Decomposition model, float[] weights, Signal later, Channels channels, Path file, Context context) {
        this.file = file;
        this.model = model;
        this.channels = channels;
        width = channels.count();
        int voxels = model.voxels().count();
        gain = new Gain(model.signal(), later, file);
        measured = gain.measured;
        predicted = new float[voxels * width];
        first = new float[predicted.length];
        prediction = new float[voxels * model.directions().count()];
        difference = new float[predicted.length];
        noises = new float[2][voxels * NOISES];
        reduce(weights, model.signal(), model.directions(), false, context);
        reduce(weights, later, Directions.of(later.table()), true, context);
        for (int at = 0; at < first.length; at++) {
            difference[at] -= first[at];
            first[at] += predicted[at];
        }
    }

    static long memoryNeeded(long voxels, Channels channels) {
        return voxels * (1 + Float.BYTES * (3L * channels.count() + channels.first()[0].length + 2 * NOISES));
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
                        double factor = isLater ? 1 / gain.at(voxel) : 1;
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
