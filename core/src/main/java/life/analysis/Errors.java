package life.analysis;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import life.kernel.Products;
import life.model.Decomposition;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Kernel;
import life.signal.Directions;
import life.signal.Orthonormal;
import life.signal.Signal;

/** How far a model's prediction is from a scan, voxel by voxel, in the units of the fitted signal. */
public final class Errors {
    /** Hears of each voxel, from any thread. It may overwrite {@code observed}. */
    public interface Comparison {
        void accept(int voxel, double[] observed, double[] predicted);
    }

    private Errors() {}

    /** Hands over each voxel's y − Mw, for the directions of {@code scan}: the model's own, or a repeat. */
    public static void residuals(
            Decomposition model,
            float[] weights,
            Kernel kernel,
            Signal scan,
            Context context,
            Products.VoxelRow residual) {
        compare(model, weights, kernel, scan, context, (voxel, y, predicted) -> {
            for (int direction = 0; direction < y.length; direction++) {
                y[direction] -= predicted[direction];
            }
            residual.accept(voxel, y);
        });
    }

    /** Hands over each voxel's y and Mw, for the directions of {@code scan}. */
    public static void compare(
            Decomposition model, float[] weights, Kernel kernel, Signal scan, Context context, Comparison comparison) {
        Directions directions = Directions.of(scan.table());
        Products.VoxelRow observed = model.observed(scan, directions);
        ThreadLocal<double[]> buffers = ThreadLocal.withInitial(() -> new double[directions.count()]);
        try (Lifetime lifetime = context.newLifetime()) {
            Products.once(model.design(directions, kernel), context, lifetime).multiply(weights, (voxel, predicted) -> {
                double[] y = buffers.get();
                observed.accept(voxel, y);
                comparison.accept(voxel, y, predicted);
            });
        }
    }

    /** The root mean square of each voxel's residuals; NaN where the scan is not finite. */
    public static float[] rmse(Decomposition model, float[] weights, Kernel kernel, Signal scan, Context context) {
        float[] rmse = new float[model.voxels().count()];
        residuals(model, weights, kernel, scan, context, (voxel, residual) -> rmse[voxel] = (float) rms(residual));
        return rmse;
    }

    public static double rms(double[] values) {
        double squares = Orthonormal.dot(values, values);
        return Double.isFinite(squares) ? Math.sqrt(squares / values.length) : Double.NaN;
    }

    /** NaN where either is. */
    public static float[] difference(float[] first, float[] second) {
        float[] difference = new float[first.length];
        for (int i = 0; i < first.length; i++) {
            difference[i] = first[i] - second[i];
        }
        return difference;
    }

    /** The values that are finite. */
    public static DoubleStream finite(float[] values) {
        return IntStream.range(0, values.length).mapToDouble(i -> values[i]).filter(Double::isFinite);
    }

    /** Over the finite values; NaN if there are none. */
    public static double mean(float[] values) {
        return finite(values).average().orElse(Double.NaN);
    }

    /** Over the finite values; NaN if there are none. */
    public static double median(float[] values) {
        double[] sorted = finite(values).sorted().toArray();
        return sorted.length == 0 ? Double.NaN : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
}
