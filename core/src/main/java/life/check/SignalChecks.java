package life.check;

import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import life.encode.Sample;
import life.io.gradients.GradientTable;
import life.option.Options;
import life.signal.Directions;
import life.signal.HarmonicFit;
import life.signal.Orthonormal;
import life.signal.Robust;
import life.signal.Signal;
import life.signal.Voxels;
import life.space.Affine;
import life.space.Grid;
import life.text.Warning;
import life.text.WarningCode;
import life.text.Wording;

/** Notices a scan that reads well but whose values would make the weights or the errors misleading. */
public final class SignalChecks {
    private static final int SAMPLE_VOXELS = 4000;

    /** From this b on, even fixed tissue keeps less than {@link #UNATTENUATED} of its signal. */
    private static final double STRONG_B = 500;

    private static final double UNATTENUATED = 0.97;
    private static final double SCALE_TOLERANCE = 1.1;
    private static final double DOMINANT_SHARE = 0.1;

    /**
     * The second difference of white noise has 3 times the variance of its first. Our real scans give 1.7 to 3, and interpolation onto
     * voxels of two thirds the size under 1.5.
     */
    private static final double SMOOTH_NOISE = 1.55;

    private SignalChecks() {}

    /** Whether the noise is too smooth for its voxels along two axes or more. It is what harmonics leave in the first shell. */
    public static boolean looksUpsampled(Signal signal) {
        Voxels voxels = signal.voxels();
        Grid grid = voxels.grid();
        int smoothAxes = 0;
        for (int[] shell : HarmonicFit.shells(signal.table()).stream().limit(1).toList()) {
            var fit = new HarmonicFit(signal.table(), shell, _ -> true, 0.75);
            for (int stride : new int[] {1, grid.nx(), grid.nx() * grid.ny()}) {
                double[] ratios = spaced(voxels.count(), SAMPLE_VOXELS / 4)
                        .filter(voxel -> voxels.gridIndex(voxel) + stride < grid.voxels())
                        .mapToObj(voxel -> IntStream.of(-stride, 0, stride)
                                .map(step -> voxels.numberAt(voxels.gridIndex(voxel) + step))
                                .toArray())
                        .filter(row -> row[0] >= 0 && row[2] >= 0)
                        .mapToDouble(row -> roughness(
                                fit.residuals(signal, row[0]),
                                fit.residuals(signal, row[1]),
                                fit.residuals(signal, row[2])))
                        .filter(Double::isFinite)
                        .toArray();

                smoothAxes += ratios.length >= 100 && Robust.median(ratios) < SMOOTH_NOISE ? 1 : 0;
            }
        }
        return smoothAxes >= 2;
    }

    /** The squares of three neighbours' second difference, over those of their mean first difference. */
    private static double roughness(double[] before, double[] here, double[] after) {
        Orthonormal.addScaled(before, -1, here);
        Orthonormal.addScaled(after, -1, here);
        return 2
                + 4
                        * Orthonormal.dot(before, after)
                        / (Orthonormal.dot(before, before) + Orthonormal.dot(after, after));
    }

    private static IntStream spaced(int count, int most) {
        int stride = Math.max(1, Math.ceilDiv(count, most)) | 1;
        return IntStream.iterate(0, i -> i < count, i -> i + stride);
    }

    /** Of any scan, with its gradient table's file. Only where streamlines run is the signal sure to be attenuated. */
    public static void ofLevels(Signal signal, Sample sample, Path tablePath, Consumer<Warning> warnings) {
        Grid grid = signal.voxels().grid();
        Affine toVoxels = grid.voxelToWorld().inverse();
        IntStream middles = spaced(sample.streamlines().size(), SAMPLE_VOXELS)
                .mapToObj(sample.streamlines()::get)
                .filter(line -> line.length > 0)
                .mapToInt(line -> {
                    int at = line.length / 6 * 3;
                    return signal.voxels().numberAt(grid.indexNear(toVoxels, line[at], line[at + 1], line[at + 2]));
                });
        double[] levels = levels(
                signal,
                middles.filter(voxel -> voxel >= 0 && signal.isFinite(voxel)).toArray());
        GradientTable table = signal.table();
        double limit = UNATTENUATED * s0Level(levels, table);
        IntStream.range(0, table.volumes())
                .filter(volume -> table.isFitted(volume) && table.b()[volume] >= STRONG_B && levels[volume] > limit)
                .findFirst()
                .ifPresent(volume -> warnings.accept(WarningCode.TABLE_ORDER.of(tablePath + ": volume " + volume
                        + " (from 0) has b = "
                        + Math.round(table.b()[volume]) + ", but is as bright as the unweighted volumes. Check that"
                        + " the table is this scan's own, and in the order of its volumes.")));
    }

    /** {@code repeat} holds the values of a second scan in the voxels of the first. */
    public static void ofScale(Signal first, Signal repeat, Path file, Consumer<Warning> warnings) {
        int[] voxels = spaced(repeat.voxels().count(), SAMPLE_VOXELS)
                .filter(repeat::isFinite)
                .toArray();
        double ratio = s0Level(levels(repeat, voxels), repeat.table()) / s0Level(levels(first, voxels), first.table());
        if (ratio > SCALE_TOLERANCE || ratio < 1 / SCALE_TOLERANCE) {
            warnings.accept(WarningCode.REPEAT_SCALE.of(Wording.format(
                    "%s: its S0 is %.3g times the first scan's. It is predicted on the first scan's intensity scale, so"
                            + " the cross-validated errors and Rrmse mislead. Divide it by that factor, as with mrcalc.",
                    file, ratio)));
        }
    }

    /** A signal between 0 and S0 varies by at most S0 / 2, so a voxel that varies by more than S0 has a wrong S0. */
    public static void ofSmallS0(Signal signal, float[] anatomy, Path file, Consumer<Warning> warnings) {
        Directions directions = Directions.of(signal.table());
        double[] y = new double[directions.count()];
        double total = 0;
        double suspect = 0;
        int count = 0;
        for (int voxel = 0; voxel < signal.voxels().count(); voxel++) {
            signal.demeaned(voxel, directions, y);
            double s0 = anatomy[signal.voxels().gridIndex(voxel)];
            double squares = Orthonormal.dot(y, y) / (s0 * s0);
            total += squares;
            if (squares > y.length) {
                suspect += squares;
                count++;
            }
        }
        if (suspect > DOMINANT_SHARE * total) {
            warnings.accept(WarningCode.SMALL_S0.of(file + ": in " + count + (count == 1 ? " voxel" : " voxels")
                    + " S0 is smaller than the"
                    + " signal's variation. Divided by S0, that is " + Math.round(100 * suspect / total) + "% of all"
                    + " the squared signal, which can distort the weights and the mean errors. Use a " + Options.MASK
                    + " without"
                    + " such voxels, or " + Options.SIGNAL + " raw."));
        }
    }

    private static double s0Level(double[] levels, GradientTable table) {
        return IntStream.range(0, table.volumes())
                .filter(table::isUnweighted)
                .mapToDouble(volume -> levels[volume])
                .average()
                .orElseThrow();
    }

    /** Each volume's mean over some voxels; NaN without any. */
    private static double[] levels(Signal signal, int[] voxels) {
        double[] levels = new double[signal.table().volumes()];
        for (int volume = 0; volume < levels.length; volume++) {
            for (int voxel : voxels) {
                levels[volume] += signal.get(volume, voxel);
            }
            levels[volume] /= voxels.length;
        }
        return levels;
    }
}
