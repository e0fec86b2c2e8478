package life.kernel;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import life.error.LifeException;
import life.runtime.Background;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Listener;
import life.signal.Voxels;
import life.solve.Hessian;
import life.space.Affine;
import life.space.Grid;
import life.store.MemoryPool;
import life.store.SpillStore;
import life.tensor.Entry;
import life.tensor.Tensor;
import life.tensor.TileBuilder;
import life.tensor.TileStore;

/**
 * Runs a method's products on a toy tensor, on a thread of its own, while the scan is being read. Vector code is a
 * hundred times slower until it has been compiled, and this gets it compiled before the fit needs it.
 */
public final class WarmUp {
    private static final int VOXELS = 16;
    private static final int FASCICLES = 8;
    private static final int MOST_REPEATS = 2000;

    /** A pass over the toy that is this quick has been compiled. */
    private static final long COMPILED_NANOS = 60_000;

    private final Background<?> rehearsal;
    private volatile boolean stopped;

    /** Starts it. It ends by itself, on {@link #stop}, or with {@code lifetime}. */
    public WarmUp(KernelChoice method, Path scratch, Lifetime lifetime) {
        rehearsal = new Background<>(() -> {
            try (var context = new Context(1, Long.MAX_VALUE, scratch, new Listener() {}, () -> false)) {
                if (Backend.best().vectorBits() > 0 && method.lowRank().isPresent()) {
                    rehearse(method, context, () -> stopped);
                }
            } catch (LifeException _) {
                // The fit meets the same trouble with the scratch folder, and reports it.
            }
            return method;
        });
        lifetime.onClose(this::stop);
    }

    public void stop() {
        stopped = true;
        rehearsal.get();
    }

    private static void rehearse(KernelChoice method, Context context, BooleanSupplier stopped) {
        Lifetime lifetime = context.newLifetime();
        var voxels = new Voxels(
                new Grid(8, 8, 8, Affine.IDENTITY), IntStream.range(0, VOXELS).toArray());
        float[] ones = new float[VOXELS];
        Arrays.fill(ones, 1);
        var design = new Design(toy(method, context, lifetime), method, voxels, ones, new float[FASCICLES]);
        var problem = new Regression(
                Products.repeated(design, Backend.best(), context, lifetime),
                (_, y) -> Arrays.fill(y, 1),
                context,
                lifetime);
        int[] columns = IntStream.range(0, FASCICLES).toArray();
        float[] product = new float[FASCICLES];
        repeat(stopped, () -> problem.gradient(ones, product));
        try (Hessian rough = problem.hessianOf(columns, FASCICLES, true)) {
            repeat(stopped, () -> rough.multiply(ones, product));
        }
    }

    private static void repeat(BooleanSupplier stopped, Runnable pass) {
        for (int i = 0; i < MOST_REPEATS && !stopped.getAsBoolean(); i++) {
            long start = System.nanoTime();
            pass.run();
            if (System.nanoTime() - start < COMPILED_NANOS) {
                return;
            }
        }
    }

    private static Tensor toy(KernelChoice method, Context context, Lifetime lifetime) {
        long[] entries = new long[VOXELS];
        Arrays.setAll(entries, cell -> Entry.of(Entry.angles(1, 1), cell, 1));
        var store = new TileStore(SpillStore.inMemory(new MemoryPool(lifetime, 0), context.scratch(), lifetime), true);
        var builder = new TileBuilder(false, store, lifetime);
        builder.begin(0);
        for (int fascicle = 0; fascicle < FASCICLES; fascicle++) {
            builder.add(fascicle, entries, 0, VOXELS, 0);
        }
        builder.finish(null);
        return store.finish(new Tensor.Modes(method.orientations(), false, 1, FASCICLES), lifetime);
    }
}
