package life.change;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import life.encode.Sampling;
import life.error.BadInputException;
import life.signal.FieldFit;
import life.signal.Robust;
import life.signal.Signal;
import life.signal.Voxels;
import life.summary.SmoothField;

/**
 * The later scan's brightness over the first's, and the voxels that follow it. A scanner or a resampling scales the weighted
 * signal as it does S0, and a change of fibres or of water does not. So a voxel in which both depart alike, as in a dim slice
 * or at the rim of a field of view, is not compared.
 */
final class Gain {
    private static final int SAMPLE = 20_000;

    /** A departure counts from this logarithm on, if it is also so many times the median one: three standard deviations. */
    private static final double LEAST_DEPARTURE = 0.05;

    private static final double CLEAR = 3 * Robust.NORMAL_SCALE;

    /** Two departures are alike within this factor, since noise keeps the weighted signal from falling as far. */
    private static final double ALIKE = 3;

    /** The share of voxels that may depart without a warning. */
    private static final double USUAL_DEPARTING = 1e-3;

    /** That of S0. */
    final SmoothField field;

    /** How much the gain varies beyond that. */
    final double shadingLeft;

    /** The median change of the mean weighted signal over S0. */
    final double meanChange;

    final boolean[] measured;

    /** The voxels that have values, but are not compared. */
    private final int departing;

    private final Voxels voxels;

    Gain(Signal first, Signal later, Path file) {
        voxels = first.voxels();
        double[] ofS0 = ratios(later, first, true);
        double[] ofWeighted = ratios(later, first, false);
        measured = new boolean[voxels.count()];
        int[] finite =
                IntStream.range(0, measured.length).filter(later::isFinite).toArray();
        for (int voxel : finite) {
            measured[voxel] = isPositive(ofS0[voxel]) && isPositive(ofWeighted[voxel]);
        }
        int[] usable = measuredVoxels().toArray();
        if (usable.length == 0) {
            throw new BadInputException(
                    file,
                    "has a positive S0 and finite values in none of the connectome's voxels. Check the step that made it.");
        }
        int[] sample = IntStream.range(0, usable.length)
                .filter(Sampling.share((double) SAMPLE / usable.length))
                .map(i -> usable[i])
                .toArray();
        double[][] centres = IntStream.of(sample).mapToObj(voxels::centre).toArray(double[][]::new);
        FieldFit s0 = FieldFit.of(
                centres, IntStream.of(sample).mapToDouble(voxel -> ofS0[voxel]).toArray());
        FieldFit weighted = FieldFit.of(
                centres,
                IntStream.of(sample).mapToDouble(voxel -> ofWeighted[voxel]).toArray());
        field = s0.field();
        shadingLeft = s0.missedByBoth(weighted, centres);
        meanChange = Robust.median(IntStream.of(sample).mapToDouble(voxel -> ofWeighted[voxel] / ofS0[voxel])) - 1;
        var neighbours = new Neighbours(voxels, measured);
        double[] here = departures(ofS0, field, usable, neighbours);
        double[] there = departures(ofWeighted, weighted.field(), usable, neighbours);
        int[] left = IntStream.range(0, usable.length)
                .filter(isClear(here).and(isClear(there)))
                .filter(i -> here[i] / there[i] > 1 / ALIKE && here[i] / there[i] < ALIKE)
                .toArray();
        IntStream.of(left).forEach(i -> measured[usable[i]] = false);
        departing = finite.length - usable.length + left.length;
    }

    double at(int voxel) {
        return field.at(voxels.centre(voxel));
    }

    double atCentre() {
        return field.at(field.centre().stream().mapToDouble(Double::doubleValue).toArray());
    }

    IntStream measuredVoxels() {
        return IntStream.range(0, measured.length).filter(voxel -> measured[voxel]);
    }

    Optional<String> leftOut() {
        return departing <= USUAL_DEPARTING * measured.length
                ? Optional.empty()
                : Optional.of(
                        "in " + departing
                                + " voxels, S0 and the weighted signal are both much brighter or darker than in the first scan, as in a dim slice or where a field of view ends. They are left out of the comparison. A lesion can look so too: see where the maps have no value.");
    }

    private static boolean isPositive(double ratio) {
        return ratio > 0 && Double.isFinite(ratio);
    }

    private static double[] ratios(Signal later, Signal first, boolean unweighted) {
        double[] ratios = levels(later, unweighted);
        double[] before = levels(first, unweighted);
        Arrays.setAll(ratios, voxel -> ratios[voxel] / before[voxel]);
        return ratios;
    }

    private static double[] levels(Signal scan, boolean unweighted) {
        int[] volumes = IntStream.range(0, scan.table().volumes())
                .filter(unweighted ? scan.table()::isUnweighted : scan.table()::isFitted)
                .toArray();
        double[] means = new double[scan.voxels().count()];
        for (int volume : volumes) {
            for (int voxel = 0; voxel < means.length; voxel++) {
                means[voxel] += (double) scan.get(volume, voxel) / volumes.length;
            }
        }
        return means;
    }

    /** For each usable voxel, the mean logarithm of the ratios over the smooth fit, in itself and its neighbours. */
    private double[] departures(double[] ratios, SmoothField smooth, int[] usable, Neighbours neighbours) {
        double[] logs = new double[ratios.length];
        for (int voxel : usable) {
            logs[voxel] = StrictMath.log(ratios[voxel] / smooth.at(voxels.centre(voxel)));
        }
        return IntStream.of(usable)
                .mapToDouble(voxel -> {
                    double sum = logs[voxel];
                    int count = 1;
                    for (int face = 0; face < 6; face++) {
                        int other = neighbours.of(voxel, face / 2, face % 2 * 2 - 1);
                        sum += other < 0 ? 0 : logs[other];
                        count += other < 0 ? 0 : 1;
                    }
                    return sum / count;
                })
                .toArray();
    }

    private static IntPredicate isClear(double[] departures) {
        double least = Math.max(
                LEAST_DEPARTURE,
                CLEAR * Robust.median(DoubleStream.of(departures).map(Math::abs)));
        return i -> Math.abs(departures[i]) > least;
    }
}
