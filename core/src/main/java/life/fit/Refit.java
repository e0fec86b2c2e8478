package life.fit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import life.analysis.Errors;
import life.analysis.Folds;
import life.error.BadInputException;
import life.model.Decomposition;
import life.model.Extent;
import life.model.WeightsAndErrors;
import life.option.Options;
import life.runtime.Context;
import life.settings.Fitting;
import life.settings.Solver;
import life.signal.Signal;
import life.solve.Goal;
import life.solve.Solution;
import life.summary.LesionSummary;
import life.text.WarningCode;

/**
 * A lesion in which the other streamlines may take over, judged on data that no fit has seen. Losing any true
 * streamlines costs something, so the tract is set beside random ones of the same weight, which are removed likewise.
 */
public final class Refit {
    /** For a fit that has neither a repeat nor folds of its own. */
    private static final int FOLDS = 3;

    private static final int RANDOM_SETS = 3;
    private static final int INTACT = 0;
    private static final int LESIONED = 1;
    private static final int FITS = 2 + RANDOM_SETS;

    private final Decomposition model;
    private final Fitting fitting;
    private final BitSet tract;
    private final Context context;

    /** For each of the fits, each voxel's mean squared error. */
    private final double[][] squares;

    private final int folds;

    /** {@code model} has all the streamlines, and {@code fitted} is where the solver starts. */
    public Refit(Decomposition model, WeightsAndErrors fitted, Fitting fitting, BitSet tract, Context context) {
        this.model = model;
        this.fitting = fitting;
        this.tract = tract;
        this.context = context;
        squares = new double[FITS][model.voxels().count()];
        Signal repeat = fitted.repeat();
        folds = folds(fitted);
        if (repeat != null) {
            onRepeat(repeat, fitted.weights());
        } else if (Folds.mostInAShell(model.directions()) >= 4) {
            onHeldOut(new Folds(model.directions(), folds));
        } else {
            throw new BadInputException(Options.REFIT + " needs a fit with " + Options.REPEAT
                    + ", since this scan has too few directions to hold some out.");
        }
    }

    /** Those on which this fit is judged; 0 if it has a repeat. */
    public static int folds(WeightsAndErrors fitted) {
        return fitted.repeat() != null ? 0 : fitted.folds() > 0 ? fitted.folds() : FOLDS;
    }

    /** The errors, and the weights: intact, at the start, and found. */
    public static long memoryNeeded(Extent extent) {
        return FITS * Double.BYTES * extent.voxels() + 3L * Float.BYTES * extent.streamlines();
    }

    private void onRepeat(Signal repeat, float[] start) {
        try (var problem = new Problem(model, Rows.of(model), fitting.kernel(), context)) {
            fitAll(problem, problem.goal(fitting).from(start), "refit", (weights, fit) -> {
                float[] rmse = Errors.rmse(model, weights, fitting.kernel(), repeat, context);
                Arrays.setAll(squares[fit], voxel -> (double) rmse[voxel] * rmse[voxel]);
            });
        }
    }

    /** Each fold starts from zero, since the fit's weights have seen its directions. */
    private void onHeldOut(Folds split) {
        var validation = new CrossValidation(model, split, fitting.kernel(), context);
        for (int next = 0; next < folds; next++) {
            int fold = next;
            try (Problem problem = validation.training(fold)) {
                fitAll(
                        problem,
                        problem.goal(fitting),
                        "refit " + validation.name(fold),
                        (weights, fit) -> validation.addSquares(weights, fold, squares[fit]));
            }
        }
        int scored = split.scored();
        for (double[] sums : squares) {
            Arrays.setAll(sums, voxel -> sums[voxel] / scored);
        }
    }

    private void fitAll(Problem problem, Goal goal, String stage, ObjIntConsumer<float[]> score) {
        context.monitor().begin(stage);
        float[] intact = solve(problem, goal);
        score.accept(intact, INTACT);
        for (int fit = LESIONED; fit < FITS; fit++) {
            context.monitor().advance((double) fit / FITS);
            BitSet removed = fit == LESIONED ? tract : likeTheTract(intact, fit);
            float[] start = intact.clone();
            removed.stream().forEach(streamline -> start[streamline] = 0);
            score.accept(
                    solve(
                            problem,
                            goal.over(streamline -> !removed.get(streamline)).from(start)),
                    fit);
        }
    }

    private float[] solve(Problem problem, Goal goal) {
        Solution solution =
                problem.solve(goal, Solver.AUTO, _ -> context.monitor().checkCancelled());
        if (!solution.converged()) {
            context.monitor()
                    .warn(
                            WarningCode.NOT_CONVERGED,
                            "A refit has not converged, so the verdict is not final. Fit with a higher "
                                    + Options.TOLERANCE + ".");
        }
        return solution.weights();
    }

    /** Random streamlines that predict as much signal, as measured by weight times the column's norm. */
    private BitSet likeTheTract(float[] weights, int seed) {
        IntToDoubleFunction signal = streamline -> (double) weights[streamline] * model.norms()[streamline];
        double wanted = tract.stream().mapToDouble(signal).sum();
        var random = new SplittableRandom(seed);
        var drawn = new BitSet(weights.length);
        for (int left = weights.length; wanted > 0 && left > 0; ) {
            int streamline = random.nextInt(weights.length);
            if (!drawn.get(streamline)) {
                drawn.set(streamline);
                wanted -= signal.applyAsDouble(streamline);
                left--;
            }
        }
        return drawn;
    }

    /** Each voxel's RMSE, with or without the tract, in the units of the fitted signal. */
    public float[] rmse(boolean lesioned) {
        return model.perVoxel(voxel -> Math.sqrt(squares[lesioned ? LESIONED : INTACT][voxel]));
    }

    /** Rises are summed over all voxels, since streamlines that take over can do harm elsewhere. */
    public LesionSummary.Refitted summary(IntPredicate tractsVoxels) {
        double unit = voxels().filter(tractsVoxels)
                .mapToDouble(voxel -> squares[INTACT][voxel])
                .sum();
        double[] rises =
                IntStream.range(0, FITS).mapToDouble(fit -> changes(fit).sum()).toArray();
        int rival = IntStream.range(0, FITS)
                .filter(fit -> fit != LESIONED)
                .reduce((one, other) -> rises[other] > rises[one] ? other : one)
                .orElseThrow();
        double variance = DoubleStream.concat(changes(LESIONED), changes(rival))
                .map(change -> change * change)
                .sum();
        return LesionSummary.Refitted.judged(
                rises[LESIONED] / unit,
                DoubleStream.of(rises).skip(2).mapToObj(rise -> rise / unit).toList(),
                variance > 0 ? (rises[LESIONED] - rises[rival]) / Math.sqrt(variance) : 0,
                folds);
    }

    private IntStream voxels() {
        return IntStream.range(0, model.voxels().count()).filter(voxel -> Double.isFinite(squares[INTACT][voxel]));
    }

    private DoubleStream changes(int fit) {
        return voxels().mapToDouble(voxel -> squares[fit][voxel] - squares[INTACT][voxel]);
    }
}
