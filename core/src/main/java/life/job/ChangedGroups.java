package life.job;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import life.analysis.Cover;
import life.analysis.EdgeIndex;
import life.change.GroupChange;
import life.io.text.Csv;
import life.summary.BundlesSummary;
import life.summary.ConnectomeSummary;
import life.summary.GroupKind;

/** The groups of a saved fit that {@code life change} tests, and the tables that it writes of them. */
sealed interface ChangedGroups {
    String COLUMNS = "strength,change,standard_error,p,q,change_along";
    String MATRIX = "change.csv";
    Set<String> NAMES = Set.of(AtlasTables.EDGES, AtlasTables.NODES, MATRIX, BundleTables.BUNDLES);

    GroupKind kind();

    Cover cover();

    /** The file that gives each streamline's groups. */
    Path file();

    String name(int group);

    void write(List<GroupChange> changes, OutputFolder results);

    /** Refuses files that do not belong to these weights. */
    static ChangedGroups of(SavedFit result, float[] weights) {
        if (result.summary().bundles().isPresent()) {
            var saved = new SavedBundles(result);
            return new Bundles(saved.file(), saved.rows(), saved.read(weights));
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
        return new Edges(assignments, edges, new SavedRegions(result.folder(), counts, edges));
    }

    private static List<Float> cells(GroupChange one) {
        return Stream.of(one.strength(), one.change(), one.standardError(), one.p(), one.q(), one.along())
                .map(Double::floatValue)
                .toList();
    }

    /** Each keeps its row, so that subjects stack. */
    record Bundles(Path file, List<BundlesSummary.Row> rows, Cover cover) implements ChangedGroups {
        @Override
        public GroupKind kind() {
            return GroupKind.BUNDLES;
        }

        @Override
        public String name(int group) {
            return rows.get(group).name();
        }

        @Override
        public void write(List<GroupChange> changes, OutputFolder results) {
            results.writeText(BundleTables.BUNDLES, out -> {
                out.write("name," + COLUMNS + "\n");
                for (GroupChange bundle : changes) {
                    Csv.writeRow(out, cells(bundle), Csv.cell(name(bundle.group())));
                }
            });
        }
    }

    /** Only those with weight have a row. */
    record Edges(Path file, EdgeIndex edges, SavedRegions regions) implements ChangedGroups {
        @Override
        public GroupKind kind() {
            return GroupKind.EDGES;
        }

        @Override
        public Cover cover() {
            return Cover.of(edges.groups());
        }

        @Override
        public String name(int group) {
            return regions.name(edges.lowerNode(group)) + " – " + regions.name(edges.higherNode(group));
        }

        @Override
        public void write(List<GroupChange> changes, OutputFolder results) {
            List<GroupChange> kept =
                    changes.stream().filter(edge -> edge.strength() > 0).toList();
            results.writeText(AtlasTables.EDGES, out -> {
                out.write("node_a,node_b,name_a,name_b," + COLUMNS + "\n");
                for (GroupChange edge : kept) {
                    int lower = edges.lowerNode(edge.group());
                    int higher = edges.higherNode(edge.group());
                    Csv.writeRow(
                            out,
                            cells(edge),
                            lower,
                            higher,
                            Csv.cell(regions.name(lower)),
                            Csv.cell(regions.name(higher)));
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
}
