package life.change;

import java.util.Arrays;
import life.analysis.EdgeIndex;
import life.fit.Problem;
import life.fit.RidgeScale;
import life.fit.Rows;
import life.kernel.Products;
import life.model.Decomposition;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Fitting;
import life.settings.Kernel;
import life.settings.Solver;
import life.signal.Orthonormal;
import life.solve.Goal;

/**
 * The connectome's weights have fitted some of the first scan's noise, which the later scan lacks, so every edge seems to
 * have lost signal. This measures how much: it lets the weights fit noise of the same kind, which is the pair's own
 * difference with its channels shuffled.
 */
final class Overfit {
    private static final double TOLERANCE = 3e-4;

    private Overfit() {}

    /** For each edge, what its signal times the difference lacks. {@code ridge} is the connectome's, as a share of the mean squared norm. */
    static double[] of(ScanPair pair, float[] weights, double ridge, EdgeIndex edges, Context context) {
        Decomposition model = pair.model;
        double scale = Math.sqrt(pair.firstShareOfNoise());
        Products.VoxelRow noise = (voxel, y) -> {
            Arrays.fill(y, 0);
            for (int k = 0; k < pair.width; k++) {
                // A turn that takes every signal to one at right angles to it.
                int other = pair.width - 1 - k;
                Orthonormal.addScaled(
                        y,
                        scale * Integer.signum(other - k) * pair.difference[voxel * pair.width + other],
                        pair.channels.first()[k]);
            }
        };
        Kernel kernel = Fitting.defaults().kernel();
        float[] alongNoise = new float[weights.length];
        try (Lifetime lifetime = context.newLifetime()) {
            Products.once(model.design(model.directions(), kernel), context, lifetime)
                    .multiplyTransposed(noise, alongNoise);
        }
        Products.VoxelRow signal = (voxel, y) -> {
            noise.accept(voxel, y);
            Arrays.setAll(y, d -> y[d] + pair.prediction[voxel * y.length + d]);
        };
        double pull = ridge * RidgeScale.estimated(model.norms());
        Goal goal = Goal.of(TOLERANCE, 200)
                .over(i -> weights[i] > 0)
                .penalised(i -> -pull * weights[i], _ -> pull)
                .withConstant(pull * ScanPair.dot(weights, 0, weights, 0, weights.length) / 2)
                .from(weights);
        float[] moved;
        try (var problem = new Problem(
                model,
                new Rows(model.directions(), signal, voxel -> pair.measured[voxel] ? 1 : 0),
                kernel,
                false,
                context)) {
            moved = problem.solve(goal, Solver.AUTO, _ -> context.monitor().checkCancelled())
                    .weights();
        }
        for (int i = 0; i < moved.length; i++) {
            alongNoise[i] *= moved[i] - weights[i];
        }
        return edges.groups().totals(alongNoise).weight();
    }
}
