package life.change;

import java.util.Arrays;
import java.util.stream.IntStream;
import life.signal.Voxels;
import life.space.Grid;

/** Which of the chosen voxels share a face. */
final class Neighbours {
    private final Voxels voxels;
    private final int[] numbers;

    Neighbours(Voxels voxels, boolean[] chosen) {
        this.voxels = voxels;
        numbers = new int[voxels.grid().voxels()];
        Arrays.fill(numbers, -1);
        IntStream.range(0, chosen.length)
                .filter(voxel -> chosen[voxel])
                .forEach(voxel -> numbers[voxels.gridIndex(voxel)] = voxel);
    }

    /** Negative if there is none. {@code way} is 1 or -1. */
    int of(int voxel, int axis, int way) {
        Grid grid = voxels.grid();
        int index = voxels.gridIndex(voxel);
        int stride = axis == 0 ? 1 : axis == 1 ? grid.nx() : grid.nx() * grid.ny();
        int along = index / stride % grid.size(axis) + way;
        return along < 0 || along == grid.size(axis) ? -1 : numbers[index + way * stride];
    }
}
