package life.tensor;

import life.runtime.Lifetime;
import life.runtime.Sizes;

/**
 * The sizes of a tile, and where its arrays start. A tile holds the entries of one brick for a run of fascicles, in
 * both orders.
 *
 * <p><b>By voxel.</b> A <em>lane</em> is a run of one voxel's entries. Sixteen lanes of about the same length make a
 * <em>slice</em>, stored row by row, so that one vector load takes an entry from each of sixteen voxels. Slots past a
 * lane's end hold a zero coefficient and the link {@code fascicles}.
 *
 * <p><b>By fascicle.</b> For each fascicle in ascending order, the slots of its entries along its path.
 *
 * @param first no fascicle of the tile is below this, or above {@code last}
 */
public record TileShape(
        int brick, int slices, int slots, int fascicles, int entries, boolean exact, int first, int last) {
    public static final int LANES = 16;

    /** The most rows in a slice: few enough that a decoded slice stays in the first-level cache. */
    public static final int MAX_DEPTH = 96;

    /** Slots are numbered in 16 bits. */
    public static final int MAX_SLOTS = 1 << 16;

    /** Lanes are sorted by length, so the padding of all slices adds up to less than one full slice. */
    static final int MAX_ENTRIES = MAX_SLOTS - LANES * MAX_DEPTH;

    /** No tile is larger. */
    static final TileShape LARGEST = new TileShape(0, MAX_SLOTS / LANES, MAX_SLOTS, MAX_SLOTS, MAX_SLOTS, true, 0, 0);

    TileShape renumbered(int[] numbering) {
        return new TileShape(brick, slices, slots, fascicles, entries, exact, numbering[first], numbering[last]);
    }

    /** The atom words, an int for each slot, start at 0. Then come the link words. */
    long linkWords() {
        return 4L * slots;
    }

    /** An int for each fascicle: its number in the tensor. */
    long fascicleNumbers() {
        return 8L * slots;
    }

    /** A char for each lane: its voxel's cell. */
    long laneCells() {
        return fascicleNumbers() + 4L * fascicles;
    }

    /** A char for each slice: the row after its last. */
    long sliceEnds() {
        return laneCells() + 2L * LANES * slices;
    }

    /** A char for each fascicle: where its run in the fascicle order ends. The products read nothing from here on. */
    long fascicleEnds() {
        return sliceEnds() + 2L * slices;
    }

    /** A char for each entry: its slot. */
    long fascicleOrder() {
        return fascicleEnds() + 2L * fascicles;
    }

    /** In an exact tensor, an int for each slot. */
    long remainderWords() {
        return Sizes.roundUp(fascicleOrder() + 2L * entries, 4);
    }

    public long bytes() {
        return Sizes.roundUp(remainderWords() + (exact ? 4L * slots : 0), Lifetime.ALIGNMENT);
    }
}
