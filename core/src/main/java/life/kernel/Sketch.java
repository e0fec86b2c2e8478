package life.kernel;

import static life.kernel.SketchKernel.TERMS;

import java.util.Arrays;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.PerWorker;
import life.signal.LowRank;
import life.signal.Orthonormal;
import life.solve.Hessian;
import life.store.Mapping;
import life.store.MemoryPool;
import life.store.SpillStore;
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
    record Part(int columns, int[] starts, float[] factors, SpillStore.Item item) {
        /** Whether so many columns have ranks of 16 bits, as those of all but the fullest bricks do. */
        static boolean isNarrow(int columns) {
            return columns <= Character.MAX_VALUE;
        }

        int slots() {
            return starts[starts.length - 1];
        }
    }

    /** Makes one sketch after another, each in place of the last. */
    static final class Maker {
        private final Context context;
        private final Waves waves;
        private final float[] gram = new float[TERMS * TERMS];
        private final PerWorker<SketchBuilder> builders;
        private final PerWorker<SketchMultiplier> multipliers;

        Maker(Design design, LowRank atoms, Waves waves, Context context, Lifetime lifetime) {
            this.context = context;
            this.waves = waves;
            builders = new PerWorker<>(context.workers(), () -> new SketchBuilder(design, lifetime));
            multipliers = new PerWorker<>(context.workers(), () -> new SketchMultiplier(gram, waves, lifetime));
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
        Sketch make(Tensor source, int[] numbering, int size, MemoryPool pool) {
            Lifetime overflow = context.newLifetime();
            SpillStore spill = SpillStore.inMemory(pool, context.scratch(), overflow);
            int[] bricks = source.bricksByWork();
            Part[] parts = new Part[bricks.length];
            context.workers()
                    .forEach(
                            bricks.length,
                            (worker, i) ->
                                    parts[bricks[i]] = builders.get(worker).build(source, bricks[i], numbering, spill));
            return new Sketch(this, size, bricks, parts, spill.map(), overflow);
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
                (worker, brick, start) -> maker.multipliers.get(worker).multiply(parts[brick], file, h, start),
                product,
                0,
                size);
    }

    @Override
    public void close() {
        overflow.close();
    }
}
