package life.signal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import life.space.Affine;
import life.space.Grid;

/** A set of a grid's voxels, numbered brick by brick. */
public final class Voxels {
    private final Grid grid;
    private final Bricks bricks;
    private final int[] places;
    private final int[] gridIndices;
    private final int[] brickStarts;

    /** The voxels at {@code places}, which ascend. */
    public Voxels(Grid grid, int[] places) {
        this.grid = grid;
        this.places = places;
        bricks = Bricks.of(grid);
        gridIndices = new int[places.length];
        brickStarts = new int[bricks.count() + 1];
        for (int brick = 0; brick < bricks.count(); brick++) {
            brickStarts[brick + 1] = indexBrick(brick, brickStarts[brick]);
        }
        if (brickStarts[bricks.count()] != places.length) {
            throw new IllegalArgumentException("the places do not ascend within the grid");
        }
    }

    /** Sets the grid indices of a brick's voxels, and returns their end. */
    private int indexBrick(int brick, int voxel) {
        int corner = bricks.gridIndex(brick << Bricks.CELL_BITS, grid);
        for (; voxel < places.length && places[voxel] >> Bricks.CELL_BITS == brick; voxel++) {
            gridIndices[voxel] = corner + Bricks.fromCorner(places[voxel], grid);
        }
        return voxel;
    }

    /** The voxels whose grid indices are set. */
    public static Voxels of(Grid grid, BitSet gridIndices) {
        Bricks bricks = Bricks.of(grid);
        int[] places = new int[gridIndices.cardinality()];
        for (int brick = 0, count = 0; brick < bricks.count(); brick++) {
            count = listCells(grid, gridIndices, bricks.gridIndex(brick << Bricks.CELL_BITS, grid), places, count);
        }
        return new Voxels(grid, places);
    }

    /** Of the brick whose first voxel has the index {@code corner}. Returns the new count. */
    private static int listCells(Grid grid, BitSet gridIndices, int corner, int[] places, int count) {
        int i = corner % grid.nx();
        int j = corner / grid.nx() % grid.ny();
        int k = corner / grid.nx() / grid.ny();
        Bricks bricks = Bricks.of(grid);
        for (int z = k; z < Math.min(k + 8, grid.nz()); z++) {
            for (int y = j; y < Math.min(j + 8, grid.ny()); y++) {
                int row = grid.index(i, y, z);
                int first = bricks.place(i, y, z);
                for (int x = 0; x < Math.min(8, grid.nx() - i); x++) {
                    if (gridIndices.get(row + x)) {
                        places[count++] = first + x;
                    }
                }
            }
        }
        return count;
    }

    public static long bytes(long count) {
        return 2L * Integer.BYTES * count;
    }

    /** Those whose numbers pass a test. */
    public Voxels where(IntPredicate keep) {
        int[] kept = new int[count()];
        int length = 0;
        for (int voxel = 0; voxel < count(); voxel++) {
            if (keep.test(voxel)) {
                kept[length++] = places[voxel];
            }
        }
        return length == count() ? this : new Voxels(grid, Arrays.copyOf(kept, length));
    }

    public Grid grid() {
        return grid;
    }

    public Bricks bricks() {
        return bricks;
    }

    public int count() {
        return places.length;
    }

    /** The number of a brick's first voxel. */
    public int first(int brick) {
        return brickStarts[brick];
    }

    public int countIn(int brick) {
        return brickStarts[brick + 1] - brickStarts[brick];
    }

    public int[] places() {
        return places;
    }

    public int gridIndex(int voxel) {
        return gridIndices[voxel];
    }

    /** The number of the voxel with this index of the grid; negative if it is not among these, or the index is negative. */
    public int numberAt(int gridIndex) {
        int row = gridIndex / grid.nx();
        return gridIndex < 0
                ? -1
                : Arrays.binarySearch(places, bricks.place(gridIndex % grid.nx(), row % grid.ny(), row / grid.ny()));
    }

    /** In world space. */
    public double[] centre(int voxel) {
        return grid.centre(gridIndices[voxel], grid.voxelToWorld());
    }

    /** Fills {@code rows} with the rank of each of the brick's cells among its voxels. Other cells keep any value. */
    public void rowsOfCells(int brick, int[] rows) {
        for (int row = 0; row < countIn(brick); row++) {
            rows[places[first(brick) + row] & (Bricks.CELLS - 1)] = row;
        }
    }

    /** Spreads one value for each voxel over the grid. */
    public float[] toVolume(float[] values, float elsewhere) {
        float[] volume = new float[grid.voxels()];
        Arrays.fill(volume, elsewhere);
        for (int voxel = 0; voxel < count(); voxel++) {
            volume[gridIndices[voxel]] = values[voxel];
        }
        return volume;
    }

    /** Each voxel's index on a grid with the same voxels in another axis order. */
    public int[] indicesOn(Grid other) {
        Affine map = other.voxelToWorld().inverse().after(grid.voxelToWorld());
        IntUnaryOperator onOther = index -> {
            double[] at = grid.centre(index, map);
            return other.index((int) Math.rint(at[0]), (int) Math.rint(at[1]), (int) Math.rint(at[2]));
        };
        int origin = onOther.applyAsInt(0);
        int alongI = onOther.applyAsInt(1) - origin;
        int alongJ = onOther.applyAsInt(grid.nx()) - origin;
        int alongK = onOther.applyAsInt(grid.nx() * grid.ny()) - origin;
        int[] indices = new int[gridIndices.length];
        for (int voxel = 0; voxel < indices.length; voxel++) {
            int row = gridIndices[voxel] / grid.nx();
            indices[voxel] = origin
                    + gridIndices[voxel] % grid.nx() * alongI
                    + row % grid.ny() * alongJ
                    + row / grid.ny() * alongK;
        }
        return indices;
    }

    /** Picks these voxels' values from a volume. */
    public void fromVolume(float[] volume, float[] values) {
        for (int voxel = 0; voxel < count(); voxel++) {
            values[voxel] = volume[gridIndices[voxel]];
        }
    }
}
