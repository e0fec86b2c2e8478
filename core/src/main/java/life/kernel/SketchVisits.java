package life.kernel;

import static java.lang.foreign.ValueLayout.JAVA_CHAR;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static life.signal.Bricks.CELLS;
import static life.signal.Bricks.CELL_BITS;
import static life.tensor.TileShape.LANES;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import life.runtime.Lifetime;

/** One thread's list of a brick's visits for a {@link Sketch}, in the order of their columns. */
final class SketchVisits {
    /** In ascending order. */
    int[] columns = {};

    int columnCount;

    int[] words = {};

    /** Each visit's rank among the columns, above its cell. */
    int[] links = {};

    int count;

    private final Lifetime lifetime;
    private int[] oldColumns = {};
    private int[] ranks = {};
    private char[] narrowRanks = {};
    private int[] starts = {};
    private int[] spareWords = {};
    private int[] spareLinks = {};

    SketchVisits(Lifetime lifetime) {
        this.lifetime = lifetime;
    }

    void makeRoom(int moreColumns, int moreVisits) {
        columns = lifetime.atLeast(columns, columnCount + moreColumns);
        words = lifetime.atLeast(words, count + moreVisits + LANES);
        links = lifetime.atLeast(links, count + moreVisits);
    }

    /** Adds those of a part's columns that have a new number. The sketch then has the bits of one that was built afresh. */
    void merge(Sketch.Part part, int[] renumbering) {
        int fresh = count;
        makeRoom(part.columns(), part.slots());
        read(part);

        mergeColumns(part.columns(), renumbering);
        rerank(0, fresh, part.columns() + 1);
        rerank(fresh, count, 0);
        sortByRank();
    }

    /** Appends its slots, the unused ones too. */
    private void read(Sketch.Part part) {
        MemorySegment memory = part.item().memory();
        oldColumns = lifetime.atLeast(oldColumns, part.columns());
        MemorySegment.copy(memory, JAVA_INT, 0, oldColumns, 0, part.columns());
        MemorySegment.copy(memory, JAVA_INT, 4L * part.columns(), words, count, part.slots());
        long from = 4L * part.columns() + 4L * part.slots();
        if (Sketch.Part.isNarrow(part.columns())) {
            narrowRanks = narrowRanks.length < part.slots() ? lifetime.charBuffer(2 * part.slots()) : narrowRanks;
            MemorySegment.copy(memory, JAVA_CHAR, from, narrowRanks, 0, part.slots());
            for (int slot = 0; slot < part.slots(); slot++) {
                links[count + slot] = narrowRanks[slot];
            }
        } else {
            MemorySegment.copy(memory, JAVA_INT, from, links, count, part.slots());
        }
        for (int slice = 0; slice < part.starts().length - 1; slice++) {
            addCells(
                    part.cells(),
                    slice * LANES,
                    count + part.starts()[slice],
                    part.starts()[slice + 1] - part.starts()[slice]);
        }
        count += part.slots();
    }

    private void addCells(char[] cells, int lane, int first, int slots) {
        for (int slot = 0; slot < slots; slot++) {
            links[first + slot] = (links[first + slot] << CELL_BITS) | cells[lane + (slot & (LANES - 1))];
        }
    }

    /** Sets the new {@link #ranks}: of the old columns, of the unused slots, and of the fresh columns. What is dropped ranks last. */
    private void mergeColumns(int old, int[] renumbering) {
        int fresh = columnCount;
        for (int rank = 0; rank < old; rank++) {
            oldColumns[rank] = renumbering[oldColumns[rank]];
            columnCount += ~oldColumns[rank] >>> 31;
        }
        ranks = lifetime.atLeast(ranks, old + 1 + fresh);
        ranks[old] = columnCount;
        // From the back, so that the fresh columns move up in place.
        int next = columnCount;
        for (int rank = old - 1, left = fresh; rank >= -1; rank--) {
            int column = rank < 0 ? -1 : oldColumns[rank];
            if (rank >= 0 && column < 0) {
                ranks[rank] = columnCount;
                continue;
            }
            while (left > 0 && columns[left - 1] > column) {
                columns[--next] = columns[--left];
                ranks[old + 1 + left] = next;
            }
            if (rank >= 0) {
                columns[--next] = column;
                ranks[rank] = next;
            }
        }
    }

    private void rerank(int from, int to, int firstRank) {
        for (int visit = from; visit < to; visit++) {
            links[visit] =
                    (ranks[firstRank + (links[visit] >>> CELL_BITS)] << CELL_BITS) | (links[visit] & (CELLS - 1));
        }
    }

    private void sortByRank() {
        starts = lifetime.atLeast(starts, columnCount + 2);
        spareWords = lifetime.atLeast(spareWords, count);
        spareLinks = lifetime.atLeast(spareLinks, count);
        System.arraycopy(words, 0, spareWords, 0, count);
        System.arraycopy(links, 0, spareLinks, 0, count);
        Arrays.fill(starts, 0, columnCount + 2, 0);
        for (int visit = 0; visit < count; visit++) {
            starts[(links[visit] >>> CELL_BITS) + 1]++;
        }
        for (int rank = 0; rank < columnCount; rank++) {
            starts[rank + 1] += starts[rank];
        }
        int staying = starts[columnCount];
        for (int visit = 0; visit < count; visit++) {
            int at = starts[spareLinks[visit] >>> CELL_BITS]++;
            words[at] = spareWords[visit];
            links[at] = spareLinks[visit];
        }
        count = staying;
    }
}
