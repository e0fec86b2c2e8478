package life.connectome;

import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import life.solve.Goal;

/**
 * The columns of a model, grouped into edges.
 *
 * @param edgeOf negative for a column that joins no two regions
 * @param noise the root mean square residual of a fit with no prices
 */
record Columns(IntUnaryOperator edgeOf, int edges, float[] norms, double noise) {
    int count() {
        return norms.length;
    }

    int edge(int column) {
        return edgeOf.applyAsInt(column);
    }

    /** Each edge's columns' norms, weighted and summed, in units of the noise. */
    double[] sizes(float[] weights) {
        double[] sizes = new double[edges];
        for (int column = 0; column < weights.length; column++) {
            if (weights[column] > 0 && edge(column) >= 0) {
                sizes[edge(column)] += norms[column] / noise * weights[column];
            }
        }
        return sizes;
    }

    int edgesWith(float[] weights) {
        return (int) DoubleStream.of(sizes(weights)).filter(size -> size > 0).count();
    }

    /** Leaves out the columns of all other edges. */
    Goal overEdges(Goal goal, IntPredicate open) {
        return goal.over(column -> edge(column) < 0 || open.test(edge(column)));
    }

    /** Adds the tangent, at these sizes, of penalty · noise² · Σ log(size + offset). */
    Goal pricingEdges(Goal goal, double penalty, double[] sizes, double offset) {
        double scale = penalty * noise;
        return goal.penalised(
                column -> goal.linear().applyAsDouble(column)
                        + (edge(column) < 0 ? 0 : scale * norms[column] / (sizes[edge(column)] + offset)),
                goal.quadratic());
    }
}
