package life.group;

import life.analysis.Knots;
import life.encode.Smoother;
import life.fit.Checkpoints;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Fitting;
import life.solve.Goal;
import life.space.Grid;

/**
 * A method that weighs groups of streamlines, with its constants. Only benchmarks and tests set them. L1 penalties are in
 * units of the noise σ times a column's norm, and the penalty on groups is κ Σ log(size + offset).
 */
public abstract sealed class Rule permits PruningRule, DenseRule {
    /** The L1 penalty on a streamline with the median {@link Kinks}. */
    public double kinkPenalty;

    /** Keeps the logarithm of a group's size finite. */
    public double sizeOffset;

    /** The unit of κ, over σ². */
    public double penaltyUnit = 1;

    /** The first κ of the regularisation path. */
    public double firstPenalty = 12.5;

    /** Up to this κ the path doubles it, and then quadruples it, since only the order of the groups is left to find. */
    public double strongPenalty = 1600;

    /** How often the logarithm is replaced by its tangent at each κ. */
    public int rounds;

    /** The iterations of the solver each time that the logarithm is replaced by its tangent. */
    public int iterationsARound;

    /** Sums over groups settle long before single weights do. */
    public double tolerance = 1e-3;

    /** In voxels, the furthest that the points of a smoothed streamline lie apart. */
    public double spacing = Smoother.USUAL_SPACING;

    /** How many of each streamline are kept for finding its group. */
    int knots = Knots.ENDS;

    /** Otherwise samples are taken in the order of the file. */
    boolean samplesByHash;

    /** The rule that {@code --rule} names. */
    public static Rule numbered(int number) {
        return number == 1 ? new PruningRule() : number == 2 ? DenseRule.second() : new DenseRule();
    }

    public Fitting fitting() {
        return Fitting.defaults().withTolerance(tolerance);
    }

    Goal goal() {
        return Goal.of(tolerance, fitting().maxIterations());
    }

    /** The {@link #rounds} at this κ. */
    int roundsAt(double penalty) {
        return rounds;
    }

    /** In mm, for rough streamlines and for the measure of kinks. */
    public abstract double smoothing(Grid grid);

    /** The share of so many streamlines that is encoded. */
    double shareFitted(long streamlines) {
        return 1;
    }

    /** In how many {@link OrderedSubsets} they are fitted. */
    int subsets(long streamlines) {
        return 1;
    }

    /** The model of the weights that it finds lives for {@code lifetime}. */
    public abstract GroupFit fit(GroupProblem problem, Checkpoints checkpoints, Context context, Lifetime lifetime);
}
