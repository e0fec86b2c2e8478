package life.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import life.Fit;
import life.Life;
import life.Model;
import life.settings.Encoding;
import life.settings.Fitting;
import life.settings.Gradients;
import life.settings.Image;
import life.settings.Scan;
import life.settings.Tractogram;

/**
 * A made-up scan and tractogram in arrays.
 *
 * @param table a row {@code x y z b} for each volume, in world space
 * @param mask one value for each voxel, or null
 */
public record Subject(Image.Voxels image, double[][] table, List<float[]> streamlines, float[] mask) {
    /** Oblique, anisotropic and left-handed. */
    private static final double[] AFFINE = {-1.92, 0.66, 0, 3, 0.56, 2.26, 0, -11, 0, 0, 2.2, -7};

    /** One of the six orders of three axes. */
    public static int[] order(int index) {
        return new int[][] {{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}}[index];
    }

    /** Two unweighted volumes, then {@code directions} random ones at each b. */
    public static double[][] table(long seed, int directions, double... shells) {
        var random = new SplittableRandom(seed);
        double[][] table = new double[2 + directions * shells.length][4];
        for (int i = 2; i < table.length; i++) {
            table[i] = Arrays.copyOf(unit(random.nextGaussian(), random.nextGaussian(), random.nextGaussian()), 4);
            table[i][3] = shells[i % shells.length];
        }
        return table;
    }

    /** Eight bricks, seven of them partial, with 60 streamlines and 23 directions at b=1500. */
    public static Subject small(long seed) {
        return random(seed, 11, 60, table(seed, 23, 1500));
    }

    /** Winding streamlines, of which two in three make the signal, and noise. */
    public static Subject random(long seed, int size, int streamlines, double[][] table) {
        var random = new SplittableRandom(seed);
        int voxels = size * (size - 2) * (size - 1);
        var image = new Image.Voxels(size, size - 2, size - 1, AFFINE, new float[voxels * table.length]);
        for (int voxel = 0; voxel < voxels; voxel++) {
            float s0 = random.nextFloat(400, 1600);
            for (int volume = 0; volume < table.length; volume++) {
                image.values()[volume * voxels + voxel] =
                        s0 * (table[volume][3] > 0 ? 0.4f : 1) + (float) random.nextGaussian(0, 5);
            }
        }
        var subject = new Subject(image, table, winding(seed, image, streamlines), null);
        int signalling = Math.min(streamlines, 3000);
        var naive = new NaiveModel(subject.with(subject.streamlines.subList(0, signalling)), Encoding.defaults());
        double[] y = naive.multiply(random.doubles(signalling, -0.05, 0.1)
                .map(weight -> Math.max(0, weight))
                .toArray());
        for (int row = 0; row < y.length; row++) {
            int volume = 2 + row % naive.directions();
            image.values()[volume * voxels + naive.voxels()[row / naive.directions()]] += (float) y[row];
        }
        return subject;
    }

    /** Smooth random walks that turn back at the image's faces. */
    public static List<float[]> winding(long seed, Image.Voxels image, int count) {
        var random = new SplittableRandom(~seed);
        List<float[]> streamlines = new ArrayList<>();
        int[] size = {image.nx(), image.ny(), image.nz()};
        while (streamlines.size() < count) {
            double[] at = Arrays.stream(size)
                    .mapToDouble(n -> random.nextDouble(n) - 0.5)
                    .toArray();
            double[] heading = {random.nextGaussian(), random.nextGaussian(), random.nextGaussian()};
            float[] points = new float[3 * random.nextInt(8, 70)];
            for (int point = 0; point < points.length; point += 3) {
                System.arraycopy(toWorld(image, at), 0, points, point, 3);
                heading = unit(heading[0], heading[1], heading[2]);
                for (int axis = 0; axis < 3; axis++) {
                    at[axis] += heading[axis] * random.nextDouble(0.3, 0.4);
                    boolean leaving =
                            (at[axis] < 0 && heading[axis] < 0) || (at[axis] > size[axis] - 1 && heading[axis] > 0);
                    heading[axis] += random.nextDouble(-0.2, 0.2)
                            - (leaving ? heading[axis] + Math.copySign(0.2, heading[axis]) : 0);
                }
            }
            streamlines.add(points);
        }
        return streamlines;
    }

    /** The same path with each segment cut into equal parts. */
    public static float[] subdivided(float[] points, int parts) {
        float[] more = new float[(points.length - 3) * parts + 3];
        for (int i = 0; i < more.length; i++) {
            int from = i / 3 / parts * 3 + i % 3;
            double share = (double) (i / 3 % parts) / parts;
            more[i] = share == 0 ? points[from] : (float) (points[from] + share * (points[from + 3] - points[from]));
        }
        return more;
    }

    /** The point at voxel coordinates. */
    public static float[] toWorld(Image.Voxels image, double... at) {
        double[] m = image.voxelToWorld();
        float[] point = new float[3];
        for (int row = 0; row < 3; row++) {
            point[row] =
                    (float) (m[4 * row] * at[0] + m[4 * row + 1] * at[1] + m[4 * row + 2] * at[2] + m[4 * row + 3]);
        }
        return point;
    }

    private static double[] unit(double x, double y, double z) {
        double length = Math.sqrt(x * x + y * y + z * z);
        return new double[] {x / length, y / length, z / length};
    }

    public int voxels() {
        return image.nx() * image.ny() * image.nz();
    }

    public float value(int volume, int voxel) {
        return image.values()[volume * voxels() + voxel];
    }

    public Subject with(List<float[]> others) {
        return new Subject(image, table, others, mask);
    }

    public Subject withTable(double[][] other) {
        return new Subject(image, other, streamlines, mask);
    }

    /** With the streamlines in turn, as often as asked. */
    public Subject repeated(int copies) {
        return with(Collections.nCopies(copies, streamlines).stream()
                .flatMap(List::stream)
                .toList());
    }

    /** Each segment cut into equal parts. */
    public Subject subdivided(int parts) {
        return with(
                streamlines.stream().map(points -> subdivided(points, parts)).toList());
    }

    public Subject withNoise(SplittableRandom random, double sigma, int firstVolume) {
        float[] values = image.values().clone();
        for (int i = firstVolume * voxels(); i < values.length; i++) {
            values[i] += (float) random.nextGaussian(0, sigma);
        }
        return withValues(values);
    }

    public Subject withValues(float[] values) {
        return new Subject(onGrid(values), table, streamlines, mask);
    }

    public Subject withMask(IntPredicate inside) {
        float[] values = new float[voxels()];
        IntStream.range(0, voxels()).filter(inside).forEach(voxel -> values[voxel] = 1);
        return new Subject(image, table, streamlines, values);
    }

    /** Only these volumes, in this order. */
    public Subject withVolumes(int... volumes) {
        float[] values = new float[volumes.length * voxels()];
        for (int i = 0; i < volumes.length; i++) {
            System.arraycopy(image.values(), volumes[i] * voxels(), values, i * voxels(), voxels());
        }
        return withValues(values)
                .withTable(Arrays.stream(volumes).mapToObj(v -> table[v]).toArray(double[][]::new));
    }

    /** The same scan with its axis i being the present {@code order[i]}, reversed where bit i of {@code flips} is set. */
    public Subject stored(int[] order, int flips) {
        int[] old = {image.nx(), image.ny(), image.nz()};
        int[] size = Arrays.stream(order).map(axis -> old[axis]).toArray();
        double[] affine = image.voxelToWorld().clone();
        for (int axis = 0; axis < 3; axis++) {
            boolean flipped = ((flips >> axis) & 1) == 1;
            for (int row = 0; row < 12; row += 4) {
                double step = image.voxelToWorld()[row + order[axis]];
                affine[row + axis] = flipped ? -step : step;
                affine[row + 3] += flipped ? step * (size[axis] - 1) : 0;
            }
        }
        float[] values = new float[image.values().length];
        int[] at = new int[3];
        for (int i = 0; i < values.length; i++) {
            int rest = i;
            for (int axis = 0; axis < 3; rest /= size[axis++]) {
                at[order[axis]] = ((flips >> axis) & 1) == 1 ? size[axis] - 1 - rest % size[axis] : rest % size[axis];
            }
            values[i] = value(rest, at[0] + old[0] * (at[1] + old[1] * at[2]));
        }
        return new Subject(new Image.Voxels(size[0], size[1], size[2], affine, values), table, streamlines, null);
    }

    public Image.Voxels onGrid(float[] values) {
        return new Image.Voxels(image.nx(), image.ny(), image.nz(), image.voxelToWorld(), values);
    }

    public Scan scan() {
        Scan scan = Scan.of(image, new Gradients.Rows(table));
        return mask == null ? scan : scan.withMask(onGrid(mask));
    }

    public Tractogram tractogram() {
        return new Tractogram.Points(streamlines);
    }

    public Model encode(Encoding encoding) {
        return Life.defaults().encode(scan(), tractogram(), encoding);
    }

    public Fit fit(Encoding encoding, Fitting fitting) {
        try (Model model = encode(encoding)) {
            return model.fit(fitting);
        }
    }

    public Fit fit() {
        return fit(Encoding.defaults(), Fitting.defaults());
    }
}
