package life.fit;

import java.util.List;
import java.util.Optional;
import life.model.Decomposition;
import life.solve.Iterate;
import life.solve.Solution;
import org.jspecify.annotations.Nullable;

/**
 * Weights, and how they were found.
 *
 * @param support a model that has at least the streamlines with a positive weight
 * @param l2 as it was given or chosen
 * @param scale the factor of weights that were given
 * @param kernel the kernel that ran, in words
 * @param rmse of each voxel, if finding the weights has given it
 */
public record FittedWeights(
        Decomposition support,
        Solution solution,
        double l2,
        Optional<Double> scale,
        String kernel,
        long dictionaryBytes,
        List<Iterate> history,
        double seconds,
        float @Nullable [] rmse,
        float @Nullable [] heldOutRmse) {}
