package life.analysis;

import java.util.Objects;
import java.util.stream.IntStream;
import life.kernel.Products;
import life.model.Decomposition;
import life.model.WeightsAndErrors;
import life.signal.Directions;
import life.signal.Signal;
import life.summary.ErrorData;

/** The errors of a model with no streamline, which every other error is to be set beside. */
public final class ZeroWeights {
    private ZeroWeights() {}

    /** Each voxel's, in the units of the fitted signal. {@code folds} counts only for held-out directions. */
    public static float[] rmse(Decomposition model, WeightsAndErrors fitted, ErrorData data, int folds) {
        Signal scan = data == ErrorData.REPEAT ? Objects.requireNonNull(fitted.repeat()) : model.signal();
        Directions directions = Directions.of(scan.table());
        Folds split = data == ErrorData.HOLDOUT ? new Folds(directions, folds) : null;
        int scored = split == null ? 0 : split.scored();
        Products.VoxelRow observed = model.observed(scan, directions);
        double[] y = new double[directions.count()];
        return model.perVoxel(voxel -> {
            observed.accept(voxel, y);
            double squares = 0;
            for (int fold = 0; split != null && fold < folds; fold++) {
                squares += split.heldOutSquares(y, fold);
            }
            return split == null ? Errors.rms(y) : Math.sqrt(squares / scored);
        });
    }

    /** The mean of {@code zero} over the voxels where {@code errors} is finite. */
    public static double mean(float[] zero, float[] errors) {
        return finite(errors).mapToDouble(voxel -> zero[voxel]).average().orElse(Double.NaN);
    }

    /** One less the squared errors over those of zero weights, where {@code errors} is finite. It can be negative. */
    public static double explainedVariance(float[] zero, float[] errors) {
        return 1 - squares(errors, errors) / squares(zero, errors);
    }

    private static double squares(float[] values, float[] errors) {
        return finite(errors).mapToDouble(i -> (double) values[i] * values[i]).sum();
    }

    private static IntStream finite(float[] errors) {
        return IntStream.range(0, errors.length).filter(voxel -> Float.isFinite(errors[voxel]));
    }
}
