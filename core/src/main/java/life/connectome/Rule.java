package life.connectome;

import life.settings.Connecting;
import life.settings.Fitting;
import life.solve.Goal;
import life.space.Grid;

/** How the streamlines that join regions get their weights. */
public sealed interface Rule permits PruningRule, DenseRule {
    static Rule of(Connecting choices) {
        return choices.rule() == 1 ? PruningRule.DEFAULT : DenseRule.DEFAULT;
    }

    /** Whether the streamlines that join no two regions are in the model. */
    static boolean fitsUnassigned(Connecting choices) {
        return choices.rule() != 1 || choices.keepUnassigned();
    }

    Fitting fitting();

    default Goal goal() {
        return Goal.of(fitting().tolerance(), fitting().maxIterations());
    }

    /** In mm, for rough streamlines and for the measure of kinks. */
    double smoothing(Grid grid);

    /** Of several times as many streamlines, only about these are encoded. */
    default int largestFit() {
        return Integer.MAX_VALUE;
    }

    EdgeWeights find(Task task);
}
