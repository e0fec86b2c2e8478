package life.group;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import life.fit.Problem;
import life.solve.Goal;
import life.summary.ConnectomeSummary;

/** The regularisation path of the penalty on groups: the order in which they leave as κ grows, and the error on the way. */
public final class PenaltyPath {
    /** Hears of each step once the path has it. */
    interface Visitor {
        void visit(ConnectomeSummary.Step step, Solves.Solved fit);
    }

    public final List<ConnectomeSummary.Step> steps = new ArrayList<>();
    private final int[] streamlines;
    private final double zeroSquares;

    /** The last step in which each group had weight, or −1, and its size there. */
    private final int[] lastStep;

    private final double[] lastSize;

    /** Groups that never have weight go by their {@code merit}, and then by their count of streamlines. */
    PenaltyPath(double[] merit, int[] streamlines, double zeroSquares) {
        this.streamlines = streamlines;
        this.zeroSquares = zeroSquares;
        lastSize = merit.clone();
        lastStep = new int[lastSize.length];
        Arrays.fill(lastStep, -1);
    }

    /**
     * Raises κ from 0 until no group is left. Each κ takes a few rounds of iteratively reweighted L1, and a group that has
     * left stays out.
     *
     * @param goal without the penalty on groups; {@code start} is its solution
     * @param debias makes the fit that a step records from the penalised one
     */
    void follow(
            Rule rule,
            Solves solves,
            Problem problem,
            Columns columns,
            Goal goal,
            Solves.Solved start,
            UnaryOperator<Solves.Solved> debias,
            Visitor visitor) {
        Goal brief = goal.until(rule.tolerance / 100, rule.iterationsARound);
        Solves.Solved fit = start;
        double penalty = 0;
        while (steps.isEmpty() || steps.getLast().edges() > 0) {
            for (int round = 0; penalty > 0 && round < rule.roundsAt(penalty); round++) {
                double[] sizes = columns.sizes(fit.weights());
                // An offset far below the noise makes the tangent at 0 so steep that the group is as good as left out.
                IntPredicate open =
                        group -> lastStep[group] == steps.size() - 1 && (sizes[group] > 0 || rule.sizeOffset >= 1);
                Goal tangent = columns.withLogPenalty(brief, penalty, sizes, rule);
                fit = solves.solve(problem, columns.overGroups(tangent, open).from(fit.weights()));
            }
            Solves.Solved recorded = debias.apply(fit);
            add(penalty, columns.sizes(recorded.weights()), recorded.squares());
            visitor.visit(steps.getLast(), recorded);
            // A guess, since the number of steps is not known before the end.
            solves.context.monitor().advance(1 - Math.pow(0.85, steps.size()));
            penalty = Math.max(rule.firstPenalty, (penalty < rule.strongPenalty ? 2 : 4) * penalty);
        }
    }

    private void add(double penalty, double[] sizes, double squares) {
        int groups = 0;
        for (int group = 0; group < sizes.length; group++) {
            if (sizes[group] > 0) {
                lastStep[group] = steps.size();
                lastSize[group] = sizes[group];
                groups++;
            }
        }
        steps.add(new ConnectomeSummary.Step(penalty, groups, squares, steps.isEmpty() ? 0 : lossAt(squares)));
    }

    /** The share of the first step's explained variance that is lost at this squared error. */
    double lossAt(double squares) {
        double first = steps.getFirst().squaredError();
        return zeroSquares > first ? (squares - first) / (zeroSquares - first) : 0;
    }

    /** Interpolated between the steps: a sample's errors cannot be compared with the whole fit's. */
    double lossWith(int groups) {
        ConnectomeSummary.Step before = steps.getFirst();
        for (ConnectomeSummary.Step step : steps) {
            if (step.edges() <= groups) {
                return step.loss()
                        + (before.loss() - step.loss())
                                * (groups - step.edges())
                                / Math.max(1, before.edges() - step.edges());
            }
            before = step;
        }
        return before.loss();
    }

    /** Of each group, from 0 for the most confident. */
    int[] ranks() {

        List<Integer> order = IntStream.range(0, lastStep.length)
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(group -> -lastStep[group])
                        .thenComparingDouble(group -> -lastSize[group])
                        .thenComparingInt(group -> -streamlines[group]))
                .toList();
        int[] ranks = new int[order.size()];
        IntStream.range(0, ranks.length).forEach(rank -> ranks[order.get(rank)] = rank);
        return ranks;
    }

    /** The groups that leave between two penalties are spread evenly over that range; those that never had weight lie below 1. */
    public double[] confidence() {
        int[] ranks = ranks();
        double[] confidence = new double[ranks.length];
        for (int group = 0; group < ranks.length; group++) {
            int step = lastStep[group];
            int present = step < 0 ? ranks.length : steps.get(step).edges();
            double low = step < 0 ? 0 : Math.max(1, steps.get(step).penalty());
            ConnectomeSummary.Step after = steps.get(step + 1);
            confidence[group] = low
                    + (Math.max(1, after.penalty()) - low) * (present - 1 - ranks[group]) / (present - after.edges());
        }
        return confidence;
    }
}
