package life.check;

import life.signal.Voxels;
import life.space.Grid;

/**
 * Where a scan's signal lies, by S0.
 *
 * @param radius the root mean square distance from the centre, in mm
 * @param unit a voxel's edge, or in a fine scan about the size of its anatomy's details
 */
record Head(double[] centre, double radius, double unit) {
    private static final int SAMPLE_VOXELS = 10_000;
    private static final double UNITS_A_RADIUS = 25;

    /** @param anatomy S0 over the grid, of which only the {@code voxels} count */
    static Head of(Voxels voxels, float[] anatomy) {
        Grid grid = voxels.grid();
        double[] centre = new double[3];
        double total = 0;
        double squares = 0;
        // An odd stride does not fall in step with the bricks' rows.
        for (int voxel = 0; voxel < voxels.count(); voxel += Math.ceilDiv(voxels.count(), SAMPLE_VOXELS) | 1) {
            int index = voxels.gridIndex(voxel);
            double[] place = grid.centre(index, grid.voxelToWorld());
            total += anatomy[index];
            for (int axis = 0; axis < 3; axis++) {
                centre[axis] += anatomy[index] * place[axis];
                squares += anatomy[index] * place[axis] * place[axis];
            }
        }
        squares /= total;
        for (int axis = 0; axis < 3; axis++) {
            centre[axis] /= total;
            squares -= centre[axis] * centre[axis];
        }
        double edge = Math.cbrt(grid.voxelVolume());
        double radius = Math.sqrt(Math.max(squares, edge * edge));
        return new Head(centre, radius, Math.max(edge, radius / UNITS_A_RADIUS));
    }
}
