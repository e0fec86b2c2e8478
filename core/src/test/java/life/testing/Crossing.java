package life.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import life.settings.Image;

/**
 * Two straight bundles of 6 x 6 mm that cross in a box of 36 mm. One joins regions 1 and 2 along x, and the other 3 and 4
 * along y. A third of the streamlines are false: they turn at the crossing, from 1 to 3 or from 2 to 4.
 */
public final class Crossing {
    /** Each bundle's share of the signal where it fills a voxel. */
    public static final List<Double> SHARES = List.of(0.5, 0.3);

    public static final double AREA = 36;
    private static final double HALF = 18;

    private Crossing() {}

    public static Subject of(long seed, double voxel, int streamlines, double step) {
        return of(seed, voxel, streamlines, step, Subject.table(1, 30, 2000), SHARES);
    }

    /** The usual subject, scanned again with another table and other shares. */
    public static Subject later(long seed, double[][] table, double alongX, double alongY) {
        return of(seed, 2, 0, 1, table, List.of(alongX, alongY));
    }

    private static Subject of(
            long seed, double voxel, int streamlines, double step, double[][] table, List<Double> shares) {
        var random = new SplittableRandom(seed);
        int size = (int) Math.round(2 * HALF / voxel);
        int voxels = size * size * size;
        double first = voxel / 2 - HALF;
        float[] values = new float[voxels * table.length];
        for (int at = 0; at < values.length; at++) {
            double[] row = table[at / voxels];
            double[] inside = new double[3];
            for (int axis = 0, index = at % voxels; axis < 3; axis++, index /= size) {
                double low = index % size * voxel - HALF;
                inside[axis] = Math.max(0, Math.min(3, low + voxel) - Math.max(-3, low)) / voxel;
            }
            double alongX = shares.get(0) * inside[1] * inside[2];
            double alongY = shares.get(1) * inside[0] * inside[2];
            double b = row[3] / 1000;
            double signal = alongX * Math.exp(-b * row[0] * row[0])
                    + alongY * Math.exp(-b * row[1] * row[1])
                    + (1 - alongX - alongY) * Math.exp(-b * 0.7);
            values[at] = (float) (1000 * signal + random.nextGaussian(0, 10));
        }
        var image = new Image.Voxels(
                size, size, size, new double[] {voxel, 0, 0, first, 0, voxel, 0, first, 0, 0, voxel, first}, values);
        List<float[]> paths = new ArrayList<>();
        for (int i = 0; i < streamlines; i++) {
            float x = (float) random.nextDouble(-3, 3);
            float y = (float) random.nextDouble(-3, 3);
            float z = (float) random.nextDouble(-3, 3);
            float end = (float) HALF - 0.01f;
            float[] corners = switch (i % 6) {
                case 0, 1 -> new float[] {-end, y, z, x, y, z, end, y, z};
                case 2, 3 -> new float[] {x, end, z, x, y, z, x, -end, z};
                case 4 -> new float[] {-end, y, z, x, y, z, x, -end, z};
                default -> new float[] {end, y, z, x, y, z, x, end, z};
            };
            paths.add(Subject.subdivided(corners, (int) Math.ceil(HALF / step)));
        }
        return new Subject(image, table, paths, null);
    }

    /** On a grid of 1 mm. Region 6 lies in a corner that no streamline reaches, and there is no region 5. */
    public static Image.Voxels regions() {
        int size = 36;
        float[] labels = new float[size * size * size];
        for (int at = 0; at < labels.length; at++) {
            int i = at % size;
            int j = at / size % size;
            labels[at] = at == 0 ? 6 : i < 2 ? 1 : i > 33 ? 2 : j < 2 ? 3 : j > 33 ? 4 : 0;
        }
        return new Image.Voxels(
                size, size, size, new double[] {1, 0, 0, -17.5, 0, 1, 0, -17.5, 0, 0, 1, -17.5}, labels);
    }
}
