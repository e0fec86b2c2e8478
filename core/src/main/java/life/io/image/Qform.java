package life.io.image;

import life.space.Affine;
import life.space.Grid;

/**
 * NIfTI's rigid placement: a rotation as the last three parts of a unit quaternion, after a scaling.
 *
 * @param handedness NIfTI's qfac: −1 reverses the third axis
 */
record Qform(double b, double c, double d, double handedness, double[] edges, double[] origin) {
    /** Near a rotation of 180°, a quaternion of floats fixes the angle only to about this, in radians. */
    private static final double ANGLE_PRECISION = 1.5e-3;

    /** Exact unless the affine has shear. */
    static Qform of(Affine affine) {
        double handedness = Math.signum(affine.determinant());
        Affine r = affine.unitAxes().after(Affine.scaling(1, 1, handedness));
        // Four times the quaternion's outer product; its row with the largest diagonal is the best conditioned.
        double[][] outer = new double[4][4];
        double trace = r.get(0, 0) + r.get(1, 1) + r.get(2, 2);
        outer[0][0] = 1 + trace;
        int best = 0;
        for (int i = 0; i < 3; i++) {
            for (int j = 0; j < 3; j++) {
                outer[i + 1][j + 1] = r.get(i, j) + r.get(j, i) + (i == j ? 1 - trace : 0);
            }
            outer[0][i + 1] = r.get((i + 2) % 3, (i + 1) % 3) - r.get((i + 1) % 3, (i + 2) % 3);
            outer[i + 1][0] = outer[0][i + 1];
            best = outer[i + 1][i + 1] > outer[best][best] ? i + 1 : best;
        }
        double[] q = outer[best];
        double scale = (q[0] < 0 ? -1 : 1) / Math.hypot(Math.hypot(q[0], q[1]), Math.hypot(q[2], q[3]));
        return new Qform(
                q[1] * scale,
                q[2] * scale,
                q[3] * scale,
                handedness,
                new double[] {affine.columnLength(0), affine.columnLength(1), affine.columnLength(2)},
                affine.apply(0, 0, 0));
    }

    Affine toAffine() {
        double rest = 1 - (b * b + c * c + d * d);
        double a = rest < 1e-7 ? 0 : Math.sqrt(rest);
        double s = 2 / (a * a + b * b + c * c + d * d);
        return Affine.of(
                        1 - s * (c * c + d * d),
                        s * (b * c - a * d),
                        s * (b * d + a * c),
                        origin[0],
                        s * (b * c + a * d),
                        1 - s * (b * b + d * d),
                        s * (c * d - a * b),
                        origin[1],
                        s * (b * d - a * c),
                        s * (c * d + a * b),
                        1 - s * (b * b + c * c),
                        origin[2])
                .after(Affine.scaling(edges[0], edges[1], edges[2] * handedness));
    }

    /** Whether it places the grid's voxels where they are, as closely as its precision allows. */
    boolean agreesWith(Grid grid) {
        double diagonal = 0;
        for (int axis = 0; axis < 3; axis++) {
            diagonal =
                    Math.hypot(diagonal, grid.size(axis) * grid.voxelToWorld().columnLength(axis));
        }
        return grid.largestShiftUnder(toAffine()) <= ANGLE_PRECISION * diagonal;
    }
}
