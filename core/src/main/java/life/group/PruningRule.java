package life.group;

import life.fit.Checkpoints;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Fitting;
import life.space.Grid;
import life.text.Wording;

/** The constants of rule 1, which removes the groups that the scan does not need. A loss is a share of the explained variance. */
public final class PruningRule extends Rule {
    /** In mm: how far tracking strays, unless the voxels are smaller. */
    public double largestShift = 2;

    public double smoothingInShifts = 1.5;

    /** The L2 penalty, as a share of the mean squared column norm. */
    public double ridge = 0.03;

    /** The shortlist is a fifth of the streamlines, within these bounds. */
    public int shortestList = 30_000;

    public int longestList = 200_000;

    /** A group that does not withstand this κ gains little more than it could by fitting noise. */
    public double leastPenalty = 25;

    /** A group that withstands this κ is kept, however little it adds to the whole. */
    public double mostPenalty = 800;

    /** What removing groups may cost between those two. */
    public double affordableLoss = 0.004;

    /** Later fits on the path are averaged with the chosen one up to this loss, and up to the strong penalty. */
    public double averagedLoss = 0.025;

    public PruningRule() {
        kinkPenalty = 6;
        sizeOffset = 1e-3;
        rounds = 3;
        iterationsARound = 10;
    }

    @Override
    public Fitting fitting() {
        return super.fitting().withL2(ridge);
    }

    /** In mm, to two digits. */
    double shift(Grid grid) {
        return Math.min(largestShift, Double.parseDouble(Wording.digits(grid.smallestEdge(), 2)));
    }

    @Override
    public double smoothing(Grid grid) {
        return Double.parseDouble(Wording.digits(smoothingInShifts * shift(grid), 2));
    }

    @Override
    public GroupFit fit(GroupProblem problem, Checkpoints checkpoints, Context context, Lifetime lifetime) {
        return new PruningFit(this, problem, new Solves(checkpoints, context)).fit(lifetime);
    }
}
