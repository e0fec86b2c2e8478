package life.signal;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** The median of some values, and their median absolute deviation scaled to a normal distribution's standard deviation. */
public record Robust(double median, double deviation) {

    /** A normal distribution's standard deviation over its median absolute deviation. */
    public static final double NORMAL_SCALE = 1.4826;

    public static Robust of(double[] values) {
        double median = median(values);
        double[] distances = new double[values.length];
        Arrays.setAll(distances, i -> Math.abs(values[i] - median));
        return new Robust(median, NORMAL_SCALE * median(distances));
    }

    /** NaN of no values. */
    public static double median(double[] values) {
        return median(DoubleStream.of(values));
    }

    public static double median(DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        return sorted.length == 0 ? Double.NaN : sorted[sorted.length / 2];
    }

    /** Whether a value lies further from the median than both so many {@code deviations} and {@code least}. */
    public boolean isOutlier(double value, double deviations, double least) {
        return Math.abs(value - median) > Math.max(least, deviations * deviation);
    }
}
