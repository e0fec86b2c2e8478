package life.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import life.settings.Gradients;
import life.settings.Image;
import life.settings.Scan;

/**
 * A simulated slab in which straight bundles join regions on a circle. Its tractogram has a tracker's faults: counts
 * that say little of a bundle's size, streamlines that stray, stop early, and change bundles where these cross.
 */
public final class Weave {
    private static final int SIZE = 36;
    private static final int SLICES = 3;
    private static final int VOXELS = SIZE * SIZE * SLICES;
    private static final double RADIUS = 32;
    private static final int FIBRES = 60;
    private static final double[] AFFINE = {2, 0, 0, 1 - SIZE, 0, 2, 0, 1 - SIZE, 0, 0, 2, 1 - SLICES};

    private record Fibre(int from, int to, double[] start, double[] end) {
        double[] at(double share) {
            return between(start, end, share);
        }

        /** The share of its way at which it meets the other's line, seen from above. */
        double meets(Fibre other) {
            double x = other.end[0] - other.start[0];
            double y = other.end[1] - other.start[1];
            return ((other.start[0] - start[0]) * y - (other.start[1] - start[1]) * x)
                    / ((end[0] - start[0]) * y - (end[1] - start[1]) * x);
        }
    }

    /** Each bundle's area, by "a-b". */
    public final Map<String, Double> truth = new HashMap<>();

    public final List<float[]> streamlines = new ArrayList<>();
    private final SplittableRandom random;
    private final int regions;
    private final double[][] table = new double[31][4];
    private final float[] signal = new float[VOXELS * table.length];

    public Weave(long seed, int regions, int bundles, int count) {
        random = new SplittableRandom(seed);
        this.regions = regions;
        for (int row = 1; row < table.length; row++) {
            double z = (row - 0.5) / (table.length - 1);
            double ring = Math.sqrt(1 - z * z);
            table[row] = new double[] {ring * Math.cos(2.4 * row), ring * Math.sin(2.4 * row), z, 2000};
        }
        List<Fibre> tracked = new ArrayList<>();
        while (truth.size() < bundles) {
            int from = random.nextInt(regions);
            int to = (from + random.nextInt(3, regions - 2)) % regions;
            double area = random.nextDouble(1, 6);
            if (truth.putIfAbsent((Math.min(from, to) + 1) + "-" + (Math.max(from, to) + 1), area) == null) {
                double ease = area * random.nextDouble(0.2, 1) / 6;
                for (int i = 0; i < FIBRES; i++) {
                    var fibre = new Fibre(from, to, within(from), within(to));
                    deposit(fibre, area / FIBRES);
                    if (i < ease * FIBRES) {
                        tracked.add(fibre);
                    }
                }
            }
        }
        for (int at = 0; at < signal.length; at++) {
            signal[at] = (float) (1000 * (signal[at] + (at < VOXELS ? 1 : 0.25)) + random.nextGaussian(0, 15));
        }
        while (streamlines.size() < count) {
            track(tracked.get(random.nextInt(tracked.size())), tracked.get(random.nextInt(tracked.size())));
        }
    }

    public Scan scan() {
        return scan(_ -> 0);
    }

    /** With something added to each value, by its voxel. */
    public Scan scan(IntToDoubleFunction added) {
        float[] values = signal.clone();
        for (int at = 0; at < values.length; at++) {
            values[at] += (float) added.applyAsDouble(at % VOXELS);
        }
        float[] everywhere = new float[VOXELS];
        Arrays.fill(everywhere, 1);
        return Scan.of(image(values), new Gradients.Rows(table)).withMask(image(everywhere));
    }

    public Image regions() {
        float[] labels = new float[VOXELS];
        for (int at = 0; at < VOXELS; at++) {
            double x = 2 * (at % SIZE) + 1 - SIZE;
            double y = 2 * (at / SIZE % SIZE) + 1 - SIZE;
            long nearest = Math.round(Math.atan2(y, x) / (2 * Math.PI) * regions);
            labels[at] = Math.hypot(x, y) > RADIUS - 1.5 ? Math.floorMod(nearest, regions) + 1 : 0;
        }
        return image(labels);
    }

    private static Image image(float[] values) {
        return new Image.Voxels(SIZE, SIZE, SLICES, AFFINE, values);
    }

    private double[] within(int region) {
        double angle = 2 * Math.PI * region / regions + random.nextDouble(-2, 2) / RADIUS;
        return new double[] {RADIUS * Math.cos(angle), RADIUS * Math.sin(angle), random.nextDouble(-2.5, 2.5)};
    }

    /** A stick takes the place of isotropic tissue. */
    private void deposit(Fibre fibre, double area) {
        double length = Math.hypot(fibre.end[0] - fibre.start[0], fibre.end[1] - fibre.start[1]);
        int steps = 150;
        for (int row = 1; row < table.length; row++) {
            double along = 0;
            for (int axis = 0; axis < 3; axis++) {
                along += table[row][axis] * (fibre.end[axis] - fibre.start[axis]) / length;
            }
            double part = (Math.exp(-2 * along * along) - 0.25) * area * length / steps / 8;
            for (int step = 0; step < steps; step++) {
                double[] at = fibre.at((step + 0.5) / steps);
                int voxel = (int) ((at[0] + SIZE) / 2)
                        + SIZE * ((int) ((at[1] + SIZE) / 2) + SIZE * (int) ((at[2] + SLICES) / 2));
                signal[row * VOXELS + voxel] += (float) part;
            }
        }
    }

    private void track(Fibre fibre, Fibre other) {
        double fate = random.nextDouble();
        double here = fibre.meets(other);
        double there = other.meets(fibre);
        if (fate < 0.25) {
            add(fibre.start, fibre.at(0.5), fibre.end);
        } else if (fate < 0.35) {
            add(fibre.start, fibre.at(0.2), fibre.at(random.nextDouble(0.3, 0.8)));
        } else if (Math.abs(here - 0.5) < 0.4 && Math.abs(there - 0.5) < 0.4) {
            double[] corner = fibre.at(here);
            boolean forward = (corner[0] - fibre.start[0]) * (other.end[0] - corner[0])
                            + (corner[1] - fibre.start[1]) * (other.end[1] - corner[1])
                    > 0;
            add(fibre.start, corner, forward ? other.end : other.start);
        }
    }

    private void add(double[] start, double[] corner, double[] end) {
        int half = 25;
        double[] stray = {random.nextGaussian(0, 0.7), random.nextGaussian(0, 0.7), 0};
        float[] points = new float[3 * (2 * half + 1)];
        for (int i = 0; i <= 2 * half; i++) {
            double[] at =
                    i < half ? between(start, corner, (double) i / half) : between(corner, end, (double) i / half - 1);
            for (int axis = 0; axis < 3; axis++) {
                points[3 * i + axis] = (float) (at[axis] + stray[axis] + random.nextGaussian(0, 0.1));
            }
        }
        streamlines.add(points);
    }

    private static double[] between(double[] start, double[] end, double share) {
        double[] at = new double[3];
        Arrays.setAll(at, axis -> start[axis] + share * (end[axis] - start[axis]));
        return at;
    }
}
