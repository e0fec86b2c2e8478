package life.solve;

import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What is minimised, and when to stop: ½‖Mw − y‖² + Σ (linear · w + ½ quadratic · w²) over w ≥ 0.
 *
 * @param columns those that may have a positive weight
 * @param linear each column's term
 * @param quadratic likewise, at least 0
 * @param constant added to the objective, which must never be negative
 * @param start the weights to begin with, which are left unchanged; null for zeros
 */
public record Goal(
        IntPredicate columns,
        IntToDoubleFunction linear,
        IntToDoubleFunction quadratic,
        double constant,
        float @Nullable [] start,
        double tolerance,
        int maxIterations) {
    /** Over all columns, from zero, with no penalty. */
    public static Goal of(double tolerance, int maxIterations) {
        return new Goal(_ -> true, _ -> 0, _ -> 0, 0, null, tolerance, maxIterations);
    }

    public Goal until(double optimality, int iterations) {
        return new Goal(columns, linear, quadratic, constant, start, optimality, iterations);
    }

    public Goal over(IntPredicate some) {
        return new Goal(some, linear, quadratic, constant, start, tolerance, maxIterations);
    }

    public Goal penalised(IntToDoubleFunction byWeight, IntToDoubleFunction bySquare) {
        return new Goal(columns, byWeight, bySquare, constant, start, tolerance, maxIterations);
    }

    public Goal withConstant(double offset) {
        return new Goal(columns, linear, quadratic, offset, start, tolerance, maxIterations);
    }

    /** What the objective has beside the residual. */
    public double penalty(float[] weights) {
        return constant
                + IntStream.range(0, weights.length)
                        .filter(i -> weights[i] > 0)
                        .mapToDouble(i ->
                                weights[i] * (linear.applyAsDouble(i) + quadratic.applyAsDouble(i) * weights[i] / 2))
                        .sum();
    }

    public Goal from(float @Nullable [] weights) {
        return new Goal(columns, linear, quadratic, constant, weights, tolerance, maxIterations);
    }
}
