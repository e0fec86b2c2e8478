package life.space;

import java.util.Comparator;
import java.util.Optional;
import life.text.Wording;

/** Voxels in world space (RAS, mm). A voxel's index is {@code i + nx·(j + ny·k)}; its centre is at (i, j, k). */
public record Grid(int nx, int ny, int nz, Affine voxelToWorld) {
    /** Centres closer than this share of a voxel's edge are the same: headers round them to floats or decimals. */
    private static final double SAME_CENTRE = 0.05;

    /** Far above that rounding, so that it does not choose between two axes that are equally oblique. */
    private static final double TIE_BREAK = 1e-3;

    public int voxels() {
        return Math.multiplyExact(Math.multiplyExact(nx, ny), nz);
    }

    public int size(int axis) {
        return axis == 0 ? nx : axis == 1 ? ny : nz;
    }

    public int index(int i, int j, int k) {
        return i + nx * (j + ny * k);
    }

    /** Where {@code map} takes the centre of the voxel with this index. */
    public double[] centre(int index, Affine map) {
        int row = index / nx;
        int slice = row / ny;
        return map.apply(index % nx, row % ny, slice);
    }

    /** The index of the voxel that holds a point which {@code toVoxels} takes to this grid; −1 outside. */
    public int indexNear(Affine toVoxels, double x, double y, double z) {
        double i = toVoxels.apply(0, x, y, z) + 0.5;
        double j = toVoxels.apply(1, x, y, z) + 0.5;
        double k = toVoxels.apply(2, x, y, z) + 0.5;
        return i >= 0 && j >= 0 && k >= 0 && i < nx && j < ny && k < nz ? index((int) i, (int) j, (int) k) : -1;
    }

    /** In mm³. */
    public double voxelVolume() {
        return Math.abs(voxelToWorld.determinant());
    }

    public double smallestEdge() {
        return Math.min(
                voxelToWorld.columnLength(0), Math.min(voxelToWorld.columnLength(1), voxelToWorld.columnLength(2)));
    }

    /** The same voxels with the axes closest to right, anterior and superior, however they were stored. */
    public Grid canonical() {
        return toCanonical().applyTo(this);
    }

    private Axes toCanonical() {
        return Axes.ALL.stream()
                .max(Comparator.comparingDouble(axes -> axes.applyTo(this).closenessToRas()))
                .orElseThrow();
    }

    /** The trace of the unit axes, plus a little of every entry with unrelated weights, which settles ties at 45°. */
    private double closenessToRas() {
        double closeness = 0;
        for (int row = 0; row < 3; row++) {
            for (int axis = 0; axis < 3; axis++) {
                double weight = (row == axis ? 1 : 0) + TIE_BREAK * Math.pow(1.37, 3 * row + axis);
                closeness += weight * voxelToWorld.get(row, axis) / voxelToWorld.columnLength(axis);
            }
        }
        return closeness;
    }

    /** Whether the voxel centres are the same, in any axis order. */
    public boolean sameVoxelsAs(Grid other) {
        return axesOnto(other).isPresent();
    }

    Optional<Axes> axesOnto(Grid other) {
        return Axes.ALL.stream()
                .filter(axes -> axes.applyTo(this).coincidesWith(other))
                .findFirst();
    }

    private boolean coincidesWith(Grid other) {
        return nx == other.nx
                && ny == other.ny
                && nz == other.nz
                && largestShiftUnder(other.voxelToWorld) <= SAME_CENTRE * smallestEdge();
    }

    /** The farthest that a voxel would move, in mm, if {@code placement} were the affine. */
    public double largestShiftUnder(Affine placement) {
        var other = new Grid(nx, ny, nz, placement);
        double largest = 0;
        for (int corner = 0; corner < 8; corner++) {
            double[] here = corner(corner, 0);
            double[] there = other.corner(corner, 0);
            largest = Math.max(
                    largest, Math.hypot(Math.hypot(here[0] - there[0], here[1] - there[1]), here[2] - there[2]));
        }
        return largest;
    }

    /** One of the eight corners, {@code margin} voxels beyond the outermost centres. */
    private double[] corner(int corner, double margin) {
        return voxelToWorld.apply(
                (corner & 1) == 0 ? -margin : nx - 1 + margin,
                (corner & 2) == 0 ? -margin : ny - 1 + margin,
                (corner & 4) == 0 ? -margin : nz - 1 + margin);
    }

    /** The box around the voxels' outer faces. */
    public Box bounds() {
        Box bounds = Box.EMPTY;
        for (int corner = 0; corner < 8; corner++) {
            double[] p = corner(corner, 0.5);
            bounds = bounds.including(p[0], p[1], p[2]);
        }
        return bounds;
    }

    /** The side that each axis runs towards, like "LAS". */
    public String orientation() {
        Axes axes = toCanonical();
        char[] letters = new char[3];
        for (int world = 0; world < 3; world++) {
            letters[axes.source()[world]] = (axes.reversed()[world] ? "LPI" : "RAS").charAt(world);
        }
        return new String(letters);
    }

    /** Like "96 x 96 x 60 voxels of 1.75 x 1.75 x 2.5 mm, LAS". */
    public String describe() {
        return nx + " x " + ny + " x " + nz + " voxels of " + edge(0) + " x " + edge(1) + " x " + edge(2) + " mm, "
                + orientation();
    }

    private String edge(int axis) {
        return Wording.digits(voxelToWorld.columnLength(axis), 4);
    }
}
