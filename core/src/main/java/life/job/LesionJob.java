package life.job;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import life.job.SavedFit.Contents;
import life.model.Extent;
import life.option.Options;
import life.report.ErrorKind;
import life.report.Report;
import life.settings.Tract;
import life.signal.Signal;
import life.summary.CommandResult;
import life.summary.ErrorData;
import life.summary.Origin;
import life.text.WarningCode;

/** {@code life lesion}: what all kinds of lesion share. */
public final class LesionJob {
    /** What is removed from the fit. */
    interface Subject {

        /** Beside the model and its residuals. */
        long memoryNeeded(Extent extent);

        /** Stages its files, and returns its findings. */
        Report lesion(Contents fit, ErrorKind kind, Origin origin, OutputFolder results);
    }

    private LesionJob() {}

    public static CommandResult<?> run(
            Path fitFolder, List<Path> moved, Tract tract, boolean refit, Path folder, Setup setup) {
        try (var job = new Job("lesion", folder, setup)) {
            var fit = new SavedFit(fitFolder, moved, job);
            fit.addToInputs("fit");
            Extent extent = fit.reader().extent();
            Subject subject = tract instanceof Tract.Edges(Path assignments) && !refit
                    ? new ConnectomeLesion(assignments, fit, job)
                    : new TractLesion(tract, refit, fit, job);
            OutputFolder results = job.claimFolder(names(), job.overwrite);
            long memory = subject.memoryNeeded(extent) + Signal.bytes(extent.voxels(), extent.volumes());
            Contents contents = fit.readWeighted(memory, "this lesion");
            ErrorKind kind = errorKind(contents, refit, fitFolder, job);
            var origin = new Origin(fit.options(), job.inputs.describe());
            job.monitor.begin("lesion");
            return results.finish(subject.lesion(contents, kind, origin, results), job.began);
        }
    }

    /** Those of every kind, so that one lesion's result replaces the whole of another's. */
    private static Set<String> names() {
        Set<String> names = new HashSet<>(TractLesion.NAMES);
        names.addAll(List.of(ConnectomeLesion.EDGES, OutputFolder.REPORT, OutputFolder.SUMMARY));
        return names;
    }

    private static ErrorKind errorKind(Contents fit, boolean refit, Path folder, Job job) {
        if (fit.fitted().repeat() != null) {
            return new ErrorKind(ErrorData.REPEAT, true);
        }
        if (refit) {
            return new ErrorKind(ErrorData.HOLDOUT, true);
        }
        job.monitor.warn(
                WarningCode.TRAINING_ERRORS,
                folder + ": the fit has no repeat scan"
                        + (fit.fitted().folds() > 0 ? " (held-out folds serve only " + Options.REFIT + ")" : "")
                        + ", so these are training errors, which removing any positive weight tends to raise. Fit with"
                        + " " + Options.REPEAT + " for a fairer test.");
        return new ErrorKind(ErrorData.TRAINING, true);
    }
}
