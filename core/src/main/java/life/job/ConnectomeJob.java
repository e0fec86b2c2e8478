package life.job;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;
import life.analysis.Groups;
import life.connectome.Assignment;
import life.connectome.Atlas;
import life.connectome.Connectome;
import life.connectome.RegionChecks;
import life.error.BadInputException;
import life.group.GroupFit;
import life.group.GroupProblem;
import life.group.Measurer;
import life.group.Measures;
import life.group.Rule;
import life.model.Decomposition;
import life.model.OpenTracks;
import life.option.Choices;
import life.option.Options;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Connecting;
import life.settings.FitOutput;
import life.settings.Scan;
import life.settings.Tractogram;
import life.summary.CommandResult;
import life.summary.ConnectomeSummary;
import life.summary.FitSummary;
import life.text.WarningCode;

/** {@code life connectome}: a fit in which the streamlines are grouped by the regions that they join. */
public final class ConnectomeJob {
    private final Connecting choices;
    private final Context context;
    private final Lifetime lifetime;
    private final GroupedFit steps;
    private final ModelSource.Encoded source;

    /** The first steers the fit. */
    private final List<AtlasFiles> atlases;

    /** Opens the inputs. */
    private ConnectomeJob(
            Scan scan, Tractogram tractogram, Connecting choices, Rule rule, Context context, Lifetime lifetime) {
        this.choices = choices;
        this.context = context;
        this.lifetime = lifetime;
        steps = new GroupedFit(
                scan, tractogram, choices.encoding(), choices.scalars(), choices.repeat(), rule, context, lifetime);
        source = steps.source;
        atlases = AtlasFiles.all(choices, context, lifetime);
    }

    /** Only a benchmark gives another {@code rule} than the one that the choices name. */
    public static CommandResult<?> run(
            Scan scan, Tractogram tractogram, Connecting choices, Rule rule, FitOutput output, Setup setup) {
        try (Context context = setup.newContext(output.folder());
                Lifetime lifetime = context.newLifetime()) {
            var job = new ConnectomeJob(scan, tractogram, choices, rule, context, lifetime);
            Set<String> names = ConnectomeFiles.names(
                    choices.scalars().keySet(), choices.atlases().keySet());
            return job.steps.run(
                    "connectome", names, Choices.of(choices), job.atlases, output, setup.overwrite(), job::connect);
        }
    }

    private CommandResult<FitSummary> connect(FitFolder folder) {
        context.monitor().begin("read regions");
        List<Atlas> regions =
                atlases.stream().map(atlas -> atlas.read(source.grid())).toList();
        GroupedFit.Loaded loaded = steps.load(
                filter(regions.getFirst()),
                extent -> Assignment.BYTES_A_STREAMLINE * atlases.size() * extent.streamlines());
        Decomposition model = loaded.model();
        Measures measures = loaded.measures();

        context.monitor().begin("assign");
        List<Assignment> assignments = regions.stream()
                .map(atlas -> Assignment.of(atlas, measures, context, lifetime))
                .toList();
        Assignment steering = assignments.getFirst();
        assignments.forEach(one -> checks(one.atlas()).ofAssignment(one, steering, model.sample(), fitsUnassigned()));

        GroupedFit.Fitted fitted = steps.fit(loaded, problem(model, measures, steering), folder);
        List<Connectome> connectomes = assignments.stream()
                .map(one -> Connectome.of(one, measures, fitted.found(), one.equals(steering)))
                .toList();
        warnOfEdges(connectomes.getFirst(), fitted.found());
        connectomes.forEach(one ->
                checks(one.assignment().atlas()).ofResult(one, choices.density().isPresent()));

        var files = new ConnectomeFiles(connectomes, fitted.fit());
        CommandResult<FitSummary> summary = steps.summary(
                loaded, fitted.fit(), folder, Optional.of(files.summary(fitted.found(), measures)), Optional.empty());
        return folder.commit(fitted.fit(), files.texts(summary), summary);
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
                    .warn(
                            WarningCode.FEW_BUNDLES,
                            source.builder().scan().path()
                                    + ": a few separate bundles explain it, as in a phantom, so most edges are false. "
                                    + Options.RULE
                                    + " 1 removes those, and is then truer. Use one rule for all scans of a study.");
        }
        ConnectomeSummary.Counts counts = connectome.counts();
        long wanted = byDensity(connectome.assignment()).orElse(0);
        if (counts.edgesKept() < wanted) {
            context.monitor()
                    .warn(
                            WarningCode.DENSITY_UNMET,
                            Options.DENSITY + " asks for " + wanted + " edges, but only " + counts.edgesKept()
                                    + " get a weight, of the " + counts.edges()
                                    + " that streamlines make. Give a lower density, or more streamlines.");
        }
        if (counts.edgesKept() == 0) {
            context.monitor()
                    .warn(
                            WarningCode.EMPTY_CONNECTOME,
                            source.builder().scan().path()
                                    + ": its signal supports no edge, so the connectome is empty. Check the gradient table, and that the tractogram belongs to this scan.");
        }
    }
}
