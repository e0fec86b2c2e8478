package life.kernel;

import static life.tensor.TileShape.LANES;

import life.tensor.Entry;
import life.tensor.Tensor;
import life.tensor.Tile;

/** One thread's evaluation of each entry's atom afresh, in double precision: slow, but it needs neither vectors nor a table. */
final class EntryKernel implements TileKernel {
    private final Tensor.Modes modes;
    private final Basis basis;
    private final double[] tangent = new double[3];
    private final double[] terms;

    EntryKernel(Tensor.Modes modes, Basis basis) {
        this.modes = modes;
        this.basis = basis;
        terms = new double[basis.size()];
    }

    @Override
    public void forward(Tile tile, float[] weights, int[] rowOfCell, float[] sums) {
        for (int lane = 0; lane < tile.shape().slices() * LANES; lane++) {
            int row = rowOfCell[tile.cellOfLane(lane)];
            int end = tile.firstRow(lane / LANES + 1) * LANES;
            for (int slot = tile.firstRow(lane / LANES) * LANES + lane % LANES; slot < end; slot += LANES) {
                float weight = weights[Entry.link(tile.linkWord(slot))];
                if (weight != 0) {
                    add(tile, slot, weight, sums, row);
                }
            }
        }
    }

    @Override
    public void backward(Tile tile, float[] duals, int[] rowOfCell, float[] products) {
        for (int lane = 0; lane < tile.shape().slices() * LANES; lane++) {
            int row = rowOfCell[tile.cellOfLane(lane)];
            int end = tile.firstRow(lane / LANES + 1) * LANES;
            for (int slot = tile.firstRow(lane / LANES) * LANES + lane % LANES; slot < end; slot += LANES) {
                int link = Entry.link(tile.linkWord(slot));
                if (link < tile.shape().fascicles()) {
                    products[link] += dot(tile, slot, duals, row);
                }
            }
        }
    }

    /** Adds weight × the entry to a row of {@code sums}. */
    void add(Tile tile, int slot, float weight, float[] sums, int row) {
        double factor = weight * evaluate(tile, slot);
        for (int term = 0; term < terms.length; term++) {
            int at = row * basis.width() + term;
            sums[at] = (float) (sums[at] + factor * terms[term]);
        }
    }

    /** The entry's product with a row of {@code duals}. */
    private float dot(Tile tile, int slot, float[] duals, int row) {
        double coefficient = evaluate(tile, slot);
        double sum = 0;
        for (int term = 0; term < terms.length; term++) {
            sum += terms[term] * duals[row * basis.width() + term];
        }
        return (float) (coefficient * sum);
    }

    private double evaluate(Tile tile, int slot) {
        modes.tangent(tile, slot, tangent);
        basis.terms().evaluate(tangent[0], tangent[1], tangent[2], terms);
        return Entry.coefficient(tile.atomWord(slot), tile.linkWord(slot));
    }
}
