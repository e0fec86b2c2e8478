package life.group;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import life.analysis.Errors;
import life.fit.Problem;
import life.fit.Rows;
import life.kernel.KernelChoice;
import life.kernel.Products;
import life.model.Decomposition;
import life.model.Extent;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.MemoryBudget;
import life.settings.Kernel;
import life.signal.Signal;
import life.solve.Goal;
import life.store.MemoryPool;
import life.store.SpillStore;
import life.tensor.Tensor;

/**
 * Fits millions of streamlines one subset after another, as tomography's ordered subsets take the data. Each subset stands
 * for all the streamlines that are still to come, and is fitted to what the earlier ones have left of the signal. So a later
 * one corrects the earlier ones, and only one is ever in memory.
 */
final class OrderedSubsets {
    /** Times the tolerance, for a subset whose errors a later one corrects. */
    private static final double EARLY_TOLERANCE = 4;

    private final Decomposition model;
    private final Measures measures;
    private final ScanNoise noise;
    private final Kernel kernel;
    private final Solves solves;
    private final Context context;

    OrderedSubsets(GroupProblem given, ScanNoise noise, Kernel kernel, Solves solves) {
        model = given.model();
        measures = given.measures();
        this.noise = noise;
        this.kernel = kernel;
        this.solves = solves;
        context = solves.context;
    }

    /** The residual, each streamline's start and rank in its subset, and five arrays of a subset. */
    static long memoryNeeded(Extent extent, int subsets) {
        return Signal.bytes(extent.voxels(), extent.volumes())
                + Integer.BYTES
                        * (2 * extent.streamlines() + 5 * extent.part(subsets).streamlines());
    }

    /** For a goal over all streamlines, with a start. The optimality is the last subset's, or that of one which missed its tolerance. */
    Solves.Solved solve(Goal goal) {
        try (Lifetime lifetime = context.newLifetime()) {
            lifetime.reserve(memoryNeeded(Extent.of(model), measures.subsets()), "the subsets");
            Rows whole = noise.rows(model);
            int directions = whole.directions().count();
            float[][] residual = new float[model.voxels().count()][directions];
            Rows rows = new Rows(
                    whole.directions(), (voxel, y) -> Arrays.setAll(y, d -> residual[voxel][d]), whole.weights());
            double[] y = new double[directions];
            for (int voxel = 0; voxel < residual.length; voxel++) {
                whole.signal().accept(voxel, y);
                add(1, y, residual[voxel]);
            }
            float[] weights = new float[model.streamlines()];
            int[] ranks = new int[weights.length];
            long solver = Problem.memoryNeeded(
                    new KernelChoice(model.encoding(), whole.directions(), kernel),
                    Extent.of(model).part(measures.subsets()),
                    context.workers().count());
            // Half of the rest is left for the solver's sketch, which is read far more often than the tiles.
            var pool = new MemoryPool(lifetime, (context.budget().available() + solver) / 2);
            double optimality = 0;
            int left = weights.length;
            for (int subset = 0; left > 0; subset++) {
                int[] members = members(subset);
                double multiple = (double) left / members.length;
                if (members.length == 0) {
                    continue;
                }
                MemoryBudget.collectVectors(weights.length);
                try (Lifetime turn = context.newLifetime()) {
                    Decomposition part = load(members, ranks, pool, turn);

                    double tolerance = (members.length < left ? EARLY_TOLERANCE : 1) * goal.tolerance();
                    Solves.Solved fit;
                    try (var problem = new Problem(part, rows, kernel, false, context)) {
                        fit = solves.resumable(
                                problem, narrow(goal.until(tolerance, goal.maxIterations()), members, multiple));
                    }
                    Products.once(part.design(whole.directions(), kernel), context, turn)
                            .multiply(
                                    fit.weights(),
                                    (voxel, predicted) -> add(-1 / multiple, predicted, residual[voxel]));
                    for (int column = 0; column < members.length; column++) {
                        weights[members[column]] = (float) (fit.weights()[column] / multiple);
                    }
                    if (members.length == left || fit.optimality() >= tolerance) {
                        optimality = Math.max(optimality, fit.optimality());
                    }
                }
                left -= members.length;
                context.monitor().advance(1 - (double) left / weights.length);
            }
            float[] rmse = model.perVoxel(voxel -> {
                rows.signal().accept(voxel, y);
                return Errors.rms(y);
            });
            return new Solves.Solved(weights, Double.NaN, goal.penalty(weights), optimality, rmse);
        }
    }

    private static void add(double factor, double[] terms, float[] sums) {
        for (int i = 0; i < sums.length; i++) {
            sums[i] += (float) (factor * terms[i]);
        }
    }

    private int[] members(int subset) {
        return IntStream.range(0, model.streamlines())
                .filter(i -> measures.subsetOf(i) == subset)
                .toArray();
    }

    /** The model of one subset, whose columns are its members. */
    private Decomposition load(int[] members, int[] ranks, MemoryPool pool, Lifetime lifetime) {
        float[] norms = new float[members.length];
        for (int column = 0; column < members.length; column++) {
            ranks[members[column]] = column;
            norms[column] = model.norms()[members[column]];
        }
        int subset = measures.subsetOf(members[0]);
        Tensor tensor = model.tensor()
                .where(shape -> measures.subsetOf(shape.first()) == subset)
                .renumbered(
                        ranks,
                        members.length,
                        SpillStore.inMemory(pool, context.scratch(), lifetime),
                        context.workers(),
                        lifetime);
        return model.withColumns(tensor, norms, model.pairs() / measures.subsets());
    }

    /** For the sum of the weights of the {@code multiple} streamlines that each member stands for. Only the ridge changes. */
    private static Goal narrow(Goal goal, int[] members, double multiple) {
        float[] all = Objects.requireNonNull(goal.start());
        float[] start = new float[members.length];
        for (int column = 0; column < members.length; column++) {
            start[column] = (float) (multiple * all[members[column]]);
        }
        return goal.over(column -> goal.columns().test(members[column]))
                .penalised(
                        column -> goal.linear().applyAsDouble(members[column]),
                        column -> goal.quadratic().applyAsDouble(members[column]) / multiple)
                .from(start);
    }
}
