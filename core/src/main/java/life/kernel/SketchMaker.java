package life.kernel;

import static life.kernel.SketchKernel.TERMS;

import java.util.Arrays;
import java.util.stream.Stream;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.PerWorker;
import life.signal.LowRank;
import life.signal.Orthonormal;
import life.store.MemoryPool;
import life.store.SpillStore;
import life.tensor.Picker;
import life.tensor.Tensor;
import org.jspecify.annotations.Nullable;

/** Makes one {@link Sketch} after another, each in place of the last, from which it takes the columns that stay. */
final class SketchMaker {
    final Waves waves;
    final PerWorker<SketchMultiplier> multipliers;
    private final Context context;
    private final MemoryPool pool;
    private final PerWorker<SketchBuilder> builders;
    private @Nullable Kept kept;

    /** What a sketch leaves to the next. */
    private record Kept(Tensor source, int[] columns, Sketch.Part[] parts, SpillStore spill, Lifetime overflow) {
        boolean serves(Tensor other) {
            return source.equals(other)
                    && Stream.of(parts).allMatch(part -> part.item().block() == null);
        }
    }

    SketchMaker(Design design, LowRank atoms, Waves waves, MemoryPool pool, Context context, Lifetime lifetime) {
        this.context = context;
        this.waves = waves;
        this.pool = pool;
        float[] gram = new float[TERMS * TERMS];
        double[][] signals = atoms.signalsOf(TERMS, SketchMaker::evaluate);
        for (int at = 0; at < gram.length; at++) {
            gram[at] = (float) Orthonormal.dot(signals[at / TERMS], signals[at % TERMS]);
        }
        builders = new PerWorker<>(context.workers(), () -> new SketchBuilder(design, lifetime));
        multipliers = new PerWorker<>(context.workers(), () -> new SketchMultiplier(gram, waves, lifetime));
        lifetime.onClose(this::forget);
    }

    private static void evaluate(double[] u, double[] values) {
        Arrays.setAll(
                values,
                term -> SketchKernel.MONOMIALS[term]
                        .chars()
                        .mapToDouble(axis -> u[axis - 'x'])
                        .reduce(1, (a, b) -> a * b));
    }

    /** Of these ascending columns. It spoils their {@code numbering}, which is as for {@link Picker#pick}. */
    Sketch make(Tensor source, int[] columns, int[] numbering) {
        int[] bricks = source.bricksByWork();
        if (kept == null || !kept.serves(source)) {
            forget();
            Lifetime overflow = context.newLifetime();
            kept = new Kept(
                    source,
                    new int[0],
                    new Sketch.Part[bricks.length],
                    SpillStore.inMemory(pool, context.scratch(), overflow),
                    overflow);
        }
        int[] renumbering = kept.columns;
        for (int i = 0; i < renumbering.length; i++) {
            int column = renumbering[i];
            renumbering[i] = numbering[column];
            numbering[column] = Picker.LEFT_OUT;
        }
        Kept last = kept;
        context.workers()
                .forEach(
                        bricks.length,
                        (worker, i) -> last.parts[bricks[i]] = builders.get(worker)
                                .build(source, bricks[i], numbering, last.parts[bricks[i]], renumbering, last.spill));
        kept = new Kept(source, columns, last.parts, last.spill, last.overflow);
        return new Sketch(this, columns.length, bricks, last.parts, last.spill.map(last.overflow));
    }

    /** Before the pool is put to another use. */
    void forget() {
        if (kept != null) {
            kept.overflow.close();
            kept = null;
        }
    }
}
