package life.change;

import java.util.Arrays;
import life.analysis.Groups;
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
 * The weights have fitted some of the first scan's noise, which the later scan lacks, so every group seems to have lost
 * signal. A Monte Carlo estimate of that covariance refits the weights to their own prediction plus
 * noise of the same kind: the pair's difference with its spherical-harmonic coefficients permuted and half of them negated.
 */
final class Overfit {
    private static final double TOLERANCE = 3e-4;

    private Overfit() {}

    /** For each group, what its signal times the difference lacks. */
    static double[] of(
            ScanPair pair, float[] difference, float[] weights, double ridge, Groups groups, Context context) {
        Decomposition model = pair.model;
        double scale = Math.sqrt(pair.firstShareOfNoise());
        Products.VoxelRow noise = (voxel, y) -> {
            Arrays.fill(y, 0);
            for (int k = 0; k < pair.harmonics; k++) {
                // This map is antisymmetric, so it takes a true change to a signal orthogonal to it.
                int other = pair.harmonics - 1 - k;
                Orthonormal.addScaled(
                        y,
                        scale * Integer.signum(other - k) * difference[voxel * pair.harmonics + other],
                        pair.basis.first()[k]);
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
        double l2 = ridge * RidgeScale.estimated(model.norms());
        Goal goal = Goal.of(TOLERANCE, 200)
                .over(i -> weights[i] > 0)
                .penalised(i -> -l2 * weights[i], _ -> l2)
                .withConstant(l2 * ScanPair.dot(weights, weights) / 2)
                .from(weights);
        float[] moved;
        try (var problem = new Problem(
                model,
                new Rows(model.directions(), signal, voxel -> pair.gain.measured[voxel] ? 1 : 0),
                kernel,
                false,
                context)) {
            moved = problem.solve(goal, Solver.AUTO, _ -> context.monitor().checkCancelled())
                    .weights();
        }
        for (int i = 0; i < moved.length; i++) {
            alongNoise[i] *= moved[i] - weights[i];
        }
        return groups.totals(alongNoise).weight();
    }
}
