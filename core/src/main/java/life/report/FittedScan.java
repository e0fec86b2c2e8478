package life.report;

import life.fit.EvaluatedFit;
import life.model.Decomposition;
import life.report.draw.ColourScale;
import life.summary.FitSummary;

/** What a fit of groups shows of its errors and its scan. */
final class FittedScan {
    final ErrorKind kind;
    final Views views;

    private final Decomposition model;
    private final Anatomy anatomy;
    private final float[] rmse;

    FittedScan(EvaluatedFit outcome) {
        model = outcome.support();
        kind = ErrorKind.of(ErrorKind.dataOf(outcome.fitted()), model);
        anatomy = Anatomy.of(model);
        rmse = model.voxels().toVolume(outcome.fitted().rmse(), Float.NaN);
        views = new Views(anatomy, rmse);
    }

    void addTo(Page page, FitSummary fit) {
        var errors = new MapValues(rmse);
        var slices = Slices.fullest(views, rmse);
        FitReport.errorMap(page, slices, rmse, ColourScale.rising(errors.axisWith(errors, kind.axis())));
        FitReport.tissueMap(page, slices, anatomy);
        ScanChart.of(model).addTo(page, fit.size().derived().quality());
        fit.size().derived().fibreResponse().ifPresent(found -> FitReport.response(page, found));
    }
}
