package life.space;

import java.util.Arrays;

/** An immutable affine map of 3-D space. */
public final class Affine {
    public static final Affine IDENTITY = of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0);

    private final double[] m;

    private Affine(double[] m) {
        this.m = m;
    }

    /** From the top three rows of the 4×4 matrix, row by row. */
    public static Affine of(double... rows) {
        if (rows.length != 12) {
            throw new IllegalArgumentException("an affine has 12 numbers, not " + rows.length);
        }
        return new Affine(rows.clone());
    }

    public static Affine scaling(double x, double y, double z) {
        return of(x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0);
    }

    /** A rotation about one of the world's axes, anticlockwise as seen from its tip. */
    public static Affine rotation(int axis, double radians) {
        int first = (axis + 1) % 3;
        int second = (axis + 2) % 3;
        double[] m = IDENTITY.toArray();
        m[5 * first] = StrictMath.cos(radians);
        m[5 * second] = m[5 * first];
        m[4 * second + first] = StrictMath.sin(radians);
        m[4 * first + second] = -m[4 * second + first];
        return new Affine(m);
    }

    /** For a rotation, its angle in radians. */
    public double angle() {
        return StrictMath.acos(Math.clamp((m[0] + m[5] + m[10] - 1) / 2, -1, 1));
    }

    /** Column 3 is the translation. */
    public double get(int row, int column) {
        return m[4 * row + column];
    }

    public double[] toArray() {
        return m.clone();
    }

    /** One coordinate of the image of a point. */
    public double apply(int row, double x, double y, double z) {
        return m[4 * row] * x + m[4 * row + 1] * y + m[4 * row + 2] * z + m[4 * row + 3];
    }

    public double[] apply(double x, double y, double z) {
        return new double[] {apply(0, x, y, z), apply(1, x, y, z), apply(2, x, y, z)};
    }

    /** The map that applies {@code first} and then this one. */
    public Affine after(Affine first) {
        double[] product = new double[12];
        for (int row = 0; row < 3; row++) {
            for (int column = 0; column < 4; column++) {
                double sum = column == 3 ? get(row, 3) : 0;
                for (int k = 0; k < 3; k++) {
                    sum += get(row, k) * first.get(k, column);
                }
                product[4 * row + column] = sum;
            }
        }
        return new Affine(product);
    }

    public double determinant() {
        return get(0, 0) * cofactor(0, 0) + get(0, 1) * cofactor(0, 1) + get(0, 2) * cofactor(0, 2);
    }

    public Affine inverse() {
        double determinant = determinant();
        double[] inverse = new double[12];
        for (int row = 0; row < 3; row++) {
            for (int column = 0; column < 3; column++) {
                inverse[4 * row + column] = cofactor(column, row) / determinant;
                inverse[4 * row + 3] -= inverse[4 * row + column] * get(column, 3);
            }
        }
        return new Affine(inverse);
    }

    private double cofactor(int row, int column) {
        return get((row + 1) % 3, (column + 1) % 3) * get((row + 2) % 3, (column + 2) % 3)
                - get((row + 1) % 3, (column + 2) % 3) * get((row + 2) % 3, (column + 1) % 3);
    }

    /** For a voxel-to-world map, the voxel's edge along an axis. */
    public double columnLength(int column) {
        return Math.sqrt(
                get(0, column) * get(0, column) + get(1, column) * get(1, column) + get(2, column) * get(2, column));
    }

    /** The linear part with columns of length 1: for a voxel-to-world map, the directions of the axes. */
    public Affine unitAxes() {
        return after(scaling(1 / columnLength(0), 1 / columnLength(1), 1 / columnLength(2)))
                .movedTo(0, 0, 0);
    }

    /** The same linear part with another translation. */
    public Affine movedTo(double x, double y, double z) {
        return of(m[0], m[1], m[2], x, m[4], m[5], m[6], y, m[8], m[9], m[10], z);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Affine affine && Arrays.equals(m, affine.m);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(m);
    }

    @Override
    public String toString() {
        return Arrays.toString(m);
    }
}
