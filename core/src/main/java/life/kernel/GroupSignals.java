package life.kernel;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.PerWorker;
import life.signal.Bricks;
import life.tensor.Tensor;
import life.tensor.Tile;
import life.tensor.TileLoader;

/**
 * What each group of fascicles adds to the prediction in each voxel that it reaches, in one pass over the fascicle
 * order however many groups there are.
 */
public final class GroupSignals {
    /** A fascicle in no group. */
    public static final int NONE = -1;

    /** One thread hears all of a brick, in ascending order of group, and each (group, voxel) once. */
    public interface Receiver {
        void accept(int worker, int group, int voxel, double[] signal);
    }

    private static final int BATCH_ROWS = 2 * Bricks.CELLS;

    private static final int MOST_HELD = 6;

    private final Design design;
    private final Tensor tensor;
    private final Basis basis;
    private final float[] weights;
    private final IntUnaryOperator groupOf;
    private final Receiver receiver;

    private GroupSignals(Design design, Basis basis, float[] weights, IntUnaryOperator groupOf, Receiver receiver) {
        this.design = design;
        this.tensor = design.tensor();
        this.basis = basis;
        this.weights = weights;
        this.groupOf = groupOf;
        this.receiver = receiver;
    }

    public static void forEach(
            Design design, float[] weights, IntUnaryOperator groupOf, Receiver receiver, Context context) {
        try (Lifetime lifetime = context.newLifetime()) {
            var job = new GroupSignals(
                    design, design.method().basis(Backend.best(), lifetime), weights, groupOf, receiver);
            var summers = new PerWorker<>(context.workers(), () -> job.new BrickSummer(lifetime));
            int[] bricks = design.tensor().bricksByWork();
            context.workers()
                    .forEach(bricks.length, (worker, i) -> summers.get(worker).visit(worker, bricks[i]));
        }
    }

    private final class BrickSummer {
        private final EntryKernel terms = new EntryKernel(tensor.modes(), basis);
        private final Tile[] held = new Tile[MOST_HELD];
        private final TileLoader[] loaders = new TileLoader[MOST_HELD];
        private final int[] rowOfCell = new int[Bricks.CELLS];
        private final int[] batchRowOfCell = new int[Bricks.CELLS];
        private final int[] groupOfRow = new int[BATCH_ROWS];
        private final int[] cellOfRow = new int[BATCH_ROWS];
        private final double[] signal = new double[design.directions()];
        private final float[] sums;
        private final float[] signals;
        private long[] runs = new long[1 << 10];
        private int rows;

        BrickSummer(Lifetime lifetime) {
            Arrays.setAll(loaders, _ -> new TileLoader(lifetime));
            sums = lifetime.floatBuffer(BATCH_ROWS * basis.width());
            signals = lifetime.floatBuffer(BATCH_ROWS * signal.length);
        }

        void visit(int worker, int brick) {
            int count = listRuns(brick);
            design.voxels().rowsOfCells(brick, rowOfCell);
            int group = NONE;
            int groupStart = 0;
            for (int i = 0; i < count; i++) {
                if (runs[i] >>> 32 != group) {
                    group = (int) (runs[i] >>> 32);
                    if (i == 0 || rows > BATCH_ROWS - Bricks.CELLS) {
                        deliver(worker, brick);
                    }
                    groupStart = rows;
                }
                add(tileAt(brick, (int) runs[i] >>> 16), (int) runs[i] & 0xFFFF, group, groupStart);
            }
            deliver(worker, brick);
        }

        /** Groups hop between a brick's tiles, so a few stay at hand. */
        private Tile tileAt(int brick, int position) {
            Tile stored = tensor.tiles().get(tensor.firstTile(brick) + position);
            int place = position % MOST_HELD;
            if (held[place] == null || held[place].index() != stored.index()) {
                held[place] = loaders[place].whole(tensor, stored);
            }
            return held[place];
        }

        /** Lists the brick's runs of one fascicle as (group, tile, rank), sorted. */
        private int listRuns(int brick) {
            int count = 0;
            for (int position = 0; position < tensor.tilesOf(brick).size(); position++) {
                Tile tile = tileAt(brick, position);
                if (runs.length < count + tile.shape().fascicles()) {
                    runs = Arrays.copyOf(runs, 2 * (count + tile.shape().fascicles()));
                }
                for (int rank = 0; rank < tile.shape().fascicles(); rank++) {
                    long group = groupOf.applyAsInt(tile.fascicle(rank));
                    if (group != NONE) {
                        runs[count++] = (group << 32) | ((long) position << 16) | rank;
                    }
                }
            }
            Arrays.sort(runs, 0, count);
            return count;
        }

        private void add(Tile tile, int rank, int group, int groupStart) {
            float weight = weights[tile.fascicle(rank)];
            for (int entry = tile.firstEntry(rank); entry < tile.firstEntry(rank + 1); entry++) {
                int slot = tile.slotOf(entry);
                int cell = tile.cellOfSlot(slot);
                if (batchRowOfCell[cell] < groupStart) {
                    groupOfRow[rows] = group;
                    cellOfRow[rows] = cell;
                    batchRowOfCell[cell] = rows++;
                }
                terms.add(tile, slot, weight, sums, batchRowOfCell[cell]);
            }
        }

        private void deliver(int worker, int brick) {
            if (rows > 0) {
                basis.toSignal().apply(rows, sums, signals);
            }
            for (int row = 0; row < rows; row++) {
                int voxel = design.voxels().first(brick) + rowOfCell[cellOfRow[row]];
                Products.read(signals, row, design.scales()[voxel], signal);
                receiver.accept(worker, groupOfRow[row], voxel, signal);
            }
            Arrays.fill(sums, 0, rows * basis.width(), 0);
            Arrays.fill(batchRowOfCell, -1);
            rows = 0;
        }
    }
}
