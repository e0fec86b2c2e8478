package life.kernel;

import static life.signal.Bricks.CELLS;
import static life.signal.Bricks.CELL_BITS;
import static life.tensor.TileShape.LANES;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import life.runtime.Lifetime;
import life.runtime.Sizes;
import life.signal.OrientationGrid;
import life.store.SpillStore;
import life.tensor.Entry;
import life.tensor.Picker;
import life.tensor.Tensor;
import life.tensor.Tile;
import life.tensor.TileShape;

/** One thread's way from a brick's tiles to its part of a {@link Sketch}. */
final class SketchBuilder {
    /** A visit's rank shares a word with its cell. */
    static final int MOST_COLUMNS = (1 << (Integer.SIZE - CELL_BITS)) - 2;

    private static final int ONE = Float.floatToRawIntBits(1);

    private final Design design;
    private final Lifetime lifetime;
    private final Picker picker;
    private final float[] sines = new float[Entry.ANGLE_MASK + 1];
    private final float[] cosines = new float[Entry.ANGLE_MASK + 1];
    private final float[] xs;
    private final float[] ys;
    private final float[] zs;
    private final float[] lengths;
    private final int[] visitOf;

    private final int[] visitsIn = new int[CELLS];
    private final int[] rowOfCell = new int[CELLS];
    private final long[] byVisits = new long[CELLS];

    /** Where each cell's next word goes. */
    private final int[] next = new int[CELLS];

    private int[] columns = {};
    private int[] words = {};
    private int[] links = {};
    private int[] stored = {};
    private int columnCount;
    private int visits;

    SketchBuilder(Design design, Lifetime lifetime) {
        this.design = design;
        this.lifetime = lifetime;
        picker = new Picker(false, lifetime);
        xs = lifetime.floatBuffer(TileShape.MAX_SLOTS);
        ys = lifetime.floatBuffer(xs.length);
        zs = lifetime.floatBuffer(xs.length);
        lengths = lifetime.floatBuffer(xs.length);
        visitOf = lifetime.intBuffer(xs.length);

        OrientationGrid grid = design.method().orientations();
        double[] u = new double[3];
        for (int index = 0; index < grid.steps(); index++) {
            grid.unitVector(index, 0, u);
            sines[index] = (float) u[0];
            cosines[index] = (float) u[2];
        }
    }

    Sketch.Part build(Tensor source, int brick, int[] numbering, SpillStore spill) {
        columnCount = 0;
        visits = 0;
        for (Tile tile : source.tilesOf(brick)) {
            int picked = picker.pick(source, tile, numbering, null);
            int count = picker.starts[picked];
            columns = lifetime.atLeast(columns, columnCount + picked);
            words = lifetime.atLeast(words, visits + count + LANES);
            links = lifetime.atLeast(links, visits + count);
            listColumns(picked);
            int fresh = listVisits(picker.entries, count, columnCount - picked - 1);
            sumVisits(picker.entries, count);
            SketchKernel.pack(xs, ys, zs, lengths, fresh, words, visits);
            visits += fresh;
        }
        countVisits();
        int cells = sortCells();
        int[] starts = new int[Math.ceilDiv(cells, LANES) + 1];
        float[] factors = new float[Sizes.roundUp(cells, LANES)];
        deal(brick, cells, starts, factors);
        int slots = starts[starts.length - 1];
        int ranks = columnCount + slots;
        stored = lifetime.atLeast(stored, Math.addExact(ranks, slots));
        System.arraycopy(columns, 0, stored, 0, columnCount);
        Arrays.fill(stored, columnCount, ranks, 0);
        Arrays.fill(stored, ranks, ranks + slots, columnCount);
        place(slots);
        int end = Sketch.Part.isNarrow(columnCount) ? narrow(ranks, ranks + slots) : ranks + slots;
        return new Sketch.Part(
                columnCount,
                starts,
                factors,
                spill.put(MemorySegment.ofArray(stored).asSlice(0, 4L * end)));
    }

    /** Also marks each one's first entry, in the bit above its cell. */
    private void listColumns(int picked) {
        if (picked > 0 && columnCount > 0 && columns[columnCount - 1] == picker.numbers[0]) {
            columnCount--;
        }
        System.arraycopy(picker.numbers, 0, columns, columnCount, picked);
        columnCount += picked;
        for (int i = 0; i < picked; i++) {
            picker.entries[picker.starts[i]] |= (long) CELLS << 32;
        }
    }

    /** Returns how many. Bits stand in for branches, which would be missed. */
    private int listVisits(long[] entries, int count, int rankBefore) {
        int link = rankBefore << CELL_BITS;
        int visit = -1;
        for (int entry = 0; entry < count; entry++) {
            int next = (link & -CELLS) + Entry.link(Entry.linkWord(entries[entry]));
            visitOf[entry] = visit += ((next ^ link) | -(next ^ link)) >>> 31;
            links[visits + visit] = link = next;
        }
        return visit + 1;
    }

    private void sumVisits(long[] entries, int count) {
        float x = 0;
        float y = 0;
        float z = 0;
        float length = 0;
        float lastX = 0;
        float lastY = 0;
        float lastZ = 0;
        for (int entry = 0, last = -1, opposite = 0; entry < count; entry++) {
            int atom = Entry.atomWord(entries[entry]);
            float radius = sines[Entry.polar(atom)];
            float ux = radius * cosines[Entry.azimuth(atom)];
            float uy = radius * sines[Entry.azimuth(atom)];
            float uz = cosines[Entry.polar(atom)];
            // An atom stands for u and -u alike; flip each to follow the one before.
            opposite ^=
                    Float.floatToRawIntBits(Math.fma(ux, lastX, Math.fma(uy, lastY, uz * lastZ))) & Integer.MIN_VALUE;
            float coefficient = Entry.coefficient(atom, Entry.linkWord(entries[entry]) ^ opposite);
            int visit = visitOf[entry];
            float kept = Float.intBitsToFloat((visit - last - 1) & ONE);
            xs[visit] = x = Math.fma(x, kept, coefficient * ux);
            ys[visit] = y = Math.fma(y, kept, coefficient * uy);
            zs[visit] = z = Math.fma(z, kept, coefficient * uz);
            lengths[visit] = length = Math.fma(length, kept, Math.abs(coefficient));
            last = visit;
            lastX = ux;
            lastY = uy;
            lastZ = uz;
        }
    }

    private void countVisits() {
        Arrays.fill(visitsIn, 0);
        for (int visit = 0; visit < visits; visit++) {
            visitsIn[links[visit] & (CELLS - 1)]++;
        }
    }

    /** Lists the cells that have visits, the fullest first, and returns their number. */
    private int sortCells() {
        int cells = 0;
        for (int cell = 0; cell < CELLS; cell++) {
            byVisits[cells] = ((long) -visitsIn[cell] << CELL_BITS) | cell;
            cells += -visitsIn[cell] >>> 31;
        }
        // Shell's sort: the library's takes longer to compile than all of a fit's sorting.
        for (int gap = 121; gap > 0; gap /= 3) {
            for (int i = gap; i < cells; i++) {
                long key = byVisits[i];
                int at = i;
                for (; at >= gap && byVisits[at - gap] > key; at -= gap) {
                    byVisits[at] = byVisits[at - gap];
                }
                byVisits[at] = key;
            }
        }
        return cells;
    }

    /** Gives each cell a lane. */
    private void deal(int brick, int cells, int[] starts, float[] factors) {
        design.voxels().rowsOfCells(brick, rowOfCell);
        for (int lane = 0; lane < cells; lane++) {
            int cell = (int) byVisits[lane] & (CELLS - 1);
            if (lane % LANES == 0) {
                starts[lane / LANES + 1] = Math.addExact(starts[lane / LANES], LANES * visitsIn[cell]);
            }
            next[cell] = columnCount + starts[lane / LANES] + lane % LANES;
            float scale = design.scales()[design.voxels().first(brick) + rowOfCell[cell]];
            factors[lane] = scale * scale;
        }
    }

    /** Puts two ranks in an int, the first in its low half as memory has them, and returns their new end. */
    private int narrow(int from, int end) {
        int to = from;
        for (int at = from; at < end; at += 2) {
            stored[to++] = stored[at] | (stored[at + 1] << 16);
        }
        return to;
    }

    private void place(int slots) {
        for (int visit = 0; visit < visits; visit++) {
            int cell = links[visit] & (CELLS - 1);
            int at = next[cell];
            next[cell] = at + LANES;
            stored[at] = words[visit];
            stored[at + slots] = links[visit] >>> CELL_BITS;
        }
    }
}
