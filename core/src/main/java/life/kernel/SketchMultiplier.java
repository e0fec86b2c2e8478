package life.kernel;

import static java.lang.foreign.ValueLayout.JAVA_CHAR;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static life.kernel.SketchKernel.TERMS;
import static life.tensor.TileShape.LANES;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Objects;
import life.kernel.Sketch.Part;
import life.runtime.Lifetime;
import life.store.Block;
import life.store.Mapping;
import org.jspecify.annotations.Nullable;

/** One thread's product with a brick's part of a {@link Sketch}. */
final class SketchMultiplier {
    /** The slots that are fetched together: enough to read memory at its full speed, and few enough for the cache. */
    private static final int BATCH = 1 << 15;

    private final float[] gram;
    private final Waves waves;
    private final Lifetime lifetime;
    private final float[] sums = new float[TERMS * LANES];
    private final float[] duals = new float[TERMS * LANES];
    private MemorySegment fromFile = MemorySegment.NULL;
    private int[] words = {};
    private char[] narrowRanks = {};
    private int[] wideRanks = {};
    private float[] values = {};
    private float[] weights = {};
    private float[] products = {};

    /** {@code gram} holds the products of the terms' signals. */
    SketchMultiplier(float[] gram, Waves waves, Lifetime lifetime) {
        this.gram = gram;
        this.waves = waves;
        this.lifetime = lifetime;
    }

    /** Leaves the part's columns and their products with {@code h} in the wave, from {@code start} on. */
    void multiply(Part part, @Nullable Mapping file, float[] h, int start) {
        int[] starts = part.starts();
        int columns = part.columns();
        if (columns == 0) {
            return;
        }
        makeRoom(columns, starts[1]);
        MemorySegment.copy(bytesOf(part, file, 0, 4L * columns), JAVA_INT, 0, waves.fascicles, start, columns);
        Links.byRank(h, waves.fascicles, start, columns, weights);
        Arrays.fill(products, 0, columns + 1, 0);
        for (int slice = 0, end = 0, first = 0; slice < starts.length - 1; slice++) {
            if (slice == end) {
                first = starts[slice];
                do {
                    end++;
                } while (end + 1 < starts.length && starts[end + 1] - first <= BATCH);
                fetch(part, file, first, starts[end] - first);
            }
            multiplySlice(part, slice, starts[slice] - first);
        }
        System.arraycopy(products, 0, waves.partials, start, columns);
    }

    private void makeRoom(int columns, int slots) {
        if (values.length < slots) {
            values = lifetime.floatBuffer(Math.max(BATCH, 2 * slots));
            words = lifetime.intBuffer(values.length);
            narrowRanks = lifetime.charBuffer(values.length);
            wideRanks = lifetime.intBuffer(values.length);
        }
        if (weights.length <= columns) {
            weights = lifetime.floatBuffer(2 * Integer.highestOneBit(columns));
            products = lifetime.floatBuffer(weights.length);
        }
    }

    /** Valid until the next call. */
    private MemorySegment bytesOf(Part part, @Nullable Mapping file, long offset, long bytes) {
        Block block = part.item().block();
        if (block == null) {
            return part.item().memory().asSlice(offset, bytes);
        }
        if (fromFile.byteSize() < bytes) {
            fromFile = lifetime.buffer(2 * bytes);
        }
        Objects.requireNonNull(file).read(block.offset() + offset, fromFile.asSlice(0, bytes));
        return fromFile;
    }

    private void fetch(Part part, @Nullable Mapping file, int first, int count) {
        MemorySegment.copy(
                bytesOf(part, file, 4L * part.columns() + 4L * first, 4L * count), JAVA_INT, 0, words, 0, count);
        long ranks = 4L * part.columns() + 4L * part.slots();
        if (Part.isNarrow(part.columns())) {
            MemorySegment.copy(
                    bytesOf(part, file, ranks + 2L * first, 2L * count), JAVA_CHAR, 0, narrowRanks, 0, count);
        } else {
            MemorySegment.copy(bytesOf(part, file, ranks + 4L * first, 4L * count), JAVA_INT, 0, wideRanks, 0, count);
        }
    }

    /** It lies in the buffers from {@code first} on. */
    private void multiplySlice(Part part, int slice, int first) {
        int count = part.starts()[slice + 1] - part.starts()[slice];
        if (Part.isNarrow(part.columns())) {
            Links.gather(narrowRanks, first, count, weights, values);
        } else {
            Links.gather(wideRanks, first, count, weights, values);
        }
        for (int lane = 0; lane < LANES; lane += Simd.LENGTH) {
            SketchKernel.forward(words, first, lane, count, values, sums);
            SketchKernel.mix(sums, gram, part.factors(), slice * LANES + lane, duals);
            SketchKernel.backward(words, first, lane, count, duals, values);
        }
        if (Part.isNarrow(part.columns())) {
            Links.scatter(narrowRanks, first, count, values, products);
        } else {
            Links.scatter(wideRanks, first, count, values, products);
        }
    }
}
