package life.group;

import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import life.solve.Goal;

/**
 * The columns of a model, in groups.
 *
 * @param groupOf negative for a column that is in none
 * @param noise the unit σ of the penalties
 */
record Columns(IntUnaryOperator groupOf, int groups, float[] norms, double noise) {

    int group(int column) {
        return groupOf.applyAsInt(column);
    }

    /** For each group, Σ norm · weight / σ over its columns. */
    double[] sizes(float[] weights) {
        double[] sizes = new double[groups];
        for (int column = 0; column < weights.length; column++) {
            if (weights[column] > 0 && group(column) >= 0) {
                sizes[group(column)] += norms[column] / noise * weights[column];
            }
        }
        return sizes;
    }

    int groupsWith(float[] weights) {
        return (int) DoubleStream.of(sizes(weights)).filter(size -> size > 0).count();
    }

    /** Leaves out the columns of all other groups. */
    Goal overGroups(Goal goal, IntPredicate open) {
        return goal.over(column -> group(column) < 0 || open.test(group(column)));
    }

    /** Adds the tangent of the penalty on groups at these sizes, which is a weighted L1 penalty. */
    Goal withLogPenalty(Goal goal, double penalty, double[] sizes, Rule rule) {
        double scale = rule.penaltyUnit * penalty * noise;
        return goal.penalised(
                column -> goal.linear().applyAsDouble(column)
                        + (group(column) < 0 ? 0 : scale * norms[column] / (sizes[group(column)] + rule.sizeOffset)),
                goal.quadratic());
    }
}
