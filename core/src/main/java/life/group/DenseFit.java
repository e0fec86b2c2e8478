package life.group;

import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import life.analysis.Groups;
import life.fit.Problem;
import life.fit.RidgeScale;
import life.fit.Rows;
import life.model.Decomposition;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.solve.Goal;
import life.solve.Solution;
import life.summary.ConnectomeSummary;

/** Rule 2: a sample of the streamlines sets the penalties and ranks the groups, and then all are fitted. */
final class DenseFit {
    private static final double PILOT_TOLERANCE = 1e-2;

    private final DenseRule rule;
    private final GroupProblem given;
    private final Decomposition model;
    private final Groups groups;
    private final Context context;
    private final Solves solves;
    private final StratifiedSample sample;

    /** As a share of the mean squared norm. It grows with the streamlines in a voxel, so their number does not matter. */
    private final double l2;

    /**
     * What the sample shows.
     *
     * @param prior the penalties on all streamlines, without that on groups
     * @param penalty the κ to fit with, at which the sample has these {@code weights}
     */
    private record Ranked(Goal prior, Columns columns, PenaltyPath path, double penalty, float[] weights) {}

    DenseFit(DenseRule rule, GroupProblem given, Solves solves) {
        this.rule = rule;
        this.given = given;
        this.solves = solves;
        model = given.model();
        groups = given.groups();
        context = solves.context;
        sample = new StratifiedSample(groups, model.norms(), rule.largestSample);
        l2 = rule.ridge * model.pairs() / model.voxels().count();
    }

    GroupFit fit(Lifetime lifetime) {
        context.monitor().begin("rank edges");
        Ranked ranked = rank();
        if (needsFewGroups(ranked)) {
            return new PruningRule().fit(given.forPruning(context, lifetime), solves.checkpoints, context, lifetime);
        }
        context.monitor().begin("solve");
        Solves.Solved fit = fitAll(ranked);
        context.monitor().begin("evaluate");
        float[] weights = fit.weights();
        Decomposition support = model.keeping(i -> weights[i] > 0, context, lifetime);
        Solution solution = solves.solution(weights, fit.optimality(), rule.tolerance, fit.penalty());
        return new GroupFit(
                solves.found(support, solution, l2),
                ranked.path,
                weights.length > rule.largestSample,
                rule.supportedFrom,
                sample.streamlines.length,
                0);
    }

    private Ranked rank() {
        try (Lifetime ranking = context.newLifetime()) {
            Decomposition few = sample.of(model, context, ranking);
            try (Problem problem = solves.problem(few)) {
                double zeroSquares =
                        solves.solve(problem, rule.goal().over(_ -> false)).squares();
                double ridge = l2 * RidgeScale.estimated(model.norms());
                Solves.Solved pilot = solves.solve(
                        problem,
                        sample.narrow(Goal.of(PILOT_TOLERANCE, rule.goal().maxIterations())
                                .penalised(_ -> 0, _ -> ridge)));
                var columns = new Columns(sample::group, groups.count(), few.norms(), given.noise(pilot.squares()));
                Goal prior = prior(ridge, pilot.weights(), columns.noise());
                var path = new PenaltyPath(
                        columns.sizes(pilot.weights()),
                        groups.totals(model.norms()).streamlines(),
                        zeroSquares);
                Goal narrow = sample.narrow(prior);
                Solves.Solved start = solves.solve(problem, narrow.from(pilot.weights()));
                var choice = new PenaltyChoice(columns, start.weights());
                path.follow(rule, solves, problem, columns, narrow, start, fit -> fit, choice);
                return new Ranked(prior, columns, path, choice.penalty, choice.weights);
            }
        }
    }

    /**
     * A ridge draws a streamline of a group towards a common weight. One in no group is drawn to 0 and has an L1 penalty, so
     * it takes only the signal that no group explains. Kinks have an L1 penalty too.
     */
    private Goal prior(double ridge, float[] pilot, double noise) {
        float[] norms = model.norms();
        Measures measures = given.measures();
        double meanNorm = sample.mean(column -> norms[sample.streamlines[column]]);
        double common = sample.mean(column -> norms[sample.streamlines[column]] * pilot[column]) / meanNorm;
        IntToDoubleFunction kinks = i -> measures.kinks()[i] / Math.max(Float.MIN_NORMAL, measures.lengths()[i]);
        double typical = Math.max(
                Kinks.LEAST_TYPICAL / sample.mean(column -> measures.lengths()[sample.streamlines[column]]),
                Shortlist.ranked(sample.streamlines, kinks, sample.streamlines.length / 2));
        double perKink = rule.kinkPenalty * noise * meanNorm / typical;
        long grouped =
                IntStream.of(groups.totals(norms).positive()).asLongStream().sum();
        return rule.goal()
                .penalised(
                        i -> perKink * kinks.applyAsDouble(i)
                                + (groups.of(i) >= 0 ? -ridge * common : rule.ungroupedPenalty * noise * norms[i]),
                        _ -> ridge)
                .withConstant(grouped * ridge * common * common / 2);
    }

    /** Finds where the path has cost as much as the rule allows. It interpolates, so that like scans give like results. */
    private final class PenaltyChoice implements PenaltyPath.Visitor {
        private final Columns columns;
        private final double unpenalised;
        private final float[] weights;
        private double penalty;

        /** As a share of what is allowed. */
        private double cost;

        PenaltyChoice(Columns columns, float[] start) {
            this.columns = columns;
            weights = start.clone();
            unpenalised = DoubleStream.of(columns.sizes(start)).sum();
        }

        @Override
        public void visit(ConnectomeSummary.Step step, Solves.Solved fit) {
            if (cost >= 1 || step.penalty() > rule.mostPenalty || step.edges() == 0) {
                return;
            }
            double before = cost;
            double shrinkage = 1 - DoubleStream.of(columns.sizes(fit.weights())).sum() / unpenalised;
            cost = Math.max(step.loss() / rule.mostLoss, shrinkage / rule.mostShrinkage);
            double share = cost <= 1 ? 1 : (1 - before) / (cost - before);
            penalty += share * (step.penalty() - penalty);
            for (int column = 0; column < weights.length; column++) {
                weights[column] = (float) ((1 - share) * weights[column] + share * fit.weights()[column]);
            }
        }
    }

    private Solves.Solved fitAll(Ranked ranked) {
        var columns = new Columns(groups::of, groups.count(), model.norms(), ranked.columns.noise());
        try (var problem = new Problem(model, Rows.of(model), rule.fitting().kernel(), false, context)) {
            float[] start = sample.widen(ranked.weights);
            if (given.wanted().isPresent()) {
                return given.fitWanted(
                        columns,
                        ranked.path.ranks(),
                        start,
                        (open, from) -> solves.resumable(
                                problem, columns.overGroups(ranked.prior, open).from(from)));
            }
            double[] sizes = sparingFamilies(ranked.columns.sizes(ranked.weights));
            return solves.resumable(
                    problem,
                    columns.withLogPenalty(ranked.prior, ranked.penalty, sizes, rule.sizeOffset)
                            .from(start));
        }
    }

    /** Takes the penalty off the groups of a family that it would leave with none. */
    private double[] sparingFamilies(double[] sizes) {
        double[] spared = sizes.clone();
        given.families().stream()
                .filter(family -> IntStream.of(family).noneMatch(group -> sizes[group] > 0))
                .flatMapToInt(IntStream::of)
                .forEach(group -> spared[group] = Double.POSITIVE_INFINITY);
        return spared;
    }

    /**
     * Whether a few separate bundles explain the scan, as in a phantom. A brain needs several edges for each region. With
     * few regions it needs most of its edges, and with an atlas of a part of it the edges explain little.
     */
    private boolean needsFewGroups(Ranked ranked) {
        int needed = ranked.path.steps.stream()
                .takeWhile(step -> step.loss() <= rule.needlessLoss)
                .toList()
                .getLast()
                .edges();
        IntToDoubleFunction size = column -> ranked.weights[column] * model.norms()[sample.streamlines[column]];
        double inGroups = sample.mean(column -> sample.group(column) < 0 ? 0 : size.applyAsDouble(column));
        return needed <= rule.fewGroups * given.families().size()
                && 2 * needed < groups.count()
                && 2 * inGroups > sample.mean(size);
    }
}
