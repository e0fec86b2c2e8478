package life.connectome;

import java.util.List;
import java.util.function.IntPredicate;
import life.analysis.EdgeIndex;
import life.fit.Problem;
import life.model.Decomposition;
import life.model.FittedTracks;
import life.model.Provenance;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.Monitor;
import life.solve.Solution;
import life.solve.WorkingSetSolver;

/** Rule 1: a shortlist of streamlines, their shifted copies, and the removal of edges. */
final class PruningFit {
    private final PruningRule rule;
    private final Task task;
    private final Decomposition model;
    private final Context context;
    private final Solves solves;

    PruningFit(PruningRule rule, Task task) {
        this.rule = rule;
        this.task = task;
        model = task.model();
        context = task.context();
        solves = new Solves(task.checkpoints());
    }

    EdgeWeights find() {
        Monitor monitor = context.monitor();
        monitor.begin("shortlist");
        Shortlist list = Shortlist.of(task, rule, solves);
        // The heap does not shrink at once, so what the later solves will not reuse stays counted.
        long fewer = Math.max(0, model.streamlines() - (long) Copies.EACH * list.streamlines().length);
        task.lifetime().reserve(WorkingSetSolver.memoryNeeded(fewer), "the solver");

        double shift = rule.shift(model.voxels().grid());
        try (Lifetime working = context.newLifetime()) {
            Decomposition copies = encodeCopies(list, shift, working);
            EdgeIndex edges = task.assignment().edges();
            var columns = new Columns(
                    column -> edges.groups().of(list.streamline(column)), edges.edges(), copies.norms(), list.noise());
            working.reserve(Refits.memoryNeeded(columns.count()), "the edges");
            float[] start = new float[columns.count()];
            for (int i = 0; i < list.weights().length; i++) {
                start[Copies.EACH * i] = list.weights()[i];
            }

            monitor.begin("solve");
            float[] priced;
            try (Problem problem = task.problem(copies)) {
                priced = solves.kept(problem, list.priced(rule.goal()).from(start))
                        .weights();
            }

            monitor.begin("rank edges");
            EdgePath path;
            List<Solves.Solved> refits;
            try (Lifetime ranking = context.newLifetime();
                    Problem problem = task.problem(copies.keeping(column -> priced[column] > 0, context, ranking))) {
                var steps = new Refits(problem, list, columns, rule, solves);
                refits = steps.follow(priced, monitor);
                path = steps.path;
            }
            if (task.userChoosesEdges()) {
                refits = List.of(refit(copies, list, columns, priced, path.ranks()));
            }

            monitor.begin("evaluate");
            float[] shares = mean(refits);
            Solution solution = solution(shares, list, refits);
            for (int column = 0; column < shares.length; column++) {
                shares[column] = shares[column] > 0 ? shares[column] / solution.weights()[list.streamline(column)] : 0;
            }
            task.warnIfEmpty(columns.edgesWith(shares));
            Decomposition support =
                    copies.combining(list::streamline, shares, model.streamlines(), context, task.lifetime());
            return new EdgeWeights(
                    solves.found(support, solution, rule.ridge()), path, false, 0, list.streamlines().length, shift);
        }
    }

    private Decomposition encodeCopies(Shortlist list, double shift, Lifetime lifetime) {
        if (list.streamlines().length == 0) {
            throw task.nothingToFit();
        }
        context.monitor().begin("encode copies");
        try (var copies = new Copies(task.builder().tracks(), list.streamlines(), shift, model.streamlines())) {
            Decomposition encoded = FittedTracks.encode(model, List.of(copies), context, lifetime);
            for (int part = 0; part < copies.contents().size(); part++) {
                model.provenance()
                        .requireSame(
                                Provenance.tracksRole(part), copies.contents().get(part));
            }
            return model.withColumns(encoded.tensor(), encoded.norms(), encoded.pairs());
        }
    }

    private Solves.Solved refit(Decomposition copies, Shortlist list, Columns columns, float[] priced, int[] ranks) {
        context.monitor().begin("refit");
        double[] sizes = columns.sizes(priced);
        try (Problem problem = task.problem(copies)) {
            return task.fitChosenEdges(columns, ranks, priced, (chosen, start) -> {
                IntPredicate open = column -> {
                    int edge = columns.edge(column);
                    return edge < 0
                            ? priced[column] > 0
                            : chosen.test(edge) && (priced[column] > 0 || sizes[edge] == 0);
                };
                return solves.solve(problem, list.free(rule.goal()).over(open).from(start));
            });
        }
    }

    private static float[] mean(List<Solves.Solved> refits) {
        float[] mean = new float[refits.getFirst().weights().length];
        for (Solves.Solved refit : refits) {
            for (int column = 0; column < mean.length; column++) {
                mean[column] += refit.weights()[column] / refits.size();
            }
        }
        return mean;
    }

    /** A streamline's weight is the sum of its copies'. */
    private Solution solution(float[] ofCopies, Shortlist list, List<Solves.Solved> refits) {
        float[] weights = new float[model.streamlines()];
        double squares = 0;
        for (int column = 0; column < ofCopies.length; column++) {
            weights[list.streamline(column)] += ofCopies[column];
            squares += (double) ofCopies[column] * ofCopies[column];
        }
        double optimality =
                refits.stream().mapToDouble(Solves.Solved::optimality).max().orElseThrow();
        return solves.solution(weights, optimality, rule.tolerance(), list.ridge() * squares / 2);
    }
}
