package life.connectome;

import life.settings.Fitting;
import life.space.Grid;
import life.text.Wording;

/**
 * The constants of rule 1, which removes the edges that the scan does not need. A penalty is on the logarithm of an
 * edge's size, in units of the noise's variance. A loss is a share of the explained variance.
 *
 * @param largestShift in mm: how far tracking strays, unless the voxels are smaller
 * @param smoothingInShifts for rough streamlines, and for the measure of kinks
 * @param tolerance of a refit: sums over edges settle long before single weights do
 * @param kinkPrice of the median kink, in units of the noise times the mean column norm
 * @param shortestList with {@code longestList}, the bounds of a shortlist of a fifth of the streamlines
 * @param leastPenalty an edge that does not withstand it gains little more than it could by fitting noise
 * @param mostPenalty an edge that withstands it is kept, however little it adds to the whole
 * @param affordableLoss what removing edges may cost between those two
 * @param averagedLoss with {@code averagedPenalty}, how far the refits go that are averaged with the chosen one
 * @param rounds how often the logarithm is replaced by its tangent
 */
public record PruningRule(
        double largestShift,
        double smoothingInShifts,
        double ridge,
        double tolerance,
        double kinkPrice,
        int shortestList,
        int longestList,
        double firstPenalty,
        double leastPenalty,
        double mostPenalty,
        double affordableLoss,
        double averagedLoss,
        double averagedPenalty,
        int rounds,
        int iterationsARound)
        implements Rule {
    public static final PruningRule DEFAULT =
            new PruningRule(2, 1.5, 0.03, 1e-3, 6, 30_000, 200_000, 12.5, 25, 800, 0.004, 0.025, 1600, 3, 10);

    @Override
    public EdgeWeights find(Task task) {
        return new PruningFit(this, task).find();
    }

    @Override
    public Fitting fitting() {
        return Fitting.defaults().withL2(ridge).withTolerance(tolerance);
    }

    /** In mm, to two digits. */
    double shift(Grid grid) {
        return Math.min(largestShift, Double.parseDouble(Wording.digits(grid.smallestEdge(), 2)));
    }

    @Override
    public double smoothing(Grid grid) {
        return Double.parseDouble(Wording.digits(smoothingInShifts * shift(grid), 2));
    }
}
