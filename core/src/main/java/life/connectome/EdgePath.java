package life.connectome;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import life.fit.Problem;
import life.runtime.Monitor;
import life.settings.Fitting;
import life.solve.Goal;
import life.summary.ConnectomeSummary;

/**
 * Penalises the logarithm of each edge's size ever more, until no edge is left. The order in which edges leave ranks
 * them, and the error of a refit tells how far to go.
 */
final class EdgePath {

    private static final double SMALLEST_SIZE = 1e-3;

    final List<ConnectomeSummary.Step> steps = new ArrayList<>();
    private final Columns columns;
    private final PruningRule rule;
    private final Fitting fitting;
    private final Solves solves;
    private final List<Solves.Solved> averaged = new ArrayList<>();

    /** The last step in which each edge had weight, or −1, and its size there. */
    private final int[] lastStep;

    private final double[] lastSize;
    private double zeroSquares;
    private double firstSquares;
    private boolean settled;

    EdgePath(Columns columns, PruningRule rule, Solves solves) {
        this.columns = columns;
        this.rule = rule;
        fitting = rule.fitting();
        this.solves = solves;
        lastSize = columns.list().edgeSizes().clone();
        lastStep = new int[lastSize.length];
        Arrays.fill(lastStep, -1);
    }

    /** The weights that it and its caller hold at one time. */
    static long memoryNeeded(int columns) {
        return 14L * Float.BYTES * columns;
    }

    /** {@code start} has the weights with no penalty on edges. */
    void follow(Problem problem, float[] start, Monitor monitor) {
        zeroSquares =
                solves.solve(problem, columns.free(fitting).over(_ -> false)).squares();
        float[] weights = start;
        for (double penalty = 0; steps.isEmpty() || steps.getLast().edges() > 0; penalty = next(penalty)) {
            for (int round = 0; penalty > 0 && round < rule.rounds(); round++) {
                weights = solves.solve(problem, tangent(penalty, weights)).weights();
            }
            float[] penalised = weights;
            Solves.Solved refit = solves.solve(
                    problem,
                    columns.free(fitting).over(column -> penalised[column] > 0).from(weights));
            note(penalty, refit);
            choose(problem, refit);
            monitor.advance(1 - Math.pow(0.85, steps.size()));
        }
    }

    /** Beyond the steps that can be averaged, only the ranking is left, and longer strides serve. */
    private double next(double penalty) {
        return Math.max(rule.firstPenalty(), (penalty < rule.averagedPenalty() ? 2 : 4) * penalty);
    }

    /** An edge that has left stays out. */
    private Goal tangent(double penalty, float[] weights) {
        double[] sizes = columns.sizes(weights);
        double scale = penalty * columns.list().noise();
        int before = steps.size() - 1;
        return Goal.of(fitting.tolerance() / 100, rule.iterationsARound())
                .over(column -> columns.edge(column) < 0
                        || (lastStep[columns.edge(column)] == before && sizes[columns.edge(column)] > 0))
                .penalised(
                        column -> columns.price(column)
                                + (columns.edge(column) < 0
                                        ? 0
                                        : scale
                                                * columns.norms()[column]
                                                / (sizes[columns.edge(column)] + SMALLEST_SIZE)),
                        _ -> columns.list().ridge())
                .from(weights);
    }

    private void note(double penalty, Solves.Solved refit) {
        double[] sizes = columns.sizes(refit.weights());
        for (int edge = 0; edge < sizes.length; edge++) {
            if (sizes[edge] > 0) {
                lastStep[edge] = steps.size();
                lastSize[edge] = sizes[edge];
            }
        }
        firstSquares = steps.isEmpty() ? refit.squares() : firstSquares;
        steps.add(new ConnectomeSummary.Step(
                penalty, columns.edgesWith(refit.weights()), refit.squares(), lossAt(refit.squares())));
    }

    private void choose(Problem problem, Solves.Solved refit) {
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
            averaged.set(0, partWay(problem, averaged.getFirst().weights()));
        }
        settled = true;
        if (step.loss() <= rule.averagedLoss() && step.penalty() <= rule.averagedPenalty()) {
            averaged.add(refit);
        }
    }

    /** Of the edges that the last step removed, removes the share that is affordable, so that the count does not jump between scans. */
    private Solves.Solved partWay(Problem problem, float[] before) {
        ConnectomeSummary.Step from = steps.get(steps.size() - 2);
        ConnectomeSummary.Step to = steps.getLast();
        double share = (rule.affordableLoss() - from.loss()) / (to.loss() - from.loss());
        int kept = from.edges() - (int) (share * (from.edges() - to.edges()));
        int[] ranks = ranks();
        return solves.solve(
                problem,
                columns.free(fitting)
                        .over(column ->
                                before[column] > 0 && (columns.edge(column) < 0 || ranks[columns.edge(column)] < kept))
                        .from(before));
    }

    /** The share of the first step's explained variance that is lost at this squared error. */
    double lossAt(double squares) {
        return zeroSquares > firstSquares ? (squares - firstSquares) / (zeroSquares - firstSquares) : 0;
    }

    /** The refits whose mean is the automatic choice. It gives less to an edge that would be the next to leave. */
    List<Solves.Solved> chosen() {
        return averaged;
    }

    /** Of each edge, from 0 for the most confident. Those that never had weight go by the first fit, and then by their count. */
    int[] ranks() {
        int[] streamlines = columns.list().edgeCounts();
        List<Integer> order = IntStream.range(0, lastStep.length)
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(edge -> -lastStep[edge])
                        .thenComparingDouble(edge -> -lastSize[edge])
                        .thenComparingInt(edge -> -streamlines[edge]))
                .toList();
        int[] ranks = new int[order.size()];
        IntStream.range(0, ranks.length).forEach(rank -> ranks[order.get(rank)] = rank);
        return ranks;
    }

    /** The edges that leave between two penalties are spread evenly over that range; those that never had weight lie below 1. */
    double[] confidence() {
        int[] ranks = ranks();
        double[] confidence = new double[ranks.length];
        for (int edge = 0; edge < ranks.length; edge++) {
            int step = lastStep[edge];
            int present = step < 0 ? ranks.length : steps.get(step).edges();
            double low = step < 0 ? 0 : Math.max(1, steps.get(step).penalty());
            ConnectomeSummary.Step after = steps.get(step + 1);
            confidence[edge] = low
                    + (Math.max(1, after.penalty()) - low) * (present - 1 - ranks[edge]) / (present - after.edges());
        }
        return confidence;
    }
}
