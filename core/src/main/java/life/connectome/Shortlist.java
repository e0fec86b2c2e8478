package life.connectome;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import life.analysis.EdgeIndex;
import life.fit.RidgeScale;
import life.model.Decomposition;
import life.solve.Goal;

/**
 * The streamlines that are worth a closer look: those that get weight when a kink has a price, and the best of each edge.
 *
 * @param streamlines in ascending order
 * @param weights of each, and likewise the {@code prices}: its linear term
 * @param noise the root mean square residual of a fit with no prices
 * @param ridge the quadratic term of every column
 * @param edgeSizes the signal that each edge has in that fit
 * @param edgeCounts the streamlines of each edge
 */
record Shortlist(
        int[] streamlines,
        float[] weights,
        float[] prices,
        double noise,
        double ridge,
        double[] edgeSizes,
        int[] edgeCounts) {

    private static final double TOLERANCE = 2e-3;

    static Shortlist of(Task task, PruningRule rule, Solves solves) {
        Decomposition model = task.model();
        Routes routes = task.assignment().routes();
        EdgeIndex edges = task.assignment().edges();
        float[] norms = model.norms();
        int[] encoded =
                IntStream.range(0, norms.length).filter(i -> norms[i] > 0).toArray();
        double meanNorm =
                IntStream.of(encoded).mapToDouble(i -> norms[i]).average().orElse(0);
        double ridge = rule.ridge() * RidgeScale.estimated(norms);
        Goal goal = Goal.of(TOLERANCE, rule.fitting().maxIterations());
        try (var problem = task.problem(model)) {
            Solves.Solved plain = solves.solve(problem, goal.penalised(_ -> 0, _ -> ridge));
            task.context().monitor().advance(0.5);
            double noise = task.noise(plain.squares());
            double perKink = rule.kinkPrice()
                    * noise
                    * meanNorm
                    / Math.max(Kinks.LEAST_TYPICAL, ranked(encoded, i -> routes.kinks()[i], encoded.length / 2));
            IntToDoubleFunction price = i -> perKink * routes.kinks()[i];
            float[] w = solves.kept(problem, goal.penalised(price, _ -> ridge).from(plain.weights()))
                    .weights();
            int most = Math.clamp(encoded.length / 5, rule.shortestList(), rule.longestList());
            int[] chosen =
                    choose(encoded, most, i -> w[i] * norms[i], i -> plain.weights()[i] * norms[i], routes, edges);
            float[] weights = new float[chosen.length];
            float[] prices = new float[chosen.length];
            for (int i = 0; i < chosen.length; i++) {
                weights[i] = w[chosen[i]];
                prices[i] = (float) price.applyAsDouble(chosen[i]);
            }
            double[] edgeSizes = new double[edges.edges()];
            IntStream.of(encoded)
                    .filter(i -> edges.groups().of(i) >= 0)
                    .forEach(i -> edgeSizes[edges.groups().of(i)] += plain.weights()[i] * norms[i]);
            return new Shortlist(
                    chosen,
                    weights,
                    prices,
                    noise,
                    ridge,
                    edgeSizes,
                    edges.groups().totals(w).streamlines());
        }
    }

    /** That of a column of the copies. */
    int streamline(int column) {
        return streamlines[column / Copies.EACH];
    }

    /** For the copies, with the ridge and no price. */
    Goal free(Goal goal) {
        return goal.penalised(_ -> 0, _ -> ridge);
    }

    Goal priced(Goal goal) {
        return goal.penalised(column -> prices[column / Copies.EACH], _ -> ridge);
    }

    private static int[] choose(
            int[] encoded,
            int most,
            IntToDoubleFunction size,
            IntToDoubleFunction plainSize,
            Routes routes,
            EdgeIndex edges) {

        double least = encoded.length <= most ? 0 : ranked(encoded, size, encoded.length - 1 - most);
        Comparator<Integer> merit = Comparator.<Integer>comparingDouble(size::applyAsDouble)
                .thenComparingDouble(plainSize::applyAsDouble)
                .thenComparingDouble(i -> -routes.kinks()[i]);
        int[] best = new int[edges.edges()];
        Arrays.fill(best, -1);
        for (int i : encoded) {
            int edge = edges.groups().of(i);
            if (edge >= 0 && (best[edge] < 0 || merit.compare(i, best[edge]) > 0)) {
                best[edge] = i;
            }
        }
        return IntStream.of(encoded)
                .filter(i -> (float) size.applyAsDouble(i) > least
                        || (edges.groups().of(i) >= 0 && best[edges.groups().of(i)] == i))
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
