package life.check;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.encode.Sampling;
import life.signal.HarmonicFit;
import life.signal.Orthonormal;
import life.signal.Robust;
import life.space.Affine;
import life.space.Grid;
import life.summary.Quality;
import life.text.Warning;
import life.text.WarningCode;
import life.text.Wording;

/**
 * Notices a head that moved between the volumes. Each weighted volume is registered rigidly to its shell's mean, by Gauss-Newton
 * steps at the points where that mean is steepest.
 */
public final class MotionCheck {
    private static final int POINTS = 2000;
    private static final int STEPS = 4;

    /** Three shifts and three rotations. The regression also has a gain and an offset. */
    private static final int RIGID = 6;

    /** A sound scan's estimates stay below this share of the head's radius, which is under 2 mm in an adult, and below half a voxel. */
    private static final double LEAST_MOTION = 0.03;

    /** Of a registered volume's variance at the points. Where the outline is fainter than that, the fibres' contrast decides. */
    private static final double MOST_UNEXPLAINED = 0.3;

    /** The least motion is so many standard errors of a pose. */
    private static final double DEVIATIONS = 5;

    private final CoarseScan scan;
    private final Grid grid;
    private final double[] edges;

    /** Each point's place in the grid, and its offset from their centre in mm. */
    private final double[][] places;

    private final double[][] arms;

    /** For each term of the regression, the weights of the points. */
    private final Orthonormal regression;

    /** The mean squared displacement that noise of unit variance gives a pose. */
    private final double sensitivity;

    private MotionCheck(CoarseScan scan, double[] mean) {
        this.scan = scan;
        grid = scan.grid;
        edges = IntStream.range(0, 3)
                .mapToDouble(grid.voxelToWorld()::columnLength)
                .toArray();
        double[] steepness = new double[mean.length];
        Arrays.setAll(steepness, at -> {
            double[] slope = slope(mean, at);
            return Orthonormal.dot(slope, slope);
        });
        double least = DoubleStream.of(steepness)
                .sorted()
                .skip(9L * mean.length / 10)
                .findFirst()
                .orElseThrow();
        int[] points = IntStream.range(0, mean.length)
                .filter(at -> steepness[at] > least)
                .filter(Sampling.share(10.0 * POINTS / mean.length))
                .toArray();
        places = IntStream.of(points)
                .mapToObj(at -> grid.centre(at, Affine.IDENTITY))
                .toArray(double[][]::new);
        arms = new double[points.length][3];
        for (int axis = 0; axis < 3; axis++) {
            int along = axis;
            double centre = Stream.of(places)
                    .mapToDouble(place -> place[along])
                    .average()
                    .orElse(0);
            IntStream.range(0, points.length).forEach(i -> arms[i][along] = (places[i][along] - centre) * edges[along]);
        }
        double[][] columns = new double[RIGID + 2][points.length];
        for (int i = 0; i < points.length; i++) {
            double[] slope = slope(mean, points[i]);
            for (int axis = 0; axis < 3; axis++) {
                columns[axis][i] = slope[axis];
                columns[3 + axis][i] = cross(arms[i], 0, slope, axis);
            }
            columns[RIGID][i] = mean[points[i]];
            columns[RIGID + 1][i] = 1;
        }
        regression = Orthonormal.of(columns);
        sensitivity = regression.basis().length < RIGID + 2
                ? Double.NaN
                : Stream.of(regression.basis())
                        .map(regression::leastSquares)
                        .mapToDouble(this::meanSquare)
                        .sum();
    }

    /** Warns of any clear motion. A volume that {@code damage} spoils is passed over. {@code voxel} is the scan's edge in mm. */
    public static Quality.Motion of(
            CoarseScan scan, Damage damage, double voxel, Path file, Consumer<Warning> warnings) {
        var moved = new TreeSet<Integer>();
        List<Double> ofShells = new ArrayList<>();
        for (int[] all : HarmonicFit.shells(scan.table)) {
            int[] sound =
                    IntStream.of(all).filter(volume -> !damage.spoils(volume)).toArray();
            var check = new MotionCheck(scan, scan.sum(sound));
            // A slab of a slice or two, or a pattern with no outline, cannot be registered.
            if (Double.isNaN(check.sensitivity) || check.places.length < 100) {
                continue;
            }
            Map<Integer, double[]> registered = new TreeMap<>();
            double least = Math.max(voxel / 2, LEAST_MOTION * Math.sqrt(Orthonormal.meanSquare(check.arms)));
            IntStream.of(sound)
                    .forEach(volume -> check.register(volume, sound.length, least / DEVIATIONS)
                            .ifPresent(pose -> registered.put(volume, pose)));
            if (2 * registered.size() < all.length) {
                continue;
            }
            int[] shell =
                    registered.keySet().stream().mapToInt(Integer::intValue).toArray();
            double[][] poses = registered.values().toArray(double[][]::new);
            double[] distances = check.fromTheFirst(poses);
            // Fibres give each direction another contrast, which looks like a little motion. That part is smooth in the
            // direction.
            var byDirection = new HarmonicFit(scan.table, shell, _ -> true, HarmonicFit.USUAL_SHARE);
            for (int term = 0; term < RIGID; term++) {
                double[] rest = byDirection.subtract(SliceBrightness.in(
                        poses, IntStream.range(0, shell.length).toArray(), term));
                for (int i = 0; i < shell.length; i++) {
                    poses[i][term] = rest[i];
                }
            }
            double farthest = DoubleStream.of(distances).max().orElseThrow();
            boolean clear = DoubleStream.of(check.fromTheFirst(poses)).anyMatch(distance -> distance > 0.4 * farthest);
            IntStream.range(0, shell.length)
                    .filter(i -> clear && distances[i] > least)
                    .forEach(i -> moved.add(shell[i]));
            ofShells.add(clear ? farthest : Math.min(farthest, least));
        }
        Optional<String> largest = ofShells.stream().max(Double::compare).map(mm -> Wording.digits(mm, 2));
        var motion = new Quality.Motion(largest.map(Double::valueOf), List.copyOf(moved));
        if (!moved.isEmpty()) {
            warnings.accept(
                    WarningCode.MOTION.of(
                            file + ": it shows motion that was not corrected: in "
                                    + Wording.ranges("volume", motion.volumesMoved())
                                    + " (from 0) the head lies up to " + largest.orElseThrow()
                                    + " mm from where it was at first. The fit takes that for fibres, so the result is distorted. Correct motion and eddy currents, as FSL's eddy or dwifslpreproc does, and track again."));
        }
        return motion;
    }

    /** For each mm along the grid's axes; 0 on its border, and beside zeros, since the rim of a mask does not move with the head. */
    private double[] slope(double[] image, int at) {
        double[] slope = new double[3];
        for (int axis = 0, stride = 1; axis < 3; stride *= grid.size(axis++)) {
            int along = at / stride % grid.size(axis);
            if (along == 0 || along == grid.size(axis) - 1 || image[at + stride] == 0 || image[at - stride] == 0) {
                return new double[3];
            }
            slope[axis] = (image[at + stride] - image[at - stride]) / (2 * edges[axis]);
        }
        return slope;
    }

    /** One component of the cross product of the vector that begins at {@code from} in {@code a} with {@code b}. */
    private static double cross(double[] a, int from, double[] b, int axis) {
        return a[from + (axis + 1) % 3] * b[(axis + 2) % 3] - a[from + (axis + 2) % 3] * b[(axis + 1) % 3];
    }

    /** In mm, along an axis. */
    private double displacement(double[] pose, int point, int axis) {
        return pose[axis] + cross(pose, 3, arms[point], axis);
    }

    /** The shifts in mm and the small rotations that take the mean's points to this volume's; empty if the two are not alike even then, or if the pose's standard error is too large, as along straight bundles with no ends. */
    private Optional<double[]> register(int volume, int summed, double mostError) {
        double[] pose = new double[RIGID];
        double[] values = new double[places.length];
        for (int step = 0; step < STEPS; step++) {
            Arrays.setAll(values, point -> interpolate(scan.volumes[volume], pose, point));
            double[] factors = regression.leastSquares(values);
            for (int term = 0; term < RIGID && factors[RIGID] > 0; term++) {
                // Central differences understate a sharp edge's slope, so a whole step would overshoot.
                pose[term] -= 0.8 * factors[term] / factors[RIGID];
            }
        }
        double gain = summed * regression.leastSquares(values)[RIGID];
        double all = Orthonormal.dot(values, values);
        double left = all
                - Stream.of(regression.basis())
                        .mapToDouble(unit -> Math.pow(Orthonormal.dot(unit, values), 2))
                        .sum();
        double error = Math.sqrt(left / values.length * sensitivity) * summed / gain;
        return Optional.of(pose)
                .filter(_ -> gain > 0.5 && gain < 1.5 && error < mostError)
                .filter(_ -> left
                        < MOST_UNEXPLAINED
                                * (all - Math.pow(DoubleStream.of(values).sum(), 2) / values.length));
    }

    private double interpolate(float[] image, double[] pose, int point) {
        double x = moved(pose, point, 0);
        double y = moved(pose, point, 1);
        double z = moved(pose, point, 2);
        double sum = 0;
        for (int corner = 0; corner < 8; corner++) {
            int i = (int) x + (corner & 1);
            int j = (int) y + (corner >> 1 & 1);
            int k = (int) z + (corner >> 2);
            sum += (1 - Math.abs(x - i)) * (1 - Math.abs(y - j)) * (1 - Math.abs(z - k)) * image[grid.index(i, j, k)];
        }
        return sum;
    }

    private double moved(double[] pose, int point, int axis) {
        return Math.clamp(
                places[point][axis] + displacement(pose, point, axis) / edges[axis], 0, grid.size(axis) - 1.001);
    }

    private double meanSquare(double[] pose) {
        double squares = 0;
        for (int at = 0; at < 3 * arms.length; at++) {
            squares += Math.pow(displacement(pose, at / 3, at % 3), 2);
        }
        return squares / arms.length;
    }

    /** Each pose's root mean square distance from the median of the first three, which one jerk does not move. */
    private double[] fromTheFirst(double[][] poses) {
        int[] first = IntStream.range(0, Math.min(3, poses.length)).toArray();
        return Stream.of(poses)
                .mapToDouble(pose -> {
                    double[] relative = new double[RIGID];
                    Arrays.setAll(relative, term -> pose[term] - Robust.median(SliceBrightness.in(poses, first, term)));
                    return Math.sqrt(meanSquare(relative));
                })
                .toArray();
    }
}
