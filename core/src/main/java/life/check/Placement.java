package life.check;

import java.util.ArrayList;
import java.util.List;
import life.space.Affine;
import life.space.Axes;
import life.text.Wording;

/**
 * A way to move a tractogram: its axes are flipped or swapped, it is rotated and scaled, and its centre is put somewhere.
 *
 * @param from its centre as it is given
 */
record Placement(Axes axes, Affine rotation, double scale, double[] from, double[] to) {
    static Placement asGiven(double[] centre) {
        return new Placement(Axes.ALL.getFirst(), Affine.IDENTITY, 1, centre, centre);
    }

    /** With other axes or another scale about the origin of world space, as a wrong convention has them. */
    Placement converted(Axes others, double factor) {
        double[] moved = others.matrix().apply(factor * from[0], factor * from[1], factor * from[2]);
        return new Placement(others, Affine.IDENTITY, factor, from, moved);
    }

    Placement at(double[] centre) {
        return new Placement(axes, rotation, scale, from, centre);
    }

    Placement shifted(int axis, double millimetres) {
        double[] centre = to.clone();
        centre[axis] += millimetres;
        return at(centre);
    }

    Placement withRotation(Affine other) {
        return new Placement(axes, other, scale, from, to);
    }

    Placement withScale(double other) {
        return new Placement(axes, rotation, other, from, to);
    }

    /** What it does to a tangent. */
    Affine orientation() {
        return rotation.after(axes.matrix());
    }

    /** What it does to a point. */
    Affine map() {
        Affine linear = orientation().after(Affine.scaling(scale, scale, scale));
        double[] centre = linear.apply(from[0], from[1], from[2]);
        return linear.movedTo(to[0] - centre[0], to[1] - centre[1], to[2] - centre[2]);
    }

    boolean keepsAxes() {
        return axes.matrix().get(0, 0) + axes.matrix().get(1, 1) + axes.matrix().get(2, 2) == 3;
    }

    /** About how far it moves the points of a tractogram of this radius, in mm. */
    double movement(double radius) {
        return distance(from, to) + radius * (Math.abs(scale - 1) + rotation.angle() + (keepsAxes() ? 0 : 1));
    }

    private static double distance(double[] a, double[] b) {
        return Math.hypot(Math.hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2]);
    }

    /** Like "mirrored left to right and shifted by (2.0, 0.0, -4.5) mm". A shift below {@code least} is left out. */
    String describe(double least) {
        List<String> steps = new ArrayList<>();
        if (!keepsAxes()) {
            steps.add(describeAxes());
        }
        if (scale != 1) {
            steps.add(Wording.format(scale < 100 ? "scaled by %.3g" : "scaled by %.0f", scale));
        }
        if (rotation.angle() > 0) {
            steps.add("turned by " + Math.max(1, Math.round(Math.toDegrees(rotation.angle()))) + " degrees");
        }
        double[] unshifted = converted(axes, scale).to;
        if (distance(to, unshifted) >= least || steps.isEmpty()) {
            steps.add(Wording.format(
                    "shifted by (%.1f, %.1f, %.1f) mm",
                    to[0] - unshifted[0], to[1] - unshifted[1], to[2] - unshifted[2]));
        }
        String last = steps.removeLast();
        return steps.isEmpty() ? last : String.join(", ", steps) + " and " + last;
    }

    private String describeAxes() {
        return switch (axes.describe()) {
            case "(-x, y, z)" -> "mirrored left to right";
            case "(x, -y, z)" -> "mirrored front to back";
            case "(x, y, -z)" -> "mirrored top to bottom";
            case "(-x, -y, z)" -> "taken from LPS to RAS";
            case String other -> "taken with the axes " + other;
        };
    }
}
