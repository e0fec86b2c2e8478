package life.signal;

import life.space.Grid;

/**
 * Cuts a grid into bricks of 8×8×8 voxels, the unit of parallel work. A voxel's <em>place</em> is its brick's number
 * times 512 plus its <em>cell</em> within the brick.
 */
public record Bricks(int alongX, int alongY, int alongZ) {
    public static final int CELL_BITS = 9;
    public static final int CELLS = 1 << CELL_BITS;

    public static Bricks of(Grid grid) {
        return new Bricks(Math.ceilDiv(grid.nx(), 8), Math.ceilDiv(grid.ny(), 8), Math.ceilDiv(grid.nz(), 8));
    }

    public int count() {
        return alongX * alongY * alongZ;
    }

    public int place(int i, int j, int k) {
        int brick = (i >> 3) + alongX * ((j >> 3) + alongY * (k >> 3));
        return (brick << CELL_BITS) | (i & 7) | ((j & 7) << 3) | ((k & 7) << 6);
    }

    /** The grid's index of the voxel at a place. */
    public int gridIndex(int place, Grid grid) {
        int brick = place >> CELL_BITS;
        return grid.index(brick % alongX * 8, brick / alongX % alongY * 8, brick / alongX / alongY * 8)
                + fromCorner(place, grid);
    }

    /** How far that index is from the one of its brick's first voxel. */
    static int fromCorner(int place, Grid grid) {
        return grid.index(place & 7, (place >> 3) & 7, (place >> 6) & 7);
    }
}
