package life.check;

import java.util.Arrays;
import life.settings.FibreResponse;
import life.signal.Directions;
import life.signal.Orthonormal;
import life.signal.Signal;
import life.signal.Voxels;
import life.space.Grid;

/**
 * Which way the scan says that fibres run in each voxel: the second-order part of its signal, scaled to length 1, so that
 * weak and strong anisotropy count alike.
 */
final class Anisotropy {
    private static final int TERMS = 5;

    /** More would only take longer. */
    private static final int MOST_DIRECTIONS = 64;

    private static final double ROOT_THREE = Math.sqrt(3);

    private final Grid grid;

    /** For each of the grid's voxels, its number plus 1; 0 where nothing is known. */
    private final int[] numbers;

    /** Voxel by voxel, since a search reads them at random. */
    private final float[] terms;

    Anisotropy(Voxels voxels, Signal.Volumes volumes, Directions all, FibreResponse response) {
        grid = voxels.grid();
        numbers = new int[grid.voxels()];
        terms = new float[TERMS * voxels.count()];
        int stride = Math.ceilDiv(all.count(), MOST_DIRECTIONS);
        Directions directions = all.where(direction -> direction % stride == 0);
        Orthonormal design = design(directions);
        if (design.basis().length < TERMS) {
            return;
        }
        double sign = Math.signum(response.signal(all.b(0), 1) - response.signal(all.b(0), 0));
        float[] values = new float[voxels.count()];
        float[][] sums = new float[TERMS][values.length];
        for (int direction = 0; direction < directions.count(); direction++) {
            double[] alone = new double[directions.count()];
            alone[direction] = sign;
            double[] factors = design.leastSquares(alone);
            volumes.read(directions.volume(direction), values);
            for (int term = 0; term < TERMS; term++) {
                addScaled(sums[term], (float) factors[term], values);
            }
        }
        for (int voxel = 0; voxel < values.length; voxel++) {
            numbers[voxels.gridIndex(voxel)] = normalise(sums, voxel, values[voxel]) ? voxel + 1 : 0;
        }
    }

    static long memoryNeeded(Voxels voxels) {
        return Float.BYTES * (voxels.grid().voxels() + (2 * TERMS + 1L) * voxels.count());
    }

    /** The five harmonics of order 2 over the directions, without what depends on b alone. */
    private static Orthonormal design(Directions directions) {
        double[][] columns = new double[TERMS][directions.count()];
        for (int term = 0; term < TERMS; term++) {
            int t = term;
            Arrays.setAll(
                    columns[t], d -> harmonic(t, directions.get(d, 0), directions.get(d, 1), directions.get(d, 2)));
            directions.demean(columns[t]);
        }
        return Orthonormal.of(columns);
    }

    /** Over the five terms, the squares at a unit vector add up to 1. */
    private static double harmonic(int term, double x, double y, double z) {
        return switch (term) {
            case 0 -> ROOT_THREE * x * y;
            case 1 -> ROOT_THREE * x * z;
            case 2 -> ROOT_THREE * y * z;
            case 3 -> ROOT_THREE / 2 * (x * x - y * y);
            default -> 1.5 * z * z - 0.5;
        };
    }

    private static void addScaled(float[] sums, float factor, float[] values) {
        for (int voxel = 0; voxel < sums.length; voxel++) {
            sums[voxel] += factor * values[voxel];
        }
    }

    /** Fails for a voxel that is not finite, or isotropic but for the rounding of values of this size. */
    private boolean normalise(float[][] sums, int voxel, float size) {
        double squares = 0;
        for (float[] term : sums) {
            squares += (double) term[voxel] * term[voxel];
        }
        double length = Math.sqrt(squares);
        for (int term = 0; term < TERMS; term++) {
            terms[TERMS * voxel + term] = (float) (sums[term][voxel] / length);
        }
        return length > 1e-5 * Math.abs(size) && Double.isFinite(length);
    }

    Grid grid() {
        return grid;
    }

    /**
     * How well a unit vector agrees with a voxel of the grid: 1 along a lone fibre, −0.5 across it, and 0 by chance. NaN
     * for the index −1, and where nothing is known.
     */
    double agreement(int gridIndex, double x, double y, double z) {
        int voxel = gridIndex < 0 ? -1 : numbers[gridIndex] - 1;
        if (voxel < 0) {
            return Double.NaN;
        }
        double sum = 0;
        for (int term = 0; term < TERMS; term++) {
            sum += terms[TERMS * voxel + term] * harmonic(term, x, y, z);
        }
        return sum;
    }
}
