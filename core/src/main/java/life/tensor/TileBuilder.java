package life.tensor;

import static java.lang.foreign.ValueLayout.JAVA_CHAR;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static life.signal.Bricks.CELLS;
import static life.tensor.TileShape.MAX_ENTRIES;
import static life.tensor.TileShape.MAX_SLOTS;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import life.runtime.Lifetime;
import org.jspecify.annotations.Nullable;

/** One thread's way from a brick's entries in fascicle order to tiles. */
public final class TileBuilder {
    private final boolean exact;
    private final TileStore store;
    private final Lanes lanes = new Lanes();
    private final int[] entriesInCell = new int[CELLS];
    private final int[] lastInCell = new int[CELLS];

    /** By entry, with its rank as its link. */
    private final long[] pending;

    private final long[] remainders;

    /** By entry: its cell, until that gives way to its slot. */
    private final char[] order;

    private final int[] atomWords;
    private final int[] linkWords;
    private final int[] fascicles;
    private final char[] fascicleEnds;
    private final MemorySegment bytes;

    private int brick;
    private int count;
    private int fascicleCount;
    private long pairs;

    public TileBuilder(boolean exact, TileStore store, Lifetime lifetime) {
        this.exact = exact;
        this.store = store;
        pending = lifetime.longBuffer(MAX_SLOTS);
        remainders = lifetime.longBuffer(exact ? MAX_SLOTS : 0);
        atomWords = lifetime.intBuffer(MAX_SLOTS);
        linkWords = lifetime.intBuffer(MAX_SLOTS);
        fascicles = lifetime.intBuffer(MAX_SLOTS);
        fascicleEnds = lifetime.charBuffer(MAX_SLOTS);
        order = lifetime.charBuffer(MAX_SLOTS);
        bytes = lifetime.buffer(TileShape.LARGEST.bytes());
        Arrays.fill(lastInCell, -1);
    }

    public void begin(int next) {
        brick = next;
    }

    /**
     * Takes some of a fascicle's {@linkplain Entry entries} along its path. In an exact tensor, each one's remainder word
     * lies {@code toRemainder} further on.
     */
    public void add(int fascicle, long[] entries, int from, int to, int toRemainder) {
        while (from < to) {
            int part = Math.min(to - from, MAX_ENTRIES - count);
            if (exact) {
                System.arraycopy(entries, from + toRemainder, remainders, count, part);
            }
            take(fascicle, entries, from, from + part);
            from += part;
            if (count == MAX_ENTRIES) {
                flush();
            }
        }
    }

    private void take(int fascicle, long[] entries, int from, int to) {
        int rank = fascicleCount - (fascicleCount > 0 && fascicles[fascicleCount - 1] == fascicle ? 1 : 0);
        int next = count;
        int newPairs = 0;
        int at = from;
        // Runs are about ten entries long, too short for the set-up of a counted loop.
        do {
            long entry = entries[at];
            int cell = Entry.linkWord(entry) & (CELLS - 1);
            entriesInCell[cell]++;
            newPairs += (lastInCell[cell] - fascicle) >>> 31;
            lastInCell[cell] = fascicle;
            pending[next] = entry ^ ((long) (cell ^ rank) << 32);
            order[next++] = (char) cell;
        } while (++at < to);
        pairs += newPairs;
        count = next;
        fascicles[rank] = fascicle;
        fascicleEnds[rank] = (char) next;
        fascicleCount = rank + 1;
    }

    /**
     * Ends a brick.
     *
     * @param reached 512 bits for each brick, in which the cells that hold an entry are set
     */
    public void finish(long @Nullable [] reached) {
        if (count > 0) {
            flush();
        }
        for (int cell = 0; reached != null && cell < CELLS; cell++) {
            reached[(brick * CELLS + cell) / Long.SIZE] |= lastInCell[cell] >= 0 ? 1L << cell : 0;
        }
        Arrays.fill(lastInCell, -1);
    }

    /** How many different (voxel, fascicle) pairs it has seen. */
    public long pairs() {
        return pairs;
    }

    private void flush() {

        lanes.plan(entriesInCell, count);
        var shape = new TileShape(
                brick,
                lanes.slices(),
                lanes.slots(),
                fascicleCount,
                count,
                exact,
                fascicles[0],
                fascicles[fascicleCount - 1]);
        Arrays.fill(atomWords, 0, shape.slots(), 0);
        Arrays.fill(linkWords, 0, shape.slots(), fascicleCount);
        place();
        write(shape);
        store.add(shape, bytes.asSlice(0, shape.bytes()));
        count = 0;
        fascicleCount = 0;
        Arrays.fill(entriesInCell, 0);
    }

    private void place() {
        for (int entry = 0; entry < count; entry++) {
            int slot = lanes.takeSlot(order[entry] & (CELLS - 1));
            atomWords[slot] = Entry.atomWord(pending[entry]);
            linkWords[slot] = Entry.linkWord(pending[entry]);
            order[entry] = (char) slot;
        }
    }

    private void write(TileShape shape) {
        MemorySegment.copy(atomWords, 0, bytes, JAVA_INT, 0, shape.slots());
        MemorySegment.copy(linkWords, 0, bytes, JAVA_INT, shape.linkWords(), shape.slots());
        MemorySegment.copy(fascicles, 0, bytes, JAVA_INT, shape.fascicleNumbers(), shape.fascicles());
        MemorySegment.copy(lanes.cellOfLane, 0, bytes, JAVA_CHAR, shape.laneCells(), shape.slices() * TileShape.LANES);
        MemorySegment.copy(lanes.sliceEnds, 0, bytes, JAVA_CHAR, shape.sliceEnds(), shape.slices());
        MemorySegment.copy(fascicleEnds, 0, bytes, JAVA_CHAR, shape.fascicleEnds(), shape.fascicles());
        MemorySegment.copy(order, 0, bytes, JAVA_CHAR, shape.fascicleOrder(), count);
        long end = shape.fascicleOrder() + 2L * count;
        bytes.asSlice(end, shape.bytes() - end).fill((byte) 0);
        for (int entry = 0; exact && entry < count; entry++) {
            bytes.set(JAVA_INT, shape.remainderWords() + 4L * order[entry], (int) remainders[entry]);
        }
    }
}
