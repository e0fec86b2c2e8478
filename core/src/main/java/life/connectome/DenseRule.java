package life.connectome;

import life.settings.Fitting;
import life.space.Grid;
import life.text.Wording;

/**
 * The constants of rule 2, which fits all streamlines near one common weight. Prices and penalties are in units of the
 * noise. A penalty is on the logarithm of an edge's size.
 *
 * @param widestSmoothing in mm
 * @param ridge the L2 penalty for each streamline that crosses a mean voxel
 * @param kinkPrice of a streamline with the median kinks per mm
 * @param loosePrice of a streamline that joins no two regions
 * @param sizeOffset keeps the logarithm finite
 * @param firstPenalty where the ranking of edges starts
 * @param mostPenalty that the weights are fitted with
 * @param gentleLoss the share of the explained variance that this penalty may cost
 * @param gentleShrinkage the share of the edges' signal that it may cost, which fragments would take at no loss
 * @param supportedFrom the confidence of an edge that the scan needs
 * @param affordableLoss the share of the explained variance that needless edges may hold
 * @param sparseEdges if no more edges than this for each region are needed, the scan is fitted as by rule 1
 * @param largestSample the most streamlines that rank the edges
 * @param largestFit about the most that are fitted
 */
public record DenseRule(
        double widestSmoothing,
        double ridge,
        double kinkPrice,
        double loosePrice,
        double sizeOffset,
        double firstPenalty,
        double mostPenalty,
        double gentleLoss,
        double gentleShrinkage,
        double supportedFrom,
        double affordableLoss,
        double sparseEdges,
        int largestSample,
        int largestFit,
        int rounds,
        int iterationsARound,
        double tolerance)
        implements Rule {
    public static final DenseRule DEFAULT =
            new DenseRule(3, 0.002, 0.5, 1, 10, 12.5, 50, 0.00015, 0.06, 200, 0.001, 2, 100_000, 1_500_000, 2, 8, 1e-3);

    @Override
    public EdgeWeights find(Task task) {
        return new DenseFit(this, task).find();
    }

    @Override
    public Fitting fitting() {
        return Fitting.defaults().withTolerance(tolerance);
    }

    /** Less where the voxels are small, as in a small brain. */
    @Override
    public double smoothing(Grid grid) {
        double edge = Math.cbrt(grid.voxelVolume());
        return Math.min(widestSmoothing, Double.parseDouble(Wording.digits(widestSmoothing / 2 * edge, 2)));
    }
}
