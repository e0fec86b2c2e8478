package life.change;

import java.util.Arrays;
import java.util.stream.IntStream;
import life.analysis.Errors;
import life.model.Decomposition;
import life.runtime.Context;
import life.settings.Fitting;
import life.signal.Directions;
import life.signal.Orthonormal;
import life.signal.Signal;

/**
 * Two scans as <em>fields</em>: their coefficients in a {@link HarmonicBasis}, voxel after voxel. A voxel that is not
 * {@link Gain#measured} is all zeros. No field is altered once it is made.
 *
 * <p>Each is taken less its own prediction, so the model carries what the basis lacks from one set of directions to the other.
 */
final class ScanPair {
    /** The directions whose noise is kept, to tell how smooth it is. */
    static final int NOISES = 4;

    final Decomposition model;
    final HarmonicBasis basis;
    final int harmonics;
    final float[] predicted;
    final float[] first;

    /** The prediction in the first scan's own directions. */
    final float[] prediction;

    /** The later scan, divided by its gain, less the first. */
    final float[] difference;

    /** What neither the prediction nor the basis holds, of the first scan and of the later. */
    final float[][] noises;

    final Gain gain;

    ScanPair(Decomposition model, float[] weights, Change.LaterScan later, Context context) {
        this.model = model;
        basis = later.basis();
        harmonics = basis.count();
        int voxels = model.voxels().count();
        gain = new Gain(model.signal(), later.signal(), later.file());
        predicted = new float[voxels * harmonics];
        first = new float[predicted.length];
        prediction = new float[voxels * model.directions().count()];
        difference = new float[predicted.length];
        noises = new float[2][voxels * NOISES];
        project(weights, model.signal(), model.directions(), false, context);
        project(weights, later.signal(), Directions.of(later.signal().table()), true, context);
        for (int at = 0; at < first.length; at++) {
            difference[at] -= first[at];
            first[at] += predicted[at];
        }
    }

    static long memoryNeeded(long voxels, HarmonicBasis basis) {
        return voxels * (1 + Float.BYTES * (3L * basis.count() + basis.first()[0].length + 2 * NOISES));
    }

    /** Leaves a scan's residual in {@link #first} or {@link #difference}. */
    private void project(float[] weights, Signal scan, Directions directions, boolean isLater, Context context) {
        double[][] rows = isLater ? basis.later() : basis.first();
        Orthonormal span = Orthonormal.of(rows);
        Errors.compare(model, weights, Fitting.defaults().kernel(), scan, context, (voxel, residual, expected) -> {
            if (!gain.measured[voxel]) {
                return;
            }

            double factor = isLater ? 1 / gain.at(voxel) : 1;
            Arrays.setAll(residual, d -> factor * residual[d] - expected[d]);
            HarmonicBasis.project(rows, residual, isLater ? difference : first, voxel * harmonics);
            if (!isLater) {
                HarmonicBasis.project(rows, expected, predicted, voxel * harmonics);
                for (int d = 0; d < expected.length; d++) {
                    prediction[voxel * expected.length + d] = (float) expected[d];
                }
            }
            span.subtractSpan(residual);
            for (int i = 0; i < NOISES && residual.length > harmonics + directions.shellCount(); i++) {
                noises[isLater ? 1 : 0][voxel * NOISES + i] = (float) residual[i * residual.length / NOISES];
            }
        });
    }

    /** Of the variance in their difference. It is a half where a scan has no directions to spare. */
    double firstShareOfNoise() {
        double[] variances = new double[2];
        for (int scan = 0; scan < 2; scan++) {
            double directions = (scan == 0 ? basis.first() : basis.later())[0].length;
            double inACoefficient = scan == 0 ? 1 : Orthonormal.meanSquare(basis.later());
            variances[scan] = dot(noises[scan], noises[scan])
                    * inACoefficient
                    * directions
                    / (directions - harmonics - model.directions().shellCount());
        }
        return variances[0] > 0 && variances[1] > 0 ? variances[0] / (variances[0] + variances[1]) : 0.5;
    }

    /** For each voxel, a field's share along the prediction. It fades where little is predicted, and is NaN where nothing was measured. */
    float[] relative(float[] field) {
        double faint = 0.1 * dot(predicted, predicted) / gain.measured.length;
        return model.perVoxel(voxel -> !gain.measured[voxel]
                ? Double.NaN
                : dot(field, voxel * harmonics, predicted, voxel * harmonics, harmonics)
                        / Math.max(faint, dot(predicted, voxel * harmonics, predicted, voxel * harmonics, harmonics)));
    }

    float[] lessPrediction(float[] field, double share) {
        float[] rest = new float[field.length];
        IntStream.range(0, rest.length).forEach(at -> rest[at] = field[at] - (float) (share * predicted[at]));
        return rest;
    }

    static double dot(float[] a, float[] b) {
        return dot(a, 0, b, 0, a.length);
    }

    static double dot(float[] a, int from, float[] b, int other, int count) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += (double) a[from + i] * b[other + i];
        }
        return sum;
    }
}
