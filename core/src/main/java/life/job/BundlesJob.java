package life.job;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import life.analysis.Cover;
import life.bundle.Bundle;
import life.bundle.BundleChecks;
import life.bundle.GivenBundles;
import life.bundle.Membership;
import life.bundle.Profile;
import life.fit.EvaluatedFit;
import life.group.DenseRule;
import life.group.GroupProblem;
import life.group.Measurer;
import life.group.Measures;
import life.group.Rule;
import life.model.Decomposition;
import life.model.OpenTracks;
import life.option.Choices;
import life.report.BundlesReport;
import life.settings.Bundling;
import life.settings.FitOutput;
import life.settings.Scan;
import life.settings.Tractogram;
import life.summary.BundlesSummary;
import life.summary.CommandResult;
import life.summary.FitSummary;

/** {@code life bundles}: the connectome's fit, with named bundles as the groups. */
public record BundlesJob(Bundling choices, GroupedFit steps, BundleFiles files, Job job) {
    /** Only a benchmark gives another {@code rule} than {@link DenseRule#ofBundles}. */
    public static CommandResult<?> run(
            Scan scan, Tractogram tractogram, Bundling choices, Rule rule, FitOutput output, Setup setup) {
        try (var job = new Job("bundles", output.folder(), setup)) {
            var steps = new GroupedFit(
                    scan, tractogram, choices.encoding(), choices.scalars(), choices.repeat(), rule, job);
            var files = new BundleFiles(choices.bundles(), steps.builder.scan().grid(), job);
            var bundles = new BundlesJob(choices, steps, files, job);
            return steps.run(BundleTables.names(files.names()), Choices.of(choices), output, bundles::weigh);
        }
    }

    private CommandResult<FitSummary> weigh(FitFolder folder) {
        OpenTracks tracks = steps.builder.tracks();
        job.monitor.begin("read bundles");
        GivenBundles given = files.read(tracks.paths());
        GroupedFit.Loaded loaded = steps.load(
                Measurer.Filter.ALL,
                extent -> Cover.BYTES_A_STREAMLINE * extent.streamlines()
                        + Bundle.memoryNeeded(given.bundles().size(), extent, job.context));
        Decomposition model = loaded.model();
        Measures measures = loaded.measures();

        job.monitor.begin("assign");
        job.lifetime.reserve(Cover.BYTES_A_STREAMLINE * model.streamlines(), "the bundles");
        Membership membership =
                Membership.of(given, measures.knots(), model.streamlines(), choices.radius(), job.context);
        BundleChecks.warn(membership, choices.radius(), model, job.context);
        Cover cover = membership.cover();

        GroupedFit.Fitted fitted = steps.fit(
                loaded,
                new GroupProblem(model, tracks, measures, cover.parts(), List.of(), OptionalLong.empty(), false),
                folder);
        EvaluatedFit fit = fitted.fit();
        job.monitor.begin("lesion");
        List<Bundle> bundles = Bundle.all(membership, measures, fitted.found(), fit, job.context);
        List<Profile> profiles = List.of();
        if (!loaded.maps().isEmpty()) {
            job.monitor.begin("profile");
            profiles = Profile.all(bundles, cover, loaded.maps(), tracks, fit, job.context);
        }
        var tables = new BundleTables(
                membership, bundles, profiles, List.copyOf(choices.scalars().keySet()), fit);
        BundlesSummary found = tables.summary(fitted.found(), measures);
        var summary = folder.summary(loaded.timed(), fit, Optional.empty(), Optional.of(found));
        return folder.commit(
                fit, summary, () -> new BundlesReport(summary, bundles, tables.profiles(), fit), tables.texts());
    }
}
