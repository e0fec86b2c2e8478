package life.kernel;

import static life.kernel.Planes.MOMENTS;
import static life.tensor.TileShape.LANES;

import java.util.Arrays;
import life.runtime.Lifetime;
import life.signal.Monomials;
import life.tensor.Tensor;
import life.tensor.Tile;
import life.tensor.TileLoader;

/**
 * The default kernel: atoms as monomials of the tangent, one triangle of them at a time. It takes a slice at a time,
 * with its sixteen voxels across the vector lanes, and works in {@link Planes}.
 */
final class LowRankKernel implements TileKernel {
    private final int[] orders = new int[4];
    private final int[] sizes = new int[4];
    private final int width;
    private final float step;
    private final float[] planes;
    private final int[] rowStarts = new int[LANES];

    LowRankKernel(Monomials monomials, int width, double step, Lifetime lifetime) {
        Arrays.setAll(orders, monomials::order);
        Arrays.setAll(sizes, triangle -> Monomials.triangleSize(orders[triangle]) * LANES);
        this.width = width;
        this.step = (float) step;
        planes = lifetime.floatBuffer(MOMENTS + 2 * width * LANES);
        Arrays.fill(planes, Planes.ONES, MOMENTS, 1);
    }

    @Override
    public Tile load(TileLoader loader, Tensor tensor, Tile tile) {
        return loader.slices(tensor, tile);
    }

    @Override
    public void forward(Tile tile, float[] weights, int[] rowOfCell, float[] sums) {
        for (int slice = 0; slice < tile.shape().slices(); slice++) {
            int first = tile.firstRow(slice) * LANES;
            int slots = tile.firstRow(slice + 1) * LANES - first;
            Links.gather(tile.words(), tile.linkAt(first), slots, weights, planes);
            Decoder.decode(tile.words(), tile.atomAt(first), tile.linkAt(first), slots, step, planes, Planes.VALUES);
            int moments = MOMENTS;
            for (int triangle = 0; triangle < 4; triangle++) {
                Moments.sum(orders[triangle], planes, Planes.FACTORS + triangle * Planes.SIZE, slots, moments);
                moments += sizes[triangle];
            }
            Moments.clear(planes, moments, MOMENTS + width * LANES - moments);
            findRows(tile, slice, rowOfCell);
            Transposer.addToRows(planes, width, rowStarts, sums);
        }
    }

    @Override
    public void backward(Tile tile, float[] duals, int[] rowOfCell, float[] products) {
        for (int slice = 0; slice < tile.shape().slices(); slice++) {
            int first = tile.firstRow(slice) * LANES;
            int slots = tile.firstRow(slice + 1) * LANES - first;
            findRows(tile, slice, rowOfCell);
            Transposer.takeRows(duals, width, rowStarts, planes);
            Decoder.decode(tile.words(), tile.atomAt(first), tile.linkAt(first), slots, step, planes, Planes.ONES);
            Moments.clear(planes, Planes.VALUES, slots);
            for (int triangle = 0, terms = MOMENTS; triangle < 4; triangle++) {
                Polynomials.add(orders[triangle], planes, Planes.FACTORS + triangle * Planes.SIZE, slots, terms);
                terms += sizes[triangle];
            }
            Links.scatter(tile.words(), tile.linkAt(first), slots, planes, products);
        }
    }

    private void findRows(Tile tile, int slice, int[] rowOfCell) {
        for (int lane = 0; lane < LANES; lane++) {
            rowStarts[lane] = width * rowOfCell[tile.cellOfLane(slice * LANES + lane)];
        }
    }
}
