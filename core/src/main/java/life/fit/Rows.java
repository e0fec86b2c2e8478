package life.fit;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import life.kernel.Design;
import life.kernel.Products;
import life.model.Decomposition;
import life.settings.Kernel;
import life.signal.Directions;
import life.signal.Signal;

/**
 * The rows of a {@link Problem}: one for each direction of each of the model's voxels.
 *
 * @param signal what is measured there, demeaned
 * @param weights for each voxel, the factor of its residuals
 */
public record Rows(Directions directions, Products.VoxelRow signal, IntToDoubleFunction weights) {
    /** Some directions of the model's own scan, or of another in the same voxels. */
    public static Rows of(Decomposition model, Signal scan, Directions directions) {
        return new Rows(directions, model.observed(scan, directions), _ -> 1);
    }

    public static Rows of(Decomposition model) {
        return of(model, model.signal(), model.directions());
    }

    Design design(Decomposition model, Kernel kernel) {
        Design design = model.design(directions, kernel);
        for (int voxel = 0; voxel < design.scales().length; voxel++) {
            design.scales()[voxel] *= (float) weights.applyAsDouble(voxel);
        }
        return design;
    }

    void weightedSignal(int voxel, double[] y) {
        signal.accept(voxel, y);
        double weight = weights.applyAsDouble(voxel);
        Arrays.setAll(y, direction -> weight * y[direction]);
    }
}
