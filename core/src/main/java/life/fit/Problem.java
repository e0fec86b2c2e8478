package life.fit;

import java.util.Optional;
import java.util.stream.IntStream;
import life.kernel.Backend;
import life.kernel.Design;
import life.kernel.KernelChoice;
import life.kernel.Products;
import life.kernel.Regression;
import life.model.Decomposition;
import life.model.Extent;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.MemoryBudget;
import life.settings.Fitting;
import life.settings.Kernel;
import life.settings.Solver;
import life.solve.BarzilaiBorwein;
import life.solve.Goal;
import life.solve.Observer;
import life.solve.Solution;
import life.solve.WorkingSetSolver;

/** A model's tensor and a signal, made ready once to be solved for any number of {@link Goal}s. */
public final class Problem implements AutoCloseable {
    /** A resident tensor should leave this share of its size for the working set. */
    private static final double WORKING_SET_SHARE = 0.3;

    private final Decomposition model;
    private final Design design;
    private final Context context;
    private final Lifetime lifetime;
    private final Products products;
    private final Regression regression;
    private final WorkingSetSolver workingSets;

    public Problem(Decomposition model, Rows rows, Kernel kernel, Context context) {
        this(model, rows, kernel, true, context);
    }

    /** With only a few passes to come, reading the tensor is nearly as fast as having it {@code mapped}, which would double the resident memory. */
    public Problem(Decomposition model, Rows rows, Kernel kernel, boolean mapped, Context context) {
        this.context = context;
        this.model = model;
        design = rows.design(model, kernel);
        MemoryBudget.collectVectors(model.streamlines());
        lifetime = context.newLifetime();
        lifetime.reserve(WorkingSetSolver.memoryNeeded(model.streamlines()), "the solver");
        products = Products.repeated(design, Backend.best(), context, lifetime);
        regression = new Regression(products, rows::weightedSignal, context, lifetime);
        workingSets = new WorkingSetSolver(regression, context.workers());
        lifetime.onClose(workingSets::close);
        if (mapped) {
            keepResident(model, 0, context, lifetime);
        }
    }

    /** Maps the tensor for {@code lifetime} if that leaves room for {@code needed} bytes and a working set. */
    static void keepResident(Decomposition model, long needed, Context context, Lifetime lifetime) {
        if (context.budget().available() - needed
                >= (1 + WORKING_SET_SHARE) * model.tensor().bytes()) {
            model.tensor().keepResident(lifetime);
        }
    }

    /** Beside the model. More makes it faster. */
    public static long memoryNeeded(KernelChoice kernel, Extent extent, int threads) {
        return WorkingSetSolver.memoryNeeded(extent.streamlines())
                + Regression.memoryNeeded(kernel, extent.voxels(), extent.streamlines(), extent.pairs(), threads);
    }

    /** The goal that a fit's options describe. */
    public Goal goal(Fitting fitting) {
        double lambda = fitting.l1() == 0 ? 0 : fitting.l1() * steepestDescent();
        double ridge = fitting.l2() == 0 ? 0 : fitting.l2() * ridgeScale(RidgeScale.FOR_A_FIT);
        return Goal.of(fitting.tolerance(), fitting.maxIterations()).penalised(_ -> lambda, _ -> ridge);
    }

    public Solution solve(Goal goal, Solver solver, Observer observer) {
        return switch (solver) {
            case AUTO -> workingSets.solve(goal, observer);
            case BB -> BarzilaiBorwein.solve(regression, goal, observer, context.workers());
        };
    }

    /**
     * The model of the last solution's positive weights, if the solver has their streamlines at hand in a reserve.
     * Otherwise {@link Decomposition#keeping} must read them all. Nothing can be solved after this.
     */
    Optional<Decomposition> supportFromReserve(float[] weights, Lifetime kept) {
        return Optional.of(regression.finish())
                .filter(tensor -> !tensor.equals(model.tensor()))
                .map(tensor -> model.withColumns(tensor, model.norms(), model.pairs())
                        .keeping(streamline -> weights[streamline] > 0, context, kept));
    }

    /** The kernel that runs, in words. */
    public String kernel() {
        return products.name();
    }

    public long dictionaryBytes() {
        return design.method().dictionaryBytes();
    }

    /** max(Mᵀy). */
    private double steepestDescent() {
        float[] gradient = new float[design.norms().length];
        regression.gradientAtZero(gradient);
        return IntStream.range(0, gradient.length)
                .mapToDouble(i -> Math.max(0, -gradient[i]))
                .max()
                .orElse(0);
    }

    double ridgeScale(int sample) {
        return RidgeScale.measured(design, sample, context);
    }

    @Override
    public void close() {
        lifetime.close();
    }
}
