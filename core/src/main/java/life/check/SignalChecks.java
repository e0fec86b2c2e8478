package life.check;

import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import life.io.gradients.GradientTable;
import life.option.Options;
import life.signal.Directions;
import life.signal.Orthonormal;
import life.signal.Signal;
import life.text.Wording;

/** Notices a scan that reads well but whose values would make the weights or the errors misleading. */
public final class SignalChecks {
    private static final int SAMPLE_VOXELS = 4000;

    /** From this b on, even fixed tissue keeps less than {@link #UNATTENUATED} of its signal. */
    private static final double STRONG_B = 500;

    private static final double UNATTENUATED = 0.97;
    private static final double SCALE_TOLERANCE = 1.1;
    private static final double DOMINANT_SHARE = 0.1;

    private SignalChecks() {}

    /** Of any scan, with its gradient table's file. */
    public static void ofLevels(Signal signal, Path tablePath, Consumer<String> warnings) {
        double[] levels = levels(signal, signal);
        GradientTable table = signal.table();
        double limit = UNATTENUATED * s0Level(levels, table);
        IntStream.range(0, table.volumes())
                .filter(volume -> table.isFitted(volume) && table.b()[volume] >= STRONG_B && levels[volume] > limit)
                .findFirst()
                .ifPresent(volume -> warnings.accept(tablePath + ": volume " + volume + " (from 0) has b = "
                        + Math.round(table.b()[volume]) + ", but is as bright as the unweighted volumes. Check that"
                        + " the table is this scan's own, and in the order of its volumes."));
    }

    /** {@code repeat} holds the values of a second scan in the voxels of the first. */
    public static void ofScale(Signal first, Signal repeat, Path file, Consumer<String> warnings) {
        double ratio = s0Level(levels(repeat, repeat), repeat.table()) / s0Level(levels(first, repeat), first.table());
        if (ratio > SCALE_TOLERANCE || ratio < 1 / SCALE_TOLERANCE) {
            warnings.accept(Wording.format(
                    "%s: its S0 is %.3g times the first scan's. It is predicted on the first scan's intensity scale, so"
                            + " the cross-validated errors and Rrmse mislead. Divide it by that factor, as with mrcalc.",
                    file, ratio));
        }
    }

    /** A signal between 0 and S0 varies by at most S0 / 2, so a voxel that varies by more than S0 has a wrong S0. */
    public static void ofSmallS0(Signal signal, float[] anatomy, Path file, Consumer<String> warnings) {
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
            warnings.accept(file + ": in " + count + (count == 1 ? " voxel" : " voxels") + " S0 is smaller than the"
                    + " signal's variation. Divided by S0, that is " + Math.round(100 * suspect / total) + "% of all"
                    + " the squared signal, which can distort the weights and the mean errors. Use a " + Options.MASK
                    + " without"
                    + " such voxels, or " + Options.SIGNAL + " raw.");
        }
    }

    private static double s0Level(double[] levels, GradientTable table) {
        return IntStream.range(0, table.volumes())
                .filter(table::isUnweighted)
                .mapToDouble(volume -> levels[volume])
                .average()
                .orElseThrow();
    }

    /** Each volume's mean over evenly spaced voxels in which {@code measured} is finite throughout; NaN without any. */
    private static double[] levels(Signal signal, Signal measured) {
        int count = signal.voxels().count();
        int stride = Math.max(1, Math.ceilDiv(count, SAMPLE_VOXELS));
        int[] voxels = IntStream.iterate(0, voxel -> voxel < count, voxel -> voxel + stride)
                .filter(measured::isFinite)
                .toArray();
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
