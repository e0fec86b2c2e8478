package life.tensor;

import java.util.Arrays;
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

    /** The copy has these modes, replaces whatever the pool held, and lives for {@code lifetime}. */
    public Extractor(Tensor.Modes modes, MemoryPool pool, Context context, Lifetime lifetime) {
        this.modes = modes;
        this.lifetime = lifetime;
        workers = context.workers();
        store = new TileStore(SpillStore.inMemory(pool, context.scratch(), lifetime), true);
        pickers = new PerWorker<>(workers, () -> new Picker(modes.exact(), lifetime));
        builders = new PerWorker<>(workers, () -> new TileBuilder(modes.exact(), store, lifetime));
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

    /** The arguments are as for {@link Picker#pick}. */
    public Extractor add(Tensor source, int[] numbering, float @Nullable [] factors) {
        int[] bricks = source.bricksByWork();
        workers.forEach(bricks.length, (worker, index) -> {
            Picker picker = pickers.get(worker);
            TileBuilder builder = builders.get(worker);
            builder.begin(bricks[index]);
            for (Tile tile : source.tilesOf(bricks[index])) {
                int fascicles = picker.pick(source, tile, numbering, factors);
                for (int i = 0; i < fascicles; i++) {
                    builder.add(
                            picker.numbers[i],
                            picker.entries,
                            picker.starts[i],
                            picker.starts[i + 1],
                            TileShape.MAX_SLOTS);
                }
            }
            builder.finish(null);
        });
        return this;
    }

    public Tensor finish() {
        return store.finish(modes, lifetime);
    }
}
