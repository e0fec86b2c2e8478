package life.group;

/**
 * How far a path is from an arc of a circle: the integral of the squared deviation of its curvature vector from
 * the mean. A streamline that changes from one bundle to another has a kink there.
 */
final class Kinks {
    /** In 1/mm. Paths that are nearly exact arcs, as simulated ones are, must not be penalised for rounding. */
    static final double LEAST_TYPICAL = 1e-3;

    private Kinks() {}

    /** In 1/mm, of a smoothed path. */
    static double of(float[] xyz, int points) {
        double squares = 0;
        double length = 0;
        double sumX = 0;
        double sumY = 0;
        double sumZ = 0;
        double backX = 0;
        double backY = 0;
        double backZ = 0;
        double back = 0;
        for (int at = 3; at < 3 * points; at += 3) {
            double x = xyz[at] - xyz[at - 3];
            double y = xyz[at + 1] - xyz[at - 2];
            double z = xyz[at + 2] - xyz[at - 1];
            double step = Math.sqrt(x * x + y * y + z * z);
            if (step > 0 && back > 0) {
                double scale = 1 / (step * back);
                double turnX = (backY * z - backZ * y) * scale;
                double turnY = (backZ * x - backX * z) * scale;
                double turnZ = (backX * y - backY * x) * scale;
                squares += (turnX * turnX + turnY * turnY + turnZ * turnZ) * 2 / (step + back);
                length += (step + back) / 2;
                sumX += turnX;
                sumY += turnY;
                sumZ += turnZ;
            }
            backX = x;
            backY = y;
            backZ = z;
            back = step;
        }
        return length == 0 ? 0 : Math.max(0, squares - (sumX * sumX + sumY * sumY + sumZ * sumZ) / length);
    }
}
