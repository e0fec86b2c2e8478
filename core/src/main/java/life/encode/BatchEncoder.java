package life.encode;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import life.io.tracks.TrackBatch;
import life.signal.Bricks;
import life.tensor.Entry;
import life.tensor.TileBuilder;

/** One thread's way from a batch of streamlines to entries that are sorted by brick. */
final class BatchEncoder {
    /**
     * Longs by brick, and then by fascicle. Each <em>run</em> of a fascicle through a brick has the fascicle above the number
     * of its entries, those entries, and in an exact tensor their remainder words.
     *
     * @param starts for each brick and one more: its first long
     * @param subsets of the batch's streamlines, from the fascicle {@code first} on
     */
    record Piece(int[] starts, MemorySegment entries, int first, int[] subsets) {}

    record Result(List<Piece> pieces, float[] norms, byte[] skipped, TrackCounts seen) {
        long bytes() {
            return pieces.stream()
                    .mapToLong(piece ->
                            4L * piece.starts().length + piece.entries().byteSize())
                    .sum();
        }
    }

    /** A batch with long segments makes several pieces, so that the buffers stay small. */
    private static final int PIECE_ENTRIES = TrackBatch.TARGET_SIZE * 9 / 8;

    final TrackBatch batch = new TrackBatch();
    private final boolean exact;
    private final Selection selection;
    private final Nodes nodes = new Nodes();
    private final SkippedVoxels.Writer skipped = new SkippedVoxels.Writer();
    private final Tracer tracer;
    private final AtomRounding rounding;
    private final int[] starts;
    private long[] entries = {};
    private long[] remainders = {};
    private long[] sorted = {};

    /** For each run, its brick, its fascicle and its first entry; after them, the entries' end. */
    private int[] runs = new int[3 << 10];

    private int count;
    private int runCount;

    BatchEncoder(Target target) {
        exact = target.modes().exact();
        selection = target.selection();
        tracer = new Tracer(target, nodes, skipped);
        rounding = new AtomRounding(target.modes().orientations(), exact);
        starts = new int[target.modes().bricks() + 2];
    }

    /** Of pieces in which each node is a run. */
    static long mostBytes(long nodes, boolean exact) {
        return nodes * Long.BYTES * (exact ? 3 : 2);
    }

    /** Encodes {@link #batch}, whose first streamline has the number {@code first}. */
    Result encode(int first, LongFunction<MemorySegment> memory) {
        List<Piece> pieces = new ArrayList<>();
        float[] norms = new float[batch.streamlines()];
        Selection.Wanted wanted = selection.in(batch, first);
        int[] subsets = IntStream.range(0, norms.length).map(wanted::subset).toArray();
        for (int next = 0; next < norms.length; ) {
            next = tracer.trace(batch, next, first, wanted, norms);
            rounding.round(nodes);
            makeRoom();
            mergeNodes();
            if (count >= PIECE_ENTRIES || (next == norms.length && count > 0)) {
                pieces.add(sortByBrick(memory, first, subsets));
            }
        }
        return new Result(pieces, norms, skipped.take(), tracer.takeCounts());
    }

    /** Hands over what one subset has in a brick, of any thread's piece. */
    void replay(Piece piece, int brick, int subset, TileBuilder builder) {
        int length = piece.starts()[brick + 1] - piece.starts()[brick];
        if (length == 0) {
            return;
        }
        sorted = sorted.length < length ? new long[length + length / 8] : sorted;
        MemorySegment.copy(piece.entries(), JAVA_LONG, 8L * piece.starts()[brick], sorted, 0, length);
        for (int at = 0; at < length; at += runLength((int) sorted[at])) {
            int fascicle = (int) (sorted[at] >>> 32);
            if (piece.subsets()[fascicle - piece.first()] == subset) {
                builder.add(fascicle, sorted, at + 1, at + 1 + (int) sorted[at], (int) sorted[at]);
            }
        }
    }

    private int runLength(int entryCount) {
        return 1 + (exact ? 2 * entryCount : entryCount);
    }

    private void makeRoom() {
        if (count + nodes.count > entries.length) {
            entries = Arrays.copyOf(entries, Math.max(count + nodes.count, PIECE_ENTRIES) + 4096);
            remainders = Arrays.copyOf(remainders, exact ? entries.length : 0);
        }
        if (3 * (runCount + nodes.count + 1) > runs.length) {
            runs = Arrays.copyOf(runs, 6 * (runCount + nodes.count + 1));
        }
    }

    /** Makes one entry of neighbouring nodes that share atom, voxel and fascicle. */
    private void mergeNodes() {
        int[] angles = rounding.angles;
        int next = count;
        int brick = -1;
        int fascicle = -1;
        float sum = 0;
        for (int node = 0; node < nodes.count; node++) {
            sum += nodes.coefficient[node];
            if (node + 1 < nodes.count
                    && angles[node] == angles[node + 1]
                    && nodes.visit[node] == nodes.visit[node + 1]
                    && !exact) {
                continue;
            }
            int place = nodes.place[node];
            if (((brick ^ (place >> Bricks.CELL_BITS)) | (fascicle ^ nodes.fascicle[node])) != 0) {
                runs[3 * runCount] = brick = place >> Bricks.CELL_BITS;
                runs[3 * runCount + 1] = fascicle = nodes.fascicle[node];
                runs[3 * runCount++ + 2] = next;
            }
            if (exact) {
                remainders[next] = rounding.remainders[node];
            }
            entries[next++] = Entry.of(angles[node], place & (Bricks.CELLS - 1), sum);
            sum = 0;
        }
        runs[3 * runCount + 2] = count = next;
    }

    private Piece sortByBrick(LongFunction<MemorySegment> memory, int first, int[] subsets) {
        findStarts();
        int length = starts[starts.length - 1];
        sorted = sorted.length < length ? new long[length + length / 8] : sorted;
        distribute();
        var piece = new Piece(Arrays.copyOf(starts, starts.length - 1), memory.apply(8L * length), first, subsets);
        MemorySegment.copy(sorted, 0, piece.entries(), JAVA_LONG, 0, length);
        count = 0;
        runCount = 0;
        return piece;
    }

    /** Leaves each brick's start one place up, where {@link #distribute} advances it to the next brick's. */
    private void findStarts() {
        Arrays.fill(starts, 0);
        for (int at = 0; at < 3 * runCount; at += 3) {
            starts[runs[at] + 2] += runLength(runs[at + 5] - runs[at + 2]);
        }
        for (int brick = 2; brick < starts.length; brick++) {
            starts[brick] += starts[brick - 1];
        }
    }

    private void distribute() {
        for (int at = 0; at < 3 * runCount; at += 3) {
            int first = runs[at + 2];
            int length = runs[at + 5] - first;
            int to = starts[runs[at] + 1];
            starts[runs[at] + 1] = to + runLength(length);
            sorted[to] = ((long) runs[at + 1] << 32) | length;
            System.arraycopy(entries, first, sorted, to + 1, length);
            if (exact) {
                System.arraycopy(remainders, first, sorted, to + 1 + length, length);
            }
        }
    }
}
