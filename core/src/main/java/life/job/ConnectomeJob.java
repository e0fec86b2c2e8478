package life.job;

import java.util.Optional;
import java.util.function.Supplier;
import life.connectome.Assignment;
import life.connectome.Connectome;
import life.connectome.EdgeWeights;
import life.connectome.PruningFit;
import life.connectome.PruningRule;
import life.connectome.Regions;
import life.connectome.RouteFinder;
import life.encode.Smoother;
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
import life.space.Grid;
import life.summary.CommandResult;

/** {@code life connectome}: a fit in which the streamlines are grouped by the regions that they join. */
public record ConnectomeJob(
        ModelBuilder builder,
        AtlasFiles atlas,
        Connecting choices,
        PruningRule rule,
        FitSteps run,
        Context context,
        Lifetime lifetime) {
    /** Only a benchmark gives another {@code rule} than the default. */
    public static CommandResult<?> run(
            Scan scan, Tractogram tractogram, Connecting choices, PruningRule rule, FitOutput output, Setup setup) {
        try (Context context = setup.newContext(output.folder());
                Lifetime lifetime = context.newLifetime()) {
            var builder = new ModelBuilder(scan, tractogram, choices.encoding(), context, lifetime);
            var source = new ModelSource.Encoded(builder, choices.encoding(), context, lifetime);
            var atlas = new AtlasFiles(choices, context, lifetime);
            Fitting fitting = choices.repeat().map(rule.fitting()::withRepeat).orElse(rule.fitting());
            Choices options = Summaries.options(source.options().and(Choices.of(choices)), fitting);
            var plan = new FitSteps.Plan("connectome", ConnectomeFiles.NAMES, options, atlas.files(), atlas::describe);
            var run = new FitSteps(plan, source, fitting, output, context, lifetime);
            return run.run(
                    setup.overwrite(),
                    new ConnectomeJob(builder, atlas, choices, rule, run, context, lifetime)::connect);
        }
    }

    private FitSteps.Outcome connect(Supplier<Checkpoints> checkpoints) {
        Regions regions = atlas.read();
        RouteFinder finder = follow(regions);
        Decomposition model = run.load(Assignment.BYTES_A_STREAMLINE);
        var assignment = Assignment.of(regions, atlas.names(), finder.routes(), lifetime);
        Signal repeat = run.fitter.prepare(model, lifetime);
        EdgeWeights weights =
                new PruningFit(rule, builder, assignment, choices, checkpoints.get(), context).find(model, lifetime);
        EvaluatedFit fit = run.fitter.evaluate(model, weights.streamlines(), repeat);
        var connectome = Connectome.of(assignment, weights, fit.squares());
        return new FitSteps.Outcome(
                fit, Optional.of(connectome.summary()), new ConnectomeFiles(connectome, fit)::tasks);
    }

    /** Has the streamlines assigned while they are encoded. */
    private RouteFinder follow(Regions regions) {
        Grid grid = builder.scan().grid();
        double smoothing = rule.smoothing(grid);
        var finder = new RouteFinder(
                regions,
                () -> new Smoother(smoothing, grid),
                !choices.keepUnassigned(),
                atlas.checks(regions)::ofRoutes);
        builder.smoothRoughBy(smoothing);
        builder.select(finder);
        return finder;
    }
}
