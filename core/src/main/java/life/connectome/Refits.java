package life.connectome;

import java.util.ArrayList;
import java.util.List;
import life.fit.Problem;
import life.runtime.Monitor;
import life.solve.Goal;
import life.summary.ConnectomeSummary;

/** Follows the path of the edges with a refit at each step, whose error tells how many edges to remove. */
final class Refits {
    private static final double SMALLEST_SIZE = 1e-3;

    final EdgePath path;
    private final List<ConnectomeSummary.Step> steps;
    private final Problem problem;
    private final Shortlist list;
    private final Columns columns;
    private final PruningRule rule;
    private final Solves solves;
    private final List<Solves.Solved> averaged = new ArrayList<>();
    private boolean settled;

    Refits(Problem problem, Shortlist list, Columns columns, PruningRule rule, Solves solves) {
        this.problem = problem;
        this.list = list;
        this.columns = columns;
        this.rule = rule;
        this.solves = solves;
        path = new EdgePath(
                list.edgeSizes(),
                list.edgeCounts(),
                solves.solve(problem, list.free(rule.goal()).over(_ -> false)).squares());
        steps = path.steps;
    }

    /** The weights that it and its caller hold at one time. */
    static long memoryNeeded(int columns) {
        return 14L * Float.BYTES * columns;
    }

    /**
     * Gives the refits whose mean is the automatic choice, which has less of an edge that would be the next to leave.
     *
     * @param start the weights with no penalty on edges
     */
    List<Solves.Solved> follow(float[] start, Monitor monitor) {
        float[] weights = start;
        for (double penalty = 0; !path.hasEnded(); penalty = next(penalty)) {
            for (int round = 0; penalty > 0 && round < rule.rounds(); round++) {
                weights = solves.solve(problem, tangent(penalty, weights)).weights();
            }
            float[] penalised = weights;
            Solves.Solved refit = solves.solve(
                    problem,
                    list.free(rule.goal()).over(column -> penalised[column] > 0).from(weights));
            path.add(penalty, columns.sizes(refit.weights()), refit.squares());
            choose(refit);
            monitor.advance(path.progress());
        }
        return averaged;
    }

    /** Beyond the steps that can be averaged, only the ranking is left, and longer strides serve. */
    private double next(double penalty) {
        return Math.max(rule.firstPenalty(), (penalty < rule.averagedPenalty() ? 2 : 4) * penalty);
    }

    private Goal tangent(double penalty, float[] weights) {
        double[] sizes = columns.sizes(weights);
        Goal goal = list.priced(Goal.of(rule.tolerance() / 100, rule.iterationsARound()))
                .from(weights);
        return columns.overEdges(
                columns.pricingEdges(goal, penalty, sizes, SMALLEST_SIZE), edge -> path.holds(edge) && sizes[edge] > 0);
    }

    private void choose(Solves.Solved refit) {
        ConnectomeSummary.Step step = steps.getLast();
        if (step.edges() == 0 && steps.size() > 1) {
            return;
        }
        boolean open = !settled && step.penalty() <= rule.mostPenalty();
        if (step.penalty() <= rule.leastPenalty() || (open && step.loss() <= rule.affordableLoss())) {
            averaged.clear();
            averaged.add(refit);
            return;
        }
        if (open && steps.get(steps.size() - 2).loss() < rule.affordableLoss()) {
            averaged.set(0, partWay(averaged.getFirst().weights()));
        }
        settled = true;
        if (step.loss() <= rule.averagedLoss() && step.penalty() <= rule.averagedPenalty()) {
            averaged.add(refit);
        }
    }

    /** Of the edges that the last step removed, removes the share that is affordable, so that the count does not jump between scans. */
    private Solves.Solved partWay(float[] before) {
        ConnectomeSummary.Step from = steps.get(steps.size() - 2);
        ConnectomeSummary.Step to = steps.getLast();
        double share = (rule.affordableLoss() - from.loss()) / (to.loss() - from.loss());
        int kept = from.edges() - (int) (share * (from.edges() - to.edges()));
        int[] ranks = path.ranks();
        return solves.solve(
                problem,
                list.free(rule.goal())
                        .over(column ->
                                before[column] > 0 && (columns.edge(column) < 0 || ranks[columns.edge(column)] < kept))
                        .from(before));
    }
}
