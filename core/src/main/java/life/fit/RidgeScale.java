package life.fit;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import life.encode.Sampling;
import life.kernel.Design;
import life.kernel.GroupSignals;
import life.runtime.Context;
import life.signal.Orthonormal;

/** The unit of an L2 penalty: the mean squared norm of M's columns. */
public final class RidgeScale {
    /** A sample of this many columns gives it to about one part in 10,000, which a fit's weights need. */
    static final int FOR_A_FIT = 50_000;

    /** This many give one part in 4,000, which is ample for a search whose answer has two digits. */
    static final int FOR_A_SEARCH = 10_000;

    private RidgeScale() {}

    /** By the encoder's estimates, over the columns that are not empty. It costs nothing. */
    public static double estimated(float[] norms) {
        return squares(norms, i -> norms[i] > 0).average().orElse(0);
    }

    /** As {@code --l2} defines it, over all columns. The estimates serve only to scale a sample. */
    static double measured(Design design, int sample, Context context) {
        float[] norms = design.norms();
        IntPredicate sampled = Sampling.share(
                (double) sample / squares(norms, i -> norms[i] > 0).count());
        float[] ones = new float[norms.length];
        Arrays.fill(ones, 1);
        double[] squaresInVoxel = new double[design.voxels().count()];
        GroupSignals.Receiver add = (_, _, voxel, column) -> squaresInVoxel[voxel] += Orthonormal.dot(column, column);
        GroupSignals.forEach(
                design, ones, fascicle -> sampled.test(fascicle) ? fascicle : GroupSignals.NONE, add, context);
        double ofSample = squares(norms, sampled).sum();
        return ofSample == 0
                ? 0
                : Arrays.stream(squaresInVoxel).sum()
                        * (squares(norms, _ -> true).sum() / ofSample)
                        / norms.length;
    }

    private static DoubleStream squares(float[] norms, IntPredicate columns) {
        return IntStream.range(0, norms.length).filter(columns).mapToDouble(i -> (double) norms[i] * norms[i]);
    }
}
