package life.check;

import java.util.Arrays;

/**
 * How well each of some segments agrees with a scan.
 *
 * @param values NaN where nothing is known of the scan
 * @param patches the cube of space that each lies in
 */
record Agreement(double[] values, int[] patches) {
    static final int PATCHES_ACROSS = 24;

    /** The mean counts this share of the segments more, as zeros, so that a few lucky ones do not make it. */
    private static final double DOUBT = 0.03;

    /** Over those that are known. So merely bringing segments into a mask gains nothing. */
    double mean() {
        double sum = 0;
        double known = DOUBT * values.length;
        for (double value : values) {
            if (!Double.isNaN(value)) {
                sum += value;
                known++;
            }
        }
        return sum / known;
    }

    /**
     * How surely this is better than {@code other}, as a z-score. Neighbours share their noise and their anatomy, so
     * each patch has one vote, and the score is at most the root of their number.
     */
    double certaintyOver(Agreement other) {
        double mine = mean();
        double theirs = other.mean();
        double[] gains = new double[PATCHES_ACROSS * PATCHES_ACROSS * PATCHES_ACROSS];
        for (int i = 0; i < values.length; i++) {
            if (!Double.isNaN(values[i]) || !Double.isNaN(other.values[i])) {
                gains[patches[i]] += known(values[i], mine) - known(other.values[i], theirs);
            }
        }
        double sum = 0;
        double squares = 0;
        for (int patch : patches) {
            sum += gains[patch];
            squares += gains[patch] * gains[patch];
            gains[patch] = 0;
        }
        return squares > 0 ? sum / Math.sqrt(squares) : 0;
    }

    double certaintyOverChance() {
        double[] none = new double[values.length];
        Arrays.fill(none, Double.NaN);
        return certaintyOver(new Agreement(none, patches));
    }

    private static double known(double value, double otherwise) {
        return Double.isNaN(value) ? otherwise : value;
    }
}
