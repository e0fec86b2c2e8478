package life.job;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import life.error.BadInputException;
import life.fit.Checkpoints;
import life.fit.EvaluatedFit;
import life.model.TimedModel;
import life.option.Choices;
import life.option.Options;
import life.report.Report;
import life.settings.FitOutput;
import life.settings.Fitting;
import life.summary.BundlesSummary;
import life.summary.CommandResult;
import life.summary.ConnectomeSummary;
import life.summary.FitSummary;
import life.summary.Origin;
import life.text.WarningCode;
import org.jspecify.annotations.Nullable;

/** The claim on a folder that a fit is written to, with the fit's saved states and its extra outputs. */
final class FitFolder {
    private final long began = System.nanoTime();
    private final Choices options;
    private final Fitting fitting;
    private final FitOutput output;
    private final Job job;
    private final OutputFolder results;

    /** The summary of this very fit, if it is resumed and had finished. */
    private final Optional<CommandResult<FitSummary>> finished;

    private @Nullable FitExtras extras;
    private @Nullable Identity identity;

    /**
     * Refuses what can be refused before the work.
     *
     * @param ownNames every file that the folder may get, but for the weights of each tractogram
     * @param chosen the options beside those of the {@code fitting}
     */
    FitFolder(Set<String> ownNames, ModelSource source, Choices chosen, Fitting fitting, FitOutput output, Job job) {
        options = Summaries.options(chosen, fitting);
        this.fitting = fitting;
        this.output = output;
        this.job = job;

        Identity resumed = output.resume() ? identity() : null;
        Optional<CommandResult<FitSummary>> earlier = OutputFolder.fitIn(output.folder());
        Optional<CommandResult<FitSummary>> own =
                earlier.filter(summary -> resumed != null && resumed.matches(summary.findings()));
        Set<String> names = new HashSet<>(ownNames);
        names.addAll(FitFiles.weightsOfEach(source.tractograms()));
        // Replacing a result leaves none of its files behind.
        earlier.ifPresent(summary -> names.addAll(FitFiles.namesOf(summary)));
        results = job.claimFolder(names, job.overwrite || own.isPresent());
        finished =
                own.filter(_ -> !job.overwrite && Files.exists(output.folder().resolve(FitFiles.WEIGHTS)));
        if (finished.isPresent()) {
            return;
        }
        boolean hasState = resumed != null
                && SavedStates.requireSameFit(results.stateFolder(), resumed, output.folder(), job.context);
        if (resumed != null && !hasState) {
            job.monitor.warn(
                    WarningCode.NOTHING_TO_RESUME,
                    output.folder() + ": there is no saved state to resume, so the fit starts afresh.");
        }
        extras = new FitExtras(output, names, source, job.overwrite || own.isPresent() || hasState, job);
    }

    boolean isFinished() {
        return finished.isPresent();
    }

    /** A finished fit has nothing to resume, and its weights may have been used since.  */
    CommandResult<FitSummary> leave() {
        List<Path> files = new ArrayList<>(FitFiles.namesOf(finished.orElseThrow()).stream()
                .filter(name -> !FitFiles.OPTIONAL.contains(name))
                .sorted()
                .map(output.folder()::resolve)
                .toList());
        output.pruned().ifPresent(files::add);
        output.trace().ifPresent(files::add);
        for (Path file : files) {
            if (!Files.exists(file)) {
                throw new BadInputException(
                        file,
                        "is missing from a fit that had finished. Put it back, or add " + Options.FORCE
                                + " to fit again.");
            }
        }
        finished.orElseThrow().coded().forEach(job.monitor::warn);
        job.monitor.warn(
                WarningCode.NOTHING_TO_RESUME, output.folder() + ": this fit had finished, and is left as it is.");
        return finished.orElseThrow();
    }

    /** Once the model is loaded, since only then are the inputs' checksums known at no cost. */
    Checkpoints checkpoints() {
        var states = new SavedStates(results.stateFolder(), identity(), began, job.context);
        if (!output.resume()) {
            states.discard();
        }
        return states;
    }

    /** Stages the extra outputs first, since they may warn. */
    CommandResult<FitSummary> summary(
            TimedModel loaded,
            EvaluatedFit fit,
            Optional<ConnectomeSummary> connectome,
            Optional<BundlesSummary> bundles) {
        job.monitor.begin("write");
        Objects.requireNonNull(extras).write(fit, job.monitor);
        var run = new FitSummary.Run(
                FitExtras.places(output),
                job.context.workers().count(),
                job.context.budget().limit());
        var summary =
                Summaries.ofFit(fit, fitting, identity().origin(), Optional.of(run), connectome, bundles, job.monitor);
        return loaded.timesIn(summary).since(began);
    }

    /** Publishes the fit's common files, the summary, the report, and the {@code tables} by their names. */
    CommandResult<FitSummary> commit(
            EvaluatedFit fit,
            CommandResult<FitSummary> summary,
            Supplier<Report> report,
            Map<String, OutputFolder.Lines> tables) {
        FitFiles.write(fit, report, tables, results, job.context);
        return results.finish(summary, began, Objects.requireNonNull(extras)::commit);
    }

    private Identity identity() {
        if (identity == null) {
            identity = new Identity(new Origin(options, job.inputs.describe()), FitExtras.places(output));
        }
        return identity;
    }
}
