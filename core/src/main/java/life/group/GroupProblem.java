package life.group;

import java.util.List;
import java.util.OptionalLong;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import life.analysis.Groups;
import life.model.Decomposition;
import life.model.OpenTracks;
import life.runtime.Context;
import life.runtime.Lifetime;

/**
 * What a {@link Rule} works on.
 *
 * @param tracks those of the model, which rule 1 reads again
 * @param families sets of groups of which at least one should keep weight, such as the edges of each region
 * @param wanted how many groups to keep, unless the rule is to choose
 * @param prunesUngrouped whether rule 1 leaves out the streamlines that are in no group
 */
public record GroupProblem(
        Decomposition model,
        OpenTracks tracks,
        Measures measures,
        Groups groups,
        List<int[]> families,
        OptionalLong wanted,
        boolean prunesUngrouped) {
    private static final int MOST_REFITS = 10;

    /** For rule 1, where another rule hands over to it. */
    GroupProblem forPruning(Context context, Lifetime lifetime) {
        Decomposition fitted = prunesUngrouped ? model.keeping(i -> groups.of(i) >= 0, context, lifetime) : model;
        return new GroupProblem(fitted, tracks, measures, groups, families, wanted, prunesUngrouped);
    }

    /** The root mean square residual at this sum of squares. */
    double noise(double squares) {
        return Math.sqrt(Math.max(Float.MIN_NORMAL, squares)
                / model.voxels().count()
                / model.directions().count());
    }

    /**
     * Fits the {@link #wanted} number of groups, by their ranks. One that is left at zero gives its place to the next.
     *
     * @param fit solves over some groups, from some weights
     */
    Solves.Solved fitWanted(
            Columns columns, int[] ranks, float[] first, BiFunction<IntPredicate, float[], Solves.Solved> fit) {
        float[] start = first;
        long offered = wanted.orElseThrow();
        for (int attempt = 1; ; attempt++) {
            long limit = offered;
            Solves.Solved refit = fit.apply(group -> ranks[group] < limit, start);
            long missing = wanted.orElseThrow() - columns.groupsWith(refit.weights());
            if (missing <= 0 || offered >= ranks.length || attempt == MOST_REFITS) {
                return refit;
            }
            offered += missing;
            start = refit.weights();
        }
    }
}
