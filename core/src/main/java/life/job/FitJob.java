package life.job;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import life.fit.EvaluatedFit;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.FitOutput;
import life.settings.Fitting;
import life.summary.CommandResult;

/** {@code life fit}: from the inputs to a folder of results. */
public final class FitJob {
    private FitJob() {}

    public static CommandResult<?> run(ModelSource.Opener opener, Fitting fitting, FitOutput output, Setup setup) {
        try (Context context = setup.newContext(output.folder());
                Lifetime lifetime = context.newLifetime()) {
            ModelSource source = opener.open(context, lifetime);
            var plan = new FitSteps.Plan(
                    "fit", FitFiles.NAMES, Summaries.options(source.options(), fitting), List.of(), Map::of);
            var run = new FitSteps(plan, source, fitting, output, context, lifetime);
            return run.run(setup.overwrite(), checkpoints -> {
                EvaluatedFit fit = run.fitter.fit(run.load(0), checkpoints.get(), lifetime);
                return new FitSteps.Outcome(
                        fit,
                        Optional.empty(),
                        (summary, results) -> List.of(() -> results.writeText(
                                OutputFolder.REPORT,
                                FitFiles.report(fit, fitting, summary).html())));
            });
        }
    }
}
