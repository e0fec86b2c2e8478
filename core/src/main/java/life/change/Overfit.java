package life.change;

import java.util.Arrays;
import java.util.stream.IntStream;
import life.encode.Sampling;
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

    /** Of more streamlines with weight, an even sample of so many stands for them all. */
    static final int MOST_REFITTED = 1_500_000;

    private Overfit() {}

    /** For each streamline, what its signal times the difference lacks. */
    static float[] of(ScanPair pair, float[] difference, float[] weights, double ridge, int most, Context context) {
        double l2 = ridge * RidgeScale.estimated(pair.model.norms());
        long positive =
                IntStream.range(0, weights.length).filter(i -> weights[i] > 0).count();
        if (positive <= most) {
            return of(pair, pair.model, pair.prediction, difference, weights, l2, context);
        }
        double share = (double) most / positive;
        int[] sample = IntStream.range(0, weights.length)
                .filter(Sampling.share(share).and(i -> weights[i] > 0))
                .toArray();
        // It first holds the factors of the sample's columns, which spares a vector of full length.
        float[] result = new float[weights.length];
        float[] theirWeights = new float[sample.length];
        for (int column = 0; column < sample.length; column++) {
            result[sample[column]] = (float) (1 / share);
            theirWeights[column] = weights[sample[column]];
        }
        try (Lifetime lifetime = context.newLifetime()) {
            Decomposition few =
                    pair.model.combining(i -> Arrays.binarySearch(sample, i), result, sample.length, context, lifetime);
            lifetime.reserve((long) Float.BYTES * pair.prediction.length, "this comparison");
            float[] prediction = new float[pair.prediction.length];
            Products.once(few.design(few.directions(), Fitting.defaults().kernel()), context, lifetime)
                    .multiply(
                            theirWeights,
                            (voxel, y) -> IntStream.range(0, y.length)
                                    .forEach(d -> prediction[voxel * y.length + d] = (float) y[d]));
            float[] found = of(pair, few, prediction, difference, theirWeights, l2 / share, context);
            IntStream.range(0, sample.length).forEach(column -> result[sample[column]] = found[column]);
            return result;
        }
    }

    private static float[] of(
            ScanPair pair,
            Decomposition model,
            float[] prediction,
            float[] difference,
            float[] weights,
            double l2,
            Context context) {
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
            Arrays.setAll(y, d -> y[d] + prediction[voxel * y.length + d]);
        };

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
        return alongNoise;
    }
}
