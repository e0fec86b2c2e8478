package life.connectome;

import java.util.HashSet;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import life.analysis.EdgeIndex;
import life.fit.Problem;
import life.fit.RidgeScale;
import life.fit.Rows;
import life.model.Decomposition;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.Monitor;
import life.solve.Goal;
import life.solve.Solution;

/** Rule 2: a sample of the streamlines sets the prices and ranks the edges, and then all are fitted. */
final class DenseFit {
    private static final double PILOT_TOLERANCE = 1e-2;

    /** Past this penalty the ranking takes longer steps. */
    private static final double STRONG_PENALTY = 1600;

    /** A penalty on edges, with the sample's weights at it. */
    private record Penalised(double penalty, float[] weights) {
        /** A point on the way to another, so that the result does not jump between two similar scans. */
        Penalised towards(Penalised other, double share) {
            float[] mixed = new float[weights.length];
            for (int column = 0; column < mixed.length; column++) {
                mixed[column] = (float) ((1 - share) * weights[column] + share * other.weights[column]);
            }
            return new Penalised(penalty + share * (other.penalty - penalty), mixed);
        }
    }

    private final DenseRule rule;
    private final Task task;
    private final Decomposition model;
    private final EdgeIndex edges;
    private final Context context;
    private final Solves solves;
    private final Sample sample;

    /** As a share of the mean squared norm. It grows with the streamlines in a voxel, so their number does not matter. */
    private final double l2;

    DenseFit(DenseRule rule, Task task) {
        this.rule = rule;
        this.task = task;
        model = task.model();
        edges = task.assignment().edges();
        context = task.context();
        solves = new Solves(task.checkpoints());
        sample = new Sample(edges, model.norms(), rule.largestSample());
        l2 = rule.ridge() * model.pairs() / model.voxels().count();
    }

    EdgeWeights find() {
        if (IntStream.range(0, sample.streamlines.length).allMatch(column -> sample.edge(column) < 0)) {
            throw task.nothingToFit();
        }
        Monitor monitor = context.monitor();
        monitor.begin("rank edges");
        Goal prior;
        Columns sampled;
        EdgePath path;
        Penalised chosen;
        try (Lifetime ranking = context.newLifetime()) {
            Decomposition few = sample.of(model, context, ranking);
            try (Problem problem = task.problem(few)) {
                double zeroSquares =
                        solves.solve(problem, rule.goal().over(_ -> false)).squares();
                double ridge = l2 * RidgeScale.estimated(model.norms());
                Solves.Solved pilot = solves.solve(
                        problem,
                        sample.narrow(Goal.of(PILOT_TOLERANCE, rule.goal().maxIterations())
                                .penalised(_ -> 0, _ -> ridge)));
                sampled = new Columns(sample::edge, edges.edges(), few.norms(), task.noise(pilot.squares()));
                prior = prior(ridge, pilot.weights(), sampled.noise());
                path = new EdgePath(
                        sampled.sizes(pilot.weights()),
                        edges.groups().totals(model.norms()).streamlines(),
                        zeroSquares);
                chosen = follow(problem, sampled, path, sample.narrow(prior), pilot.weights());
            }
        }
        if (isSparse(path, sampled, chosen.weights)) {
            return PruningRule.DEFAULT.find(task.choices().keepUnassigned() ? task : task.withoutUnassigned());
        }

        monitor.begin("solve");
        var columns = new Columns(edges.groups()::of, edges.edges(), model.norms(), sampled.noise());
        Solves.Solved fit;
        try (var problem = new Problem(model, Rows.of(model), rule.fitting().kernel(), false, context)) {
            float[] start = sample.widen(chosen.weights);
            fit = task.userChoosesEdges()
                    ? task.fitChosenEdges(
                            columns,
                            path.ranks(),
                            start,
                            (open, from) -> solves.resumable(
                                    problem, columns.overEdges(prior, open).from(from)))
                    : solves.resumable(
                            problem,
                            columns.pricingEdges(
                                            prior,
                                            chosen.penalty,
                                            sparingRegions(sampled.sizes(chosen.weights)),
                                            rule.sizeOffset())
                                    .from(start));
        }

        monitor.begin("evaluate");
        float[] weights = fit.weights();
        task.warnIfEmpty(columns.edgesWith(weights));
        Decomposition support = model.keeping(i -> weights[i] > 0, context, task.lifetime());
        Solution solution = solves.solution(weights, fit.optimality(), rule.tolerance(), fit.penalty());
        return new EdgeWeights(
                solves.found(support, solution, l2),
                path,
                weights.length > rule.largestSample(),
                rule.supportedFrom(),
                sample.streamlines.length,
                0);
    }

    /**
     * Draws a streamline that joins two regions towards a common weight. One that does not is drawn to 0 and has a
     * price, so it takes only the signal that no edge explains. Kinks have a price too.
     */
    private Goal prior(double ridge, float[] pilot, double noise) {
        float[] norms = model.norms();
        Routes routes = task.assignment().routes();
        double meanNorm = sample.mean(column -> norms[sample.streamlines[column]]);
        double common = sample.mean(column -> norms[sample.streamlines[column]] * pilot[column]) / meanNorm;
        IntToDoubleFunction kinks = i -> routes.kinks()[i] / Math.max(Float.MIN_NORMAL, routes.lengths()[i]);
        double typical = Math.max(
                Kinks.LEAST_TYPICAL / sample.mean(column -> routes.lengths()[sample.streamlines[column]]),
                Shortlist.ranked(sample.streamlines, kinks, sample.streamlines.length / 2));
        double perKink = rule.kinkPrice() * noise * meanNorm / typical;
        long joining = IntStream.of(edges.groups().totals(norms).positive())
                .asLongStream()
                .sum();
        return rule.goal()
                .penalised(
                        i -> perKink * kinks.applyAsDouble(i)
                                + (edges.groups().of(i) >= 0 ? -ridge * common : rule.loosePrice() * noise * norms[i]),
                        _ -> ridge)
                .withConstant(joining * ridge * common * common / 2);
    }

    /** Takes the penalty off the edges of a region that it would leave with none. */
    private double[] sparingRegions(double[] sizes) {
        Set<Integer> joined = new HashSet<>();
        for (int edge = 0; edge < sizes.length; edge++) {
            if (sizes[edge] > 0) {
                joined.add(edges.lowerNode(edge));
                joined.add(edges.higherNode(edge));
            }
        }
        return IntStream.range(0, sizes.length)
                .mapToDouble(edge -> joined.contains(edges.lowerNode(edge)) && joined.contains(edges.higherNode(edge))
                        ? sizes[edge]
                        : Double.POSITIVE_INFINITY)
                .toArray();
    }

    /** Raises the penalty until no edge is left, and gives the point at which it stops being gentle. */
    private Penalised follow(Problem problem, Columns columns, EdgePath path, Goal prior, float[] start) {
        Solves.Solved fit = solves.solve(problem, prior.from(start));
        path.add(0, columns.sizes(fit.weights()), fit.squares());
        var chosen = new Penalised(0, fit.weights());
        double unpenalised = DoubleStream.of(columns.sizes(fit.weights())).sum();
        // The cost so far, as a share of what is gentle.
        double strain = 0;
        Goal brief = prior.until(rule.tolerance() / 100, rule.iterationsARound());
        for (double penalty = rule.firstPenalty(); !path.hasEnded(); penalty *= penalty < STRONG_PENALTY ? 2 : 4) {
            // Among the supported edges only the order matters, and one round gives that.
            for (int round = 0; round < (penalty > rule.supportedFrom() ? 1 : rule.rounds()); round++) {
                Goal tangent = columns.pricingEdges(brief, penalty, columns.sizes(fit.weights()), rule.sizeOffset());
                fit = solves.solve(
                        problem, columns.overEdges(tangent, path::holds).from(fit.weights()));
            }
            double[] sizes = columns.sizes(fit.weights());
            path.add(penalty, sizes, fit.squares());
            if (strain < 1 && penalty <= rule.mostPenalty() && !path.hasEnded()) {
                double before = strain;
                strain = Math.max(
                        path.steps.getLast().loss() / rule.gentleLoss(),
                        (1 - DoubleStream.of(sizes).sum() / unpenalised) / rule.gentleShrinkage());
                chosen = chosen.towards(
                        new Penalised(penalty, fit.weights()), strain <= 1 ? 1 : (1 - before) / (strain - before));
            }
            context.monitor().advance(path.progress());
        }
        return chosen;
    }

    /**
     * Whether a few separate bundles explain the scan, as in a phantom. A brain needs several edges for each region. With
     * few regions it needs most of its edges, and with an atlas of a part of it the edges explain little.
     */
    private boolean isSparse(EdgePath path, Columns columns, float[] weights) {
        int needed = path.steps.stream()
                .takeWhile(step -> step.loss() <= rule.affordableLoss())
                .toList()
                .getLast()
                .edges();
        float[] norms = model.norms();
        IntToDoubleFunction size = column -> weights[column] * norms[sample.streamlines[column]];
        double inEdges = sample.mean(column -> columns.edge(column) < 0 ? 0 : size.applyAsDouble(column));

        return needed <= rule.sparseEdges() * edges.regionsJoined()
                && 2 * needed < edges.edges()
                && 2 * inEdges > sample.mean(size);
    }
}
