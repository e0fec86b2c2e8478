package life.tensor;

import static life.tensor.TileShape.MAX_SLOTS;

import life.runtime.Lifetime;
import org.jspecify.annotations.Nullable;

/** One thread's way to read chosen fascicles' entries from tiles, along their paths. */
public final class Picker {
    /** The number of a fascicle that is not chosen. */
    public static final int LEFT_OUT = -1;

    /** The last pick's {@linkplain Entry entries}. Any remainder words follow from {@link TileShape#MAX_SLOTS} on. */
    public final long[] entries;

    /** For each picked fascicle, its new number and its first entry; after the last, the entries' end. */
    public final int[] numbers;

    public final char[] starts;

    private final boolean exact;
    private final char[] chosen;
    private final char[] slots;
    private final SlotCells cells = new SlotCells();
    private final TileLoader loader;

    public Picker(boolean exact, Lifetime lifetime) {
        this.exact = exact;
        entries = lifetime.longBuffer(exact ? 2 * MAX_SLOTS : MAX_SLOTS);
        numbers = lifetime.intBuffer(MAX_SLOTS);
        starts = lifetime.charBuffer(MAX_SLOTS);
        chosen = lifetime.charBuffer(MAX_SLOTS);
        slots = lifetime.charBuffer(MAX_SLOTS);
        loader = new TileLoader(lifetime);
    }

    /**
     * Picks from a tile, and returns how many fascicles.
     *
     * @param numbering each fascicle's new number, in ascending order but for those left out
     * @param factors of each fascicle's coefficients, if they change
     */
    public int pick(Tensor tensor, Tile stored, int[] numbering, float @Nullable [] factors) {
        Tile tile = loader.whole(tensor, stored);
        renumber(tile, numbering);
        int fascicles = choose(tile.shape().fascicles());
        int count = listSlots(tile, fascicles);
        cells.load(tile);
        readWords(tile, count);
        for (int entry = 0; exact && entry < count; entry++) {
            entries[MAX_SLOTS + entry] = tile.remainderWord(slots[entry]);
        }
        for (int i = 0; factors != null && i < fascicles; i++) {
            scale(starts[i], starts[i + 1], factors[tile.fascicle(chosen[i])]);
        }
        return fascicles;
    }

    // Short, flat loops without branches let the processor overlap their cache misses.

    private void renumber(Tile tile, int[] numbering) {
        for (int rank = 0; rank < tile.shape().fascicles(); rank++) {
            numbers[rank] = numbering[tile.fascicle(rank)];
        }
    }

    private int choose(int fascicles) {
        int count = 0;
        for (int rank = 0; rank < fascicles; rank++) {
            int number = numbers[rank];
            numbers[count] = number;
            chosen[count] = (char) rank;
            count += ~number >>> 31;
        }
        return count;
    }

    private int listSlots(Tile tile, int fascicles) {
        int count = 0;
        for (int i = 0; i < fascicles; i++) {
            starts[i] = (char) count;
            count += tile.copyOrder(chosen[i], slots, count);
        }
        starts[fascicles] = (char) count;
        return count;
    }

    private void readWords(Tile tile, int count) {
        for (int entry = 0; entry < count; entry++) {
            int slot = slots[entry];
            entries[entry] = Entry.relinked(tile.atomWord(slot), tile.linkWord(slot), cells.cellOf(slot));
        }
    }

    private void scale(int from, int to, float factor) {
        for (int entry = from; entry < to; entry++) {
            int atom = Entry.atomWord(entries[entry]);
            int link = Entry.linkWord(entries[entry]);
            int angles = Entry.angles(Entry.polar(atom), Entry.azimuth(atom));
            entries[entry] = Entry.of(angles, Entry.link(link), factor * Entry.coefficient(atom, link));
        }
    }
}
