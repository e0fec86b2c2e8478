package life.group;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import life.analysis.Groups;
import life.fit.FittedWeights;
import life.fit.Problem;
import life.model.Decomposition;
import life.model.FittedTracks;
import life.model.Provenance;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.Monitor;
import life.solve.Goal;
import life.solve.WorkingSetSolver;

/** Rule 1: a shortlist of streamlines, their shifted copies, and the removal of groups. */
final class PruningFit {
    /** The vectors of weights that the path holds at one time. */
    private static final long VECTORS = 14;

    private final PruningRule rule;
    private final GroupProblem given;
    private final Decomposition model;
    private final Context context;
    private final Solves solves;

    PruningFit(PruningRule rule, GroupProblem given, Solves solves) {
        this.rule = rule;
        this.given = given;
        this.solves = solves;
        model = given.model();
        context = solves.context;
    }

    GroupFit fit(Lifetime lifetime) {
        Monitor monitor = context.monitor();
        monitor.begin("shortlist");
        Shortlist list = Shortlist.of(given, rule, solves);
        // The heap does not shrink at once, so what the later solves will not reuse stays counted.
        long fewer = Math.max(0, model.streamlines() - (long) Copies.EACH * list.streamlines().length);
        lifetime.reserve(WorkingSetSolver.memoryNeeded(fewer), "the solver");
        double shift = rule.shift(model.voxels().grid());
        try (Lifetime working = context.newLifetime()) {
            Decomposition copies = encodeCopies(list, shift, working);
            Groups groups = given.groups();
            var columns = new Columns(
                    column -> groups.of(list.streamline(column)), groups.count(), copies.norms(), list.noise());
            working.reserve(VECTORS * Float.BYTES * copies.streamlines(), "the edges");
            float[] start = new float[copies.streamlines()];
            for (int i = 0; i < list.weights().length; i++) {
                start[Copies.EACH * i] = list.weights()[i];
            }
            monitor.begin("solve");
            Solves.Solved first;
            try (Problem problem = solves.problem(copies)) {
                first = solves.kept(problem, list.penalised(rule.goal()).from(start));
            }
            monitor.begin("rank edges");
            Goal ridgeOnly = list.ridgeOnly(rule.goal());
            PenaltyPath path;
            List<Solves.Solved> averaged;
            try (Lifetime ranking = context.newLifetime();
                    Problem problem =
                            solves.problem(copies.keeping(column -> first.weights()[column] > 0, context, ranking))) {
                BiFunction<IntPredicate, float[], Solves.Solved> debias = (open, weights) -> solves.solve(
                        problem,
                        ridgeOnly
                                .over(columns.overGroups(ridgeOnly, open)
                                        .columns()
                                        .and(column -> weights[column] > 0))
                                .from(weights));
                path = new PenaltyPath(
                        list.groupSizes(),
                        groups.totals(model.norms()).streamlines(),
                        solves.solve(problem, ridgeOnly.over(_ -> false)).squares());
                var choice = new PruningChoice(rule, path, debias);
                path.follow(
                        rule,
                        solves,
                        problem,
                        columns,
                        list.penalised(rule.goal()),
                        first,
                        fit -> debias.apply(_ -> true, fit.weights()),
                        choice);
                averaged = choice.averaged;
            }
            if (given.wanted().isPresent()) {
                averaged = List.of(fitWanted(copies, ridgeOnly, columns, first.weights(), path.ranks()));
            }
            monitor.begin("evaluate");
            return new GroupFit(
                    1,
                    false,
                    mean(averaged, copies, list, lifetime),
                    path,
                    path::lossAt,
                    0,
                    list.streamlines().length,
                    shift);
        }
    }

    private Decomposition encodeCopies(Shortlist list, double shift, Lifetime lifetime) {
        context.monitor().begin("encode copies");
        try (var copies = new Copies(given.tracks(), list.streamlines(), shift, model.streamlines())) {
            Decomposition encoded = FittedTracks.encode(model, List.of(copies), context, lifetime);
            for (int part = 0; part < copies.contents().size(); part++) {
                model.provenance()
                        .requireSame(
                                Provenance.tracksRole(part), copies.contents().get(part));
            }
            return model.withColumns(encoded.tensor(), encoded.norms(), encoded.pairs());
        }
    }

    /** A group keeps its columns that had weight at {@code first}, or all of them if none had. */
    private Solves.Solved fitWanted(Decomposition copies, Goal goal, Columns columns, float[] first, int[] ranks) {
        context.monitor().begin("refit");
        double[] sizes = columns.sizes(first);
        try (Problem problem = solves.problem(copies)) {
            return given.fitWanted(columns, ranks, first, (chosen, start) -> {
                IntPredicate open = column -> {
                    int group = columns.group(column);
                    return group < 0
                            ? first[column] > 0
                            : chosen.test(group) && (first[column] > 0 || sizes[group] == 0);
                };
                return solves.solve(problem, goal.over(open).from(start));
            });
        }
    }

    /** A streamline's weight is the sum of its copies', and its column is their mean by those weights. */
    private FittedWeights mean(List<Solves.Solved> fits, Decomposition copies, Shortlist list, Lifetime lifetime) {
        float[] ofCopies = new float[copies.streamlines()];
        float[] weights = new float[model.streamlines()];
        double squares = 0;
        for (int column = 0; column < ofCopies.length; column++) {
            for (Solves.Solved fit : fits) {
                ofCopies[column] += fit.weights()[column] / fits.size();
            }
            weights[list.streamline(column)] += ofCopies[column];
            squares += (double) ofCopies[column] * ofCopies[column];
        }
        for (int column = 0; column < ofCopies.length; column++) {
            ofCopies[column] = ofCopies[column] > 0 ? ofCopies[column] / weights[list.streamline(column)] : 0;
        }
        double optimality =
                fits.stream().mapToDouble(Solves.Solved::optimality).max().orElseThrow();
        return solves.found(
                copies.combining(list::streamline, ofCopies, weights.length, context, lifetime),
                new Solves.Solved(weights, Double.NaN, list.ridge() * squares / 2, optimality, null),
                rule.tolerance,
                rule.ridge);
    }
}
