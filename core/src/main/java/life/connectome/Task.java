package life.connectome;

import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import life.error.BadInputException;
import life.fit.Checkpoints;
import life.fit.Problem;
import life.fit.Rows;
import life.model.Decomposition;
import life.model.ModelBuilder;
import life.option.Options;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Connecting;
import life.settings.Fitting;

/** What a rule works on. The model of the weights that it finds lives for {@code lifetime}. */
public record Task(
        Decomposition model,
        ModelBuilder builder,
        Assignment assignment,
        Connecting choices,
        Checkpoints checkpoints,
        Context context,
        Lifetime lifetime) {
    private static final int MOST_REFITS = 10;

    Task withoutUnassigned() {
        Decomposition joining = model.keeping(i -> assignment.edges().groups().of(i) >= 0, context, lifetime);
        return new Task(joining, builder, assignment, choices, checkpoints, context, lifetime);
    }

    Problem problem(Decomposition columns) {
        return new Problem(columns, Rows.of(columns), Fitting.defaults().kernel(), context);
    }

    /** The root mean square residual at this sum of squares. */
    double noise(double squares) {
        return Math.sqrt(Math.max(Float.MIN_NORMAL, squares)
                / model.voxels().count()
                / model.directions().count());
    }

    BadInputException nothingToFit() {
        return new BadInputException(
                builder.tracks().paths().getFirst(),
                "no streamline that joins two regions passes through a voxel that is evaluated. Check " + Options.MASK
                        + ".");
    }

    void warnIfEmpty(int edges) {
        if (edges == 0) {
            context.monitor()
                    .warn(
                            builder.scan().path()
                                    + ": its signal supports no edge, so the connectome is empty. Check the gradient table, and that the tractogram belongs to this scan.");
        }
    }

    boolean userChoosesEdges() {
        return choices.keepAll() || choices.density().isPresent();
    }

    /**
     * Fits as many edges as the user asked for. One that is left at zero gives its place to the next.
     *
     * @param fit solves over some edges, from some weights
     */
    Solves.Solved fitChosenEdges(
            Columns columns, int[] ranks, float[] first, BiFunction<IntPredicate, float[], Solves.Solved> fit) {
        long wanted = choices.density()
                .map(share -> Math.max(1, Math.round(share * assignment.pairs())))
                .orElse((long) ranks.length);
        float[] start = first;
        long offered = wanted;
        for (int attempt = 1; ; attempt++) {
            long limit = offered;
            Solves.Solved refit = fit.apply(edge -> ranks[edge] < limit, start);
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
