package life.report.draw;

import java.util.Arrays;

/** Counts in bins, with one more edge than counts. */
public record Histogram(double[] edges, double[] counts) {
    /** Equal bins. NaN is left out, and a value beyond an end counts in the bin there. */
    public static Histogram of(float[] values, double low, double high, int bins) {
        double[] edges = new double[bins + 1];
        Arrays.setAll(edges, i -> low + (high - low) * i / bins);
        double[] counts = new double[bins];
        for (float value : values) {
            if (!Float.isNaN(value)) {
                counts[Math.clamp((int) ((value - low) / (high - low) * bins), 0, bins - 1)]++;
            }
        }
        return new Histogram(edges, counts);
    }

    /** The positive values in ten bins a decade. The first bin also holds all below it: at most 1 in 500. */
    public static Histogram ofPositive(float[] values) {
        int binOfOne = 460;
        double[] all = new double[2 * binOfOne];
        double total = 0;
        int last = 0;
        for (float value : values) {
            if (value > 0 && value < Float.POSITIVE_INFINITY) {
                int bin = (int) (10 * Math.log10(value) + binOfOne);
                all[bin]++;
                total++;
                last = Math.max(last, bin);
            }
        }
        if (total == 0) {
            return new Histogram(new double[] {1, 10}, new double[1]);
        }
        int first = 0;
        for (; all[first] <= total / 500; first++) {
            all[first + 1] += all[first];
        }
        double[] counts = Arrays.copyOfRange(all, first, last + 1);
        double[] edges = new double[counts.length + 1];
        int lowest = first - binOfOne;
        Arrays.setAll(edges, i -> Math.pow(10, (lowest + i) / 10.0));
        return new Histogram(edges, counts);
    }
}
