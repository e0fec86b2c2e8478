package life.group;

import life.analysis.Knots;
import life.encode.Smoother;
import life.fit.Checkpoints;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.space.Grid;
import life.summary.GroupKind;
import life.text.Wording;

/** The constants of rule 3, which fits all streamlines near one common weight. Rule 2 is the same with {@link #second other constants}. */
public final class DenseRule extends Rule {
    /** In mm. */
    public double widestSmoothing = 3;

    /** The L2 penalty that ranks the groups, and the least that fits them, for each streamline that crosses a mean voxel. */
    public double ridge = 0.002;

    /** That penalty, over σ² as a share of the squares that the pilot explains in a voxel. A Gaussian prior gives this form. */
    public double ridgePerNoise = 0.4;

    /** A voxel counts less from this many times the median variance of the noise on. */
    public double noisyFrom = 1.5;

    /** In mm, the edge of the {@link SharedResidual}'s cubes. At 0, σ is the plain root mean square residual. */
    public double noiseCube = 5;

    /** σ over that residual. It gives σ about the size of the plain one in a sound brain, for which the penalties were set. */
    public double noiseScale = 0.4;

    /** The L1 penalty on a streamline that is in no group. */
    public double ungroupedPenalty = 1;

    /** The weights are fitted with a κ of at most this. */
    public double mostPenalty = 25;

    /** The share of the explained variance that this κ may cost. */
    public double mostLoss = 0.00015;

    /** The share of the groups' signal that it may cost, which fragments of streamlines would take over at no loss. */
    public double mostShrinkage = 0.06;

    /** The scan needs a group that withstands this κ. */
    public double supportedFrom = 200;

    /** The share of the explained variance that needless groups may hold. */
    public double needlessLoss = 0.001;

    /** If no more groups than this for each family are needed, the scan suits the {@link PruningRule}. */
    public double fewGroups = 2;

    /** The most streamlines that rank the groups. */
    public int largestSample = 100_000;

    /** About the most streamlines that are fitted at once. */
    public int largestFit = 1_500_000;

    int number = 3;

    GroupKind kind = GroupKind.EDGES;

    /** Whether a streamline in no group has the prior of the others, in place of the {@link #ungroupedPenalty}. */
    boolean ungroupedAreReal;

    /** Whether a scan of {@link #fewGroups} is fitted by the {@link PruningRule}. */
    boolean prunesFewGroups;

    /** Whether one part of a larger tractogram stands for all, and the others get no weight. */
    boolean thins;

    public DenseRule() {
        kinkPenalty = 0.5;
        sizeOffset = 10;
        rounds = 1;
        // Only a whole step puts weights at 0, and the first steps are often shorter. With fewer, the count of groups
        // that are left at a penalty jumps between like tractograms.
        iterationsARound = 8;
        spacing = 1;
        samplesByHash = true;
        tolerance = 3e-3;
        // With one round a group leaves nearly a step later than with two. This keeps the meaning of a confidence.
        penaltyUnit = 1.8;
        firstPenalty = 6.25;
    }

    /** Bundles need not cover the brain, so a streamline that is in none is as real as the others. Their penalty only ranks them, so that a strength does not depend on which other bundles are given. */
    public static DenseRule ofBundles() {
        var rule = new DenseRule();
        rule.kind = GroupKind.BUNDLES;
        rule.ungroupedAreReal = true;
        rule.knots = Knots.SHAPE;
        rule.mostPenalty = 0;
        return rule;
    }

    static DenseRule second() {
        var rule = new DenseRule();
        rule.number = 2;
        rule.ridgePerNoise = 0;
        rule.noisyFrom = Double.POSITIVE_INFINITY;
        rule.noiseCube = 0;
        rule.prunesFewGroups = true;
        rule.samplesByHash = false;
        rule.thins = true;
        rule.tolerance = 1e-3;
        rule.rounds = 2;
        rule.penaltyUnit = 1;
        rule.firstPenalty = 12.5;
        rule.mostPenalty = 50;
        rule.spacing = Smoother.USUAL_SPACING;
        return rule;
    }

    /** Among the supported groups only the order matters, and one round gives that. */
    @Override
    int roundsAt(double penalty) {
        return penalty > supportedFrom ? 1 : rounds;
    }

    /** Less where the voxels are small, as in a small brain. */
    @Override
    public double smoothing(Grid grid) {
        double edge = Math.cbrt(grid.voxelVolume());
        return Math.min(widestSmoothing, Double.parseDouble(Wording.digits(widestSmoothing / 2 * edge, 2)));
    }

    @Override
    double shareFitted(long streamlines) {
        return thins ? 1.0 / parts(streamlines) : 1;
    }

    @Override
    int subsets(long streamlines) {
        return thins ? 1 : parts(streamlines);
    }

    /** Rounded, so that it seldom depends on how well a format tells its size. */
    private int parts(long streamlines) {
        return (int) Math.max(1, Math.round((double) streamlines / largestFit));
    }

    @Override
    public GroupFit fit(GroupProblem problem, Checkpoints checkpoints, Context context, Lifetime lifetime) {
        return new DenseFit(this, problem, new Solves(checkpoints, context)).fit(lifetime);
    }
}
