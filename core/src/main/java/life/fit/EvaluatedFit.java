package life.fit;

import life.analysis.Errors;
import life.model.Decomposition;
import life.model.WeightsAndErrors;
import org.jspecify.annotations.Nullable;

/** A finished fit of the {@code whole} model. It has {@code rrmse} with a repeat that shares the scan's directions. */
public record EvaluatedFit(
        Decomposition whole, FittedWeights found, WeightsAndErrors fitted, float @Nullable [] rrmse) {
    /** The fit's own model. */
    public Decomposition support() {
        return found.support().withFit(fitted);
    }

    /** The residual's sum of squares. */
    public double squares() {
        return Errors.finite(fitted.rmse()).map(rmse -> rmse * rmse).sum()
                * whole.directions().count();
    }
}
