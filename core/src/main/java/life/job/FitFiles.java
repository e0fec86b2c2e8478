package life.job;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import life.fit.EvaluatedFit;
import life.io.tracks.WeightsFile;
import life.model.Decomposition;
import life.model.ModelWriter;
import life.model.ResponseFile;
import life.model.WeightsAndErrors;
import life.report.Anatomy;
import life.report.Convergence;
import life.report.ErrorKind;
import life.report.FitReport;
import life.report.ScanChart;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Fitting;
import life.settings.SignalMode;
import life.signal.ShellResponse;
import life.store.BlockFile;
import life.summary.CommandResult;
import life.summary.ErrorData;
import life.summary.FitSummary;
import org.jspecify.annotations.Nullable;

/** The files in a fit's folder. */
final class FitFiles {
    static final String WEIGHTS = "weights.txt";
    static final String RMSE = "rmse.nii.gz";
    static final String CV_RMSE = "cv_rmse.nii.gz";
    static final String RRMSE = "rrmse.nii.gz";

    static final String RESPONSE = FitSummary.RESPONSE_FILE;

    static final Set<String> NAMES = Set.of(
            WEIGHTS, RESPONSE, RMSE, CV_RMSE, RRMSE, OutputFolder.MODEL, OutputFolder.REPORT, OutputFolder.SUMMARY);

    static final Set<String> OPTIONAL = Set.of(RESPONSE, CV_RMSE, RRMSE);

    private FitFiles() {}

    /** One for each of several tractograms, since MRtrix would take the joined file's first weights for any of them. */
    static List<String> weightsOfEach(int tractograms) {
        return IntStream.rangeClosed(1, tractograms > 1 ? tractograms : 0)
                .mapToObj(part -> "weights_" + part + ".txt")
                .toList();
    }

    /** The files that a finished fit of any release may have been written with. */
    static Set<String> namesOf(CommandResult<FitSummary> summary) {
        Set<String> names = new HashSet<>(ConnectomeFiles.namesOf(summary.findings()));
        summary.files().orElse(List.of()).stream()
                .filter(name -> name.matches("weights_\\d+\\.txt"))
                .forEach(names::add);
        return names;
    }

    static FitReport report(EvaluatedFit outcome, Fitting fitting, CommandResult<FitSummary> summary) {
        Decomposition model = outcome.support();
        WeightsAndErrors fitted = outcome.fitted();
        return new FitReport(
                summary,
                Anatomy.of(model),
                ScanChart.of(model),
                errorKind(outcome),
                model.voxels().toVolume(fitted.rmse(), Float.NaN),
                volume(model, fitted.cvRmse()),
                volume(model, outcome.rrmse()),
                fitted.weights(),
                model.sample(),
                new Convergence(outcome.found().history(), fitting.tolerance()));
    }

    /** Stages what every fit's folder has but the report and the summary, side by side with the {@code texts}. */
    static void write(
            EvaluatedFit outcome,
            Map<String, OutputFolder.Lines> texts,
            OutputFolder results,
            Path folder,
            Context context) {
        Decomposition model = outcome.support();
        WeightsAndErrors fitted = outcome.fitted();

        List<Runnable> tasks = new ArrayList<>();
        texts.forEach((name, lines) -> tasks.add(() -> results.writeText(name, lines)));
        tasks.add(() -> {
            try (Lifetime lifetime = context.newLifetime()) {
                ModelWriter.copy(
                        model,
                        BlockFile.create(
                                results.stage(OutputFolder.MODEL), folder.resolve(OutputFolder.MODEL), lifetime),
                        context);
            }
        });
        tasks.add(() -> results.write(WEIGHTS, file -> WeightsFile.write(file, fitted.weights(), false)));
        List<Integer> counts = model.provenance().derived().streamlinesByFile().orElse(List.of());
        for (int part = 0, next = 0; part < counts.size(); next += counts.get(part++)) {
            String name = weightsOfEach(counts.size()).get(part);
            DoubleStream own = IntStream.range(next, next + counts.get(part)).mapToDouble(i -> fitted.weights()[i]);
            tasks.add(() -> results.writeText(name, out -> WeightsFile.write(out, own)));
        }
        maps(fitted, outcome.rrmse()).forEach((name, values) -> tasks.add(() -> results.writeMap(name, model, values)));
        if (model.encoding().response() instanceof ShellResponse response) {
            tasks.add(() -> results.writeText(RESPONSE, ResponseFile.text(response)));
        }

        context.workers().forEach(tasks.size(), (_, task) -> tasks.get(task).run());
    }

    static ErrorKind errorKind(EvaluatedFit outcome) {
        return new ErrorKind(
                validation(outcome.fitted()), outcome.support().encoding().signal() == SignalMode.RELATIVE);
    }

    static ErrorData validation(WeightsAndErrors fitted) {
        if (fitted.repeat() != null) {
            return ErrorData.REPEAT;
        }
        return fitted.folds() > 0 ? ErrorData.HOLDOUT : ErrorData.TRAINING;
    }

    private static float @Nullable [] volume(Decomposition model, float @Nullable [] values) {
        return values == null ? null : model.voxels().toVolume(values, Float.NaN);
    }

    /** The error maps by their files' names. */
    static Map<String, float[]> maps(WeightsAndErrors fitted, float @Nullable [] rrmse) {
        Map<String, float[]> maps = new LinkedHashMap<>(Map.of(RMSE, fitted.rmse()));
        Optional.ofNullable(fitted.cvRmse()).ifPresent(values -> maps.put(CV_RMSE, values));
        Optional.ofNullable(rrmse).ifPresent(values -> maps.put(RRMSE, values));
        return maps;
    }
}
