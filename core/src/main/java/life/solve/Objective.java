package life.solve;

import java.util.Arrays;
import java.util.Optional;
import life.error.LifeException;
import life.option.Options;
import life.runtime.Workers;
import org.jspecify.annotations.Nullable;

/** What both solvers share: the penalised objective, the measure of optimality, and the count of work done. */
final class Objective {
    /** The gradient that holds a column at its bound, where it is left out or not in the reserve. */
    static final float HELD = 1e30f;

    /** The last exact gradient without the penalties, for another goal that starts where this one ends. */
    static final class Memo {
        private float[] w = {};
        private float[] gradient = {};
        private double value;
        private double fastestPassSeconds = Double.POSITIVE_INFINITY;
    }

    final Goal goal;
    final Blocks blocks;

    /** One over each column's norm, the ridge included; 0 for a column that is empty or left out. */
    final float[] scales;

    final float[] ridges;

    private final LeastSquares whole;
    private final Observer observer;
    private final long began = System.nanoTime();
    private final long wholeCost;

    private double optimalityAtZero;
    private double passes;
    private final Memo memo;
    private double penalty;

    /** While the gradients are those of a reserve, its columns. */
    private boolean @Nullable [] reserve;

    int iteration;

    Objective(LeastSquares whole, Goal goal, Observer observer, Workers workers, Memo memo) {
        this.whole = whole;
        this.memo = memo;
        whole.widen();
        this.goal = goal;
        this.observer = observer;
        float[] norms = whole.norms();
        blocks = new Blocks(norms.length, workers);
        wholeCost = Math.max(1, whole.hessian().cost());
        scales = new float[norms.length];
        ridges = new float[norms.length];
        blocks.each(norms.length, (from, to) -> {
            for (int i = from; i < to; i++) {
                if (norms[i] != 0 && goal.columns().test(i)) {
                    ridges[i] = (float) goal.quadratic().applyAsDouble(i);
                    scales[i] = (float) (1 / Math.sqrt((double) norms[i] * norms[i] + ridges[i]));
                }
            }
        });
    }

    /**
     * Fixes the unit of optimality at {@code w}, all zeros, then moves it to the start. Returns the objective there.
     *
     * @param chooser of a reserve, if there is to be one
     */
    double start(float[] w, float[] gradient, Optional<State> saved, LeastSquares.@Nullable Chooser chooser) {
        iteration = saved.map(State::iteration).orElse(0);
        float[] start = saved.map(state -> state.vectors().getFirst()).orElse(goal.start());
        double value;
        if (chooser != null && start == null) {
            value = survey(w, true, gradient, chooser);
        } else {
            value = penalised(whole.gradientAtZero(gradient), w, gradient);
            passes += 0.5;
        }
        optimalityAtZero = Math.sqrt(freeSquares(w.length, w, gradient, scales));
        if (start == null || optimalityAtZero == 0) {
            return value;
        }
        for (int i = 0; i < w.length; i++) {
            w[i] = scales[i] == 0 ? 0 : start[i];
        }
        if (chooser != null) {
            return survey(w, false, gradient, chooser);
        }
        if (!Arrays.equals(w, memo.w)) {
            return evaluate(w, gradient);
        }
        System.arraycopy(memo.gradient, 0, gradient, 0, w.length);
        return penalised(memo.value, w, gradient);
    }

    /** Sets the exact gradient, over the reserve or else over all columns, and returns the objective. */
    double evaluate(float[] w, float[] gradient) {
        long start = System.nanoTime();
        double value = whole.gradient(w, gradient);
        passes += (double) whole.hessian().cost() / wholeCost;
        if (reserve == null) {
            timePass(start);
            if (memo.w.length == 0) {
                memo.w = new float[w.length];
                memo.gradient = new float[w.length];
            }
            System.arraycopy(w, 0, memo.w, 0, w.length);
            System.arraycopy(gradient, 0, memo.gradient, 0, w.length);
            memo.value = value;
        }
        return penalised(value, w, gradient);
    }

    /** The same over all columns, while a new reserve is chosen. */
    double survey(float[] w, boolean zero, float[] gradient, LeastSquares.Chooser chooser) {
        long start = System.nanoTime();
        reserve = null;
        penalty = goal.constant();
        double value = whole.survey(zero ? null : w, gradient, (from, to) -> {
            penalty += addPenalties(w, gradient, from, to);
            return chooser.choose(from, to);
        });
        timePass(start);
        passes++;
        return requireFinite(value) + penalty;
    }

    private void timePass(long start) {
        memo.fastestPassSeconds = Math.min(memo.fastestPassSeconds, (System.nanoTime() - start) * 1e-9);
    }

    /** Holds the columns outside a reserve at their bound, until the next survey. */
    void confine(boolean[] columns, float[] gradient) {
        reserve = columns;
        blocks.each(gradient.length, (from, to) -> {
            for (int i = from; i < to; i++) {
                gradient[i] = columns[i] ? gradient[i] : HELD;
            }
        });
    }

    void widen() {
        reserve = null;
        whole.widen();
    }

    private static double requireFinite(double value) {
        if (!Double.isFinite(value)) {
            throw new LifeException("The fit overflowed single precision. Scale the scan's values "
                    + "nearer to 1, or use " + Options.SIGNAL + " relative.");
        }
        return value;
    }

    private double penalised(double value, float[] w, float[] gradient) {
        penalty = goal.constant() + blocks.sum(w.length, (from, to) -> addPenalties(w, gradient, from, to));
        return requireFinite(value) + penalty;
    }

    private double addPenalties(float[] w, float[] gradient, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            if (scales[i] == 0 || (reserve != null && !reserve[i])) {
                gradient[i] = HELD;
            } else {
                double linear = goal.linear().applyAsDouble(i);
                gradient[i] = (float) (gradient[i] + linear + (double) ridges[i] * w[i]);
                sum += w[i] * (linear + (double) ridges[i] * w[i] / 2);
            }
        }
        return sum;
    }

    /** Sets {@code product} to h times a Hessian of M's, with its columns' ridges added. */
    void multiply(Hessian hessian, float[] itsRidges, float[] h, float[] product) {
        passes += (double) hessian.cost() / wholeCost;
        hessian.multiply(h, product);
        blocks.each(hessian.size(), (from, to) -> Blocks.addProduct(1, itsRidges, h, product, from, to));
    }

    /** The scaled gradient's norm over the weights that are free to move, relative to the same at zero. */
    double optimality(int columns, float[] w, float[] gradient, float[] columnScales) {
        return relative(freeSquares(columns, w, gradient, columnScales));
    }

    /** Squares of the scaled gradient, as an optimality. */
    double relative(double squares) {
        return optimalityAtZero == 0 ? 0 : Math.sqrt(squares) / optimalityAtZero;
    }

    private double freeSquares(int columns, float[] w, float[] gradient, float[] columnScales) {
        return blocks.sum(columns, (from, to) -> {
            double sum = 0;
            for (int i = from; i < to; i++) {
                double component = (double) (gradient[i] * isFree(w[i], gradient[i])) * columnScales[i];
                sum += component * component;
            }
            return sum;
        });
    }

    /** 1 if the weight is positive or its gradient is negative, else 0. By sign bits, as no branch could be predicted. */
    static float isFree(float weight, float gradient) {
        return (-Float.floatToRawIntBits(weight + 0f) | Float.floatToRawIntBits(gradient + 0f)) >>> 31;
    }

    int possibleColumns() {
        int count = 0;
        for (float scale : scales) {
            count += scale > 0 ? 1 : 0;
        }
        return count;
    }

    boolean mayContinue() {
        return iteration < goal.maxIterations();
    }

    void report(double value, double optimality, int columns) {
        double seconds = (System.nanoTime() - began) * 1e-9;
        observer.step(new Iterate(iteration, seconds, passes, value, optimality, columns, columns == scales.length));
    }

    /** Call straight after evaluating the whole problem at these weights. */
    Solution solution(float[] weights, float[] gradient, double optimality) {
        if (memo.fastestPassSeconds == Double.POSITIVE_INFINITY) {
            // Zero was the answer, and no whole pass has been timed.
            evaluate(weights, gradient);
        }
        return new Solution(
                weights,
                optimality < goal.tolerance(),
                optimality,
                penalty,
                iteration,
                passes,
                memo.fastestPassSeconds);
    }
}
