package life.change;

import java.util.stream.IntStream;
import life.error.BadInputException;
import life.signal.FieldFit;
import life.signal.Orthonormal;

/**
 * The change along each edge: the scans' difference over the whole prediction, both summed with the edge's own signal as
 * the weight. It has little noise, but takes in the changes of whatever runs along the edge.
 */
final class Ratios {
    /** An edge that mostly crosses other fibres has a sum near 0. It counts as at least this share of the usual. */
    private static final double LEAST_SUM = 0.2;

    /** Rounding, where the scans have no noise. */
    private static final double LEAST_ERROR = 1e-4;

    /** Fewer edges cannot tell a change that they share from changes of their own. */
    private static final int FEWEST_IN_COMMON = 20;

    /** Only those with a smaller standard error count. */
    private static final double PRECISE = 0.03;

    /** A ratio is clear beyond so many standard errors. */
    static final double CLEAR = 3;

    /** The largest changes count as no more than this many times their root mean square over the brain. */
    private static final double MOST_PEAK = 8;

    /** Those with a signal, by which the other arrays are ordered. */
    final int[] edges;

    final double[] norms;

    /** What each one's product with the difference lacks, by {@link Overfit}. */
    final double[] overfits;

    /** The ratios' denominators. */
    final double[] sums;

    /** Beyond the common change. */
    final double[] values;

    final double[] errors;
    final double[] degreesOfFreedom;

    /** Among the middle fifth of the precise ratios, the value that is nearest to no change. */
    final double middle;

    /** The change that most edges share, if they are many. It is taken out of the pair's difference. */
    final double common;

    /** {@code overfits} are by edge. */
    Ratios(ScanPair pair, EdgeSignals signals, double[] overfits) {
        int[] all = IntStream.range(0, signals.count()).toArray();
        double[] allNorms = signals.each(all, signals::norm);
        edges = IntStream.of(all).filter(edge -> allNorms[edge] > 0).toArray();
        if (edges.length == 0) {
            throw new BadInputException(
                    pair.file,
                    "has measured no voxel in which an edge of the connectome has weight. Check that it covers the brain, and is registered to the first scan.");
        }
        norms = IntStream.of(edges).mapToDouble(edge -> allNorms[edge]).toArray();
        // No edge holds more noise than it has signal.
        this.overfits = indices()
                .mapToDouble(i -> Math.clamp(overfits[edges[i]], 0, norms[i] * norms[i]))
                .toArray();
        double[] whole = signals.each(edges, edge -> signals.dot(edge, pair.predicted));
        double usual = FieldFit.median(indices().mapToDouble(i -> whole[i] / norms[i]));
        sums = indices()
                .mapToDouble(i -> Math.max(whole[i], norms[i] * Math.max(norms[i], LEAST_SUM * usual)))
                .toArray();
        values = new double[edges.length];
        errors = new double[edges.length];
        degreesOfFreedom = new double[edges.length];
        measure(pair, signals);
        double[] precise = indices()
                .filter(i -> errors[i] < PRECISE)
                .mapToDouble(i -> values[i])
                .sorted()
                .toArray();
        int below = (precise.length - 1) * 2 / 5;
        middle = precise.length < 3 ? 0 : Math.clamp(0, precise[below], precise[precise.length - 1 - below]);
        common = precise.length < FEWEST_IN_COMMON ? 0 : mode(whole);
        if (common != 0) {
            for (int at = 0; at < pair.difference.length; at++) {
                pair.difference[at] -= (float) (common * pair.predicted[at]);
            }
            measure(pair, signals);
        }
    }

    IntStream indices() {
        return IntStream.range(0, edges.length);
    }

    /**
     * Noise is alike in all channels, however it is correlated in space, so an edge's products with the <em>other</em>
     * channels vary as that with its own does. Their antisymmetric part is free of the edge's own change.
     */
    private void measure(ScanPair pair, EdgeSignals signals) {
        int width = pair.width;
        signals.forEach(edges.length, i -> {
            double[][] crossed = signals.crossed(edges[i], pair.difference);
            double trace = 0;
            double twisted = 0;
            double squares = 0;
            double fourths = 0;
            for (int j = 0; j < width; j++) {
                trace += crossed[j][j];
                squares += Orthonormal.dot(crossed[j], crossed[j]);
                for (int k = 0; k < width; k++) {
                    twisted += (crossed[j][k] - crossed[k][j]) * (crossed[j][k] - crossed[k][j]);
                    double product = Orthonormal.dot(crossed[j], crossed[k]);
                    fourths += product * product;
                }
            }
            values[i] = (trace + overfits[i]) / sums[i];
            // The overfit was measured on one draw of noise, which adds its own.
            double variance = twisted / (2 * (width - 1)) * (1 + overfits[i] / (norms[i] * norms[i]));
            errors[i] = Math.max(LEAST_ERROR, Math.sqrt(variance) / sums[i]);
            // Satterthwaite's rule: a curved edge spans more channels than a straight one.
            degreesOfFreedom[i] = width * (fourths > 0 ? squares * squares / fourths : 1);
        });
    }

    /** Climbs from the middle to the nearest peak. */
    private double mode(double[] whole) {
        double mode = middle;
        for (int round = 0; round < 30; round++) {
            double above = 0;
            double below = 0;
            for (int i = 0; i < edges.length; i++) {
                double share = whole[i] / sums[i];
                double z = (values[i] - mode * share) / errors[i];
                double weight = StrictMath.exp(-z * z / 2) / errors[i];
                above += weight * values[i];
                below += weight * share;
            }
            mode = below > 0 ? above / below : mode;
        }
        return mode;
    }

    /** The size of the largest clear changes, by a mean of high order in which strong edges count most. */
    double peak() {
        double[] moments = new double[4];
        for (int i = 0; i < edges.length; i++) {
            double clear = Math.max(0, Math.abs(values[i]) - CLEAR * errors[i]);
            double term = sums[i];
            for (int order = 0; order < moments.length; order++, term *= clear * clear) {
                moments[order] += term;
            }
        }
        return moments[2] == 0
                ? 0
                : Math.min(Math.sqrt(moments[3] / moments[2]), MOST_PEAK * Math.sqrt(moments[1] / moments[0]));
    }
}
