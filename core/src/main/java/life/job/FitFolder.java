package life.job;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import life.error.BadInputException;
import life.fit.Checkpoints;
import life.fit.EvaluatedFit;
import life.fit.Fitter;
import life.io.Fingerprint;
import life.model.Provenance;
import life.option.Choices;
import life.option.Options;
import life.runtime.Context;
import life.settings.FitOutput;
import life.settings.Fitting;
import life.summary.CommandResult;
import life.summary.FitSummary;
import life.summary.Input;
import life.summary.Origin;
import life.text.WarningCode;
import org.jspecify.annotations.Nullable;

/** The claim on a folder that a fit is written to, with the fit's saved states and its extra outputs. */
final class FitFolder implements AutoCloseable {
    private final long began = System.nanoTime();
    private final Choices options;
    private final List<Inputs> inputs;
    private final FitOutput output;
    private final Context context;
    private final OutputFolder results;

    /** The summary of this very fit, if it is resumed and had finished. */
    private final Optional<CommandResult<FitSummary>> finished;

    private @Nullable FitExtras extras;
    private @Nullable Identity identity;

    /**
     * Refuses what can be refused before the work.
     *
     * @param ownNames every file that the folder may get, but for the weights of each tractogram
     * @param options those that the summary records
     * @param others the inputs beside those of the {@code source}
     */
    FitFolder(
            String command,
            Set<String> ownNames,
            Choices options,
            ModelSource source,
            List<Inputs> others,
            FitOutput output,
            boolean overwrite,
            Context context) {
        this.options = options;
        this.output = output;
        this.context = context;
        inputs = Stream.concat(Stream.of(source), others.stream()).toList();
        List<Path> files =
                inputs.stream().flatMap(some -> some.files().stream()).toList();
        Identity resumed = output.resume() ? identity() : null;
        Optional<CommandResult<FitSummary>> earlier = OutputFolder.fitIn(output.folder());
        Optional<CommandResult<FitSummary>> own =
                earlier.filter(summary -> resumed != null && resumed.matches(summary.findings()));
        Set<String> names = new HashSet<>(ownNames);
        names.addAll(FitFiles.weightsOfEach(source.tractograms()));
        // Replacing a result leaves none of its files behind.
        earlier.ifPresent(summary -> names.addAll(FitFiles.namesOf(summary)));
        results = new OutputFolder(output.folder(), command, names, overwrite || own.isPresent(), files);
        finished = own.filter(_ -> !overwrite && Files.exists(output.folder().resolve(FitFiles.WEIGHTS)));
        if (finished.isPresent()) {
            return;
        }
        try {
            boolean hasState = resumed != null
                    && SavedStates.requireSameFit(results.stateFolder(), resumed, output.folder(), context);
            if (resumed != null && !hasState) {
                context.monitor()
                        .warn(
                                WarningCode.NOTHING_TO_RESUME,
                                output.folder() + ": there is no saved state to resume, so the fit starts afresh.");
            }
            extras = new FitExtras(output, names, source, overwrite || own.isPresent() || hasState, files);
        } catch (RuntimeException e) {
            results.close();
            throw e;
        }
    }

    /** A fit's repeat scan and its given weights, if it has them. */
    static Inputs inputsOf(Fitter fitter, Fitting fitting) {
        return new Inputs() {
            @Override
            public List<Path> files() {
                return Stream.concat(
                                fitter.repeat().stream().flatMap(scan -> scan.files().stream()),
                                fitting.weights().stream())
                        .toList();
            }

            @Override
            public Map<String, Input> inputs() {
                Map<String, Input> inputs = new LinkedHashMap<>();
                fitter.repeat().ifPresent(scan -> inputs.putAll(scan.describe("repeat", "repeat_gradients")));
                fitting.weights()
                        .ifPresent(file ->
                                inputs.put("weights", Provenance.describe(file, Fingerprint.of(List.of(file)))));
                return inputs;
            }
        };
    }

    Optional<CommandResult<FitSummary>> finished() {
        return finished;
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
        finished.orElseThrow().coded().forEach(context.monitor()::warn);
        context.monitor()
                .warn(
                        WarningCode.NOTHING_TO_RESUME,
                        output.folder() + ": this fit had finished, and is left as it is.");
        return finished.orElseThrow();
    }

    /** Once the model is loaded, since only then are the inputs' checksums known at no cost. */
    Checkpoints checkpoints() {
        var states = new SavedStates(results.stateFolder(), identity(), began, context);
        if (!output.resume()) {
            states.discard();
        }
        return states;
    }

    Origin origin() {
        return identity().origin();
    }

    Optional<FitSummary.Run> run() {
        return Optional.of(new FitSummary.Run(
                FitExtras.places(output),
                context.workers().count(),
                context.budget().limit()));
    }

    /** Before the summary is made, since it may warn. */
    void stageExtras(EvaluatedFit fit) {
        context.monitor().begin("write");
        Objects.requireNonNull(extras).write(fit, context.monitor());
    }

    <T extends Record> CommandResult<T> timed(CommandResult<T> summary) {
        return summary.since(began);
    }

    /** Publishes the fit's common files, the {@code texts} by their names, and the summary. */
    CommandResult<FitSummary> commit(
            EvaluatedFit fit, Map<String, OutputFolder.Lines> texts, CommandResult<FitSummary> summary) {
        FitFiles.write(fit, texts, results, output.folder(), context);
        context.monitor().checkCancelled();
        CommandResult<FitSummary> timed = results.commit(timed(summary), Objects.requireNonNull(extras)::commit);
        context.monitor().end();
        return timed;
    }

    private Identity identity() {
        if (identity == null) {
            Map<String, Input> described = new LinkedHashMap<>();
            inputs.forEach(some -> described.putAll(some.inputs()));
            identity = new Identity(new Origin(options, described), FitExtras.places(output));
        }
        return identity;
    }

    @Override
    public void close() {
        try (results) {
            if (extras != null) {
                extras.close();
            }
        }
    }
}
