package life.report;

import static life.report.draw.Text.count;
import static life.report.draw.Text.number;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import life.encode.Sample;
import life.fit.EvaluatedFit;
import life.model.Decomposition;
import life.model.FibreResponses;
import life.model.WeightsAndErrors;
import life.option.Options;
import life.report.draw.Axis;
import life.report.draw.Chart;
import life.report.draw.ColourScale;
import life.report.draw.Histogram;
import life.report.draw.Text;
import life.signal.ShellResponse;
import life.summary.CommandResult;
import life.summary.DerivedSettings;
import life.summary.ErrorData;
import life.summary.FitSummary;
import life.summary.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * The page of a fit. Maps are on the anatomy's grid, with NaN outside the evaluated voxels.
 *
 * @param kind how {@code cvRmse} was obtained, and the unit of both it and {@code rmse}
 * @param weights of all streamlines
 */
public record FitReport(
        CommandResult<FitSummary> summary,
        Anatomy anatomy,
        ScanChart scan,
        ErrorKind kind,
        float[] rmse,
        float @Nullable [] cvRmse,
        float @Nullable [] rrmse,
        float[] weights,
        Sample sample,
        Convergence convergence)
        implements Report {

    public static FitReport of(CommandResult<FitSummary> summary, EvaluatedFit outcome, double tolerance) {
        Decomposition model = outcome.support();
        WeightsAndErrors fitted = outcome.fitted();
        return new FitReport(
                summary,
                Anatomy.of(model),
                ScanChart.of(model),
                ErrorKind.of(ErrorKind.dataOf(fitted), model),
                model.voxels().toVolume(fitted.rmse(), Float.NaN),
                volume(model, fitted.cvRmse()),
                volume(model, outcome.rrmse()),
                fitted.weights(),
                model.sample(),
                new Convergence(outcome.found().history(), tolerance));
    }

    private static float @Nullable [] volume(Decomposition model, float @Nullable [] values) {
        return values == null ? null : model.voxels().toVolume(values, Float.NaN);
    }

    @Override
    public String html() {
        FitSummary facts = summary.findings();
        var page = new Page(summary, facts.origin(), Verdict.of(facts), lead(facts));
        accuracy(page, facts, kind);
        page.note("False streamlines get positive weights too, by fitting noise or standing in for true ones."
                + " Near-duplicate streamlines share their weight unpredictably, so trust sums over bundles rather"
                + " than single weights.");
        facts.tractograms().ifPresent(parts -> contributions(page, parts));
        var views = new Views(anatomy, rmse);
        var training = new MapValues(rmse);
        MapValues crossed = cvRmse == null ? training : new MapValues(cvRmse);
        Axis errors = training.axisWith(crossed, kind.axis());

        var slices = Slices.fullest(views, rmse);
        var colours = ColourScale.rising(errors);
        errorMap(page, slices, rmse, colours);
        var errorChart = new Chart("Errors", errors, Axis.linear("Voxels"));
        errorChart.histogram(cvRmse == null ? "" : "Fitted scan", training.histogram(errors));
        if (cvRmse != null) {
            page.figure(
                    "The " + kind.phrase() + ", on the same scale. "
                            + (kind.validation() == ErrorData.HOLDOUT
                                    ? "Each direction was predicted by a fit that left it out."
                                    : "The repeat took no part in the fit."),
                    slices.figure(kind.title(), cvRmse, colours));
            errorChart.histogram("Cross-validated", crossed.histogram(errors));
        }
        if (rrmse != null) {
            double reach = Math.min(1, new MapValues(rrmse).reach(1));
            page.figure(
                    "The cross-validated RMSE divided by the RMSE between the two scans. Below 1 (blue), the model"
                            + " predicts the repeat better than the first scan does.",
                    slices.figure("Rrmse", rrmse, ColourScale.diverging("Rrmse", 1, reach)));
        }

        tissueMap(page, slices, anatomy);
        scan.addTo(page, facts.size().derived().quality());
        page.heading("What the weights change");
        projections(page, views);
        page.charts(
                "First, the positive weights; " + count(facts.size().streamlines() - facts.nonzero())
                        + " more are zero. Second, the errors of the evaluated voxels. End bins include what lies"
                        + " beyond them.",
                new Chart("Weights", Axis.log("Weight"), Axis.linear("Streamlines"))
                        .histogram("", Histogram.ofPositive(weights))
                        .svg(),
                errorChart.svg());
        facts.size().derived().fibreResponse().ifPresent(response -> response(page, response));
        new Methods(summary, facts.origin())
                .model(facts.size(), anatomy.grid())
                .solver(facts)
                .errors(kind)
                .writeTo(page);
        computation(page, facts);
        return page.finish();
    }

    private String lead(FitSummary facts) {
        return count(facts.nonzero()) + " of " + count(facts.size().streamlines(), "streamline") + " ("
                + Verdict.percent((double) facts.nonzero() / facts.size().streamlines())
                + ") have a positive weight, which is no proof that they exist. The variance is that of the"
                + " signal over directions, noise included, in "
                + count(facts.size().voxels(), "voxel") + "."
                + (kind.crossValidated()
                        ? ""
                        : " Errors on the fitted scan flatter the fit; " + Options.REPEAT
                                + (facts.weightsScale().isPresent() ? "" : " or " + Options.HOLDOUT)
                                + " gives fairer ones.");
    }

    static void accuracy(Page page, FitSummary facts, ErrorKind kind) {
        var table = new Table("Measure", "This fit", "Zero weights", "Variance explained");
        for (Verdict.Accuracy on : Verdict.accuracies(facts)) {
            table.row(
                    kind.withUnit("Mean RMSE on " + on.data().phrase()),
                    number(on.rmse(), 4),
                    number(on.rmseZero(), 4),
                    Verdict.percent(on.explained()));
        }
        facts.validation()
                .filter(cv -> Double.isFinite(cv.rrmseMedian()))
                .ifPresent(cv -> table.row(
                        "Median Rrmse",
                        number(cv.rrmseMedian()),
                        number(cv.zero().rrmseMedianZero()),
                        ""));
        page.table(table);
    }

    private static void contributions(Page page, List<FitSummary.Contribution> parts) {
        var table = new Table("Tractogram", "Streamlines", "Positive weights", "Share of the weight");
        for (FitSummary.Contribution part : parts) {
            table.row(
                    part.path().replaceFirst("(?s).*[/\\\\]", ""),
                    count(part.streamlines()),
                    count(part.nonzero()),
                    Verdict.percent(part.weightShare()));
        }
        page.table(table);
    }

    static void errorMap(Page page, Slices slices, float[] rmse, ColourScale colours) {
        page.heading("Where the model fits");
        page.figure(
                "The root-mean-square error (RMSE) of the predicted signal. " + slices.caption(),
                slices.figure("RMSE on the fitted scan", rmse, colours));
    }

    static void tissueMap(Page page, Slices slices, Anatomy anatomy) {
        float[] ratio = anatomy.overTissue();
        if (ratio != null) {
            page.figure(
                    "Each voxel's own S0 divided by the smooth S0 of the white matter, which the weights refer to. Fluid, grey matter and oedema lie above 1 (orange). A broad patch with no such cause is shading that the smooth S0 missed, and the weights follow it.",
                    slices.figure(
                            "S0 against the tissue's", ratio, ColourScale.diverging("Own S0 / tissue's", 1, 0.5)));
        }
    }

    static void response(Page page, DerivedSettings.Response response) {
        ShellResponse curves = FibreResponses.of(response);
        double[] angles =
                IntStream.rangeClosed(0, 45).mapToDouble(step -> 2.0 * step).toArray();
        var chart = new Chart(
                "Fibre response",
                Axis.linear("Angle between the gradient and the fibre (°)")
                        .from(0)
                        .to(90)
                        .ticksAt(0, 30, 60, 90),
                Axis.linear("Signal ÷ S0").from(0));
        // Scattered b-values make dozens of rows.
        int stride = Math.ceilDiv(response.shells().size(), 6);
        for (int row = stride / 2; row < response.shells().size(); row += stride) {
            DerivedSettings.Shell shell = response.shells().get(row);
            double[] measured =
                    shell.measured().stream().mapToDouble(Double::doubleValue).toArray();
            double[] centres = IntStream.range(0, measured.length)
                    .mapToDouble(bin -> 90 * (bin + 0.5) / measured.length)
                    .toArray();
            chart.line("b = " + number(shell.b(), 4), centres, measured)
                    .dashedLine(
                            "",
                            angles,
                            DoubleStream.of(angles)
                                    .map(angle -> curves.signal(shell.b(), Math.cos(Math.toRadians(angle))))
                                    .toArray());
        }
        page.heading("The fibre response");
        page.charts(
                "Dashed, the response that the fit used. Dots, the mean signal in the "
                        + count(response.voxels(), "voxel")
                        + " where the streamlines agree on one direction. Their shapes should agree; a constant gap does no harm, since each shell’s mean is not fitted.",
                chart.svg());
    }

    private void projections(Page page, Views views) {
        double[] drawn = sample.weightsFrom(weights);
        page.figure(
                "Streamlines seen through the whole head. Above, each in proportion to its weight, coloured by direction."
                        + " Below, their density compared with counting each the same, at equal totals: orange where"
                        + " weighting adds, and blue where it takes away. Large tractograms are drawn from an even sample,"
                        + " which makes the change look patchier than it is.",
                new Projection(views, sample.streamlines(), drawn).figure("After weighting"),
                Projection.change("The change that weighting makes", views, sample.streamlines(), drawn));
    }

    private void computation(Page page, FitSummary facts) {
        page.heading("The computation");
        if (!convergence.history().isEmpty()) {
            page.charts(
                    "Optimality is the size of the gradient that could still improve the fit, relative to its size at"
                            + " zero weights. The fit has converged when it is below the tolerance over all"
                            + " streamlines; this one ended at " + number(facts.optimality(), 2) + ".",
                    convergence.optimalityChart(),
                    convergence.objectiveChart());
        }
        page.note("The model’s " + count(facts.size().entries()) + " entries take "
                + Text.bytes((double) facts.size().modelBytes()) + ", against "
                + Text.bytes((double) facts.size().explicitBytes())
                + " for the original method’s explicit matrix. Kernel: " + facts.kernel() + ". BLAS: " + facts.blas()
                + ".");
    }
}
