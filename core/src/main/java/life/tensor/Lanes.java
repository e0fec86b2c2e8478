package life.tensor;

import static life.signal.Bricks.CELLS;
import static life.tensor.TileShape.LANES;
import static life.tensor.TileShape.MAX_DEPTH;

import java.util.Arrays;

/** Deals a tile's voxels out to lanes and slices with little padding, then hands out each voxel's slots in turn. */
final class Lanes {
    private static final int MIN_DEPTH = 8;
    private static final int ONE_LEFT = 1 << 24;
    private static final int MAX_LANES = CELLS + TileShape.MAX_ENTRIES / MIN_DEPTH + LANES;

    /** By lane in order of cell. */
    private final int[] length = new int[MAX_LANES];

    private final int[] firstSlot = new int[MAX_LANES];
    private final char[] cell = new char[MAX_LANES];

    /** By lane in order of length, as they are stored. */
    private final int[] sorted = new int[MAX_LANES];

    final char[] cellOfLane = new char[MAX_LANES];
    final char[] sliceEnds = new char[MAX_LANES / LANES + 1];

    private final int[] nextLane = new int[CELLS];
    /** By cell: its next slot, and from bit 24 on how many are left in that lane. */
    private final int[] nextSlot = new int[CELLS];

    private final int[] withLength = new int[MAX_DEPTH + 1];
    private int slices;

    void plan(int[] entriesInCell, int entries) {
        // Padding grows with the depth and the work for each lane shrinks; the root balances them.
        int depth = Math.clamp((int) Math.sqrt(entries), MIN_DEPTH, MAX_DEPTH);
        int lanes = cut(entriesInCell, depth);
        sortLongestFirst(lanes);
        slices = Math.ceilDiv(lanes, LANES);
        int row = 0;
        for (int slice = 0; slice < slices; slice++) {
            for (int lane = slice * LANES; lane < Math.min(lanes, (slice + 1) * LANES); lane++) {
                firstSlot[sorted[lane]] = row * LANES + lane % LANES;
                cellOfLane[lane] = cell[sorted[lane]];
            }
            row += length[sorted[slice * LANES]];
            sliceEnds[slice] = (char) row;
        }
        Arrays.fill(cellOfLane, lanes, slices * LANES, cell[0]);
    }

    private int cut(int[] entriesInCell, int depth) {
        int lanes = 0;
        for (int voxel = 0; voxel < CELLS; voxel++) {
            nextLane[voxel] = lanes;
            nextSlot[voxel] = 0;
            int left = entriesInCell[voxel];
            for (int parts = Math.ceilDiv(left, depth); parts > 0; parts--) {
                length[lanes] = left / parts;
                left -= length[lanes];
                cell[lanes++] = (char) voxel;
            }
        }
        return lanes;
    }

    private void sortLongestFirst(int lanes) {
        Arrays.fill(withLength, 0);
        for (int lane = 0; lane < lanes; lane++) {
            withLength[length[lane]]++;
        }
        int position = 0;
        for (int size = MAX_DEPTH; size > 0; size--) {
            int count = withLength[size];
            withLength[size] = position;
            position += count;
        }
        for (int lane = 0; lane < lanes; lane++) {
            sorted[withLength[length[lane]]++] = lane;
        }
    }

    int slices() {
        return slices;
    }

    int slots() {
        return sliceEnds[slices - 1] * LANES;
    }

    int takeSlot(int voxel) {
        int next = nextSlot[voxel];
        if (next < ONE_LEFT) {
            int lane = nextLane[voxel]++;
            next = length[lane] * ONE_LEFT + firstSlot[lane];
        }
        nextSlot[voxel] = next + LANES - ONE_LEFT;
        return (char) next;
    }
}
