package life.change;

import java.util.Comparator;
import java.util.stream.IntStream;

/** P-values, and false discovery rates. */
final class Significance {
    private Significance() {}

    /** The chance that Student's t lies above this, with the degrees of freedom rounded down to an even number. */
    static double above(double t, double degreesOfFreedom) {
        int half = Math.max(1, (int) (degreesOfFreedom / 2));
        double sine = t / Math.sqrt(2 * half + t * t);
        double head = 0;
        double tail = 0;
        double term = 1;
        // Abramowitz and Stegun's 26.7.4. Its series sums to 1 / sine, so far out the rest of it is the answer.
        for (int k = 0; k < half || (t > 2 && term > 1e-12 * tail); k++) {
            head += k < half ? term : 0;
            tail += k < half ? 0 : term;
            term *= (1 - sine * sine) * (2 * k + 1) / (2 * k + 2);
        }
        return t > 2 ? sine * tail / 2 : Math.min(1, (1 - sine * head) / 2);
    }

    /** Benjamini and Hochberg's: for each p-value, the least rate at which it is a discovery. */
    static double[] falseDiscoveryRates(double[] p) {
        int[] order = IntStream.range(0, p.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> p[i]))
                .mapToInt(Integer::intValue)
                .toArray();
        double[] q = new double[p.length];
        double least = 1;
        for (int rank = p.length; rank > 0; rank--) {
            least = Math.min(least, p[order[rank - 1]] * p.length / rank);
            q[order[rank - 1]] = least;
        }
        return q;
    }
}
