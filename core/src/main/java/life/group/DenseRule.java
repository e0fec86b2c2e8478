package life.group;

import life.fit.Checkpoints;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.space.Grid;
import life.text.Wording;

/** The constants of rule 3, which fits all streamlines near one common weight. Rule 2 is the same with {@link #second other constants}. */
public final class DenseRule extends Rule {
    /** In mm. */
    public double widestSmoothing = 3;

    /** The L2 penalty that ranks the groups, and the least that fits them, for each streamline that crosses a mean voxel. */
    public double ridge = 0.002;

    /** That penalty over the {@link ScanNoise#ratio}. As for a Gaussian prior, it grows with the noise's variance. */
    public double ridgePerNoise = 0.6;

    /** A voxel counts less from this many times the median variance of the noise on. */
    public double noisyFrom = 1.5;

    /** In mm, the edge of the {@link SharedResidual}'s cubes. At 0, σ is the plain root mean square residual. */
    public double noiseCube = 5;

    /** σ over that residual. It gives σ about the size of the plain one in a sound brain, for which the penalties were set. */
    public double noiseScale = 0.4;

    /** The L1 penalty on a streamline that is in no group. */
    public double ungroupedPenalty = 1;

    /** The weights are fitted with a κ of at most this. */
    public double mostPenalty = 50;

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

    /** About the most streamlines that are fitted. */
    public int largestFit = 1_500_000;

    public int rounds = 2;

    int number = 3;

    /** Whether such a scan is then fitted by that rule. */
    boolean prunesFewGroups;

    /** Otherwise the sample is taken in the order of the file. */
    boolean samplesByHash = true;

    public DenseRule() {
        kinkPenalty = 0.5;
        sizeOffset = 10;
        iterationsARound = 8;
    }

    static DenseRule second() {
        var rule = new DenseRule();
        rule.number = 2;
        rule.ridgePerNoise = 0;
        rule.noisyFrom = Double.POSITIVE_INFINITY;
        rule.noiseCube = 0;
        rule.prunesFewGroups = true;
        rule.samplesByHash = false;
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

    /** One in a whole number, so that the sample seldom depends on how well a format tells its size. */
    @Override
    double shareFitted(long streamlines) {
        return 1.0 / Math.max(1, Math.round((double) streamlines / largestFit));
    }

    @Override
    public GroupFit fit(GroupProblem problem, Checkpoints checkpoints, Context context, Lifetime lifetime) {
        return new DenseFit(this, problem, new Solves(checkpoints, context)).fit(lifetime);
    }
}
