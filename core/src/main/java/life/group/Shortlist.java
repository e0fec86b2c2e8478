package life.group;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import life.analysis.Groups;
import life.fit.RidgeScale;
import life.model.Decomposition;
import life.solve.Goal;

/**
 * The streamlines that are worth a closer look: those that get weight when kinks have an L1 penalty, and the best of each group.
 *
 * @param streamlines in ascending order
 * @param weights of each, and likewise the {@code penalties}: its linear term
 * @param noise the root mean square residual of a fit with no L1 penalty
 * @param ridge the quadratic term of every column
 * @param groupSizes the signal that each group has in that fit
 */
record Shortlist(
        int[] streamlines, float[] weights, float[] penalties, double noise, double ridge, double[] groupSizes) {

    private static final double TOLERANCE = 2e-3;

    static Shortlist of(GroupProblem given, PruningRule rule, Solves solves) {
        Decomposition model = given.model();
        Measures measures = given.measures();
        Groups groups = given.groups();
        float[] norms = model.norms();
        int[] encoded =
                IntStream.range(0, norms.length).filter(i -> norms[i] > 0).toArray();
        double meanNorm =
                IntStream.of(encoded).mapToDouble(i -> norms[i]).average().orElse(0);
        double ridge = rule.ridge * RidgeScale.estimated(norms);
        Goal goal = Goal.of(TOLERANCE, rule.fitting().maxIterations());
        try (var problem = solves.problem(model)) {
            Solves.Solved plain = solves.solve(problem, goal.penalised(_ -> 0, _ -> ridge));
            solves.context.monitor().advance(0.5);
            double noise = given.noise(plain.squares());
            double perKink = rule.kinkPenalty
                    * noise
                    * meanNorm
                    / Math.max(Kinks.LEAST_TYPICAL, ranked(encoded, i -> measures.kinks()[i], encoded.length / 2));
            IntToDoubleFunction penalty = i -> perKink * measures.kinks()[i];
            float[] w = solves.kept(problem, goal.penalised(penalty, _ -> ridge).from(plain.weights()))
                    .weights();
            int most = Math.clamp(encoded.length / 5, rule.shortestList, rule.longestList);
            int[] chosen =
                    choose(encoded, most, i -> w[i] * norms[i], i -> plain.weights()[i] * norms[i], measures, groups);
            float[] weights = new float[chosen.length];
            float[] penalties = new float[chosen.length];
            for (int i = 0; i < chosen.length; i++) {
                weights[i] = w[chosen[i]];
                penalties[i] = (float) penalty.applyAsDouble(chosen[i]);
            }
            double[] groupSizes = new double[groups.count()];
            IntStream.of(encoded)
                    .filter(i -> groups.of(i) >= 0)
                    .forEach(i -> groupSizes[groups.of(i)] += plain.weights()[i] * norms[i]);
            return new Shortlist(chosen, weights, penalties, noise, ridge, groupSizes);
        }
    }

    /** That of a column of the copies. */
    int streamline(int column) {
        return streamlines[column / Copies.EACH];
    }

    /** For the copies, with the ridge and no L1 penalty. */
    Goal ridgeOnly(Goal goal) {
        return goal.penalised(_ -> 0, _ -> ridge);
    }

    Goal penalised(Goal goal) {
        return goal.penalised(column -> penalties[column / Copies.EACH], _ -> ridge);
    }

    private static int[] choose(
            int[] encoded,
            int most,
            IntToDoubleFunction size,
            IntToDoubleFunction plainSize,
            Measures measures,
            Groups groups) {

        double least = encoded.length <= most ? 0 : ranked(encoded, size, encoded.length - 1 - most);
        Comparator<Integer> merit = Comparator.<Integer>comparingDouble(size::applyAsDouble)
                .thenComparingDouble(plainSize::applyAsDouble)
                .thenComparingDouble(i -> -measures.kinks()[i]);
        int[] best = new int[groups.count()];
        Arrays.fill(best, -1);
        for (int i : encoded) {
            int group = groups.of(i);
            if (group >= 0 && (best[group] < 0 || merit.compare(i, best[group]) > 0)) {
                best[group] = i;
            }
        }
        return IntStream.of(encoded)
                .filter(i -> (float) size.applyAsDouble(i) > least || (groups.of(i) >= 0 && best[groups.of(i)] == i))
                .toArray();
    }

    /** The value with this rank among those of some streamlines, from the least. */
    static float ranked(int[] streamlines, IntToDoubleFunction value, int rank) {
        float[] sorted = new float[streamlines.length];
        for (int i = 0; i < sorted.length; i++) {
            sorted[i] = (float) value.applyAsDouble(streamlines[i]);
        }
        Arrays.sort(sorted);
        return sorted.length == 0 ? 0 : sorted[rank];
    }
}
