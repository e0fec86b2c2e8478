package life.fit;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import life.analysis.Errors;
import life.error.BadInputException;
import life.io.text.WeightList;
import life.model.Decomposition;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Fitting;
import life.settings.Solver;
import life.signal.Orthonormal;
import life.solve.Goal;
import life.solve.Solution;
import life.solve.WorkingSetSolver;

/** Weights from another program, which are in its own units. */
final class GivenWeights {
    private final Path file;
    private final float[] weights;
    private final double largest;

    GivenWeights(Path file) {
        this.file = file;
        weights = WeightList.read(file);
        largest = Errors.finite(weights).max().orElseThrow();
        if (largest == 0) {
            throw new BadInputException(
                    file, "all its weights are 0, so no factor can scale them. Check the step that wrote it.");
        }
    }

    /** Scales them in place, and measures how far they then are from our optimum. Call it once. */
    FittedWeights scaled(Decomposition model, Fitting fitting, Context context, Lifetime lifetime) {
        if (weights.length != model.streamlines()) {
            throw new BadInputException(
                    file,
                    "has " + weights.length + " weights, but there are " + model.streamlines()
                            + " streamlines. Give one for each, in their order, and nothing else.");
        }
        long began = System.nanoTime();
        context.monitor().begin("scale");
        // In other units their products could overflow.
        multiply(1 / largest);
        double factor = bestFactor(model, fitting, context);
        multiply(factor);
        Solution at;
        String kernel;
        long dictionaryBytes;
        try (var problem = new Problem(model, Rows.of(model), fitting.kernel(), false, context)) {
            at = problem.solve(Goal.of(fitting.tolerance(), 0).from(weights), Solver.AUTO, _ -> {});
            kernel = problem.kernel();
            dictionaryBytes = problem.dictionaryBytes();
        }
        lifetime.reserve(WorkingSetSolver.memoryNeeded(weights.length), "the solver");
        context.monitor().begin("evaluate");
        var solution =
                new Solution(weights, at.converged(), at.optimality(), 0, 0, at.passes(), at.fastestPassSeconds());
        return new FittedWeights(
                model,
                solution,
                0,
                Optional.of(factor / largest),
                kernel,
                dictionaryBytes,
                List.of(),
                (System.nanoTime() - began) * 1e-9,
                null,
                null);
    }

    private void multiply(double factor) {
        for (int i = 0; i < weights.length; i++) {
            weights[i] = (float) (factor * weights[i]);
        }
    }

    /** yᵀMw / ‖Mw‖², or 0 where that is not positive. */
    private double bestFactor(Decomposition model, Fitting fitting, Context context) {
        double[] products = new double[model.voxels().count()];
        double[] squares = new double[products.length];
        Errors.compare(model, weights, fitting.kernel(), model.signal(), context, (voxel, y, predicted) -> {
            products[voxel] = Orthonormal.dot(predicted, y);
            squares[voxel] = Orthonormal.dot(predicted, predicted);
        });
        double factor =
                DoubleStream.of(products).sum() / DoubleStream.of(squares).sum();
        return factor > 0 ? factor : 0;
    }
}
