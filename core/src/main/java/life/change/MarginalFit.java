package life.change;

import java.util.List;
import life.runtime.Workers;
import life.signal.Orthonormal;
import life.signal.Robust;

/**
 * The change along one group, m = (x·d + o) / (x·p): the scans' difference d over the whole prediction p, both weighted
 * by the group's own signal x. It has little noise, but takes in the changes of whatever runs along the group.
 *
 * @param norm ‖x‖
 * @param overfit o, from {@link Overfit}
 * @param overlap x·p
 * @param denominator the overlap, or a floor under it
 * @param change m
 * @param error its standard error
 */
record MarginalFit(
        Column column,
        double norm,
        double overfit,
        double overlap,
        double denominator,
        double change,
        double error,
        double degreesOfFreedom) {
    /** A group that mostly crosses other fibres has x·p / ‖x‖ near 0. It counts as at least this share of the median. */
    private static final double LEAST_OVERLAP = 0.2;

    /** Rounding, where the scans have no noise. */
    private static final double LEAST_ERROR = 1e-4;

    /** A change is clear beyond so many standard errors. */
    private static final double CLEAR = 3;

    /** The largest changes count as no more than this many times their root mean square over the brain. */
    private static final double MOST_PEAK = 8;

    /** {@code overfits} are by group. */
    static List<MarginalFit> of(
            List<Column> columns, float[] predicted, float[] difference, double[] overfits, Workers workers) {
        double least = LEAST_OVERLAP
                * Robust.median(columns.stream().mapToDouble(column -> column.dot(predicted) / column.norm()));
        var fits = new MarginalFit[columns.size()];
        workers.forEach(
                fits.length,
                (_, i) -> fits[i] = of(columns.get(i), predicted, difference, overfits[columns.get(i).group], least));
        return List.of(fits);
    }

    /**
     * Noise is alike in all coefficients, however it is correlated in space, so the off-diagonal cross-products C of x and d
     * vary as the diagonal ones do. The group's own change adds only to their symmetric part, so C − Cᵀ measures the noise.
     */
    private static MarginalFit of(
            Column column, float[] predicted, float[] difference, double measuredOverfit, double leastOverlap) {
        double[][] products = column.crossProducts(difference);
        int harmonics = products.length;
        double trace = 0;
        double antisymmetric = 0;
        double squares = 0;
        double fourths = 0;
        for (int j = 0; j < harmonics; j++) {
            trace += products[j][j];
            squares += Orthonormal.dot(products[j], products[j]);
            for (int k = 0; k < harmonics; k++) {
                antisymmetric += (products[j][k] - products[k][j]) * (products[j][k] - products[k][j]);
                double product = Orthonormal.dot(products[j], products[k]);
                fourths += product * product;
            }
        }
        double norm = column.norm();
        double overlap = column.dot(predicted);
        double denominator = Math.max(overlap, norm * Math.max(norm, leastOverlap));
        // No group holds more noise than it has signal.
        double overfit = Math.clamp(measuredOverfit, 0, norm * norm);
        // The overfit was measured on one draw of noise, which adds its own variance.
        double variance = antisymmetric / (2 * (harmonics - 1)) * (1 + overfit / (norm * norm));
        double error = Math.max(LEAST_ERROR, Math.sqrt(variance) / denominator);
        // Satterthwaite's approximation: a curved group spans more harmonics than a straight one.
        double freedom = harmonics * (fourths > 0 ? squares * squares / fourths : 1);
        return new MarginalFit(
                column, norm, overfit, overlap, denominator, (trace + overfit) / denominator, error, freedom);
    }

    /** What the change's size has beyond the noise. */
    double clearSize() {
        return Math.max(0, Math.abs(change) - CLEAR * error);
    }

    /** The size of the largest clear changes c: √(Σ T c⁶ / Σ T c⁴), where T is the denominator, so strong groups count most. */
    static double peak(List<MarginalFit> fits) {
        double[] moments = new double[4];
        for (MarginalFit fit : fits) {
            double term = fit.denominator;
            for (int order = 0; order < moments.length; order++, term *= fit.clearSize() * fit.clearSize()) {
                moments[order] += term;
            }
        }
        return moments[2] == 0
                ? 0
                : Math.min(Math.sqrt(moments[3] / moments[2]), MOST_PEAK * Math.sqrt(moments[1] / moments[0]));
    }
}
