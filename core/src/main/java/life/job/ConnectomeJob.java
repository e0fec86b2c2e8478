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
import life.fit.EvaluatedFit;
import life.group.GroupFit;
import life.group.GroupProblem;
import life.group.Measurer;
import life.group.Measures;
import life.group.Rule;
import life.model.Decomposition;
import life.model.OpenTracks;
import life.option.Choices;
import life.option.Options;
import life.report.ConnectomeReport;
import life.settings.Connecting;
import life.settings.FitOutput;
import life.settings.Scan;
import life.settings.Tractogram;
import life.summary.CommandResult;
import life.summary.ConnectomeSummary;
import life.summary.FitSummary;
import life.text.WarningCode;

/** {@code life connectome}: a fit in which the streamlines are grouped by the regions that they join. The first atlas steers it. */
public record ConnectomeJob(Connecting choices, GroupedFit steps, List<AtlasFiles> atlases, Job job) {

    /** Only a benchmark gives another {@code rule} than the one that the choices name. */
    public static CommandResult<?> run(
            Scan scan, Tractogram tractogram, Connecting choices, Rule rule, FitOutput output, Setup setup) {
        try (var job = new Job("connectome", output.folder(), setup)) {
            var steps = new GroupedFit(
                    scan, tractogram, choices.encoding(), choices.scalars(), choices.repeat(), rule, job);
            var connectome = new ConnectomeJob(choices, steps, AtlasFiles.all(choices, job), job);
            Set<String> names = ConnectomeFiles.names(
                    choices.scalars().keySet(), choices.atlases().keySet());
            return steps.run(names, Choices.of(choices), output, connectome::connect);
        }
    }

    private CommandResult<FitSummary> connect(FitFolder folder) {
        job.monitor.begin("read regions");
        List<Atlas> regions =
                atlases.stream().map(atlas -> atlas.read(steps.source.grid())).toList();
        GroupedFit.Loaded loaded = steps.load(
                filter(regions.getFirst()),
                extent -> Assignment.BYTES_A_STREAMLINE * atlases.size() * extent.streamlines());
        Decomposition model = loaded.model();
        Measures measures = loaded.measures();

        job.monitor.begin("assign");
        List<Assignment> assignments = regions.stream()
                .map(atlas -> Assignment.of(atlas, measures, job.context, job.lifetime))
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

        EvaluatedFit fit = fitted.fit();
        var files = new ConnectomeFiles(connectomes, fit);
        ConnectomeSummary found = files.summary(fitted.found(), measures);
        var summary = folder.summary(loaded.timed(), fit, Optional.of(found), Optional.empty());
        return folder.commit(fit, summary, () -> new ConnectomeReport(summary, connectomes, fit), files.texts());
    }

    private RegionChecks checks(Atlas atlas) {
        return new RegionChecks(atlas, job.monitor);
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
        OpenTracks tracks = steps.builder.tracks();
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
            job.monitor.warn(
                    WarningCode.FEW_BUNDLES,
                    steps.builder.scan().path()
                            + ": a few separate bundles explain it, as in a phantom, so most edges are false. "
                            + Options.RULE
                            + " 1 removes those, and is then truer. Use one rule for all scans of a study.");
        }
        ConnectomeSummary.Counts counts = connectome.counts();
        long wanted = byDensity(connectome.assignment()).orElse(0);
        if (counts.edgesKept() < wanted) {
            job.monitor.warn(
                    WarningCode.DENSITY_UNMET,
                    Options.DENSITY + " asks for " + wanted + " edges, but only " + counts.edgesKept()
                            + " get a weight, of the " + counts.edges()
                            + " that streamlines make. Give a lower density, or more streamlines.");
        }
        if (counts.edgesKept() == 0) {
            job.monitor.warn(
                    WarningCode.EMPTY_CONNECTOME,
                    steps.builder.scan().path()
                            + ": its signal supports no edge, so the connectome is empty. Check the gradient table, and that the tractogram belongs to this scan.");
        }
    }
}
