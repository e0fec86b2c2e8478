package life.job;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import life.error.BadInputException;
import life.fit.EvaluatedFit;
import life.fit.Fitter;
import life.model.TimedModel;
import life.option.Choices;
import life.option.Options;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.FitOutput;
import life.settings.Fitting;
import life.summary.CommandResult;
import life.summary.FitSummary;

/** {@code life fit}: from the inputs to a folder of results. */
public final class FitJob {
    private FitJob() {}

    public static CommandResult<?> run(ModelSource.Opener opener, Fitting fitting, FitOutput output, Setup setup) {
        try (Context context = setup.newContext(output.folder());
                Lifetime lifetime = context.newLifetime()) {
            ModelSource source = opener.open(context, lifetime);
            if (fitting.weights().isPresent() && output.trace().isPresent()) {
                throw new BadInputException(Options.TRACE + " follows a solver, and " + Options.WEIGHTS_SOURCE
                        + " solves nothing. Leave it out.");
            }
            var fitter = new Fitter(fitting, source.encoding(), source.grid(), source.table(), context, lifetime);
            Choices options = Summaries.options(source.options(), fitting);
            // The lifetime closes first, so that no scratch file is left in the folder when the claim tidies it.
            try (var folder = new FitFolder(
                            "fit",
                            FitFiles.NAMES,
                            options,
                            source,
                            List.of(FitFolder.inputsOf(fitter, fitting)),
                            output,
                            setup.overwrite(),
                            context);
                    lifetime) {
                if (folder.finished().isPresent()) {
                    return folder.leave();
                }
                fitter.warmUp(lifetime);
                TimedModel loaded = source.load(fitter::memoryNeeded);
                EvaluatedFit fit = fitter.fit(loaded.model(), folder.checkpoints(), lifetime);
                folder.stageExtras(fit);
                CommandResult<FitSummary> summary = folder.timed(loaded.timesIn(Summaries.ofFit(
                        fit,
                        fitting,
                        folder.origin(),
                        folder.run(),
                        Optional.empty(),
                        Optional.empty(),
                        context.monitor())));
                return folder.commit(
                        fit,
                        Map.of(
                                OutputFolder.REPORT,
                                out -> out.write(
                                        FitFiles.report(fit, fitting, summary).html())),
                        summary);
            }
        }
    }
}
