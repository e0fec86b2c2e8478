package life.check;

import static life.check.Overlay.ALL;
import static life.check.Overlay.SOME;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import life.space.Affine;
import life.space.Axes;
import life.text.Wording;

/**
 * Notices a gradient table whose axes are flipped, swapped or rotated. A tractogram that was tracked with the same wrong
 * table agrees with it, and passes.
 */
final class AxisCheck {
    /** There are only 23 other flips and swaps, so less will do for them than for a rotation. */
    private static final double CERTAIN_OF_AXES = 3;

    private static final double CERTAIN_OF_ROTATION = 5;
    private static final double LEAST_ROTATION = Math.toRadians(7);
    private static final double[] STEPS = {0.16, 0.04, 0.01};
    /** A small rotation raises the agreement by less than this, however certain it is. */
    private static final double SLIGHT = 0.05;

    private static final int FEWEST_SEGMENTS = 100;
    private static final String[] NAMES = {"x", "y", "z"};

    private AxisCheck() {}

    /** @param fileToWorld that of the table, whose own axes are the ones to name */
    static Optional<Finding> of(Overlay overlay, Affine fileToWorld, Path table) {
        if (overlay.segments().count() < FEWEST_SEGMENTS) {
            return Optional.empty();
        }
        Agreement given = overlay.judgeTable(Affine.IDENTITY);
        Axes axes = bestAxes(overlay, fileToWorld);
        Affine reordering = inWorld(axes, fileToWorld);
        Agreement reordered = overlay.judgeTable(reordering);
        boolean isReordered = reordered.certaintyOver(given) >= CERTAIN_OF_AXES
                && reordered.mean() >= Math.max(0.15, given.mean() + 0.1);
        Affine start = isReordered ? reordering : Affine.IDENTITY;
        Affine rotation = bestRotation(overlay, start);
        Agreement rotated = overlay.judgeTable(rotation.after(start));
        boolean isRotated = rotation.angle() >= LEAST_ROTATION
                && rotated.mean() >= 0.1
                && rotated.certaintyOver(isReordered ? reordered : given) >= CERTAIN_OF_ROTATION;
        if (!isReordered && !isRotated) {
            return Optional.empty();
        }
        Agreement best = isRotated ? rotated : reordered;
        String change = (isReordered ? "'s " + describe(axes) : "")
                + (isReordered && isRotated ? ", and then" : "")
                + (isRotated ? " turned by " + describe(rotation) : "");
        String remedy = isRotated
                ? "A tilted scan's directions are turned like this if they follow its voxel axes but are taken as world"
                        + " space, or the reverse, or if the scan was reoriented without them. Export the table again"
                        + " with the scan, as mrconvert does,"
                : "Check it, as dwigradcheck does,";
        return Optional.of(new Finding(
                best.mean(),
                table + ": the signal matches the streamlines "
                        + (best.mean() - given.mean() < SLIGHT ? "slightly but consistently" : "clearly")
                        + " better with the gradient table" + change + " "
                        + Finding.compare(best, given) + ". The table was used as given. " + remedy
                        + " before you trust this result."));
    }

    private static Affine inWorld(Axes axes, Affine fileToWorld) {
        return fileToWorld.after(axes.matrix()).after(fileToWorld.inverse());
    }

    private static Axes bestAxes(Overlay overlay, Affine fileToWorld) {
        Axes best = Axes.ALL.getFirst();
        double most = Double.NEGATIVE_INFINITY;
        for (Axes axes : Axes.ALL) {
            // Flipping two axes is flipping the third, since a direction and its opposite are the same.
            boolean[] flips = axes.reversed();
            if (flips[0] ? flips[1] || flips[2] : flips[1] && flips[2]) {
                continue;
            }
            double score = overlay.scoreTable(inWorld(axes, fileToWorld), SOME);
            best = score > most ? axes : best;
            most = Math.max(most, score);
        }
        return best;
    }

    private static Affine bestRotation(Overlay overlay, Affine start) {
        Affine best = Affine.IDENTITY;
        for (double step : STEPS) {
            // The last steps matter only to a rotation that will be named.
            int few = best.angle() < LEAST_ROTATION / 2 ? SOME : ALL;
            double most = overlay.scoreTable(best.after(start), few);
            for (double before = Double.NEGATIVE_INFINITY; most > before; ) {
                before = most;
                for (int way = 0; way < 6; way++) {
                    Affine rotation = Affine.rotation(way / 2, way % 2 == 0 ? step : -step)
                            .after(best);
                    double score = overlay.scoreTable(rotation.after(start), few);
                    best = score > most ? rotation : best;
                    most = Math.max(most, score);
                }
            }
        }
        return best;
    }

    private static String describe(Affine rotation) {
        double sine = 2 * Math.sin(rotation.angle());
        return Wording.format(
                "%.0f degrees about the world's axis (%.2f, %.2f, %.2f)",
                Math.toDegrees(rotation.angle()),
                (rotation.get(2, 1) - rotation.get(1, 2)) / sine,
                (rotation.get(0, 2) - rotation.get(2, 0)) / sine,
                (rotation.get(1, 0) - rotation.get(0, 1)) / sine);
    }

    private static String describe(Axes axes) {
        List<String> moved = new ArrayList<>();
        List<String> changes = new ArrayList<>();
        for (int axis = 0; axis < 3; axis++) {
            if (axes.source()[axis] != axis) {
                moved.add(NAMES[axis]);
            }
            if (axes.reversed()[axis]) {
                changes.add(NAMES[axis] + " axis flipped");
            }
        }
        if (!moved.isEmpty()) {
            changes.addFirst(moved.size() == 2 ? String.join(" and ", moved) + " axes swapped" : "axes rotated");
        }
        return String.join(" and then its ", changes) + ", as " + axes.describe();
    }
}
