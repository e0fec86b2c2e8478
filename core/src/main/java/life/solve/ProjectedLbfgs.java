package life.solve;

import org.jspecify.annotations.Nullable;

/**
 * Projected L-BFGS on the first elements of its own vectors. The objective is quadratic, so one product with the
 * Hessian gives both the exact line search along a step and the gradient after it.
 */
final class ProjectedLbfgs {
    /** With the history, the floats that it keeps for each column. */
    static final int VECTORS = 9 + 2 * QuasiNewton.PAIRS;

    /** This many iterations without a new best optimality mean that rounding has set a floor. */
    private static final int PATIENCE = 100;

    /** A whole step puts weights exactly on their bound. That is worth more than a line's minimum beyond this share. */
    private static final double WHOLE_STEP_FROM = 0.6;

    final float[] w;
    final float[] gradient;
    final float[] scales;
    final float[] ridges;

    /** The weights that the last {@link #minimise} began with. */
    final float[] start;

    private final float[] free;
    private final float[] guess;
    private final float[] direction;
    private Objective objective;
    private final Blocks blocks;
    private final QuasiNewton history;
    private @Nullable Hessian previous;

    ProjectedLbfgs(int capacity, Objective objective) {
        this.objective = objective;
        blocks = objective.blocks;
        w = new float[capacity];
        gradient = new float[capacity];
        scales = new float[capacity];
        ridges = new float[capacity];
        start = new float[capacity];
        free = new float[capacity];
        guess = new float[capacity];
        direction = new float[capacity];
        history = new QuasiNewton(capacity, blocks);
    }

    /** Starts afresh for another goal on the same columns. */
    void aimAt(Objective other) {
        objective = other;
        previous = null;
    }

    int capacity() {
        return w.length;
    }

    /** Improves {@link #w}, given its gradient and value, until the optimality is below {@code target}. */
    void minimise(Hessian hessian, double value, double target, Runnable afterStep) {
        int n = hessian.size();
        System.arraycopy(w, 0, start, 0, n);
        double floor = -value;
        if (!hessian.equals(previous)) {
            previous = hessian;
            history.forget();
            guessInverse(hessian);
        }
        double best = Double.POSITIVE_INFINITY;
        for (int sinceBest = 0; sinceBest < PATIENCE && objective.mayContinue(); sinceBest++) {
            double slope = propose(n);
            if (!(slope < 0)) {
                return;
            }
            objective.iteration++;
            value += step(hessian, slope);
            double optimality = objective.optimality(n, w, gradient, scales);
            objective.report(value, optimality, n);
            afterStep.run();
            // The true objective is never negative, so a value far below zero shows a rough Hessian misleading.
            if (optimality < target || value < floor) {
                return;
            }
            if (optimality < best) {
                best = optimality;
                sinceBest = 0;
            }
        }
    }

    /**
     * A column's <em>crowding</em> is the sum of its correlations with all columns. Dividing by it would even out the
     * largest eigenvalues over the image, and not dividing the smallest. Its root lies between, and is the quickest.
     */
    private void guessInverse(Hessian hessian) {
        objective.multiply(hessian, ridges, scales, guess);
        blocks.each(hessian.size(), (from, to) -> {
            for (int i = from; i < to; i++) {
                float crowding = Math.max(1, guess[i] * scales[i]);
                guess[i] = scales[i] * scales[i] / (float) Math.sqrt(crowding);
            }
        });
    }

    /** Sets {@link #direction} to a step that keeps the weights feasible, and returns the slope along it. */
    private double propose(int n) {
        blocks.each(n, (from, to) -> {
            for (int i = from; i < to; i++) {
                free[i] = Objective.isFree(w[i], gradient[i]);
            }
        });
        while (true) {
            Blocks.Loop last = history.direction(n, gradient, free, guess, direction);
            Blocks.Loop feasible = (from, to) -> {
                last.run(from, to);
                for (int i = from; i < to; i++) {
                    direction[i] = -Math.min(w[i], direction[i]);
                }
            };
            double slope = blocks.dotAfter(n, feasible, direction, gradient);
            if (slope < 0 || history.isEmpty()) {
                return slope;
            }
            history.forget();
        }
    }

    /** Moves along {@link #direction}, and returns the objective's change. */
    private double step(Hessian hessian, double slope) {
        int n = hessian.size();
        history.advance();
        float[] change = history.change();
        objective.multiply(hessian, ridges, direction, change);
        double curvature = blocks.dot(n, direction, change);
        float length = -slope >= WHOLE_STEP_FROM * curvature ? 1 : (float) (-slope / curvature);
        blocks.each(n, (from, to) -> {
            System.arraycopy(direction, from, history.step(), from, to - from);
            Blocks.addScaled(length, direction, w, from, to);
            Blocks.addScaled(length, change, gradient, from, to);
        });
        return length * (slope + length * curvature / 2);
    }
}
