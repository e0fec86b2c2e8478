package life.kernel;

import java.util.Arrays;
import java.util.List;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.PerWorker;
import life.runtime.Workers;
import life.signal.Bricks;
import life.signal.Voxels;
import life.tensor.Tensor;
import life.tensor.Tile;
import life.tensor.TileLoader;
import life.tensor.TileShape;
import org.jspecify.annotations.Nullable;

/** One parallel pass over a tensor: for each brick, the forward product, a dense step, and the backward product. */
final class Sweeper {
    /** Turns a brick's {@link BrickBuffers#sums} into its duals, in place. */
    interface Step {
        void apply(int brick, BrickBuffers buffers);
    }

    /** One thread's buffers. */
    final class BrickBuffers {
        final float[] sums = lifetime.floatBuffer(Bricks.CELLS * method.basis().width());
        final float[] spare = lifetime.floatBuffer(Bricks.CELLS * spareWidth);
        final RowMath math = backend.rows();
        private final TileKernel kernel = method.kernels().get();
        private final TileLoader loader = new TileLoader(lifetime);
        private final int[] rowOfCell = new int[Bricks.CELLS];
        private final float[] byRank = lifetime.floatBuffer(TileShape.MAX_SLOTS);
    }

    final Waves waves;
    private final Voxels voxels;
    private final KernelChoice.Ready method;
    private final Backend backend;
    private final Workers workers;
    private final Lifetime lifetime;
    private final int spareWidth;
    private final PerWorker<BrickBuffers> buffersOfWorker;

    Sweeper(Design design, KernelChoice.Ready method, Backend backend, Context context, Lifetime lifetime) {
        this.voxels = design.voxels();
        this.method = method;
        this.backend = backend;
        this.workers = context.workers();
        this.lifetime = lifetime;
        waves = new Waves(workers, lifetime);
        spareWidth = Math.max(design.directions(), method.basis().width());
        buffersOfWorker = new PerWorker<>(workers, BrickBuffers::new);
    }

    /** Without weights the sums start at zero; without products the backward half is skipped. */
    void sweep(Tensor tensor, float @Nullable [] weights, Step step, float @Nullable [] products) {
        if (products != null) {
            sweep(tensor, weights, step, products, 0, tensor.fascicles());
        } else {
            int[] bricks = tensor.bricksByWork();
            workers.forEach(bricks.length, (worker, i) -> visit(tensor, bricks[i], weights, step, -1, worker));
        }
    }

    /** For a tensor that has only the fascicles {@code from} up to {@code to}. Other products are left as they are. */
    void sweep(Tensor tensor, float @Nullable [] weights, Step step, float[] products, int from, int to) {
        if (tensor.isInterleaved()) {
            throw new IllegalArgumentException("Partial products are added in ascending order of fascicle.");
        }
        Arrays.fill(products, from, to, 0);
        Waves.Visitor visitor = (worker, brick, start) -> visit(tensor, brick, weights, step, start, worker);
        waves.run(tensor.bricksByWork(), tensor.runsIn(), visitor, products, from, to);
    }

    /** {@code start} is the brick's place in the wave, or negative for no backward half. */
    private void visit(Tensor tensor, int brick, float @Nullable [] weights, Step step, int start, int worker) {
        if (voxels.countIn(brick) == 0) {
            return;
        }
        BrickBuffers buffers = buffersOfWorker.get(worker);
        voxels.rowsOfCells(brick, buffers.rowOfCell);
        Arrays.fill(buffers.sums, 0, voxels.countIn(brick) * method.basis().width(), 0);
        List<Tile> tiles = tensor.tilesOf(brick);
        Tile tile = null;
        for (int i = 0; weights != null && i < tiles.size(); i++) {
            tile = buffers.kernel.load(buffers.loader, tensor, tiles.get(i));
            Links.byRank(weights, tile.words(), 0, tile.shape().fascicles(), buffers.byRank);
            buffers.kernel.forward(tile, buffers.byRank, buffers.rowOfCell, buffers.sums);
        }
        step.apply(brick, buffers);
        // Last to first, since the last tiles are still in the cache.
        for (int i = tiles.size() - 1, end = start + tensor.runsIn()[brick]; start >= 0 && i >= 0; i--, tile = null) {
            tile = tile != null ? tile : buffers.kernel.load(buffers.loader, tensor, tiles.get(i));
            int count = tile.shape().fascicles();
            Arrays.fill(buffers.byRank, 0, count + 1, 0);
            buffers.kernel.backward(tile, buffers.sums, buffers.rowOfCell, buffers.byRank);
            end -= count;
            System.arraycopy(tile.words(), 0, waves.fascicles, end, count);
            System.arraycopy(buffers.byRank, 0, waves.partials, end, count);
        }
    }
}
