package life.job;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import life.fit.EvaluatedFit;
import life.io.tracks.WeightsFile;
import life.model.Decomposition;
import life.model.ResponseFile;
import life.model.WeightsAndErrors;
import life.report.Report;
import life.runtime.Context;
import life.signal.ShellResponse;
import life.summary.CommandResult;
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

    /** Stages what every fit's folder has but the summary, side by side with the {@code texts}. */
    static void write(
            EvaluatedFit outcome,
            Supplier<Report> report,
            Map<String, OutputFolder.Lines> texts,
            OutputFolder results,
            Context context) {
        Decomposition model = outcome.support();
        WeightsAndErrors fitted = outcome.fitted();

        List<Runnable> tasks = new ArrayList<>();
        // The report takes longest, and so comes first.
        tasks.add(() -> results.writeText(
                OutputFolder.REPORT, out -> out.write(report.get().html())));
        texts.forEach((name, lines) -> tasks.add(() -> results.writeText(name, lines)));
        tasks.add(() -> results.writeModel(model, context));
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

    /** The error maps by their files' names. */
    static Map<String, float[]> maps(WeightsAndErrors fitted, float @Nullable [] rrmse) {
        Map<String, float[]> maps = new LinkedHashMap<>(Map.of(RMSE, fitted.rmse()));
        Optional.ofNullable(fitted.cvRmse()).ifPresent(values -> maps.put(CV_RMSE, values));
        Optional.ofNullable(rrmse).ifPresent(values -> maps.put(RRMSE, values));
        return maps;
    }
}
