package life.job;

import java.util.Map;
import java.util.Optional;
import life.error.BadInputException;
import life.fit.EvaluatedFit;
import life.fit.Fitter;
import life.model.TimedModel;
import life.option.Options;
import life.report.FitReport;
import life.settings.FitOutput;
import life.settings.Fitting;
import life.summary.CommandResult;

/** {@code life fit}: from the inputs to a folder of results. */
public final class FitJob {
    private FitJob() {}

    public static CommandResult<?> run(ModelSource.Opener opener, Fitting fitting, FitOutput output, Setup setup) {
        try (var job = new Job("fit", output.folder(), setup)) {
            ModelSource source = opener.open(job.context, job.lifetime);
            if (fitting.weights().isPresent() && output.trace().isPresent()) {
                throw new BadInputException(Options.TRACE + " follows a solver, and " + Options.WEIGHTS_SOURCE
                        + " solves nothing. Leave it out.");
            }
            Fitter fitter = source.openFitter(fitting, job);
            var folder = new FitFolder(FitFiles.NAMES, source, source.options(), fitting, output, job);
            if (folder.isFinished()) {
                return folder.leave();
            }
            fitter.warmUp(job.lifetime);
            TimedModel loaded = source.load(fitter::memoryNeeded);
            EvaluatedFit fit = fitter.fit(loaded.model(), folder.checkpoints(), job.lifetime);
            var summary = folder.summary(loaded, fit, Optional.empty(), Optional.empty());
            return folder.commit(fit, summary, () -> FitReport.of(summary, fit, fitting.tolerance()), Map.of());
        }
    }
}
