package life.connectome;

import java.util.List;
import java.util.function.IntPredicate;
import life.error.BadInputException;
import life.fit.Checkpoints;
import life.fit.FittedWeights;
import life.fit.Problem;
import life.fit.Rows;
import life.model.Decomposition;
import life.model.FittedTracks;
import life.model.ModelBuilder;
import life.model.Provenance;
import life.option.Options;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.Monitor;
import life.settings.Connecting;
import life.settings.Fitting;
import life.solve.Solution;
import life.solve.WorkingSetSolver;

/** From a model to a connectome's weights: a shortlist of streamlines, their shifted copies, and the path of the edges. */
public final class PruningFit {

    private static final int MOST_REFITS = 10;

    private final PruningRule rule;
    private final ModelBuilder builder;
    private final Assignment assignment;
    private final Connecting choices;
    private final Fitting fitting;
    private final Solves solves;
    private final Context context;

    public PruningFit(
            PruningRule rule,
            ModelBuilder builder,
            Assignment assignment,
            Connecting choices,
            Checkpoints checkpoints,
            Context context) {
        this.builder = builder;
        this.assignment = assignment;
        this.choices = choices;
        this.context = context;
        this.rule = rule;
        fitting = rule.fitting();
        solves = new Solves(checkpoints);
    }

    /** The weights' model lives for {@code lifetime}. */
    public EdgeWeights find(Decomposition model, Lifetime lifetime) {
        long began = System.nanoTime();
        Monitor monitor = context.monitor();

        monitor.begin("shortlist");
        Shortlist list = Shortlist.of(model, rule, assignment, solves, context);
        // The heap does not shrink at once, so what the later solves will not reuse stays counted.
        long fewer = Math.max(0, model.streamlines() - (long) Copies.EACH * list.streamlines().length);
        lifetime.reserve(WorkingSetSolver.memoryNeeded(fewer), "the solver");
        double shift = rule.shift(model.voxels().grid());
        try (Lifetime working = context.newLifetime()) {
            Decomposition copies = encodeCopies(model, list, shift, working);
            var columns = new Columns(list, assignment.edges(), copies.norms());
            working.reserve(EdgePath.memoryNeeded(columns.count()), "the edges");
            float[] start = new float[columns.count()];
            for (int i = 0; i < list.weights().length; i++) {
                start[Copies.EACH * i] = list.weights()[i];
            }
            monitor.begin("solve");
            float[] priced;
            String kernel;
            long dictionaryBytes;
            try (Problem problem = problem(copies)) {
                priced = solves.solve(
                                problem,
                                columns.free(fitting)
                                        .penalised(columns::price, _ -> list.ridge())
                                        .from(start))
                        .weights();
                kernel = problem.kernel();
                dictionaryBytes = problem.dictionaryBytes();
            }
            monitor.begin("rank edges");
            var path = new EdgePath(columns, rule, solves);
            try (Lifetime ranking = context.newLifetime();
                    Problem problem = problem(copies.keeping(column -> priced[column] > 0, context, ranking))) {
                path.follow(problem, priced, monitor);
            }

            List<Solves.Solved> refits = choices.keepAll() || choices.density().isPresent()
                    ? List.of(refit(copies, columns, priced, path.ranks()))
                    : path.chosen();
            monitor.begin("evaluate");
            float[] shares = mean(refits);
            Solution solution = solution(shares, columns, refits, model.streamlines());
            for (int column = 0; column < shares.length; column++) {
                shares[column] =
                        shares[column] > 0 ? shares[column] / solution.weights()[columns.streamline(column)] : 0;
            }
            if (columns.edgesWith(shares) == 0) {
                monitor.warn(
                        builder.scan().path()
                                + ": its signal supports no edge, so the connectome is empty. Check the gradient table, and that the tractogram belongs to this scan.");
            }
            Decomposition support =
                    copies.combining(columns::streamline, shares, model.streamlines(), context, lifetime);
            var found = new FittedWeights(
                    support,
                    solution,
                    rule.ridge(),
                    kernel,
                    dictionaryBytes,
                    solves.history,
                    (System.nanoTime() - began) * 1e-9,
                    null);
            return new EdgeWeights(found, path, list.streamlines().length, shift);
        }
    }

    private Problem problem(Decomposition model) {
        return new Problem(model, Rows.of(model), fitting.kernel(), context);
    }

    private Decomposition encodeCopies(Decomposition model, Shortlist list, double shift, Lifetime lifetime) {
        if (list.streamlines().length == 0) {
            throw new BadInputException(
                    builder.tracks().paths().getFirst(),
                    "no streamline that joins two regions passes through a voxel that is evaluated. Check "
                            + Options.MASK + ".");
        }
        context.monitor().begin("encode copies");
        try (var copies = new Copies(builder.tracks(), list.streamlines(), shift, model.streamlines())) {
            Decomposition encoded = FittedTracks.encode(model, List.of(copies), context, lifetime);
            for (int part = 0; part < copies.contents().size(); part++) {
                model.provenance()
                        .requireSame(
                                Provenance.tracksRole(part), copies.contents().get(part));
            }
            return model.withColumns(encoded.tensor(), encoded.norms(), encoded.pairs());
        }
    }

    /** Of as many edges as were asked for. One that the refit leaves at zero gives its place to the next. */
    private Solves.Solved refit(Decomposition copies, Columns columns, float[] priced, int[] ranks) {
        context.monitor().begin("refit");
        long wanted = choices.density()
                .map(share -> Math.max(1, Math.round(share * assignment.pairs())))
                .orElse((long) ranks.length);

        double[] sizes = columns.sizes(priced);
        try (Problem problem = problem(copies)) {
            float[] start = priced;
            long offered = wanted;
            for (int attempt = 1; ; attempt++) {
                long limit = offered;
                IntPredicate open = column -> {
                    int edge = columns.edge(column);
                    return edge < 0
                            ? priced[column] > 0
                            : ranks[edge] < limit && (priced[column] > 0 || sizes[edge] == 0);
                };
                Solves.Solved refit =
                        solves.solve(problem, columns.free(fitting).over(open).from(start));
                int kept = columns.edgesWith(refit.weights());
                if (kept >= wanted || offered >= ranks.length || attempt == MOST_REFITS) {
                    if (kept < wanted && !choices.keepAll()) {
                        context.monitor()
                                .warn(Options.DENSITY + " asks for " + wanted + " edges, but only " + kept
                                        + " get a weight, of the " + ranks.length
                                        + " that streamlines make. Give a lower density, or more streamlines.");
                    }
                    return refit;
                }
                offered += wanted - kept;
                start = refit.weights();
            }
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
    private Solution solution(float[] ofCopies, Columns columns, List<Solves.Solved> refits, int streamlines) {
        float[] weights = new float[streamlines];
        double squares = 0;
        for (int column = 0; column < ofCopies.length; column++) {
            weights[columns.streamline(column)] += ofCopies[column];
            squares += (double) ofCopies[column] * ofCopies[column];
        }
        double optimality =
                refits.stream().mapToDouble(Solves.Solved::optimality).max().orElseThrow();
        return new Solution(
                weights,
                optimality < rule.tolerance(),
                optimality,
                columns.list().ridge() * squares / 2,
                solves.iterations,
                solves.passes,
                solves.fastestPassSeconds);
    }
}
