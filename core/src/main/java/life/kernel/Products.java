package life.kernel;

import life.runtime.Context;
import life.runtime.Lifetime;

/** Mw and Mᵀy. Signals pass voxel by voxel, from several threads, so that none is ever held whole. */
public final class Products {
    /** Reads or fills one voxel's values, one for each direction. Different threads get different voxels. */
    public interface VoxelRow {
        void accept(int voxel, double[] values);
    }

    final Design design;
    final KernelChoice.Ready method;
    final Sweeper sweeper;
    final Backend backend;

    private Products(Design design, boolean manyPasses, Backend backend, Context context, Lifetime lifetime) {
        this.design = design;
        this.backend = backend;
        method = design.method().prepare(design.tensor(), manyPasses, backend, context, lifetime);
        sweeper = new Sweeper(design, method, backend, context, lifetime);
    }

    /** For many products: builds the dictionary or the explicit matrix where the method has one. */
    public static Products repeated(Design design, Backend backend, Context context, Lifetime lifetime) {
        return new Products(design, true, backend, context, lifetime);
    }

    /** For a product or two. */
    public static Products once(Design design, Context context, Lifetime lifetime) {
        return new Products(design, false, Backend.best(), context, lifetime);
    }

    /** The kernel and its vector width, in words. */
    public String name() {
        return method.name();
    }

    /** Hands Mw to {@code prediction}. */
    public void multiply(float[] weights, VoxelRow prediction) {
        Sweeper.Step expand = (brick, buffers) -> {
            int count = design.voxels().countIn(brick);
            method.basis().toSignal().apply(count, buffers.sums, buffers.spare);
            double[] values = new double[design.directions()];
            for (int row = 0; row < count; row++) {
                int voxel = design.voxels().first(brick) + row;
                read(buffers.spare, row, design.scales()[voxel], values);
                prediction.accept(voxel, values);
            }
        };
        sweeper.sweep(design.tensor(), weights, expand, null);
    }

    /** Sets {@code products} to Mᵀy, for the y that {@code signal} fills in. */
    public void multiplyTransposed(VoxelRow signal, float[] products) {
        Sweeper.Step contract = (brick, buffers) -> {
            int count = design.voxels().countIn(brick);
            double[] values = new double[design.directions()];
            for (int row = 0; row < count; row++) {
                int voxel = design.voxels().first(brick) + row;
                signal.accept(voxel, values);
                write(values, design.scales()[voxel], buffers.spare, row);
            }
            method.basis().fromSignal().apply(count, buffers.spare, buffers.sums);
        };
        sweeper.sweep(design.tensor(), null, contract, products);
    }

    static void read(float[] rows, int row, double scale, double[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = scale * rows[row * values.length + i];
        }
    }

    static void write(double[] values, double scale, float[] rows, int row) {
        for (int i = 0; i < values.length; i++) {
            rows[row * values.length + i] = (float) (scale * values[i]);
        }
    }
}
