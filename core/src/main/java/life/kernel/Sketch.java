package life.kernel;

import static java.lang.foreign.ValueLayout.JAVA_CHAR;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static life.kernel.SketchKernel.TERMS;
import static life.tensor.TileShape.LANES;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Objects;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.PerWorker;
import life.signal.LowRank;
import life.signal.Orthonormal;
import life.solve.Hessian;
import life.store.Block;
import life.store.Mapping;
import life.store.Shelf;
import life.store.Slab;
import life.tensor.Tensor;
import org.jspecify.annotations.Nullable;

/**
 * A rough MᵀM within some columns, for steps that an exact gradient will correct. Each visit of a fascicle to a voxel is
 * one entry, and the atoms are polynomials of degree 4. All of a voxel's entries lie in one lane, so a product is done
 * with a slice of sixteen voxels while that is in the first-level cache, and needs no dense step.
 */
final class Sketch implements Hessian {
    /**
     * A brick's columns, its slots' words, and their ranks among the columns. Slots run slice by slice and row by row.
     *
     * @param starts each slice's first slot, and the last one's end
     * @param factors each lane's squared scale
     */
    record Part(int columns, int[] starts, float[] factors, Shelf.Item item) {
        /** Whether so many columns have ranks of 16 bits, as those of all but the fullest bricks do. */
        static boolean isNarrow(int columns) {
            return columns <= Character.MAX_VALUE;
        }

        int slots() {
            return starts[starts.length - 1];
        }
    }

    /** The slots that are fetched together: enough to read memory at its full speed, and few enough for the cache. */
    private static final int BATCH = 1 << 15;

    /** Makes one sketch after another, each in place of the last. */
    static final class Maker {
        private final Context context;
        private final Waves waves;
        private final float[] gram = new float[TERMS * TERMS];
        private final PerWorker<SketchBuilder> builders;
        private final PerWorker<Buffers> buffers;

        Maker(Design design, LowRank atoms, Waves waves, Context context, Lifetime lifetime) {
            this.context = context;
            this.waves = waves;
            builders = new PerWorker<>(context.workers(), () -> new SketchBuilder(design, lifetime));
            buffers = new PerWorker<>(context.workers(), () -> new Buffers(lifetime));
            double[][] signals = atoms.signalsOf(TERMS, Maker::evaluate);
            for (int at = 0; at < gram.length; at++) {
                gram[at] = (float) Orthonormal.dot(signals[at / TERMS], signals[at % TERMS]);
            }
        }

        private static void evaluate(double[] u, double[] values) {
            Arrays.setAll(
                    values,
                    term -> SketchKernel.MONOMIALS[term]
                            .chars()
                            .mapToDouble(axis -> u[axis - 'x'])
                            .reduce(1, (a, b) -> a * b));
        }

        /** {@code numbering} is as for {@link life.tensor.Picker#pick}, with {@code size} numbers. */
        Sketch make(Tensor source, int[] numbering, int size, Slab slab) {
            Lifetime overflow = context.newLifetime();
            Shelf shelf = Shelf.inMemory(slab, context.scratch(), overflow);
            int[] bricks = source.bricksByWork();
            Part[] parts = new Part[bricks.length];
            context.workers()
                    .forEach(
                            bricks.length,
                            (worker, i) ->
                                    parts[bricks[i]] = builders.get(worker).build(source, bricks[i], numbering, shelf));
            return new Sketch(this, size, bricks, parts, shelf.map(overflow), overflow);
        }
    }

    private static final class Buffers {
        final Lifetime lifetime;
        final float[] sums = new float[TERMS * LANES];
        final float[] duals = new float[TERMS * LANES];
        MemorySegment part = MemorySegment.NULL;
        int[] words = {};
        char[] narrowRanks = {};
        int[] wideRanks = {};
        float[] values = {};
        float[] weights = {};
        float[] products = {};

        Buffers(Lifetime lifetime) {
            this.lifetime = lifetime;
        }

        void makeRoom(int columns, int slots) {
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
    }

    private final Maker maker;
    private final int size;
    private final int[] bricks;
    private final Part[] parts;
    private final int[] columnsIn;
    private final @Nullable Mapping file;
    private final Lifetime overflow;
    private long slots;

    private Sketch(Maker maker, int size, int[] bricks, Part[] parts, @Nullable Mapping file, Lifetime overflow) {
        this.maker = maker;
        this.size = size;
        this.bricks = bricks;
        this.parts = parts;
        this.file = file;
        this.overflow = overflow;
        columnsIn = new int[parts.length];
        for (int brick = 0; brick < parts.length; brick++) {
            columnsIn[brick] = parts[brick].columns();
            slots += parts[brick].slots();
        }
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public long cost() {
        return slots;
    }

    @Override
    public void multiply(float[] h, float[] product) {
        Arrays.fill(product, 0, size, 0);
        maker.waves.run(
                bricks,
                columnsIn,
                (worker, brick, start) -> visit(parts[brick], h, start, maker.buffers.get(worker)),
                product,
                0,
                size);
    }

    private void visit(Part part, float[] h, int start, Buffers buffers) {
        int[] starts = part.starts();
        int columns = part.columns();
        if (columns == 0) {
            return;
        }
        buffers.makeRoom(columns, starts[1]);
        MemorySegment memory = memoryOf(part, buffers);
        MemorySegment.copy(memory, JAVA_INT, 0, maker.waves.fascicles, start, columns);
        Links.byRank(h, maker.waves.fascicles, start, columns, buffers.weights);
        Arrays.fill(buffers.products, 0, columns + 1, 0);
        for (int slice = 0, end = 0, first = 0; slice < starts.length - 1; slice++) {
            if (slice == end) {
                first = starts[slice];
                do {
                    end++;
                } while (end + 1 < starts.length && starts[end + 1] - first <= BATCH);
                fetch(part, memory, first, starts[end] - first, buffers);
            }
            multiply(part, slice, starts[slice] - first, buffers);
        }
        System.arraycopy(buffers.products, 0, maker.waves.partials, start, columns);
    }

    private static void fetch(Part part, MemorySegment memory, int first, int count, Buffers buffers) {
        MemorySegment.copy(memory, JAVA_INT, 4L * part.columns() + 4L * first, buffers.words, 0, count);
        long ranks = 4L * part.columns() + 4L * part.slots();
        if (Part.isNarrow(part.columns())) {
            MemorySegment.copy(memory, JAVA_CHAR, ranks + 2L * first, buffers.narrowRanks, 0, count);
        } else {
            MemorySegment.copy(memory, JAVA_INT, ranks + 4L * first, buffers.wideRanks, 0, count);
        }
    }

    /** A slice that lies in the buffers from {@code first} on. */
    private void multiply(Part part, int slice, int first, Buffers buffers) {
        int count = part.starts()[slice + 1] - part.starts()[slice];
        if (Part.isNarrow(part.columns())) {
            Links.gather(buffers.narrowRanks, first, count, buffers.weights, buffers.values);
        } else {
            Links.gather(buffers.wideRanks, first, count, buffers.weights, buffers.values);
        }
        for (int lane = 0; lane < LANES; lane += Simd.LENGTH) {
            SketchKernel.forward(buffers.words, first, lane, count, buffers.values, buffers.sums);
            SketchKernel.mix(buffers.sums, maker.gram, part.factors(), slice * LANES + lane, buffers.duals);
            SketchKernel.backward(buffers.words, first, lane, count, buffers.duals, buffers.values);
        }
        if (Part.isNarrow(part.columns())) {
            Links.scatter(buffers.narrowRanks, first, count, buffers.values, buffers.products);
        } else {
            Links.scatter(buffers.wideRanks, first, count, buffers.values, buffers.products);
        }
    }

    private MemorySegment memoryOf(Part part, Buffers buffers) {
        Block block = part.item().block();
        if (block == null) {
            return part.item().memory();
        }
        if (buffers.part.byteSize() < block.bytes()) {
            buffers.part = buffers.lifetime.buffer(block.bytes() * 3 / 2);
        }
        Objects.requireNonNull(file).read(block.offset(), buffers.part.asSlice(0, block.bytes()));
        return buffers.part;
    }

    @Override
    public void close() {
        overflow.close();
    }
}
