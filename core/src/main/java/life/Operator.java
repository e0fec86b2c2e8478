package life;

import life.error.BadInputException;
import life.kernel.Backend;
import life.kernel.Products;
import life.model.Decomposition;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Kernel;
import life.signal.Directions;
import life.text.WarningCode;

/**
 * The linear model y ≈ Mw. M has a column for each streamline. Its rows run over the voxels of {@link Model#voxels()},
 * and within each voxel over the scan's weighted volumes in their order, less any that has no direction.
 *
 * <p>The products throw {@link IllegalArgumentException} for an array of the wrong length, and {@link
 * IllegalStateException} once the operator or its model is closed. They take turns with all other calls on the model.
 */
public final class Operator implements AutoCloseable {
    private final Model owner;
    private final Decomposition model;
    private final Directions directions;
    private final Products products;
    private final Lifetime lifetime;
    private final int rows;

    private Operator(Model owner, Decomposition model, Kernel kernel, Context context, Lifetime lifetime) {
        this.owner = owner;
        this.model = model;
        this.lifetime = lifetime;
        directions = model.directions();
        long values = (long) model.voxels().count() * directions.count();
        if (values > Integer.MAX_VALUE - 8) {
            throw new BadInputException("The signal has " + values + " values, more than an array holds. Use a mask.");
        }
        rows = (int) values;
        Backend.best().warnings().forEach(why -> context.monitor().warn(WarningCode.SLOW_ARITHMETIC, why));
        products = Products.repeated(model.design(directions, kernel), Backend.best(), context, lifetime);
        model.tensor().keepResident(lifetime);
    }

    static Operator of(Model owner, Decomposition model, Kernel kernel, Context context) {
        Lifetime lifetime = context.newLifetime();
        try {
            return new Operator(owner, model, kernel, context, lifetime);
        } catch (RuntimeException | Error e) {
            lifetime.close();
            throw e;
        }
    }

    /** Voxels times directions. */
    public int rows() {
        return rows;
    }

    /** The number of streamlines. */
    public int columns() {
        return model.streamlines();
    }

    /** y: the signal, less its mean over each shell. */
    public float[] signal() {
        return owner.use(() -> {
            float[] y = new float[rows];
            double[] values = new double[directions.count()];
            Products.VoxelRow observed = model.observed(model.signal(), directions);
            for (int voxel = 0; voxel < model.voxels().count(); voxel++) {
                observed.accept(voxel, values);
                store(values, voxel, y);
            }
            return y;
        });
    }

    /** An estimate of each column's norm, for scaling a solver. It is 0 for a streamline that adds nothing. */
    public float[] columnNorms() {
        return model.norms().clone();
    }

    /** Sets {@code result} to Mw. */
    public void multiply(float[] w, float[] result) {
        run(result, w, () -> products.multiply(w, (voxel, values) -> store(values, voxel, result)));
    }

    /** Sets {@code result} to Mᵀy. */
    public void multiplyTransposed(float[] y, float[] result) {
        Products.VoxelRow load = (voxel, values) -> {
            for (int direction = 0; direction < values.length; direction++) {
                values[direction] = y[voxel * values.length + direction];
            }
        };
        run(y, result, () -> products.multiplyTransposed(load, result));
    }

    private void run(float[] byRow, float[] byColumn, Runnable product) {
        if (byRow.length != rows || byColumn.length != columns()) {
            throw new IllegalArgumentException("M is " + rows + " x " + columns() + ", but the arrays have "
                    + byRow.length + " and " + byColumn.length + " elements");
        }
        owner.use(() -> {
            if (lifetime.isClosed()) {
                throw new IllegalStateException("the operator is closed");
            }
            product.run();
            return this;
        });
    }

    private static void store(double[] values, int voxel, float[] signal) {
        for (int direction = 0; direction < values.length; direction++) {
            signal[voxel * values.length + direction] = (float) values[direction];
        }
    }

    /** Releases its buffers, and its dictionary or explicit matrix. */
    @Override
    public void close() {
        synchronized (owner) {
            lifetime.close();
        }
    }
}
