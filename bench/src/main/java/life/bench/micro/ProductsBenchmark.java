package life.bench.micro;

import java.util.List;
import java.util.SplittableRandom;
import life.bench.common.OpenModel;
import life.blas.Blas;
import life.kernel.Backend;
import life.kernel.Products;
import life.kernel.Regression;
import life.model.Decomposition;
import life.settings.Kernel;
import life.solve.LeastSquares;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One pass over all entries: Mw, Mᵀy, and the gradient that fuses them. Every weight is positive. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init")
public class ProductsBenchmark extends Timed {
    /** {@code SCALAR} is what the default falls back to with neither vectors nor OpenBLAS. */
    public enum Variant {
        SCALAR,
        DICTIONARY,
        LOW_RANK
    }

    @Param
    public Variant kernel;

    private OpenModel open;
    private Products products;
    private LeastSquares problem;
    private float[] weights;
    private float[] perStreamline;
    private double[] signal;
    private double[] prediction;

    @Setup
    public void prepare(SimulatedBrain brain) {
        open = brain.encode();
        Decomposition model = open.model();
        products = Products.repeated(
                model.design(model.directions(), kernel == Variant.DICTIONARY ? Kernel.DICTIONARY : Kernel.AUTO),
                kernel == Variant.SCALAR ? new Backend(0, Blas.plain(), List.of()) : Backend.best(),
                open.context(),
                open.lifetime());
        model.tensor().keepResident(open.lifetime());
        Products.VoxelRow observed = model.observed(model.signal(), model.directions());
        problem = new Regression(products, observed, open.context(), open.lifetime());

        var random = new SplittableRandom(1);
        weights = new float[model.streamlines()];
        for (int i = 0; i < weights.length; i++) {
            weights[i] = random.nextFloat(1e-4f, 1e-3f);
        }
        perStreamline = new float[weights.length];
        signal = random.doubles(
                        (long) model.voxels().count() * model.directions().count(), -1, 1)
                .toArray();
        prediction = new double[signal.length];
        System.out.println(products.name() + "; " + model.tensor().entries() + " entries in "
                + model.voxels().count() + " voxels");
    }

    @Benchmark
    public double[] multiply() {
        products.multiply(
                weights, (voxel, row) -> System.arraycopy(row, 0, prediction, voxel * row.length, row.length));
        return prediction;
    }

    @Benchmark
    public float[] multiplyTransposed() {
        products.multiplyTransposed(
                (voxel, row) -> System.arraycopy(signal, voxel * row.length, row, 0, row.length), perStreamline);
        return perStreamline;
    }

    @Benchmark
    public double gradient() {
        return problem.gradient(weights, perStreamline);
    }

    /** Asking for the brain makes JMH delete its folder only after this. */
    @TearDown
    public void release(SimulatedBrain brain) {
        open.close();
    }
}
