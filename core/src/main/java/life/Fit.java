package life;

import java.util.Optional;
import life.fit.EvaluatedFit;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@link Model#fit}. It lies on the heap and outlives its model. Errors have one value for each voxel of
 * {@link Model#voxels()}, in the units of the fitted signal. Arrays are returned as copies.
 */
public final class Fit {
    private final float[] weights;
    private final boolean converged;
    private final float[] rmse;
    private final float @Nullable [] cvRmse;
    private final float @Nullable [] rrmse;
    private final Summary summary;

    Fit(EvaluatedFit outcome, Summary summary) {
        weights = outcome.fitted().weights();
        converged = outcome.found().solution().converged();
        rmse = outcome.fitted().rmse();
        cvRmse = outcome.fitted().cvRmse();
        rrmse = outcome.rrmse();
        this.summary = summary;
    }

    /** One weight for each streamline, in the tractogram's order. */
    public float[] weights() {
        return weights.clone();
    }

    /** Whether the optimality over all streamlines is below the tolerance. */
    public boolean converged() {
        return converged;
    }

    /** The error on the fitted scan. */
    public float[] rmse() {
        return rmse.clone();
    }

    /** The error on the repeat or the held-out directions, if the fit was cross-validated. */
    public Optional<float[]> cvRmse() {
        return Optional.ofNullable(cvRmse).map(float[]::clone);
    }

    /** The cross-validated error over that between the two scans, given a repeat with the same directions. */
    public Optional<float[]> rrmse() {
        return Optional.ofNullable(rrmse).map(float[]::clone);
    }

    /** The counts, objective, optimality, mean errors and warnings. */
    public Summary summary() {
        return summary;
    }
}
