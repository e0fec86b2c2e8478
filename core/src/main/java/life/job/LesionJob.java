package life.job;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import life.job.SavedFit.Contents;
import life.model.Extent;
import life.option.Options;
import life.report.ErrorKind;
import life.report.Report;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Tract;
import life.signal.Signal;
import life.summary.CommandResult;
import life.summary.ErrorData;
import life.summary.Input;
import life.summary.Origin;
import life.text.WarningCode;

/** {@code life lesion}: what all kinds of lesion share. */
public final class LesionJob {
    /** What is removed from the fit. */
    interface Subject extends Inputs {

        /** Beside the model and its residuals. */
        long memoryNeeded(Extent extent);

        /** Stages its files, and returns its findings. */
        Report lesion(Contents fit, ErrorKind kind, Origin origin, OutputFolder results, Lifetime lifetime);
    }

    private LesionJob() {}

    public static CommandResult<?> run(
            Path fitFolder, List<Path> moved, Tract tract, boolean refit, Path folder, Setup setup) {
        long began = System.nanoTime();
        try (Context context = setup.newContext(folder);
                Lifetime lifetime = context.newLifetime()) {
            var fit = new SavedFit(fitFolder, moved, lifetime);
            Extent extent = fit.reader().extent();
            Subject subject = tract instanceof Tract.Edges(Path assignments) && !refit
                    ? new ConnectomeLesion(assignments, fit, context)
                    : new TractLesion(tract, refit, fit, context);
            List<Path> inputs = new ArrayList<>(fit.files());
            inputs.addAll(subject.files());
            // The lifetime closes first, so that no scratch file is left in the folder when the claim tidies it.
            try (var results = new OutputFolder(folder, "lesion", names(), setup.overwrite(), inputs);
                    lifetime) {
                long memory = subject.memoryNeeded(extent) + Signal.bytes(extent.voxels(), extent.volumes());
                Contents contents = fit.readWeighted(memory, "this lesion", context);
                ErrorKind kind = errorKind(contents, refit, fitFolder, context);
                Map<String, Input> described =
                        new LinkedHashMap<>(Map.of("fit", fit.reader().describe()));
                described.putAll(subject.inputs());
                context.monitor().begin("lesion");
                Report report = subject.lesion(contents, kind, new Origin(fit.options(), described), results, lifetime);
                return results.finish(report, began, context);
            }
        }
    }

    /** Those of every kind, so that one lesion's result replaces the whole of another's. */
    private static Set<String> names() {
        Set<String> names = new HashSet<>(TractLesion.NAMES);
        names.addAll(List.of(ConnectomeLesion.EDGES, OutputFolder.REPORT, OutputFolder.SUMMARY));
        return names;
    }

    private static ErrorKind errorKind(Contents fit, boolean refit, Path folder, Context context) {
        if (fit.fitted().repeat() != null) {
            return new ErrorKind(ErrorData.REPEAT, true);
        }
        if (refit) {
            return new ErrorKind(ErrorData.HOLDOUT, true);
        }
        context.monitor()
                .warn(
                        WarningCode.TRAINING_ERRORS,
                        folder + ": the fit has no repeat scan"
                                + (fit.fitted().folds() > 0 ? " (held-out folds serve only " + Options.REFIT + ")" : "")
                                + ", so these are training errors, which removing any positive weight tends to raise. Fit with"
                                + " " + Options.REPEAT + " for a fairer test.");
        return new ErrorKind(ErrorData.TRAINING, true);
    }
}
