package life.check;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.io.gradients.GradientTable;
import life.signal.HarmonicFit;
import life.signal.Robust;
import life.signal.Signal;
import life.space.Grid;

/** The mean signal of each slice in each volume, over the evaluated voxels. Slices are numbered as in the scan's file. */
public final class SliceBrightness {
    /** Smaller slices vary too much with the direction to be judged. */
    static final int FEWEST_VOXELS = 50;

    /** Fluid changes the unweighted signal from slice to slice by less than this. */
    static final double DARK_UNWEIGHTED = 0.6;

    /** A dark slab has at most one in this many of the slices. A thicker one may be the tissue between two layers of fluid. */
    private static final int THICKEST_SLAB = 4;

    /** Each voxel's slice. */
    final int[] sliceOf;

    /** Each slice's voxels, but for those that are left out. */
    final int[][] members;

    /** For each volume and slice. */
    final double[][] means;

    /**
     * For each volume and slice, the mean over the median of its shell. An unweighted volume has too few of its kind, so its
     * ratio to the weighted signal is set against that of the slices around it. NaN where neither can be had.
     */
    public final double[][] relative;

    /** For each slice, the median of the last shell. */
    private final double[] levels;

    public SliceBrightness(Signal signal, Grid stored, int axis, BitSet leftOut) {
        int stride = axis == 0 ? 1 : axis == 1 ? stored.nx() : stored.nx() * stored.ny();
        int slices = stored.size(axis);
        sliceOf = signal.voxels().indicesOn(stored);
        List<IntStream.Builder> lists =
                Stream.generate(IntStream::builder).limit(slices).toList();
        for (int voxel = 0; voxel < sliceOf.length; voxel++) {
            sliceOf[voxel] = sliceOf[voxel] / stride % slices;
            if (!leftOut.get(voxel)) {
                lists.get(sliceOf[voxel]).add(voxel);
            }
        }
        members = lists.stream().map(list -> list.build().toArray()).toArray(int[][]::new);
        GradientTable table = signal.table();
        means = new double[table.volumes()][slices];
        relative = new double[table.volumes()][slices];
        float[] values = new float[sliceOf.length];
        for (int volume = 0; volume < means.length; volume++) {
            signal.readVolume(volume, values);
            Arrays.setAll(means[volume], slice -> mean(values, members[slice]));
            Arrays.fill(relative[volume], Double.NaN);
        }
        levels = new double[slices];
        for (int[] shell : HarmonicFit.shells(table)) {
            for (int slice = 0; slice < slices; slice++) {
                levels[slice] = Robust.median(in(means, shell, slice));
                for (int volume : shell) {
                    relative[volume][slice] = levels[slice] > 0 ? means[volume][slice] / levels[slice] : Double.NaN;
                }
            }
        }
        IntStream.range(0, means.length)
                .filter(table::isUnweighted)
                .forEach(volume ->
                        Arrays.setAll(relative[volume], slice -> means[volume][slice] / expected(volume, slice)));
    }

    private static double mean(float[] values, int[] voxels) {
        double sum = 0;
        for (int voxel : voxels) {
            sum += values[voxel];
        }
        return sum / voxels.length;
    }

    /** One slice's values in some volumes. */
    static double[] in(double[][] table, int[] volumes, int slice) {
        return IntStream.of(volumes).mapToDouble(volume -> table[volume][slice]).toArray();
    }

    public boolean isLarge(int slice) {
        return slice >= 0 && slice < members.length && members[slice].length >= FEWEST_VOXELS && levels[slice] > 0;
    }

    /** The mean of an unweighted volume, by the slices around it; NaN unless both neighbours are large. */
    private double expected(int volume, int slice) {
        return isLarge(slice - 1) && isLarge(slice + 1) ? levels[slice] * overWeighted(volume, slice) : Double.NaN;
    }

    /** The ratio of an unweighted volume to the last shell, by the darker neighbour of a slice, or of a dark slab that holds it. */
    double overWeighted(int volume, int slice) {
        IntToDoubleFunction ratio = at -> means[volume][at] / levels[at];
        double around = Math.min(ratio.applyAsDouble(slice - 1), ratio.applyAsDouble(slice + 1));
        double brightestBelow = 0;
        for (int before = slice - 1; isLarge(before); before--) {
            brightestBelow = Math.max(brightestBelow, ratio.applyAsDouble(before + 1));
            double brightest = brightestBelow;
            for (int after = slice + 1;
                    isLarge(after) && after - before <= members.length / THICKEST_SLAB + 1;
                    after++) {
                double outside = Math.min(ratio.applyAsDouble(before), ratio.applyAsDouble(after));
                around = brightest < DARK_UNWEIGHTED * outside ? Math.max(around, outside) : around;
                brightest = Math.max(brightest, ratio.applyAsDouble(after));
            }
        }
        return around;
    }
}
