package life.connectome;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import life.error.BadInputException;
import life.io.image.Volume;
import life.space.Affine;
import life.space.Box;
import life.space.Grid;

/** An image of labelled regions, on any grid in the scan's world space. Label 0 is no region. */
public final class Regions {
    /** The matrix has a row for every label up to the largest, as MRtrix's has. */
    private static final int LARGEST_LABEL = 20_000;

    /** Arithmetic in floats leaves whole numbers this far off. */
    private static final double ROUNDING = 1e-3;

    private record Offset(int i, int j, int k, double distance) {}

    private final Grid grid;
    private final Affine toVoxels;
    private final char[] labels;
    private final BitSet present = new BitSet();
    private final double radius;

    private final Offset[] nearestFirst;

    /** Refuses an image that does not hold labels. {@code step} is that between the values that its file can store. */
    public Regions(Volume image, double step, double radius) {

        this.radius = radius;
        grid = image.grid();
        toVoxels = grid.voxelToWorld().inverse();
        labels = new char[grid.voxels()];
        for (int voxel = 0; voxel < labels.length; voxel++) {
            labels[voxel] = label(image.values()[voxel], step, image.file());
            present.set(labels[voxel]);
        }
        present.clear(0);
        if (count() < 2) {
            throw new BadInputException(
                    image.file(),
                    "has " + (count() == 0 ? "no region" : "only one region")
                            + ", so there is no edge. Give an image in"
                            + " which each region has a number of its own, from 1, and not a mask.");
        }
        double halfDiagonal = 0;
        for (int corner = 0; corner < 4; corner++) {
            halfDiagonal = Math.max(halfDiagonal, length(0.5, (corner & 1) - 0.5, (corner >> 1) - 0.5));
        }

        nearestFirst = offsetsWithin(radius + halfDiagonal);
    }

    private static char label(float value, double step, Path file) {
        // A step of 1 or more may have merged labels, so it excuses nothing.
        double tolerance = ROUNDING + (step < 1 ? step : 0);
        int label = Math.round(value);
        if (!(Math.abs(value - label) <= tolerance) && Math.abs(value) < LARGEST_LABEL) {
            throw new BadInputException(
                    file,
                    "holds the value " + value + ", but labels are whole numbers. It may have been resampled with"
                            + " interpolation. Give the original, on any grid, or resample it with \"-interp nearest\"."
                            + (step <= 1
                                    ? ""
                                    : " Its header's slope is too coarse for labels, so save them as integers."));
        }
        if (!(Float.isFinite(value) && label >= 0 && label <= LARGEST_LABEL)) {
            throw new BadInputException(
                    file,
                    "holds the value " + value + ", but labels run from 1 to " + LARGEST_LABEL
                            + ", with 0 for no region."
                            + (value > 0
                                    ? " Number the regions from 1, for example with labelconvert."
                                    : " Set such voxels to 0."));
        }
        return (char) label;
    }

    /** Of a step in voxels, in mm. */
    private double length(double i, double j, double k) {
        Affine toWorld = grid.voxelToWorld();
        double squares = 0;
        for (int row = 0; row < 3; row++) {
            double step = toWorld.get(row, 0) * i + toWorld.get(row, 1) * j + toWorld.get(row, 2) * k;
            squares += step * step;
        }
        return Math.sqrt(squares);
    }

    private Offset[] offsetsWithin(double reach) {
        int most = (int) Math.ceil(reach / grid.smallestEdge());
        List<Offset> offsets = new ArrayList<>();
        for (int k = -most; k <= most; k++) {
            for (int j = -most; j <= most; j++) {
                for (int i = -most; i <= most; i++) {
                    if (length(i, j, k) <= reach) {
                        offsets.add(new Offset(i, j, k, length(i, j, k)));
                    }
                }
            }
        }
        offsets.sort(Comparator.comparingDouble(Offset::distance));
        return offsets.toArray(Offset[]::new);
    }

    public int count() {
        return present.cardinality();
    }

    /** In ascending order. */
    public int[] labels() {
        return present.stream().toArray();
    }

    /** By label. One that has no name goes by its number. */
    Map<Integer, Region> measure(Map<Integer, String> names) {
        double[][] sums = new double[present.length()][4];
        for (int voxel = 0; voxel < labels.length; voxel++) {
            if (labels[voxel] != 0) {
                int row = voxel / grid.nx();
                int slice = row / grid.ny();
                double[] sum = sums[labels[voxel]];
                sum[0] += voxel % grid.nx();
                sum[1] += row % grid.ny();
                sum[2] += slice;
                sum[3]++;
            }
        }
        double volume = grid.voxelVolume();
        return present.stream().boxed().collect(Collectors.toMap(label -> label, label -> {
            double[] sum = sums[label];
            return new Region(
                    label,
                    names.getOrDefault(label, label.toString()),
                    volume * sum[3],
                    grid.voxelToWorld().apply(sum[0] / sum[3], sum[1] / sum[3], sum[2] / sum[3]));
        }));
    }

    /**
     * Whether labels seem to have been averaged. Of three different labels in a row, the middle one then lies between the
     * others, which in a sound image it does no more often than not, however small the regions are.
     */
    boolean looksInterpolated() {
        long borders = 0;
        long between = 0;
        long beyond = 0;
        for (int step : new int[] {1, grid.nx(), grid.nx() * grid.ny()}) {
            for (int voxel = step; voxel < labels.length - step; voxel++) {
                int label = labels[voxel];
                if (label != 0 && labels[voxel - step] != labels[voxel + step]) {
                    int sign =
                            Integer.signum(label - labels[voxel - step]) * Integer.signum(labels[voxel + step] - label);
                    borders++;
                    between += sign > 0 ? 1 : 0;
                    beyond += sign < 0 ? 1 : 0;
                }
            }
        }
        return between - beyond > Math.max(0.1 * (double) borders, 5 * Math.sqrt((double) (between + beyond)));
    }

    double radius() {
        return radius;
    }

    Box bounds() {
        return grid.bounds();
    }

    /** The label of the voxel that holds a point. */
    public int at(double x, double y, double z) {
        int voxel = grid.indexNear(toVoxels, x, y, z);
        return voxel < 0 ? 0 : labels[voxel];
    }

    /** The label of the nearest labelled voxel whose centre is within the radius, as in MRtrix's radial search. */
    public int near(float[] xyz, int point) {
        if (Float.isNaN(xyz[3 * point])) {
            return 0;
        }
        if (radius == 0) {
            return at(xyz[3 * point], xyz[3 * point + 1], xyz[3 * point + 2]);
        }
        double[] end = toVoxels.apply(xyz[3 * point], xyz[3 * point + 1], xyz[3 * point + 2]);
        long[] centre = {Math.round(end[0]), Math.round(end[1]), Math.round(end[2])};
        int label = 0;
        double nearest = radius;
        double offCentre = length(centre[0] - end[0], centre[1] - end[1], centre[2] - end[2]);
        for (Offset offset : nearestFirst) {
            if (offset.distance - offCentre > nearest) {
                break;
            }
            long i = centre[0] + offset.i;
            long j = centre[1] + offset.j;
            long k = centre[2] + offset.k;
            boolean inside = (i | j | k) >= 0 && i < grid.nx() && j < grid.ny() && k < grid.nz();
            int there = inside ? labels[grid.index((int) i, (int) j, (int) k)] : 0;
            double distance = there == 0 ? nearest : length(i - end[0], j - end[1], k - end[2]);
            if (distance < nearest) {
                nearest = distance;
                label = there;
            }
        }
        return label;
    }
}
