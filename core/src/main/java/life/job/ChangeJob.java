package life.job;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import life.analysis.EdgeIndex;
import life.change.Change;
import life.change.GroupChange;
import life.change.HarmonicBasis;
import life.error.BadInputException;
import life.io.Fingerprint;
import life.io.gradients.GradientTable;
import life.io.text.Csv;
import life.kernel.KernelChoice;
import life.model.Decomposition;
import life.model.Extent;
import life.model.ModelChecks;
import life.model.OpenScan;
import life.model.Provenance;
import life.model.ScanValues;
import life.option.Choices;
import life.option.Options;
import life.report.ChangeReport;
import life.report.Report;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.Monitor;
import life.settings.Fitting;
import life.settings.Scan;
import life.signal.Directions;
import life.signal.Signal;
import life.summary.ChangeSummary;
import life.summary.CommandResult;
import life.summary.ConnectomeSummary;
import life.summary.Input;
import life.summary.Origin;

/** {@code life change}: the difference between a connectome's scan and a later one, edge by edge. */
public record ChangeJob(SavedFit result, OpenScan later, HarmonicBasis basis, Context context, Lifetime lifetime) {
    private static final String ROLE = "later scan";
    private static final String MATRIX = "change.csv";
    private static final String EXPLAINED = "explained.nii.gz";
    private static final String UNEXPLAINED = "unexplained.nii.gz";
    private static final Set<String> NAMES = Set.of(
            AtlasTables.EDGES,
            AtlasTables.NODES,
            MATRIX,
            EXPLAINED,
            UNEXPLAINED,
            OutputFolder.REPORT,
            OutputFolder.SUMMARY);

    public static CommandResult<?> run(Path connectome, Scan scan, Path folder, Setup setup) {
        long began = System.nanoTime();
        if (scan.mask().isPresent()) {
            throw new BadInputException("The later scan is compared in the connectome's voxels. Give it no mask.");
        }
        try (Context context = setup.newContext(folder);
                Lifetime lifetime = context.newLifetime()) {
            var result = new SavedFit(connectome, lifetime);
            if (result.summary().connectome().isEmpty()) {
                throw new BadInputException(
                        connectome, "holds a fit with no regions. Give the folder that 'life connectome' wrote.");
            }
            GradientTable first = result.reader().table();
            var later = new OpenScan(
                    Choices.of(scan).given(Options.B0_THRESHOLD) ? scan : scan.withB0Threshold(first.unweightedB()),
                    null,
                    context,
                    lifetime);
            later.requireOn(result.reader().storedGrid(), ROLE);
            var basis = HarmonicBasis.of(
                    result.reader().encoding().response(),
                    Directions.of(first),
                    Directions.of(later.table()),
                    later.path());
            List<Path> inputs = new ArrayList<>(result.files());
            inputs.addAll(later.files());
            // The lifetime closes first, so that no scratch file is left in the folder when the claim tidies it.
            try (var results = new OutputFolder(folder, "change", NAMES, setup.overwrite(), inputs);
                    lifetime) {
                return results.finish(
                        new ChangeJob(result, later, basis, context, lifetime).compare(results), began, context);
            }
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
                        + Change.memoryLikely(extent, kernel, context.workers().count())
                        + Signal.bytes(extent.voxels(), later.table().volumes()),
                "this comparison",
                context);
        lifetime.reserve(working, "this comparison");
        Decomposition model = contents.model();
        ConnectomeSummary connectome = result.summary().connectome().orElseThrow();
        Path assignments = result.folder().resolve(AtlasTables.ASSIGNMENTS);
        var edges = new EdgeIndex(assignments, model.streamlines());
        float[] weights = contents.fitted().weights();
        if (!SavedRegions.agreeWithTable(result.folder(), edges, weights)
                || edges.edges() != connectome.counts().edges()
                || DoubleStream.of(edges.groups().totals(weights).weight())
                                .filter(weight -> weight > 0)
                                .count()
                        != connectome.counts().edgesKept()) {
            throw SavedRegions.altered(assignments);
        }
        var regions = new SavedRegions(result.folder(), connectome.counts(), edges);
        Monitor monitor = context.monitor();
        monitor.begin("read later scan");
        List<String> doubts = new ArrayList<>();
        Signal signal = ScanValues.readSecond(later, ROLE, model.voxels(), true, doubts::add, context, lifetime);

        new ModelChecks(model, later, context).ofSecond(signal, doubts::add);
        Change change = Change.of(
                model,
                weights,
                connectome.ridge().orElseGet(() -> result.options().get(Options.L2)),
                edges.groups(),
                new Change.LaterScan(later.path(), signal, basis, !doubts.isEmpty()),
                context);
        doubts.addAll(change.doubts());
        doubts.forEach(monitor::warn);
        change.leftOut().ifPresent(monitor::warn);
        monitor.begin("write");
        write(change, edges, regions, model, results);
        return new ChangeReport(
                CommandResult.of("change", summary(change, doubts.isEmpty(), assignments), monitor.warnings()),
                contents.size(),
                model,
                edges,
                weights,
                change,
                regions::name);
    }

    private ChangeSummary summary(Change change, boolean trusted, Path assignments) {
        Map<String, Input> inputs =
                new LinkedHashMap<>(Map.of("connectome", result.reader().describe()));
        inputs.put("assignments", Provenance.describe(assignments, Fingerprint.of(List.of(assignments))));
        inputs.putAll(later.describe("later", "later_gradients"));
        ToIntFunction<Predicate<GroupChange>> count =
                kind -> (int) change.groups().stream().filter(kind).count();
        return new ChangeSummary(
                count.applyAsInt(edge -> !Double.isNaN(edge.p())),
                count.applyAsInt(edge -> edge.changed() && edge.change() < 0),
                count.applyAsInt(edge -> edge.changed() && edge.change() >= 0),
                count.applyAsInt(edge -> Double.isNaN(edge.p())),
                trusted,
                Optional.of(later.excludedVolumes()).filter(volumes -> !volumes.isEmpty()),
                change.pair(),
                new Origin(result.options(), inputs));
    }

    private static void write(
            Change change, EdgeIndex edges, SavedRegions regions, Decomposition model, OutputFolder results) {
        results.writeText(AtlasTables.EDGES, out -> {
            out.write("node_a,node_b,name_a,name_b,strength,change,standard_error,p,q,change_along\n");
            for (GroupChange edge : change.groups()) {
                int lower = edges.lowerNode(edge.group());
                int higher = edges.higherNode(edge.group());
                Csv.writeRow(
                        out,
                        List.of(),
                        lower,
                        higher,
                        Csv.cell(regions.name(lower)),
                        Csv.cell(regions.name(higher)),
                        (float) edge.strength(),
                        (float) edge.change(),
                        (float) edge.standardError(),
                        (float) edge.p(),
                        (float) edge.q(),
                        (float) edge.along());
            }
        });
        results.writeText(AtlasTables.NODES, out -> {
            out.write("row,label,name\n");
            for (int label : regions.labels()) {
                Csv.writeRow(out, List.of(), regions.row(label) + 1, label, Csv.cell(regions.name(label)));
            }
        });
        results.writeText(
                MATRIX,
                out -> Csv.writeSymmetric(
                        out,
                        regions.labels().size(),
                        change.groups().stream()
                                .map(edge -> new Csv.Pair(
                                        regions.row(edges.lowerNode(edge.group())),
                                        regions.row(edges.higherNode(edge.group())),
                                        (float) edge.change()))));
        results.writeMap(EXPLAINED, model, change.explained());
        results.writeMap(UNEXPLAINED, model, change.unexplained());
    }
}
