package life.fit;

import java.util.function.BiFunction;
import java.util.stream.IntStream;
import life.analysis.Errors;
import life.analysis.Folds;
import life.model.Decomposition;
import life.runtime.Context;
import life.settings.Fitting;
import life.settings.Kernel;
import life.settings.Solver;
import life.solve.Solution;

/** Measures a model's error on directions that it was not fitted to, one fold of them at a time. */
public record CrossValidation(Decomposition model, Folds folds, Kernel kernel, Context context) {
    private static final int MEASUREMENTS_A_WEIGHT = 20;

    /** Each voxel's error over the held-out directions of all folds. {@code training} finds the weights of each fold. */
    public float[] rmse(BiFunction<Problem, Integer, float[]> training) {
        double[] squares = new double[model.voxels().count()];
        for (int fold = 0; fold < folds.count(); fold++) {
            context.monitor().begin(name(fold));
            float[] weights;
            try (Problem problem = training(fold)) {
                weights = training.apply(problem, fold);
            }
            addSquares(weights, fold, squares);
        }
        int scored = folds.scored();
        return model.perVoxel(voxel -> Math.sqrt(squares[voxel] / scored));
    }

    /**
     * Whether a fold may start from the fit to all directions. That has seen the held-out signal, so the fold must end
     * where it would from zero: it must converge tightly, and have far more measurements than positive weights.
     */
    boolean forgets(Solution whole, Fitting fitting) {
        long voxels = IntStream.range(0, model.voxels().bricks().count())
                .filter(brick -> !model.tensor().tilesOf(brick).isEmpty())
                .mapToLong(model.voxels()::countIn)
                .sum();
        long positive = IntStream.range(0, model.streamlines())
                .filter(i -> whole.weights()[i] > 0)
                .count();
        return fitting.solver() == Solver.AUTO
                && whole.converged()
                && fitting.tolerance() <= Fitting.defaults().tolerance()
                && positive * MEASUREMENTS_A_WEIGHT
                        <= voxels * folds.training(0).count();
    }

    public String name(int fold) {
        return "fold " + (fold + 1) + " of " + folds.count();
    }

    public Problem training(int fold) {
        return new Problem(model, Rows.of(model, model.signal(), folds.training(fold)), kernel, context);
    }

    /** Adds each voxel's squared errors in one fold's held-out directions. */
    public void addSquares(float[] weights, int fold, double[] squares) {
        Errors.residuals(
                model,
                weights,
                kernel,
                model.signal(),
                context,
                (voxel, residual) -> squares[voxel] += folds.heldOutSquares(residual, fold));
    }
}
