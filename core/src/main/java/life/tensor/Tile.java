package life.tensor;

import static life.tensor.TileShape.LANES;

import java.lang.foreign.MemorySegment;
import life.store.Block;
import org.jspecify.annotations.Nullable;

/**
 * A piece of Φ, laid out as {@link TileShape} describes. Its contents can be read once a {@link TileLoader} has copied
 * them to arrays, over which the compiler makes far better loops, and sooner, than over segments of several kinds.
 *
 * @param index its rank among all the tensor's tiles
 * @param memory empty while it is only in its file
 * @param block its place in the file; null for a tile in memory
 * @param words the fascicles, the atom words, the link words, and any remainder words
 * @param halves the lanes' cells, the slices' ends, the fascicles' ends, and the fascicle order
 */
public record Tile(
        int index,
        TileShape shape,
        MemorySegment memory,
        @Nullable Block block,
        int[] words,
        char[] halves) {
    private static final int[] NO_WORDS = {};
    private static final char[] NO_HALVES = {};

    public Tile(int index, TileShape shape, MemorySegment memory, @Nullable Block block) {
        this(index, shape, memory, block, NO_WORDS, NO_HALVES);
    }

    long storedBytes() {
        return block == null ? memory.byteSize() : block.bytes();
    }

    /** Whether its fascicle order is stored. */
    boolean isOrdered() {
        return storedBytes() > shape.fascicleOrder();
    }

    public int atomWord(int slot) {
        return words[atomAt(slot)];
    }

    public int linkWord(int slot) {
        return words[linkAt(slot)];
    }

    /** Zero unless the tensor is exact. */
    public int remainderWord(int slot) {
        return shape.exact() ? words[2 * shape.slots() + shape.fascicles() + slot] : 0;
    }

    /** In {@link #words}. */
    public int atomAt(int slot) {
        return shape.fascicles() + slot;
    }

    public int linkAt(int slot) {
        return shape.fascicles() + shape.slots() + slot;
    }

    public int firstRow(int slice) {
        return slice == 0 ? 0 : halves[LANES * shape.slices() + slice - 1];
    }

    /** Lanes are counted over all slices. An unused lane names a cell of the tile all the same. */
    public int cellOfLane(int lane) {
        return halves[lane];
    }

    /** The tensor's number for the fascicle of this rank. */
    public int fascicle(int rank) {
        return words[rank];
    }

    /** Where the fascicle of this rank starts in the fascicle order; the next rank's start is its end. */
    public int firstEntry(int rank) {
        return rank == 0 ? 0 : halves[(LANES + 1) * shape.slices() + rank - 1];
    }

    /** Copies the slots of a fascicle's entries, and returns their number. */
    int copyOrder(int rank, char[] into, int at) {
        int first = firstEntry(rank);
        int count = firstEntry(rank + 1) - first;
        System.arraycopy(halves, orderAt(first), into, at, count);
        return count;
    }

    /** The slot of an entry of the fascicle order. */
    public int slotOf(int entry) {
        return halves[orderAt(entry)];
    }

    /** In {@link #halves}. */
    int orderAt(int entry) {
        return (LANES + 1) * shape.slices() + shape.fascicles() + entry;
    }
}
