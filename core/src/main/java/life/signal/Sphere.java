package life.signal;

import java.util.function.BiConsumer;

/** Evenly spread unit vectors. */
final class Sphere {
    private Sphere() {}

    /** A Fibonacci spiral over z &gt; 0. */
    static double[][] hemisphere(int count) {
        double[][] points = new double[count][];
        for (int i = 0; i < count; i++) {
            double z = (i + 0.5) / count;
            double radius = Math.sqrt(1 - z * z);
            double azimuth = i * Math.PI * (3 - Math.sqrt(5));
            points[i] = new double[] {radius * StrictMath.cos(azimuth), radius * StrictMath.sin(azimuth), z};
        }
        return points;
    }

    /** For each point, the {@code count} values that {@code fill} gives it. */
    static double[][] tabulate(double[][] points, int count, BiConsumer<double[], double[]> fill) {
        double[][] values = new double[points.length][count];
        for (int i = 0; i < points.length; i++) {
            fill.accept(points[i], values[i]);
        }
        return values;
    }
}
