package life.group;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import life.summary.ConnectomeSummary;

/** Rule 1's choice along the path: the debiased fits whose mean has less of a group that would be the next to leave. */
final class PruningChoice implements PenaltyPath.Visitor {
    final List<Solves.Solved> averaged = new ArrayList<>();
    private final PruningRule rule;
    private final PenaltyPath path;
    private final BiFunction<IntPredicate, float[], Solves.Solved> debias;
    private boolean settled;

    /** {@code debias} fits those positive weights again whose groups pass a test, with no L1 penalty. */
    PruningChoice(PruningRule rule, PenaltyPath path, BiFunction<IntPredicate, float[], Solves.Solved> debias) {
        this.rule = rule;
        this.path = path;
        this.debias = debias;
    }

    @Override
    public void visit(ConnectomeSummary.Step step, Solves.Solved debiased) {
        if (step.edges() == 0 && path.steps.size() > 1) {
            return;
        }
        boolean open = !settled && step.penalty() <= rule.mostPenalty;
        if (step.penalty() <= rule.leastPenalty || (open && step.loss() <= rule.affordableLoss)) {
            averaged.clear();
            averaged.add(debiased);
            return;
        }
        ConnectomeSummary.Step before = path.steps.get(path.steps.size() - 2);
        if (open && before.loss() < rule.affordableLoss) {
            // Only the affordable share of this step's groups is removed, so that the count does not jump between
            // scans.
            double share = (rule.affordableLoss - before.loss()) / (step.loss() - before.loss());
            int kept = before.edges() - (int) (share * (before.edges() - step.edges()));
            int[] ranks = path.ranks();
            averaged.set(
                    0,
                    debias.apply(
                            group -> ranks[group] < kept, averaged.getFirst().weights()));
        }
        settled = true;
        if (step.loss() <= rule.averagedLoss && step.penalty() <= rule.strongPenalty) {
            averaged.add(debiased);
        }
    }
}
