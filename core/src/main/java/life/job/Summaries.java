package life.job;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import life.analysis.Errors;
import life.analysis.Retest;
import life.analysis.ZeroWeights;
import life.fit.EvaluatedFit;
import life.kernel.Backend;
import life.model.Decomposition;
import life.model.Provenance;
import life.model.WeightsAndErrors;
import life.option.Choices;
import life.option.Group;
import life.report.ErrorKind;
import life.runtime.Monitor;
import life.settings.Fitting;
import life.signal.Directions;
import life.solve.Solution;
import life.summary.BundlesSummary;
import life.summary.CommandResult;
import life.summary.ConnectomeSummary;
import life.summary.ErrorData;
import life.summary.FitSummary;
import life.summary.ModelSummary;
import life.summary.Origin;

/** Makes the summaries of models and fits. */
public final class Summaries {
    private Summaries() {}

    public static ModelSummary ofModel(Decomposition model) {
        return new ModelSummary(size(model, 0), origin(model));
    }

    private static Origin origin(Decomposition model) {
        return new Origin(
                model.provenance().options(model.encoding()), model.provenance().inputs());
    }

    private static ModelSummary.Size size(Decomposition model, long dictionaryBytes) {
        return new ModelSummary.Size(
                model.streamlines(),
                model.voxels().count(),
                model.directions().count(),
                shells(model.directions()),
                model.tensor().entries(),
                model.provenance().counts(),
                model.tensor().bytes() + dictionaryBytes,
                model.explicitBytes(),
                model.provenance().derived());
    }

    static List<ModelSummary.Shell> shells(Directions directions) {
        return IntStream.range(0, directions.shellCount())
                .mapToObj(shell -> shell(directions, shell))
                .toList();
    }

    private static ModelSummary.Shell shell(Directions directions, int shell) {
        var b = Arrays.stream(directions.inShell(shell))
                .mapToDouble(directions::b)
                .summaryStatistics();
        return new ModelSummary.Shell(
                Math.round(b.getAverage()),
                (int) b.getCount(),
                Optional.of(List.of(Math.round(b.getMin()), Math.round(b.getMax())))
                        .filter(_ -> !directions.inShells()));
    }

    /** With the solver's times. */
    public static CommandResult<FitSummary> ofFit(EvaluatedFit outcome, Fitting fitting, Monitor monitor) {
        Origin ofModel = origin(outcome.whole());
        var origin = new Origin(options(ofModel.options(), fitting), ofModel.inputs());
        return ofFit(outcome, fitting, origin, Optional.empty(), Optional.empty(), Optional.empty(), monitor);
    }

    static CommandResult<FitSummary> ofFit(
            EvaluatedFit outcome,
            Fitting fitting,
            Origin origin,
            Optional<FitSummary.Run> run,
            Optional<ConnectomeSummary> connectome,
            Optional<BundlesSummary> bundles,
            Monitor monitor) {
        Decomposition model = outcome.whole();
        Solution solution = outcome.found().solution();
        WeightsAndErrors fitted = outcome.fitted();

        var fit = new FitSummary(
                size(model, outcome.found().dictionaryBytes()),
                fitted.nonzero(),
                connectome,
                bundles,
                contributions(model.provenance(), fitted.weights()),
                Optional.of(outcome.found().l2()).filter(_ -> Double.isNaN(fitting.l2())),
                outcome.found().scale(),
                outcome.squares() / 2 + solution.penalty(),
                solution.optimality(),
                solution.converged(),
                solution.iterations(),
                solution.passes(),
                Errors.mean(fitted.rmse()),
                Optional.of(baseline(model, fitted)),
                Optional.ofNullable(fitted.cvRmse()).map(cvRmse -> validation(outcome, cvRmse)),
                outcome.found().kernel(),
                Backend.best().blas().name(),
                origin,
                run);
        return CommandResult.of(
                        connectome.isPresent() ? "connectome" : bundles.isPresent() ? "bundles" : "fit",
                        fit,
                        monitor.warnings())
                .took("solve", outcome.found().seconds())
                .took("gradient", solution.fastestPassSeconds());
    }

    private static FitSummary.Baseline baseline(Decomposition model, WeightsAndErrors fitted) {
        float[] zero = ZeroWeights.rmse(model, fitted, ErrorData.TRAINING, 0);
        return new FitSummary.Baseline(Errors.mean(zero), ZeroWeights.explainedVariance(zero, fitted.rmse()));
    }

    private static FitSummary.Validation validation(EvaluatedFit outcome, float[] cvRmse) {
        WeightsAndErrors fitted = outcome.fitted();
        ErrorData data = ErrorKind.dataOf(fitted);
        float[] zero = ZeroWeights.rmse(outcome.whole(), fitted, data, fitted.folds());
        double rrmseZero = Optional.ofNullable(fitted.repeat())
                .flatMap(repeat -> Retest.rrmse(outcome.whole(), repeat, zero))
                .map(Errors::median)
                .orElse(Double.NaN);
        return new FitSummary.Validation(
                data,
                Errors.mean(cvRmse),
                outcome.rrmse() == null ? Double.NaN : Errors.median(outcome.rrmse()),
                Optional.of(new FitSummary.ValidationBaseline(
                        ZeroWeights.mean(zero, cvRmse), ZeroWeights.explainedVariance(zero, cvRmse), rrmseZero)));
    }

    private static Optional<List<FitSummary.Contribution>> contributions(Provenance from, float[] weights) {
        double total = Errors.finite(weights).sum();
        return from.derived().streamlinesByFile().map(counts -> {
            List<FitSummary.Contribution> parts = new ArrayList<>();
            for (int part = 0, first = 0; part < counts.size(); first += counts.get(part++)) {
                DoubleSummaryStatistics positive = IntStream.range(first, first + counts.get(part))
                        .mapToDouble(i -> weights[i])
                        .filter(weight -> weight > 0)
                        .summaryStatistics();
                parts.add(new FitSummary.Contribution(
                        from.tracks().get(part).toString(),
                        first,
                        counts.get(part),
                        positive.getCount(),
                        positive.getSum(),
                        positive.getSum() / total));
            }
            return parts;
        });
    }

    static Choices options(Choices ofModel, Fitting fitting) {
        return ofModel.and(Choices.of(fitting)).recorded(Group.OF_FIT);
    }

    static double secondsSince(long nanoTime) {
        return (System.nanoTime() - nanoTime) * 1e-9;
    }
}
