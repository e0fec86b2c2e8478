package life.kernel;

import static java.lang.foreign.ValueLayout.JAVA_CHAR;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.PerWorker;
import life.signal.Bricks;
import life.tensor.SlotCells;
import life.tensor.Tensor;
import life.tensor.Tile;
import life.tensor.TileShape;

/** The original LiFE: M is stored, with one value for each direction of each (voxel, fascicle) pair. */
record ExplicitKernel(Part[] parts, int width, RowMath rows) implements TileKernel {
    /**
     * One tile's part of M.
     *
     * @param pairs two chars for each pair: its voxel's cell and its fascicle's rank
     * @param values a row for each pair
     */
    record Part(int count, MemorySegment pairs, MemorySegment values) {}

    static long bytes(long pairs, int width) {
        return pairs * (4L * width + 4);
    }

    static Part[] build(Tensor tensor, Basis atoms, Context context, Lifetime lifetime) {
        Part[] parts = new Part[tensor.tiles().size()];
        var builders = new PerWorker<>(context.workers(), () -> new Builder(tensor, atoms));
        context.workers().forEach(parts.length, (worker, index) -> {
            Tile tile = tensor.read(tensor.tiles().get(index));
            parts[index] = builders.get(worker).build(tile, lifetime);
        });
        return parts;
    }

    @Override
    public void forward(Tile tile, float[] weights, int[] rowOfCell, float[] sums) {
        Part part = parts[tile.index()];
        for (long pair = 0; pair < part.count(); pair++) {
            int row = rowOfCell[part.pairs().getAtIndex(JAVA_CHAR, 2 * pair)];
            float weight = weights[part.pairs().getAtIndex(JAVA_CHAR, 2 * pair + 1)];
            if (weight != 0) {
                rows.addScaled(sums, row * width, weight, part.values(), 4 * pair * width, width);
            }
        }
    }

    @Override
    public void backward(Tile tile, float[] duals, int[] rowOfCell, float[] products) {
        Part part = parts[tile.index()];
        for (long pair = 0; pair < part.count(); pair++) {
            int row = rowOfCell[part.pairs().getAtIndex(JAVA_CHAR, 2 * pair)];
            products[part.pairs().getAtIndex(JAVA_CHAR, 2 * pair + 1)] +=
                    rows.dot(duals, row * width, part.values(), 4 * pair * width, width);
        }
    }

    private static final class Builder {
        private final int width;
        private final float[] row;
        private final EntryKernel terms;
        private final SlotCells cells = new SlotCells();
        private final char[] pairs = new char[2 * TileShape.MAX_SLOTS];
        private final int[] pairOfEntry = new int[TileShape.MAX_SLOTS];
        private final int[] latestPair = new int[Bricks.CELLS];

        Builder(Tensor tensor, Basis atoms) {
            width = atoms.width();
            row = new float[width];
            terms = new EntryKernel(tensor.modes(), atoms);
        }

        Part build(Tile tile, Lifetime lifetime) {
            int count = findPairs(tile);
            MemorySegment memory = lifetime.allocate(bytes(count, width), "the explicit matrix");
            long valueBytes = 4L * count * width;
            var part = new Part(count, memory.asSlice(valueBytes), memory.asSlice(0, valueBytes));
            MemorySegment.copy(pairs, 0, part.pairs(), JAVA_CHAR, 0, 2 * count);
            for (int entry = 0; entry < tile.shape().entries(); entry++) {
                long at = 4L * width * pairOfEntry[entry];
                MemorySegment.copy(part.values(), JAVA_FLOAT, at, row, 0, width);
                terms.add(tile, tile.slotOf(entry), 1, row, 0);
                MemorySegment.copy(row, 0, part.values(), JAVA_FLOAT, at, width);
            }
            return part;
        }

        private int findPairs(Tile tile) {
            cells.load(tile);
            Arrays.fill(latestPair, -1);
            int count = 0;
            for (int rank = 0; rank < tile.shape().fascicles(); rank++) {
                int firstPair = count;
                for (int entry = tile.firstEntry(rank); entry < tile.firstEntry(rank + 1); entry++) {
                    int cell = cells.cellOf(tile.slotOf(entry));
                    if (latestPair[cell] < firstPair) {
                        pairs[2 * count] = (char) cell;
                        pairs[2 * count + 1] = (char) rank;
                        latestPair[cell] = count++;
                    }
                    pairOfEntry[entry] = latestPair[cell];
                }
            }
            return count;
        }
    }
}
