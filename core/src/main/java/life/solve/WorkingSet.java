package life.solve;

import java.util.Arrays;

/** The columns that one round of the solver works on, in ascending order. */
final class WorkingSet {
    /** At zero the steepest columns are all alike, so the first set is this share of them, taken at random. */
    private static final double FIRST_SHARE = 0.3;

    /** Of fewer streamlines than this, most end positive. */
    private static final int SMALLEST_FIRST = 40_000;

    /** Few brains support more streamlines than this, however many there are to choose from. */
    private static final int LARGEST_FIRST = 400_000;

    /** The steepest others that join the positive weights, as a share of those. */
    private static final double GROWTH = 0.5;

    /** When fewer would, those nearest to entering make up this share, so that the set can serve further rounds. */
    private static final double NEAR = 0.04;

    private static final int FEWEST_NEW = 1000;
    /** A set with more columns than this for each positive weight is not worth keeping. */
    private static final double LOOSEST = 2.5;

    final int[] columns;
    int size;

    WorkingSet(int capacity) {
        columns = new int[capacity];
    }

    void chooseAll() {
        size = columns.length;
        Arrays.setAll(columns, i -> i);
    }

    void choose(Ranking ranking) {
        int entering = ranking.rank(0, columns.length, false);
        double wanted = Math.min(entering + ranking.positive * NEAR, Math.max(FEWEST_NEW, ranking.positive * GROWTH));
        if (ranking.positive == 0) {
            wanted = Math.clamp(ranking.possible * FIRST_SHARE, SMALLEST_FIRST, LARGEST_FIRST);
            ranking.rank(0, columns.length, true);
        }
        int lowest = ranking.lowestFor(wanted);
        size = 0;
        for (int i = 0; i < columns.length; i++) {
            columns[size] = i;
            size += (lowest - 1 - ranking.rank(i)) >>> 31;
        }
    }

    /**
     * The squared scaled gradient of the columns outside the set that would enter. It is infinite if the set lacks a
     * positive weight, or has few of them.
     */
    double squaresOutside(float[] w, float[] gradient, float[] scales, Blocks blocks) {
        double outside = blocks.sum(w.length, (from, to) -> {
            int found = Arrays.binarySearch(columns, 0, size, from);
            double squares = 0;
            for (int i = from, next = found < 0 ? -found - 1 : found; i < to; i++) {
                int isOutside = next < size ? (i - columns[next]) >>> 31 : 1;
                next += 1 - isOutside;
                double component = (double) Math.min(0, gradient[i]) * scales[i] * isOutside;
                squares += w[i] * isOutside > 0 ? Double.POSITIVE_INFINITY : component * component;
            }
            return squares;
        });
        int positive = 0;
        for (int i = 0; i < size; i++) {
            positive += -Float.floatToRawIntBits(w[columns[i]] + 0f) >>> 31;
        }
        return size > LOOSEST * positive + FEWEST_NEW ? Double.POSITIVE_INFINITY : outside;
    }

    void gather(float[] whole, float[] part) {
        for (int i = 0; i < size; i++) {
            part[i] = whole[columns[i]];
        }
    }

    void scatter(float[] part, float[] whole) {
        for (int i = 0; i < size; i++) {
            whole[columns[i]] = part[i];
        }
    }
}
