package life.change;

import java.util.HashMap;
import java.util.Map;
import life.signal.Orthonormal;
import life.signal.Voxels;

/**
 * What the places along a group say of its change. The joint fit knows only changes of whole groups, so it gives a lesion's
 * loss in all the fibres that pass through it to the few groups that lie mostly inside it. A place is a cube, and the cubes
 * overlap by half along each axis.
 */
record LocalChanges(ScanPair pair, float[] difference) {
    /** A cube's side, unless that is more than {@link #MOST_VOXELS_ACROSS}, as in a small animal. */
    private static final double SIDE_MM = 12;

    private static final double MOST_VOXELS_ACROSS = 8;
    private static final int CUBES_OF_A_VOXEL = 8;

    /** In standard errors. The largest of many noisy values is too large, so each place's change is reduced by this. */
    private static final double MARGIN = 3;

    /** The standard deviation of a Gaussian prior on a group's own change, which keeps a noisy estimate of it near 0. */
    private static final double OWN_PRIOR = 0.15;

    /** The products that are summed in a cube, of the group's signal x, the other fibres' r, the difference d and the first scan f. */
    private static final int XX = 0;

    private static final int XR = 1;
    private static final int RR = 2;
    private static final int XD = 3;
    private static final int RD = 4;
    private static final int XF = 5;

    /**
     * The largest size that the group's change can be shown to have. A group that changed alone inside a bundle is diluted in
     * every place, so its own change counts too: a ridge regression on x, with a free coefficient for r in each cube.
     */
    double limit(MarginalFit fit) {
        double sign = Math.signum(fit.change());
        double noise = fit.error() * fit.denominator() / fit.norm();
        double clearest = 0;
        double ownProduct = 0;
        double ownSquares = noise * noise / (OWN_PRIOR * OWN_PRIOR);
        for (double[] cube : cubes(fit).values()) {
            double product = cube[XD] + fit.overfit() * cube[XX] / (fit.norm() * fit.norm());
            double clear = sign * product - MARGIN * noise * Math.sqrt(cube[XX]);
            // Where the streamlines predict less than the scan has, a change would seem too large beside the
            // prediction.
            double signal = Math.max(cube[XF], cube[XX] + Math.max(0, cube[XR]));
            clearest = clear > 0 ? Math.max(clearest, clear / signal) : clearest;
            double slope = cube[RR] > 0 ? cube[XR] / cube[RR] : 0;
            ownProduct += (product - slope * cube[RD]) / CUBES_OF_A_VOXEL;
            ownSquares += (cube[XX] - slope * cube[XR]) / CUBES_OF_A_VOXEL;
        }
        return Math.max(Math.abs(fit.change()), Math.max(clearest, sign * ownProduct / ownSquares));
    }

    private Map<Long, double[]> cubes(MarginalFit fit) {
        Voxels voxels = pair.model.voxels();
        double side =
                Math.min(SIDE_MM, MOST_VOXELS_ACROSS * Math.cbrt(voxels.grid().voxelVolume()));
        Map<Long, double[]> cubes = new HashMap<>();
        fit.column().forEach((voxel, values, from) -> {
            double[] products = new double[XF + 1];
            for (int k = 0; k < pair.harmonics; k++) {
                double x = values[from + k];
                double r = pair.predicted[voxel * pair.harmonics + k] - x;
                double d = difference[voxel * pair.harmonics + k];
                products[XX] += x * x;
                products[XR] += x * r;
                products[RR] += r * r;
                products[XD] += x * d;
                products[RD] += r * d;
                products[XF] += x * pair.first[voxel * pair.harmonics + k];
            }
            double[] centre = voxels.centre(voxel);
            for (int corner = 0; corner < CUBES_OF_A_VOXEL; corner++) {
                long key = 0;
                for (int axis = 0; axis < 3; axis++) {
                    key = key * 1_000_003 + (long) Math.floor(2 * centre[axis] / side) + ((corner >> axis) & 1);
                }
                Orthonormal.addScaled(cubes.computeIfAbsent(key, _ -> new double[products.length]), 1, products);
            }
        });
        return cubes;
    }
}
