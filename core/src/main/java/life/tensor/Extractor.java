package life.tensor;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.PerWorker;
import life.runtime.Workers;
import life.store.MemoryPool;
import life.store.SpillStore;
import org.jspecify.annotations.Nullable;

/** Copies chosen fascicles into a small tensor of their own, from one tensor or from its shards in turn. */
public final class Extractor {

    private final Tensor.Modes modes;
    private final Workers workers;
    private final Lifetime lifetime;
    private final TileStore store;
    private final PerWorker<Picker> pickers;
    private final PerWorker<TileBuilder> builders;
    private final PerWorker<RunMerger> mergers;

    /** The copy has these modes, replaces whatever the pool held, and lives for {@code lifetime}. */
    public Extractor(Tensor.Modes modes, MemoryPool pool, Context context, Lifetime lifetime) {
        this.modes = modes;
        this.lifetime = lifetime;
        workers = context.workers();
        store = new TileStore(SpillStore.inMemory(pool, context.scratch(), lifetime), true);
        pickers = new PerWorker<>(workers, () -> new Picker(modes.exact(), lifetime));
        builders = new PerWorker<>(workers, () -> new TileBuilder(modes.exact(), store, lifetime));
        mergers = new PerWorker<>(workers, () -> new RunMerger(lifetime));
    }

    /** A whole copy, of {@code count} fascicles. The arguments are as for {@link Picker#pick}. */
    public static Tensor copy(
            Tensor source,
            IntUnaryOperator numberOf,
            float @Nullable [] factors,
            int count,
            Context context,
            Lifetime lifetime) {
        lifetime.reserve(4L * source.fascicles(), "choosing streamlines");
        int[] numbering = new int[source.fascicles()];
        Arrays.setAll(numbering, numberOf);
        return new Extractor(source.modes().withFascicles(count), new MemoryPool(lifetime, 0), context, lifetime)
                .add(source, numbering, factors)
                .finish();
    }

    /** Hands over a copy of some fascicles under their own numbers, a few bricks at a time, so that it is never held whole. */
    public static void inParts(
            Tensor source, IntPredicate chosen, long entriesAPart, Context context, Consumer<Tensor> receiver) {
        try (Lifetime copying = context.newLifetime()) {
            copying.reserve(4L * source.fascicles(), "choosing streamlines");
            int[] numbering = new int[source.fascicles()];
            Arrays.setAll(numbering, fascicle -> chosen.test(fascicle) ? fascicle : Picker.LEFT_OUT);
            var pool = new MemoryPool(copying, 0);
            for (int next = 0; next < source.modes().bricks(); ) {
                int from = next;
                for (long entries = 0; next < source.modes().bricks() && entries < entriesAPart; next++) {
                    entries += source.tilesOf(next).stream()
                            .mapToLong(tile -> tile.shape().entries())
                            .sum();
                }
                int to = next;
                try (Lifetime part = context.newLifetime()) {
                    receiver.accept(new Extractor(source.modes(), pool, context, part)
                            .add(source.where(shape -> shape.brick() >= from && shape.brick() < to), numbering, null)
                            .finish());
                }
            }
        }
    }

    /** The arguments are as for {@link Picker#pick}. */
    public Extractor add(Tensor source, int[] numbering, float @Nullable [] factors) {
        int[] bricks = source.bricksByWork();
        boolean interleaved = source.isInterleaved();
        if (interleaved && modes.exact()) {
            throw new IllegalArgumentException("Merging subsets would lose the remainder words.");
        }
        workers.forEach(bricks.length, (worker, index) -> {
            Picker picker = pickers.get(worker);
            TileBuilder builder = builders.get(worker);
            RunMerger merger = mergers.get(worker);
            builder.begin(bricks[index]);
            int last = 0;
            for (Tile tile : source.tilesOf(bricks[index])) {
                if (tile.shape().first() > last) {
                    merger.drainTo(builder);
                }
                last = Math.max(last, tile.shape().last());
                int fascicles = picker.pick(source, tile, numbering, factors);
                if (interleaved) {
                    merger.add(picker, fascicles);
                }
                for (int i = 0; !interleaved && i < fascicles; i++) {
                    builder.add(
                            picker.numbers[i],
                            picker.entries,
                            picker.starts[i],
                            picker.starts[i + 1],
                            TileShape.MAX_SLOTS);
                }
            }
            merger.drainTo(builder);
            builder.finish(null);
        });
        return this;
    }

    public Tensor finish() {
        return store.finish(modes, lifetime);
    }
}
