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
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Bundling;
import life.settings.FitOutput;
import life.settings.Scan;
import life.settings.Tractogram;
import life.summary.CommandResult;
import life.summary.FitSummary;

/** {@code life bundles}: the connectome's fit, with named bundles as the groups. */
public record BundlesJob(Bundling choices, GroupedFit steps, BundleFiles files, Context context, Lifetime lifetime) {
    /** Only a benchmark gives another {@code rule} than {@link DenseRule#ofBundles}. */
    public static CommandResult<?> run(
            Scan scan, Tractogram tractogram, Bundling choices, Rule rule, FitOutput output, Setup setup) {
        try (Context context = setup.newContext(output.folder());
                Lifetime lifetime = context.newLifetime()) {
            var steps = new GroupedFit(
                    scan, tractogram, choices.encoding(), choices.scalars(), choices.repeat(), rule, context, lifetime);
            var files = new BundleFiles(
                    choices.bundles(), steps.source.builder().scan().grid(), context);
            return steps.run(
                    "bundles",
                    BundleTables.names(files.names()),
                    Choices.of(choices),
                    List.of(files),
                    output,
                    setup.overwrite(),
                    new BundlesJob(choices, steps, files, context, lifetime)::weigh);
        }
    }

    private CommandResult<FitSummary> weigh(FitFolder folder) {
        OpenTracks tracks = steps.source.builder().tracks();
        context.monitor().begin("read bundles");
        GivenBundles given = files.read(tracks.paths(), lifetime);
        GroupedFit.Loaded loaded = steps.load(
                Measurer.Filter.ALL,
                extent -> Cover.BYTES_A_STREAMLINE * extent.streamlines()
                        + Bundle.memoryNeeded(given.bundles().size(), extent, context));
        Decomposition model = loaded.model();
        Measures measures = loaded.measures();

        context.monitor().begin("assign");
        lifetime.reserve(Cover.BYTES_A_STREAMLINE * model.streamlines(), "the bundles");
        Membership membership = Membership.of(given, measures.knots(), model.streamlines(), choices.radius(), context);
        BundleChecks.warn(membership, choices.radius(), model, context);
        Cover cover = membership.cover();

        GroupedFit.Fitted fitted = steps.fit(
                loaded,
                new GroupProblem(model, tracks, measures, cover.parts(), List.of(), OptionalLong.empty(), false),
                folder);
        EvaluatedFit fit = fitted.fit();
        context.monitor().begin("lesion");
        List<Bundle> bundles = Bundle.all(membership, measures, fitted.found(), fit, context);
        List<Profile> profiles = List.of();
        if (!loaded.maps().isEmpty()) {
            context.monitor().begin("profile");
            profiles = Profile.all(bundles, cover, loaded.maps(), tracks, fit, context);
        }
        var tables = new BundleTables(
                membership, bundles, profiles, List.copyOf(choices.scalars().keySet()), fit);
        CommandResult<FitSummary> summary = steps.summary(
                loaded, fit, folder, Optional.empty(), Optional.of(tables.summary(fitted.found(), measures)));
        return folder.commit(fit, tables.texts(summary), summary);
    }
}
