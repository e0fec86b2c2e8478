package life.job;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import life.analysis.Groups;
import life.connectome.Assignment;
import life.connectome.Atlas;
import life.connectome.Connectome;
import life.connectome.RegionChecks;
import life.error.BadInputException;
import life.fit.EvaluatedFit;
import life.fit.Fitter;
import life.group.GroupFit;
import life.group.GroupProblem;
import life.group.Measurer;
import life.group.Measures;
import life.group.Rule;
import life.model.Decomposition;
import life.model.Extent;
import life.model.ModelBuilder;
import life.model.OpenTracks;
import life.model.TimedModel;
import life.option.Choices;
import life.option.Options;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.Sizes;
import life.settings.Connecting;
import life.settings.FitOutput;
import life.settings.Fitting;
import life.settings.Scan;
import life.settings.Tractogram;
import life.signal.Signal;
import life.summary.CommandResult;
import life.summary.ConnectomeSummary;
import life.summary.FitSummary;

/** {@code life connectome}: a fit in which the streamlines are grouped by the regions that they join. */
public final class ConnectomeJob {
    /**
     * What the process keeps resident of the stages before the last solve, beyond the ledger's entries: the heap does not
     * shrink at once. It grows with the streamlines only until the heap is collected.
     */
    private static long retained(long streamlines) {
        return Math.min(192 * Sizes.MIB, 520 * streamlines);
    }

    private final Connecting choices;
    private final Rule rule;
    private final Context context;
    private final Lifetime lifetime;
    private final ModelSource.Encoded source;

    /** The first steers the fit. */
    private final List<AtlasFiles> atlases;

    private final ScalarFiles maps;
    private final Fitting fitting;
    private final Fitter fitter;

    /** Opens the inputs. */
    private ConnectomeJob(
            Scan scan, Tractogram tractogram, Connecting choices, Rule rule, Context context, Lifetime lifetime) {
        this.choices = choices;
        this.rule = rule;
        this.context = context;
        this.lifetime = lifetime;
        var builder = new ModelBuilder(scan, tractogram, choices.encoding(), rule::smoothing, context, lifetime);
        source = new ModelSource.Encoded(builder, choices.encoding(), context, lifetime);
        atlases = AtlasFiles.all(choices, context, lifetime);
        maps = new ScalarFiles(choices.scalars(), context, lifetime);
        fitting = choices.repeat().map(rule.fitting()::withRepeat).orElse(rule.fitting());
        fitter = new Fitter(fitting, source.encoding(), source.grid(), source.table(), context, lifetime);
    }

    /** Only a benchmark gives another {@code rule} than the one that the choices name. */
    public static CommandResult<?> run(
            Scan scan, Tractogram tractogram, Connecting choices, Rule rule, FitOutput output, Setup setup) {
        try (Context context = setup.newContext(output.folder());
                Lifetime lifetime = context.newLifetime()) {
            var job = new ConnectomeJob(scan, tractogram, choices, rule, context, lifetime);
            // The lifetime closes first, so that no scratch file is left in the folder when the claim tidies it.
            try (FitFolder folder = job.claim(output, setup.overwrite());
                    lifetime) {
                return folder.finished()
                        .map(finished -> folder.leave(ConnectomeFiles.namesOf(finished.findings())))
                        .orElseGet(() -> job.connect(folder));
            }
        }
    }

    private FitFolder claim(FitOutput output, boolean overwrite) {
        // With the files of the result that the folder holds, so that replacing it leaves no stale matrix.
        Set<String> names = ConnectomeFiles.names(
                choices.scalars().keySet(), choices.atlases().keySet());
        OutputFolder.fitIn(output.folder())
                .ifPresent(earlier -> names.addAll(ConnectomeFiles.namesOf(earlier.findings())));
        List<Inputs> inputs = new ArrayList<>(List.of(FitFolder.repeatOf(fitter)));
        inputs.addAll(atlases);
        inputs.add(maps);
        Choices options = Summaries.options(source.options().and(Choices.of(choices)), fitting);
        return new FitFolder("connectome", names, options, source, inputs, output, overwrite, context);
    }

    private CommandResult<FitSummary> connect(FitFolder folder) {
        fitter.warmUp(lifetime);
        context.monitor().begin("read regions");
        List<Atlas> regions =
                atlases.stream().map(atlas -> atlas.read(source.grid())).toList();

        long bytesAStreamline = Measures.bytesAStreamline(choices.scalars().size());
        var measurer = new Measurer(
                rule,
                filter(regions.getFirst()),
                maps.read(),
                source.grid(),
                source.builder().smoothing(),
                context,
                lifetime);
        ToLongFunction<Extent> toFit =
                extent -> fitter.memoryNeeded(extent.part(measurer.subsets())) + measurer.memoryForSubsets(extent);
        TimedModel loaded = source.load(
                measurer,
                extent -> toFit.applyAsLong(extent)
                        + retained(extent.streamlines())
                        + (bytesAStreamline + Assignment.BYTES_A_STREAMLINE * atlases.size()) * extent.streamlines());
        Decomposition model = loaded.model();
        lifetime.reserve(bytesAStreamline * model.streamlines(), "the streamlines' measures");
        lifetime.reserve(retained(model.streamlines()), "this connectome");
        Measures measures = measurer.measures(model.streamlines());
        if (model.provenance().derived().quality().orElseThrow().upsampled()) {
            context.monitor()
                    .warn(
                            source.builder().scan().path()
                                    + ": it seems to have been upsampled or smoothed, since neighbouring voxels share their noise. On such a grid the fit is slower, needs more streamlines, and gives other strengths. Bring it back to the resolution at which it was acquired, as \"mrgrid DWI regrid -voxel MM\" does; the streamlines and regions can stay as they are.");
        }

        context.monitor().begin("assign");
        List<Assignment> assignments = regions.stream()
                .map(atlas -> Assignment.of(atlas, measures, context, lifetime))
                .toList();
        Assignment steering = assignments.getFirst();
        assignments.forEach(one -> checks(one.atlas()).ofAssignment(one, steering, model.sample(), fitsUnassigned()));

        context.budget().require(toFit.applyAsLong(Extent.of(model)), "this fit");
        Signal repeat = fitter.prepare(model, lifetime);
        GroupFit weights = rule.fit(problem(model, measures, steering), folder.checkpoints(), context, lifetime);
        EvaluatedFit fit = fitter.evaluate(model, weights.streamlines(), repeat);

        List<Connectome> connectomes = assignments.stream()
                .map(one -> Connectome.of(one, measures, weights, one.equals(steering)))
                .toList();
        warnOfEdges(connectomes.getFirst(), weights);
        connectomes.forEach(one ->
                checks(one.assignment().atlas()).ofResult(one, choices.density().isPresent()));

        folder.stageExtras(fit);
        var files = new ConnectomeFiles(connectomes, fit);
        CommandResult<FitSummary> summary = folder.timed(loaded.timesIn(Summaries.ofFit(
                fit,
                fitting,
                folder.origin(),
                folder.run(),
                Optional.of(files.summary(weights, measures)),
                context.monitor())));
        return folder.commit(fit, files.texts(summary), summary);
    }

    private RegionChecks checks(Atlas atlas) {
        return new RegionChecks(atlas, context.monitor());
    }

    private boolean fitsUnassigned() {
        return choices.rule() != 1 || choices.keepUnassigned();
    }

    /** Rule 1 takes its voxels and its response from the streamlines that join two regions, so it encodes no other. */
    private Measurer.Filter filter(Atlas atlas) {
        return fitsUnassigned()
                ? Measurer.Filter.ALL
                : new Measurer.Filter() {
                    @Override
                    public boolean accepts(float[] xyz, int at) {
                        return Assignment.isEdge(
                                atlas.regions().near(xyz, at), atlas.regions().near(xyz, at + 1));
                    }

                    @Override
                    public void refuse(int streamlines) {
                        throw checks(atlas).noEdge(streamlines);
                    }
                };
    }

    private GroupProblem problem(Decomposition model, Measures measures, Assignment steering) {
        Groups groups = steering.edges().groups();
        OpenTracks tracks = source.builder().tracks();
        if (IntStream.of(groups.totals(model.norms()).positive()).sum() == 0) {
            throw new BadInputException(
                    tracks.paths().getFirst(),
                    "no streamline that joins two regions passes through a voxel that is evaluated. Check "
                            + Options.MASK + ".");
        }
        OptionalLong wanted = choices.keepAll() ? OptionalLong.of(groups.count()) : byDensity(steering);
        return new GroupProblem(
                model, tracks, measures, groups, steering.edges().byNode(), wanted, !choices.keepUnassigned());
    }

    private OptionalLong byDensity(Assignment steering) {
        return choices.density().stream()
                .mapToLong(
                        share -> Math.max(1, Math.round(share * steering.atlas().pairs())))
                .findAny();
    }

    private void warnOfEdges(Connectome connectome, GroupFit weights) {
        if (weights.fewGroups()) {
            context.monitor()
                    .warn(source.builder().scan().path()
                            + ": a few separate bundles explain it, as in a phantom, so most edges are false. "
                            + Options.RULE
                            + " 1 removes those, and is then truer. Use one rule for all scans of a study.");
        }
        ConnectomeSummary.Counts counts = connectome.counts();
        long wanted = byDensity(connectome.assignment()).orElse(0);
        if (counts.edgesKept() < wanted) {
            context.monitor()
                    .warn(Options.DENSITY + " asks for " + wanted + " edges, but only " + counts.edgesKept()
                            + " get a weight, of the " + counts.edges()
                            + " that streamlines make. Give a lower density, or more streamlines.");
        }
        if (counts.edgesKept() == 0) {
            context.monitor()
                    .warn(
                            source.builder().scan().path()
                                    + ": its signal supports no edge, so the connectome is empty. Check the gradient table, and that the tractogram belongs to this scan.");
        }
    }
}
