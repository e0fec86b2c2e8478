package life.job;

import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import life.connectome.Assignment;
import life.connectome.Atlas;
import life.connectome.Connectome;
import life.connectome.EdgeWeights;
import life.connectome.RegionChecks;
import life.connectome.RouteFinder;
import life.connectome.Rule;
import life.connectome.Scalars;
import life.connectome.Task;
import life.fit.Checkpoints;
import life.fit.EvaluatedFit;
import life.model.Decomposition;
import life.model.ModelBuilder;
import life.option.Choices;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Connecting;
import life.settings.FitOutput;
import life.settings.Fitting;
import life.settings.Scan;
import life.settings.Tractogram;
import life.signal.Signal;
import life.summary.CommandResult;
import life.summary.Input;

/** {@code life connectome}: a fit in which the streamlines are grouped by the regions that they join. */
public record ConnectomeJob(
        ModelBuilder builder,
        AtlasFiles atlas,
        ScalarFiles maps,
        Connecting choices,
        Rule rule,
        FitSteps run,
        Context context,
        Lifetime lifetime) {
    /** Only a benchmark gives another {@code rule} than the default. */
    public static CommandResult<?> run(
            Scan scan, Tractogram tractogram, Connecting choices, Rule rule, FitOutput output, Setup setup) {
        try (Context context = setup.newContext(output.folder());
                Lifetime lifetime = context.newLifetime()) {
            var builder = new ModelBuilder(scan, tractogram, choices.encoding(), context, lifetime);
            var source = new ModelSource.Encoded(builder, choices.encoding(), context, lifetime);
            var atlas = new AtlasFiles(choices, context, lifetime);
            var maps = new ScalarFiles(choices.scalars(), context, lifetime);
            Fitting fitting = choices.repeat().map(rule.fitting()::withRepeat).orElse(rule.fitting());
            Choices options = Summaries.options(source.options().and(Choices.of(choices)), fitting);
            var plan = new FitSteps.Plan(
                    "connectome",
                    ConnectomeFiles.names(choices.scalars().keySet(), output.folder()),
                    options,
                    Stream.concat(atlas.files().stream(), maps.files().stream()).toList(),
                    () -> {
                        Map<String, Input> inputs = atlas.describe();
                        inputs.putAll(maps.describe());
                        return inputs;
                    });
            var run = new FitSteps(plan, source, fitting, output, context, lifetime);
            return run.run(
                    setup.overwrite(),
                    new ConnectomeJob(builder, atlas, maps, choices, rule, run, context, lifetime)::connect);
        }
    }

    private FitSteps.Outcome connect(Supplier<Checkpoints> checkpoints) {
        Atlas regions = atlas.read(builder.scan().grid());
        RegionChecks checks = atlas.checks(regions.regions());
        var finder = new RouteFinder(regions.regions(), rule, choices, builder, checks::ofRoutes);
        var scalars = new Scalars(maps.read(), finder, builder.scan().grid(), context.monitor());
        builder.select(scalars);
        Decomposition model = run.load(Assignment.BYTES_A_STREAMLINE + scalars.bytesAStreamline());
        lifetime.reserve(scalars.bytesAStreamline() * model.streamlines(), "the scalars");
        checks.ofPlace(model.sample());
        var assignment = Assignment.of(regions, finder.routes(), lifetime);
        Signal repeat = run.fitter.prepare(model, lifetime);
        EdgeWeights weights =
                rule.find(new Task(model, builder, assignment, choices, checkpoints.get(), context, lifetime));
        EvaluatedFit fit = run.fitter.evaluate(model, weights.streamlines(), repeat);
        var connectome = Connectome.of(assignment, weights, scalars, fit.squares());
        checks.ofResult(connectome, choices.density().isPresent());
        return new FitSteps.Outcome(
                fit, Optional.of(connectome.summary()), new ConnectomeFiles(connectome, fit)::tasks);
    }
}
