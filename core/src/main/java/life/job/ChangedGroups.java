package life.job;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import life.analysis.Cover;
import life.analysis.EdgeIndex;
import life.change.GroupChange;
import life.io.text.Csv;
import life.summary.ConnectomeSummary;
import life.summary.GroupKind;

/**
 * The groups of a saved fit that {@code life change} tests.
 *
 * @param file the one that gives each streamline's groups
 * @param tables writes those of the groups' changes
 */
record ChangedGroups(
        GroupKind kind,
        Path file,
        Cover cover,
        IntFunction<String> names,
        BiConsumer<List<GroupChange>, OutputFolder> tables) {
    private static final String COLUMNS = "strength,change,standard_error,p,q,change_along";
    private static final String MATRIX = "change.csv";

    /** The tables of this result's kind, and of the change that is in {@code folder}. Any other may be the user's. */
    static Stream<String> tableNames(SavedFit result, Path folder) {
        GroupKind own = result.summary().bundles().isPresent() ? GroupKind.BUNDLES : GroupKind.EDGES;
        return Stream.of(own, OutputFolder.groupsIn(folder).orElse(own)).flatMap(kind -> switch (kind) {
            case BUNDLES -> Stream.of(BundleTables.BUNDLES);
            case EDGES -> Stream.of(AtlasTables.EDGES, AtlasTables.NODES, MATRIX);
        });
    }

    /** Refuses files that do not belong to these weights. */
    static ChangedGroups of(SavedFit result, float[] weights) {
        if (result.summary().bundles().isPresent()) {
            var saved = new SavedBundles(result);
            IntFunction<String> names = bundle -> saved.rows().get(bundle).name();
            return new ChangedGroups(
                    GroupKind.BUNDLES,
                    saved.file(),
                    saved.read(weights),
                    names,
                    (changes, results) -> writeBundles(names, changes, results));
        }
        ConnectomeSummary.Counts counts =
                result.summary().connectome().orElseThrow().counts();
        Path assignments = result.folder().resolve(AtlasTables.ASSIGNMENTS);
        var edges = new EdgeIndex(assignments, weights.length);
        if (!SavedRegions.agreeWithTable(result.folder(), edges, weights)
                || edges.edges() != counts.edges()
                || DoubleStream.of(edges.groups().totals(weights).weight())
                                .filter(weight -> weight > 0)
                                .count()
                        != counts.edgesKept()) {
            throw SavedRegions.altered(assignments);
        }
        var regions = new SavedRegions(result.folder(), counts, edges);
        return new ChangedGroups(
                GroupKind.EDGES,
                assignments,
                Cover.of(edges.groups()),
                edge -> regions.name(edges.lowerNode(edge)) + " – " + regions.name(edges.higherNode(edge)),
                (changes, results) -> writeEdges(edges, regions, changes, results));
    }

    private static List<Float> cells(GroupChange one) {
        return Stream.of(one.strength(), one.change(), one.standardError(), one.p(), one.q(), one.along())
                .map(Double::floatValue)
                .toList();
    }

    /** Each keeps its row, so that subjects stack. */
    private static void writeBundles(IntFunction<String> names, List<GroupChange> changes, OutputFolder results) {
        results.writeText(BundleTables.BUNDLES, out -> {
            out.write("name," + COLUMNS + "\n");
            for (GroupChange bundle : changes) {
                Csv.writeRow(out, cells(bundle), Csv.cell(names.apply(bundle.group())));
            }
        });
    }

    /** Only those with weight have a row. */
    private static void writeEdges(
            EdgeIndex edges, SavedRegions regions, List<GroupChange> changes, OutputFolder results) {
        List<GroupChange> kept =
                changes.stream().filter(edge -> edge.strength() > 0).toList();
        results.writeText(AtlasTables.EDGES, out -> {
            out.write("node_a,node_b,name_a,name_b," + COLUMNS + "\n");
            for (GroupChange edge : kept) {
                int lower = edges.lowerNode(edge.group());
                int higher = edges.higherNode(edge.group());
                Csv.writeRow(
                        out, cells(edge), lower, higher, Csv.cell(regions.name(lower)), Csv.cell(regions.name(higher)));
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
                        kept.stream()
                                .map(edge -> new Csv.Pair(
                                        regions.row(edges.lowerNode(edge.group())),
                                        regions.row(edges.higherNode(edge.group())),
                                        (float) edge.change()))));
    }
}
