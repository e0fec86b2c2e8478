package life.signal;

import java.util.Arrays;

/** The median of some values, and their median absolute deviation scaled to a normal distribution's standard deviation. */
public record Robust(double median, double deviation) {

    public static Robust of(double[] values) {
        double median = median(values);
        double[] distances = new double[values.length];
        Arrays.setAll(distances, i -> Math.abs(values[i] - median));
        return new Robust(median, 1.4826 * median(distances));
    }

    /** NaN of no values. */
    public static double median(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2];
    }

    /** Whether a value lies further from the median than both so many {@code deviations} and {@code least}. */
    public boolean isOutlier(double value, double deviations, double least) {
        return Math.abs(value - median) > Math.max(least, deviations * deviation);
    }
}
