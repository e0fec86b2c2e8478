package life.encode;

import life.space.Grid;

/**
 * Smooths a streamline by a Gaussian along its length. The path is first sampled evenly, so its
 * own step does not matter. It is continued past each end by its point reflection, which keeps the ends where they are
 * and a straight line straight.
 */
public final class Smoother {
    /** In voxels. */
    public static final double USUAL_SPACING = 0.5;

    private static final int MOST_SEGMENTS = 1 << 16;
    private static final double REACH_IN_SIGMAS = 3;

    private final double sigma;
    private final double spacing;
    private double length;
    private double[] arc = new double[0];
    private float[] taps = new float[0];

    /** Offsets from the straight line between the ends, x, y and z in turn, with a margin at each end. */
    private float[] offsets = new float[0];

    private float[] shifted = new float[0];
    private float[] smoothed = new float[0];

    /** Its points lie at most {@code widest} voxels apart. */
    public Smoother(double sigma, Grid grid, double widest) {
        this.sigma = sigma;
        spacing = Math.clamp(2 * sigma / 3, grid.smallestEdge() / 20, grid.smallestEdge() * widest);
    }

    /** The last smoothed streamline. */
    public float[] points() {
        return smoothed;
    }

    /** In mm, of the last streamline before it was smoothed. */
    public double originalLength() {
        return length;
    }

    /** Smooths the points {@code from} up to {@code to}, and returns how many it made: none if the path has no length. */
    public int smooth(float[] xyz, int from, int to) {
        length = measure(xyz, from, to);
        if (length == 0) {
            return 0;
        }
        int segments = (int) Math.clamp(Math.ceil(length / spacing), 1, MOST_SEGMENTS);
        double step = length / segments;
        int reach = segments == 1 ? 0 : (int) Math.ceil(REACH_IN_SIGMAS * sigma / step);
        if (offsets.length < 3 * (segments + 1 + 2 * reach)) {
            offsets = new float[6 * (segments + 1 + 2 * reach)];
            smoothed = new float[offsets.length];
            shifted = new float[offsets.length];
            taps = new float[offsets.length];
        }
        sample(xyz, from, to, segments, step, reach);
        reflect(segments, reach);
        setTaps(reach, step);
        for (int tap = -reach; tap <= reach; tap++) {
            // The compiler vectorises a loop over two arrays only if it has one index.
            System.arraycopy(offsets, 3 * (reach + tap), shifted, 0, 3 * segments);
            addScaled(taps[Math.abs(tap)], shifted, smoothed, 3 * segments);
        }
        System.arraycopy(xyz, 3 * from, smoothed, 0, 3);
        System.arraycopy(xyz, 3 * to - 3, smoothed, 3 * segments, 3);
        return segments + 1;
    }

    /** Sets each point's distance along the path, and returns the last. */
    private double measure(float[] xyz, int from, int to) {
        arc = arc.length < to - from ? new double[2 * (to - from)] : arc;
        double length = 0;
        for (int point = from + 1; point < to; point++) {
            double x = (double) xyz[3 * point] - xyz[3 * point - 3];
            double y = (double) xyz[3 * point + 1] - xyz[3 * point - 2];
            double z = (double) xyz[3 * point + 2] - xyz[3 * point - 1];
            length += Math.sqrt(x * x + y * y + z * z);
            arc[point - from] = length;
        }
        return length;
    }

    /** Puts the straight line in {@link #smoothed}, and the path's even samples less that line in {@link #offsets}. */
    private void sample(float[] xyz, int from, int to, int segments, double step, int reach) {
        double perSegment = 1.0 / segments;
        double firstX = xyz[3 * from];
        double firstY = xyz[3 * from + 1];
        double firstZ = xyz[3 * from + 2];
        double spanX = xyz[3 * to - 3] - firstX;
        double spanY = xyz[3 * to - 2] - firstY;
        double spanZ = xyz[3 * to - 1] - firstZ;
        for (int i = 1, point = 1; i < segments; i++) {
            while (arc[point] < i * step) {
                point++;
            }
            double share = (i * step - arc[point - 1]) / (arc[point] - arc[point - 1]);
            int at = 3 * (from + point);
            double x = firstX + spanX * i * perSegment;
            double y = firstY + spanY * i * perSegment;
            double z = firstZ + spanZ * i * perSegment;
            smoothed[3 * i] = (float) x;
            smoothed[3 * i + 1] = (float) y;
            smoothed[3 * i + 2] = (float) z;
            offsets[3 * (reach + i)] = (float) (between(xyz[at - 3], xyz[at], share) - x);
            offsets[3 * (reach + i) + 1] = (float) (between(xyz[at - 2], xyz[at + 1], share) - y);
            offsets[3 * (reach + i) + 2] = (float) (between(xyz[at - 1], xyz[at + 2], share) - z);
        }
    }

    private static double between(double start, double end, double share) {
        return start + share * (end - start);
    }

    /** Outwards from both ends at once, so that a margin longer than the path reflects the other margin. */
    private void reflect(int segments, int reach) {
        int first = 3 * reach;
        int last = 3 * (reach + segments);
        for (int axis = 0; axis < 3; axis++) {
            offsets[first + axis] = 0;
            offsets[last + axis] = 0;
            for (int away = 3; away <= 3 * reach; away += 3) {
                offsets[first - away + axis] = -offsets[first + away + axis];
                offsets[last + away + axis] = -offsets[last - away + axis];
            }
        }
    }

    /** Each tap is the one before times a ratio that itself falls by a constant factor, so one exponential serves. */
    private void setTaps(int reach, double step) {
        double ratio = StrictMath.exp(-step * step / (2 * sigma * sigma));
        double fall = ratio * ratio;
        double height = 1;
        double sum = -1;
        for (int tap = 0; tap <= reach; tap++, height *= ratio, ratio *= fall) {
            taps[tap] = (float) height;
            sum += 2 * height;
        }
        for (int tap = 0; tap <= reach; tap++) {
            taps[tap] /= (float) sum;
        }
    }

    private static void addScaled(float factor, float[] terms, float[] sums, int count) {
        for (int i = 0; i < count; i++) {
            sums[i] += factor * terms[i];
        }
    }
}
