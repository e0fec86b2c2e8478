package life.kernel;

import java.util.Arrays;
import java.util.BitSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.IntUnaryOperator;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.PerWorker;
import life.signal.Bricks;
import life.tensor.SlotCells;
import life.tensor.Tensor;
import life.tensor.Tile;
import life.tensor.TileLoader;
import org.jspecify.annotations.Nullable;

/**
 * What each group of fascicles adds to the prediction in each voxel that it reaches, with each entry evaluated
 * once however many groups there are.
 */
public final class GroupSignals {
    /** A fascicle in no group. */
    public static final int NONE = -1;

    /** One thread hears all of a brick, in ascending order of group, and each (group, voxel) once. */
    public interface Receiver {
        void accept(int worker, int group, int voxel, double[] signal);
    }

    private static final int BATCH_ROWS = 2 * Bricks.CELLS;

    /** The most floats in which a thread sums groups side by side. Each further set of groups reads a brick's tiles again. */
    private static final int MOST_SUMS = 1 << 20;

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
        private final int[] groups = new int[Math.max(1, MOST_SUMS / Bricks.CELLS / basis.width())];
        private final BitSet present = new BitSet();
        private final SlotCells cells = new SlotCells();
        private final int[] rowOfCell = new int[Bricks.CELLS];
        private final int[] waiting = new int[BATCH_ROWS];
        private final double[] signal = new double[design.directions()];
        private final TileLoader loader;

        /** A row for each cell of each of the {@link #groups}, and those that have a term. */
        private final float[] sums;

        private final BitSet reached = new BitSet();
        private final float[] batch;
        private final float[] signals;
        private @Nullable Tile loaded;

        BrickSummer(Lifetime lifetime) {
            loader = new TileLoader(lifetime);
            sums = lifetime.floatBuffer(groups.length * Bricks.CELLS * basis.width());
            batch = lifetime.floatBuffer(BATCH_ROWS * basis.width());
            signals = lifetime.floatBuffer(BATCH_ROWS * signal.length);
        }

        void visit(int worker, int brick) {
            List<Tile> tiles = tensor.tilesOf(brick);
            List<IntSummaryStatistics> ranges =
                    tiles.stream().map(this::listGroups).toList();
            design.voxels().rowsOfCells(brick, rowOfCell);
            for (int next = present.nextSetBit(0); next >= 0; ) {
                int count = 0;
                for (; next >= 0 && count < groups.length; next = present.nextSetBit(next + 1)) {
                    groups[count++] = next;
                }
                for (int i = 0; i < tiles.size(); i++) {
                    if (ranges.get(i).getMin() <= groups[count - 1]
                            && ranges.get(i).getMax() >= groups[0]) {
                        add(tiles.get(i), count);
                    }
                }
                while (!reached.isEmpty()) {
                    deliver(worker, brick);
                }
            }
            present.clear();
        }

        private IntSummaryStatistics listGroups(Tile stored) {
            loaded = null;
            Tile tile = loader.slices(tensor, stored);
            var range = new IntSummaryStatistics();
            for (int rank = 0; rank < tile.shape().fascicles(); rank++) {
                int group = groupOf.applyAsInt(tile.fascicle(rank));
                if (group != NONE) {
                    present.set(group);
                    range.accept(group);
                }
            }
            return range;
        }

        /** The entries of the first {@code count} groups. */
        private void add(Tile stored, int count) {
            if (loaded == null || loaded.index() != stored.index()) {
                loaded = loader.whole(tensor, stored);
                cells.load(loaded);
            }
            Tile tile = loaded;
            for (int rank = 0; rank < tile.shape().fascicles(); rank++) {
                int group = groupOf.applyAsInt(tile.fascicle(rank));
                if (group >= groups[0] && group <= groups[count - 1]) {
                    int firstRow = Bricks.CELLS * Arrays.binarySearch(groups, 0, count, group);
                    float weight = weights[tile.fascicle(rank)];
                    for (int entry = tile.firstEntry(rank); entry < tile.firstEntry(rank + 1); entry++) {
                        int slot = tile.slotOf(entry);
                        int row = firstRow + cells.cellOf(slot);
                        reached.set(row);
                        terms.add(tile, slot, weight, sums, row);
                    }
                }
            }
        }

        /** Hands over the next rows that were reached, and clears them. */
        private void deliver(int worker, int brick) {
            int width = basis.width();
            int rows = 0;
            for (int row = reached.nextSetBit(0); row >= 0 && rows < BATCH_ROWS; row = reached.nextSetBit(row + 1)) {
                System.arraycopy(sums, row * width, batch, rows * width, width);
                Arrays.fill(sums, row * width, (row + 1) * width, 0);
                waiting[rows++] = row;
            }
            reached.clear(0, waiting[rows - 1] + 1);
            basis.toSignal().apply(rows, batch, signals);
            for (int i = 0; i < rows; i++) {
                int voxel = design.voxels().first(brick) + rowOfCell[waiting[i] % Bricks.CELLS];
                Products.read(signals, i, design.scales()[voxel], signal);
                receiver.accept(worker, groups[waiting[i] / Bricks.CELLS], voxel, signal);
            }
        }
    }
}
