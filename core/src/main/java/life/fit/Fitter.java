package life.fit;

import java.util.Objects;
import java.util.Optional;
import life.analysis.Errors;
import life.analysis.Folds;
import life.analysis.Retest;
import life.check.CoarseScan;
import life.io.gradients.GradientTable;
import life.kernel.Backend;
import life.kernel.KernelChoice;
import life.kernel.WarmUp;
import life.model.Decomposition;
import life.model.Extent;
import life.model.ModelChecks;
import life.model.OpenScan;
import life.model.ScanValues;
import life.model.WeightsAndErrors;
import life.option.Options;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.Monitor;
import life.settings.Encoding;
import life.settings.Fitting;
import life.settings.Solver;
import life.signal.Dictionary;
import life.signal.Directions;
import life.signal.Signal;
import life.solve.Solution;
import life.solve.WorkingSetSolver;
import life.space.Grid;
import life.text.WarningCode;
import life.text.Wording;
import org.jspecify.annotations.Nullable;

/** Fits a model: the weights, their errors, and the cross-validation that was asked for. */
public final class Fitter {

    private final Fitting fitting;
    private final Context context;
    private final Monitor monitor;
    private final KernelChoice method;
    private final @Nullable OpenScan repeat;
    private final @Nullable Folds folds;
    private final Optional<GivenWeights> given;
    private @Nullable WarmUp warmUp;

    /** Checks the choices against the scan before any long work. A repeat stays open for {@code lifetime}. */
    public Fitter(
            Fitting fitting, Encoding encoding, Grid grid, GradientTable table, Context context, Lifetime lifetime) {
        this.fitting = fitting;
        this.context = context;
        monitor = context.monitor();
        Directions directions = Directions.of(table);
        method = new KernelChoice(encoding, directions, fitting.kernel());
        folds = fitting.holdout() > 0 ? new Folds(directions, fitting.holdout()) : null;
        if (Double.isNaN(fitting.l2())) {
            RidgeSearch.folds(directions);
        }
        given = fitting.weights().map(GivenWeights::new);
        repeat = fitting.repeat()
                .map(scan -> new OpenScan(scan, table, context, lifetime))
                .orElse(null);
        if (repeat != null) {
            repeat.requireOn(grid, "repeat scan");
            new Dictionary(encoding.response(), Directions.of(repeat.table())).typicalNorm();
        }
    }

    public Optional<OpenScan> repeat() {
        return Optional.ofNullable(repeat);
    }

    /** Gets the kernels compiled while the caller loads the model. The scratch folder must exist. */
    public void warmUp(Lifetime lifetime) {
        warmUp = new WarmUp(method, context.scratch(), lifetime);
    }

    /** What {@link #fit} needs beside the model. More makes it faster. */
    public long memoryNeeded(Extent extent) {
        return weightBytes(extent.streamlines())
                + Problem.memoryNeeded(method, extent, context.workers().count())
                + (repeat == null
                        ? 0
                        : Signal.bytes(extent.voxels(), repeat.table().volumes())
                                + CoarseScan.memoryNeeded(
                                        extent.grid(), repeat.table().volumes()));
    }

    /** The weights of the fit and of a fold. */
    private static long weightBytes(long streamlines) {
        return 2L * Float.BYTES * streamlines;
    }

    /** The outcome lives for {@code lifetime}. Call it once. */
    public EvaluatedFit fit(Decomposition model, Checkpoints checkpoints, Lifetime lifetime) {
        context.budget().require(memoryNeeded(Extent.of(model)), "this fit");
        Signal second = prepare(model, lifetime);
        return evaluate(
                model,
                given.map(weights -> weights.scaled(model, fitting, context, lifetime))
                        .orElseGet(() -> weigh(model, checkpoints, lifetime)),
                second);
    }

    /** What comes before any way to find the weights. Returns the repeat's values, if there is one. */
    public @Nullable Signal prepare(Decomposition model, Lifetime lifetime) {
        lifetime.reserve(weightBytes(model.streamlines()), "the weights");
        Backend.best().warnings().forEach(why -> monitor.warn(WarningCode.SLOW_ARITHMETIC, why));
        Signal second = null;
        if (repeat != null) {
            monitor.begin("read repeat");
            second = ScanValues.readSecond(
                    repeat,
                    "repeat scan",
                    model.voxels(),
                    model.encoding().mending(),
                    monitor::warn,
                    context,
                    lifetime);
            new Dictionary(model.encoding().response(), Directions.of(repeat.table())).typicalNorm();
            new ModelChecks(model, repeat, context).ofRepeat(second);
        }
        if (warmUp != null) {
            warmUp.stop();
        }
        return second;
    }

    private FittedWeights weigh(Decomposition model, Checkpoints checkpoints, Lifetime lifetime) {
        long began = System.nanoTime();
        Fitting settled = fitting;
        if (Double.isNaN(fitting.l2())) {
            monitor.begin("choose l2");
            settled = fitting.withL2(RidgeSearch.choose(model, fitting, context));
        }
        monitor.begin("solve");
        var progress = new SolverProgress("fit", fitting, monitor, checkpoints);
        Solution solution;
        String kernel;
        long dictionaryBytes;
        Optional<Decomposition> reserved;
        try (var problem = new Problem(model, Rows.of(model), fitting.kernel(), context)) {
            solution = solve(problem, settled, null, progress, "The fit");
            reserved = problem.supportFromReserve(solution.weights(), lifetime);
            kernel = problem.kernel();
            dictionaryBytes = problem.dictionaryBytes();
        }
        double solveSeconds = (System.nanoTime() - began) * 1e-9;

        float[] cvRmse = folds == null ? null : holdOut(model, settled, solution, folds, checkpoints);

        float[] w = solution.weights();
        // The heap does not shrink at once, so the solver's share is kept to the end.
        lifetime.reserve(WorkingSetSolver.memoryNeeded(w.length), "the solver");
        monitor.begin("evaluate");
        Decomposition support =
                reserved.orElseGet(() -> model.keeping(streamline -> w[streamline] > 0, context, lifetime));
        return new FittedWeights(
                support,
                solution,
                settled.l2(),
                Optional.empty(),
                kernel,
                dictionaryBytes,
                progress.history,
                solveSeconds,
                null,
                cvRmse);
    }

    public EvaluatedFit evaluate(Decomposition model, FittedWeights found, @Nullable Signal second) {
        float[] w = found.solution().weights();
        float[] cvRmse = found.heldOutRmse();
        Decomposition support = found.support();
        float[] rrmse = null;
        if (second != null) {
            cvRmse = Errors.rmse(support, w, fitting.kernel(), second, context);
            rrmse = Retest.rrmse(model, second, cvRmse).orElse(null);
            warnOfRepeat(cvRmse, rrmse);
        }
        float[] rmse = Objects.requireNonNullElseGet(
                found.rmse(), () -> Errors.rmse(support, w, fitting.kernel(), model.signal(), context));
        var fitted = new WeightsAndErrors(w, fitting.kernel(), rmse, cvRmse, second, fitting.holdout());
        return new EvaluatedFit(model, found, fitted, rrmse);
    }

    private float[] holdOut(
            Decomposition model, Fitting settled, Solution whole, Folds split, Checkpoints checkpoints) {
        var validation = new CrossValidation(model, split, fitting.kernel(), context);
        float[] start = validation.forgets(whole, fitting) ? whole.weights() : null;
        try (Lifetime resident = context.newLifetime()) {
            Problem.keepResident(model, memoryNeeded(Extent.of(model)), context, resident);
            return validation.rmse((problem, fold) -> {
                var progress = new SolverProgress("fold-" + fold, fitting, monitor, checkpoints);
                return solve(problem, settled, start, progress, "The fit of " + validation.name(fold))
                        .weights();
            });
        }
    }

    private Solution solve(
            Problem problem, Fitting settled, float @Nullable [] start, SolverProgress progress, String subject) {
        Solution solution = problem.solve(problem.goal(settled).from(start), fitting.solver(), progress);
        if (!solution.converged()) {
            monitor.warn(
                    WarningCode.NOT_CONVERGED,
                    Wording.format(
                            "%s has not converged: its optimality is %.1e after %d iterations, above the tolerance of %.1e. %s",
                            subject,
                            solution.optimality(),
                            solution.iterations(),
                            fitting.tolerance(),
                            solution.iterations() < fitting.maxIterations()
                                    ? "Single precision allows no more on these data; raise " + Options.TOLERANCE + "."
                                    : "Raise " + Options.MAX_ITERATIONS
                                            + (fitting.solver() == Solver.BB
                                                    ? ", or use " + Options.SOLVER + " auto."
                                                    : ".")));
        }
        return solution;
    }

    private void warnOfRepeat(float[] cvRmse, float @Nullable [] rrmse) {
        if (rrmse == null) {
            monitor.warn(
                    WarningCode.NO_RRMSE,
                    "There is no Rrmse, which compares the two scans direction by direction, since the repeat has"
                            + " directions or b-values that the first scan lacks.");
        } else if (Errors.finite(cvRmse).findAny().isPresent()
                && Errors.finite(rrmse).findAny().isEmpty()) {
            monitor.warn(
                    WarningCode.SAME_SCAN,
                    "The repeat holds the same signal as the scan, so its error is not cross-validated."
                            + " Give a second measurement, or use " + Options.HOLDOUT + ".");
        }
    }
}
