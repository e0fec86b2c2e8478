package life.job;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import life.error.BadInputException;
import life.fit.Checkpoints;
import life.fit.EvaluatedFit;
import life.fit.Fitter;
import life.model.Decomposition;
import life.option.Choices;
import life.option.Options;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.FitOutput;
import life.settings.Fitting;
import life.summary.CommandResult;
import life.summary.ConnectomeSummary;
import life.summary.FitSummary;
import life.summary.Input;
import life.summary.Origin;
import org.jspecify.annotations.Nullable;

/** What the commands that write a fit's folder share: the claim on it, resuming, the timing and the common files. */
final class FitSteps {
    /**
     * @param names the files of the folder
     * @param options those that the summary records
     * @param otherFiles the inputs beside the model's and the repeat, which {@code otherInputs} describes
     */
    record Plan(
            String command,
            Set<String> names,
            Choices options,
            List<Path> otherFiles,
            Supplier<Map<String, Input>> otherInputs) {}

    /** A fit, and the tasks that stage its report and any files of its own. */
    record Outcome(
            EvaluatedFit fit,
            Optional<ConnectomeSummary> connectome,
            BiFunction<CommandResult<FitSummary>, OutputFolder, List<Runnable>> files) {}

    /** Given where to keep the solver's states, which is known once the model is loaded. */
    interface Work extends Function<Supplier<Checkpoints>, Outcome> {}

    final Fitter fitter;
    private final long began = System.nanoTime();
    private final Plan plan;
    private final ModelSource source;
    private final Fitting fitting;
    private final FitOutput output;
    private final Context context;
    private final Lifetime lifetime;
    private @Nullable Identity identity;
    private double loadSeconds;

    FitSteps(Plan plan, ModelSource source, Fitting fitting, FitOutput output, Context context, Lifetime lifetime) {
        this.plan = plan;
        this.source = source;
        this.fitting = fitting;
        this.output = output;
        this.context = context;
        this.lifetime = lifetime;
        fitter = new Fitter(fitting, source.encoding(), source.grid(), source.table(), context, lifetime);
    }

    /** Everything that can be refused is, before the work. */
    CommandResult<?> run(boolean overwrite, Work work) {
        List<Path> files = new ArrayList<>(source.files());
        files.addAll(plan.otherFiles());
        fitter.repeat().ifPresent(repeat -> files.addAll(repeat.files()));
        Identity resumed = output.resume() ? identity() : null;
        Optional<CommandResult<FitSummary>> finished = resumed == null
                ? Optional.empty()
                : OutputFolder.fitIn(output.folder()).filter(summary -> resumed.matches(summary.findings()));
        boolean own = finished.isPresent();
        // The lifetime closes first, so that no scratch file is left in the folder when the claim tidies it.
        try (var results = new OutputFolder(output.folder(), plan.command(), plan.names(), overwrite || own, files);
                lifetime) {
            if (own && !overwrite && Files.exists(output.folder().resolve(FitFiles.WEIGHTS))) {
                return leave(finished.orElseThrow());
            }
            boolean hasState = resumed != null
                    && SavedStates.requireSameFit(results.stateFolder(), resumed, output.folder(), context);
            if (resumed != null && !hasState) {
                context.monitor()
                        .warnOfRun(output.folder() + ": there is no saved state to resume, so the fit starts afresh.");
            }
            try (var extras = new FitExtras(output, plan.names(), source, overwrite || own || hasState, files)) {
                fitter.warmUp(lifetime);
                return write(work.apply(() -> states(results)), results, extras);
            }
        }
    }

    /** A finished fit has nothing to resume, and its weights may have been used since. */
    private CommandResult<?> leave(CommandResult<FitSummary> finished) {
        List<Path> files = new ArrayList<>(plan.names().stream()
                .filter(name -> !FitFiles.OPTIONAL.contains(name) && ConnectomeFiles.hadFile(finished.findings(), name))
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
        finished.warnings().forEach(context.monitor()::warn);
        context.monitor().warnOfRun(output.folder() + ": this fit had finished, and is left as it is.");
        return finished;
    }

    /** The caller will need {@code bytesAStreamline} beside the model and the solver. */
    Decomposition load(long bytesAStreamline) {
        long loading = System.nanoTime();
        Decomposition model =
                source.load(extent -> fitter.memoryNeeded(extent) + bytesAStreamline * extent.streamlines());
        loadSeconds = Summaries.secondsSince(loading);
        return model;
    }

    private Checkpoints states(OutputFolder results) {
        var states = new SavedStates(results.stateFolder(), identity(), began, context);
        if (!output.resume()) {
            states.discard();
        }
        return states;
    }

    private CommandResult<?> write(Outcome outcome, OutputFolder results, FitExtras extras) {
        context.monitor().begin("write");
        extras.write(outcome.fit(), context.monitor());
        var run = new FitSummary.Run(
                FitExtras.places(output),
                context.workers().count(),
                context.budget().limit());
        CommandResult<FitSummary> summary = Summaries.ofFit(
                        outcome.fit(),
                        fitting,
                        identity().origin(),
                        Optional.of(run),
                        outcome.connectome(),
                        context.monitor())
                .took("read", source.readSeconds(loadSeconds))
                .took("encode", loadSeconds - source.readSeconds(loadSeconds))
                .since(began);
        FitFiles.write(outcome.fit(), outcome.files().apply(summary, results), results, output.folder(), context);
        context.monitor().checkCancelled();
        summary = summary.since(began);
        results.commit(summary, extras::commit);
        context.monitor().end();
        return summary;
    }

    /** Before {@link #load}, this reads the inputs whole. */
    private Identity identity() {
        if (identity == null) {
            Map<String, Input> inputs = new LinkedHashMap<>(source.inputs());
            fitter.repeat().ifPresent(repeat -> inputs.putAll(repeat.describe("repeat", "repeat_gradients")));
            inputs.putAll(plan.otherInputs().get());
            identity = new Identity(new Origin(plan.options(), inputs), FitExtras.places(output));
        }
        return identity;
    }
}
