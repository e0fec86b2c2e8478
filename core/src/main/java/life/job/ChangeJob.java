package life.job;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import life.analysis.EdgeIndex;
import life.change.Change;
import life.change.GroupChange;
import life.change.HarmonicBasis;
import life.error.BadInputException;
import life.io.gradients.GradientTable;
import life.kernel.KernelChoice;
import life.model.Decomposition;
import life.model.Extent;
import life.model.ModelChecks;
import life.model.OpenScan;
import life.model.ScanValues;
import life.option.Choices;
import life.option.Options;
import life.report.ChangeReport;
import life.report.Report;
import life.runtime.Monitor;
import life.settings.Fitting;
import life.settings.Scan;
import life.signal.Directions;
import life.signal.Signal;
import life.summary.BundlesSummary;
import life.summary.ChangeSummary;
import life.summary.CommandResult;
import life.summary.ConnectomeSummary;
import life.summary.Input;
import life.summary.Origin;
import life.text.Warning;
import life.text.WarningCode;

/** {@code life change}: the difference between a fit's scan and a later one, for each of its edges or bundles. */
public record ChangeJob(SavedFit result, OpenScan later, HarmonicBasis basis, Job job) {
    private static final String ROLE = "later scan";

    private static final String EXPLAINED = "explained.nii.gz";
    private static final String UNEXPLAINED = "unexplained.nii.gz";

    public static CommandResult<?> run(Path connectome, Scan scan, Path folder, Setup setup) {
        if (scan.mask().isPresent()) {
            throw new BadInputException("The later scan is compared in the connectome's voxels. Give it no mask.");
        }
        try (var job = new Job("change", folder, setup)) {
            var result = new SavedFit(connectome, job);
            if (result.summary().connectome().isEmpty()
                    && result.summary().bundles().isEmpty()) {
                throw new BadInputException(
                        connectome,
                        "holds a fit with no regions and no bundles. Give the folder that 'life connectome' or 'life bundles' wrote.");
            }
            GradientTable first = result.reader().table();
            var later = new OpenScan(
                    Choices.of(scan).given(Options.B0_THRESHOLD) ? scan : scan.withB0Threshold(first.unweightedB()),
                    null,
                    job.context,
                    job.lifetime);
            later.requireOn(result.reader().storedGrid(), ROLE);
            var basis = HarmonicBasis.of(
                    result.reader().encoding().response(),
                    Directions.of(first),
                    Directions.of(later.table()),
                    later.path());
            result.addToInputs("connectome");
            job.inputs.protect(later.files());
            Set<String> names = Stream.concat(
                            ChangedGroups.tableNames(result, folder),
                            Stream.of(EXPLAINED, UNEXPLAINED, OutputFolder.REPORT, OutputFolder.SUMMARY))
                    .collect(Collectors.toSet());
            OutputFolder results = job.claimFolder(names, job.overwrite);
            return results.finish(new ChangeJob(result, later, basis, job).compare(results), job.began);
        }
    }

    private Report compare(OutputFolder results) {
        Extent extent = result.reader().extent();
        var kernel = new KernelChoice(
                result.reader().encoding(),
                Directions.of(result.reader().table()),
                Fitting.defaults().kernel());
        long working = EdgeIndex.BYTES_A_STREAMLINE * extent.streamlines() + Change.memoryNeeded(extent, basis);
        SavedFit.Contents contents = result.readWeighted(
                working
                        + Change.memoryLikely(
                                extent, kernel, job.context.workers().count())
                        + Signal.bytes(extent.voxels(), later.table().volumes()),
                "this comparison");
        job.lifetime.reserve(working, "this comparison");
        Decomposition model = contents.model();
        float[] weights = contents.fitted().weights();
        ChangedGroups groups = ChangedGroups.of(result, weights);
        double ridge = result.summary()
                .bundles()
                .map(BundlesSummary::ridge)
                .or(() -> result.summary().connectome().flatMap(ConnectomeSummary::ridge))
                .orElseGet(() -> result.options().get(Options.L2));

        Monitor monitor = job.monitor;
        monitor.begin("read later scan");
        List<Warning> doubts = new ArrayList<>();
        Signal signal =
                ScanValues.readSecond(later, ROLE, model.voxels(), true, doubts::add, job.context, job.lifetime);

        new ModelChecks(model, later, job.context).ofSecond(signal, doubts::add);
        doubts.forEach(monitor::warn);
        Change change = Change.of(
                model,
                weights,
                ridge,
                groups.cover(),
                groups.kind(),
                new Change.LaterScan(later.path(), signal, basis, !doubts.isEmpty()),
                job.context);
        change.doubts().forEach(doubt -> monitor.warn(WarningCode.PAIR_MISMATCH, doubt));
        change.leftOut().map(WarningCode.VOXELS_LEFT_OUT::of).ifPresent(monitor::warn);
        monitor.begin("write");
        groups.tables().accept(change.groups(), results);
        results.writeMap(EXPLAINED, model, change.explained());
        results.writeMap(UNEXPLAINED, model, change.unexplained());
        var summary =
                job.result(summary(change, doubts.isEmpty() && change.doubts().isEmpty(), groups));
        return new ChangeReport(
                summary, result.summary().size(), model, groups.cover(), weights, change, groups.names());
    }

    private ChangeSummary summary(Change change, boolean trusted, ChangedGroups groups) {
        Map<String, Input> inputs = job.inputs.describe();
        inputs.put("assignments", Inputs.describeFile(groups.file()));
        inputs.putAll(later.describe("later", "later_gradients"));
        ToIntFunction<Predicate<GroupChange>> count = kind -> (int) change.groups().stream()
                .filter(one -> one.strength() > 0)
                .filter(kind)
                .count();
        return new ChangeSummary(
                groups.kind(),
                count.applyAsInt(edge -> !Double.isNaN(edge.p())),
                count.applyAsInt(edge -> edge.changed() && edge.change() < 0),
                count.applyAsInt(edge -> edge.changed() && edge.change() >= 0),
                count.applyAsInt(edge -> Double.isNaN(edge.p())),
                trusted,
                Optional.of(later.excludedVolumes()).filter(volumes -> !volumes.isEmpty()),
                change.pair(),
                new Origin(result.options(), inputs));
    }
}
