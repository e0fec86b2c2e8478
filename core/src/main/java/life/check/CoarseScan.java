package life.check;

import java.util.stream.IntStream;
import life.io.gradients.GradientTable;
import life.runtime.Lifetime;
import life.signal.Signal;
import life.space.Affine;
import life.space.Grid;

/** The whole image of each volume, summed over blocks of voxels. It shows the head's outline, which a mask leaves out. */
public final class CoarseScan {
    /** The most blocks along the longest side: about 5 mm each in a human scan. */
    private static final int ACROSS = 50;

    final Grid grid;
    final GradientTable table;
    final float[][] volumes;
    private final Grid fine;
    private final int[] block;

    public CoarseScan(Grid fine, GradientTable table, Lifetime lifetime) {
        this.fine = fine;
        this.table = table;
        block = block(fine);
        Affine toFine = Affine.scaling(block[0], block[1], block[2])
                .movedTo((block[0] - 1) / 2.0, (block[1] - 1) / 2.0, (block[2] - 1) / 2.0);
        grid = new Grid(
                fine.nx() / block[0],
                fine.ny() / block[1],
                fine.nz() / block[2],
                fine.voxelToWorld().after(toFine));
        lifetime.reserve(memoryNeeded(fine, table.volumes()), "checking the scan");
        volumes = new float[table.volumes()][grid.voxels()];
    }

    private static int[] block(Grid fine) {
        double longest = IntStream.range(0, 3)
                .mapToDouble(axis -> fine.size(axis) * fine.voxelToWorld().columnLength(axis))
                .max()
                .orElseThrow();
        return IntStream.range(0, 3)
                .map(axis -> Math.clamp(
                        (long) Math.ceil(longest / ACROSS / fine.voxelToWorld().columnLength(axis) - 0.1),
                        1,
                        fine.size(axis)))
                .toArray();
    }

    public static long memoryNeeded(Grid fine, int volumes) {
        int[] block = block(fine);
        return Signal.bytes(fine.voxels() / (block[0] * block[1] * block[2]), volumes + 3L);
    }

    /** Values that are not finite count as 0, and a few wild ones are held near the others. */
    public void add(int volume, float[] values) {
        for (int k = 0; k < grid.nz() * block[2]; k++) {
            for (int j = 0; j < grid.ny() * block[1]; j++) {
                addRow(values, fine.index(0, j, k), volumes[volume], grid.index(0, j / block[1], k / block[2]));
            }
        }
        float[] sums = volumes[volume];
        double[] some = IntStream.iterate(0, at -> at < sums.length, at -> at + (sums.length / 1000 | 1))
                .mapToDouble(at -> sums[at])
                .sorted()
                .toArray();
        float most = (float) Math.max(0, 2 * some[(int) (0.97 * some.length)]);
        for (int at = 0; at < sums.length; at++) {
            sums[at] = Math.clamp(sums[at], 0, most);
        }
    }

    private void addRow(float[] values, int from, float[] sums, int to) {
        for (int i = 0, at = from; i < grid.nx(); i++) {
            float sum = 0;
            for (int end = at + block[0]; at < end; at++) {
                sum += values[at];
            }
            sums[to + i] += Float.isFinite(sum) ? sum : 0;
        }
    }

    /** The sum of some volumes. */
    double[] sum(int[] some) {
        double[] sum = new double[grid.voxels()];
        for (int volume : some) {
            for (int at = 0; at < sum.length; at++) {
                sum[at] += volumes[volume][at];
            }
        }
        return sum;
    }
}
