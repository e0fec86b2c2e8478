package life.report;

import life.model.Decomposition;
import life.space.Grid;
import org.jspecify.annotations.Nullable;

/**
 * What maps and streamlines are drawn over.
 *
 * @param grid its axes run roughly to the right, the front and the top
 * @param s0 the unweighted signal of every voxel
 * @param overTissue that divided by the S0 of the tissue, if the model has one
 */
public record Anatomy(Grid grid, float[] s0, float @Nullable [] overTissue) {
    public Anatomy {
        for (int axis = 0; axis < 3; axis++) {
            if (!(grid.voxelToWorld().get(axis, axis) > 0)) {
                throw new IllegalArgumentException("left and right would be mislabelled: the grid is not in RAS order");
            }
        }
    }

    public static Anatomy of(Decomposition model) {
        return new Anatomy(
                model.voxels().grid(),
                model.anatomy(),
                !model.hasTissueS0()
                        ? null
                        : model.voxels()
                                .toVolume(model.perVoxel(voxel -> model.ownS0(voxel) / model.s0(voxel)), Float.NaN));
    }
}
