package life.group;

import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import life.analysis.Groups;
import life.fit.Problem;
import life.fit.RidgeScale;
import life.model.Decomposition;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.MemoryBudget;
import life.solve.Goal;
import life.solve.WorkingSetSolver;
import life.summary.ConnectomeSummary;
import life.tensor.Tensor;

/** Rules 2 and 3: a sample of the streamlines sets the penalties and ranks the groups, and then all are fitted. */
final class DenseFit {
    private static final double PILOT_TOLERANCE = 1e-2;

    /** The path's first losses are small, and a start that is still settling would hide them. */
    private static final double START_TOLERANCE = 1e-3;

    /** In voxels, for a small brain. */
    private static final double LARGEST_CUBE = 4;

    private final DenseRule rule;
    private final GroupProblem given;
    private final Decomposition model;
    private final Groups groups;
    private final Context context;
    private final Solves solves;
    private final IntPredicate inFirstSubset;
    private final StratifiedSample sample;

    private final ScanNoise noise;

    /**
     * What the sample shows.
     *
     * @param prior the penalties on all streamlines, without that on groups
     * @param penalty the κ to fit with, at which the sample has these {@code weights}
     */
    private record Ranked(Goal prior, double l2, Columns columns, PenaltyPath path, double penalty, float[] weights) {}

    DenseFit(DenseRule rule, GroupProblem given, Solves solves) {
        this.rule = rule;
        this.given = given;
        this.solves = solves;
        model = given.model();
        groups = given.groups();
        context = solves.context;
        Measures measures = given.measures();
        // The sample lies in one subset, so that only its tiles are read.
        int first = IntStream.range(0, model.streamlines())
                .filter(i -> model.norms()[i] > 0)
                .map(measures::subsetOf)
                .min()
                .orElse(0);
        inFirstSubset = i -> measures.subsetOf(i) == first;
        sample = new StratifiedSample(
                groups,
                model.norms(),
                inFirstSubset,
                rule.samplesByHash ? i -> measures.hashes()[i] : _ -> 0,
                rule.largestSample);
        noise = ScanNoise.of(model, rule.noisyFrom, context.workers());
    }

    /** As a share of the mean squared norm. It grows with the streamlines in a voxel, so their number does not matter. */
    private double l2(double perStreamline) {
        return perStreamline * model.pairs() / model.voxels().count();
    }

    GroupFit fit(Lifetime lifetime) {
        context.monitor().begin(rule.kind.worded("rank edges"));
        MemoryBudget.collectVectors(model.streamlines());
        Ranked ranked = rank();
        boolean fewGroups = needsFewGroups(ranked);
        if (fewGroups && rule.prunesFewGroups) {
            return new PruningRule().fit(given.forPruning(context, lifetime), solves.checkpoints, context, lifetime);
        }
        context.monitor().begin("solve");
        var subsets = new OrderedSubsets(given, noise, rule.fitting().kernel(), solves);
        Solves.Solved fit = given.measures().subsets() > 1 ? fitAll(ranked, subsets::solve) : fitAtOnce(ranked);
        MemoryBudget.collectVectors(model.streamlines());
        // The heap does not shrink at once, so the solver's share is kept to the end.
        int atOnce = model.streamlines() / given.measures().subsets();
        lifetime.reserve(WorkingSetSolver.memoryNeeded(atOnce), "the solver");
        context.monitor().begin("evaluate");
        float[] weights = fit.weights();

        // The path's errors can be set against the fit's only if both have the same streamlines and ridge.
        double loss = weights.length > rule.largestSample
                        || given.measures().subsets() > 1
                        || (ranked.l2 > l2(rule.ridge) && given.wanted().isEmpty())
                ? ranked.path.lossWith((int) IntStream.of(groups.totals(weights).positive())
                        .filter(count -> count > 0)
                        .count())
                : ranked.path.lossAt(fit.squares());

        return new GroupFit(
                rule.number,
                fewGroups,
                solves.found(model, fit, rule.tolerance, ranked.l2),
                ranked.path,
                _ -> loss,
                rule.supportedFrom,
                sample.streamlines.length,
                0);
    }

    private Ranked rank() {
        try (Lifetime ranking = context.newLifetime()) {
            Tensor tiles = model.tensor().where(shape -> inFirstSubset.test(shape.first()));
            Decomposition few = sample.of(model.withColumns(tiles, model.norms(), model.pairs()), context, ranking);
            try (Problem problem =
                    new Problem(few, noise.rows(few), rule.fitting().kernel(), context)) {
                double zeroSquares =
                        solves.solve(problem, rule.goal().over(_ -> false)).squares();
                double unit = RidgeScale.estimated(model.norms());
                // A strong ridge would shrink the pilot's common weight, and would hold groups that the scan does not
                // need.
                double least = l2(rule.ridge) * unit;
                Solves.Solved pilot = solves.solve(
                        problem,
                        sample.narrow(Goal.of(PILOT_TOLERANCE, rule.goal().maxIterations())
                                .penalised(_ -> 0, _ -> least)));
                var columns = new Columns(sample::group, groups.count(), few.norms(), sigma(few, pilot));
                var path = new PenaltyPath(
                        columns.sizes(pilot.weights()),
                        groups.totals(model.norms()).streamlines(),
                        zeroSquares);
                Goal narrow = sample.narrow(prior(least, pilot.weights(), columns.noise()));
                Solves.Solved start = solves.solve(
                        problem,
                        narrow.until(START_TOLERANCE, narrow.maxIterations()).from(pilot.weights()));
                var choice = new PenaltyChoice(columns, start.weights());
                path.follow(rule, solves, problem, columns, narrow, start, fit -> fit, choice);
                double noiseSquares =
                        columns.noise() * columns.noise() * model.voxels().count();
                // In a scan of noise alone the pilot explains next to nothing.
                double ratio = noiseSquares / Math.max(noiseSquares, zeroSquares - pilot.squares());
                double l2 = l2(Math.max(rule.ridge, rule.ridgePerNoise * ratio));
                return new Ranked(
                        prior(l2 * unit, pilot.weights(), columns.noise()),
                        l2,
                        columns,
                        path,
                        choice.penalty,
                        choice.weights);
            }
        }
    }

    /** The unit of the penalties. It is never below the scan's own noise. */
    private double sigma(Decomposition few, Solves.Solved pilot) {
        if (rule.noiseCube == 0) {
            return given.noise(pilot.squares());
        }
        double cube = Math.min(
                rule.noiseCube, LARGEST_CUBE * Math.cbrt(model.voxels().grid().voxelVolume()));
        double shared = SharedResidual.of(few, pilot.weights(), noise.factors(), cube, context);
        return Math.max(Float.MIN_NORMAL, Math.max(noise.deviation(), rule.noiseScale * shared));
    }

    /**
     * A ridge draws a streamline of a group towards a common weight. Among edges, one in no group is drawn to 0 and has an L1 penalty, so
     * it takes only the signal that no group explains. Kinks have an L1 penalty too.
     */
    private Goal prior(double ridge, float[] pilot, double sigma) {
        float[] norms = model.norms();
        Measures measures = given.measures();
        double meanNorm = sample.mean(column -> norms[sample.streamlines[column]]);
        double common = sample.mean(column -> norms[sample.streamlines[column]] * pilot[column]) / meanNorm;
        IntToDoubleFunction kinks = i -> measures.kinks()[i] / Math.max(Float.MIN_NORMAL, measures.lengths()[i]);
        double typical = Math.max(
                Kinks.LEAST_TYPICAL / sample.mean(column -> measures.lengths()[sample.streamlines[column]]),
                Shortlist.ranked(sample.streamlines, kinks, sample.streamlines.length / 2));
        double perKink = rule.kinkPenalty * sigma * meanNorm / typical;
        IntPredicate isReal = i -> rule.ungroupedAreReal || groups.of(i) >= 0;
        long real = IntStream.range(0, norms.length)
                .filter(i -> norms[i] > 0 && isReal.test(i))
                .count();
        return rule.goal()
                .penalised(
                        i -> perKink * kinks.applyAsDouble(i)
                                + (isReal.test(i) ? -ridge * common : rule.ungroupedPenalty * sigma * norms[i]),
                        _ -> ridge)
                .withConstant(real * ridge * common * common / 2);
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

    private Solves.Solved fitAtOnce(Ranked ranked) {
        try (var problem = new Problem(model, noise.rows(model), rule.fitting().kernel(), false, context)) {
            return fitAll(ranked, goal -> solves.resumable(problem, goal));
        }
    }

    private Solves.Solved fitAll(Ranked ranked, Function<Goal, Solves.Solved> solver) {
        var columns = new Columns(groups::of, groups.count(), model.norms(), ranked.columns.noise());
        float[] start = sample.widen(ranked.weights);
        if (given.wanted().isPresent()) {
            return given.fitWanted(
                    columns,
                    ranked.path.ranks(),
                    start,
                    (open, from) ->
                            solver.apply(columns.overGroups(ranked.prior, open).from(from)));
        }
        double[] sizes = sparingFamilies(ranked.columns.sizes(ranked.weights));
        return solver.apply(columns.withLogPenalty(ranked.prior, ranked.penalty, sizes, rule)
                .from(start));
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
