package life.connectome;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.analysis.EdgeIndex;
import life.analysis.Groups;
import life.group.GroupFit;
import life.group.Measures;
import life.summary.ConnectomeSummary;

/** The weights, summed for every pair of an atlas's regions that streamlines join. {@code scalars} are the maps' names. */
public record Connectome(Assignment assignment, List<Edge> edges, List<Node> nodes, List<String> scalars) {
    /** A row of the matrices, with its sums over the edges. {@code degree} counts those that have weight. */
    public record Node(Region region, long streamlines, int degree, double strength) {
        public boolean isolated() {
            return degree == 0 && !region.absent();
        }
    }

    /** The edges have confidences only if they were the fit's groups, which is to say that they {@code steered} it. */
    public static Connectome of(Assignment assignment, Measures measures, GroupFit found, boolean steered) {
        EdgeIndex index = assignment.edges();
        Groups groups = index.groups();
        float[] weights = found.streamlines().solution().weights();
        Groups.Totals totals = groups.totals(weights);
        double[] confidence = steered
                ? found.path().confidence()
                : DoubleStream.generate(() -> Double.NaN).limit(groups.count()).toArray();
        double[] lengths = groups.means(measures.lengths(), weights);
        List<double[]> means = measures.scalars().values().stream()
                .map(values -> groups.means(values, weights))
                .toList();
        // A weight is a share of a voxel's signal for each mm, so times the voxel's volume it is an area.
        double volume = found.streamlines().support().voxels().grid().voxelVolume();
        List<Edge> edges = IntStream.range(0, groups.count())
                .mapToObj(edge -> new Edge(
                        index.lowerNode(edge),
                        index.higherNode(edge),
                        totals.streamlines()[edge],
                        totals.positive()[edge],
                        totals.weight()[edge],
                        lengths[edge],
                        volume * totals.weight()[edge],
                        confidence[edge],
                        totals.weight()[edge] > 0 && confidence[edge] >= found.supportedFrom(),
                        means.stream().map(ofMap -> ofMap[edge]).toList()))
                .toList();
        return new Connectome(
                assignment,
                edges,
                nodes(assignment.atlas(), edges),
                List.copyOf(measures.scalars().keySet()));
    }

    public Stream<Edge> kept() {
        return edges.stream().filter(Edge::kept);
    }

    public ConnectomeSummary.Counts counts() {
        int kept = (int) kept().count();
        long connecting = edges.stream().mapToLong(Edge::streamlines).sum();
        long within = assignment.edges().selfConnected();
        return new ConnectomeSummary.Counts(
                assignment.atlas().regions().count(),
                edges.size(),
                kept,
                (double) kept / assignment.atlas().pairs(),
                connecting,
                within,
                assignment.first().length - connecting - within,
                Optional.of(new ConnectomeSummary.Matrices(
                        nodes.size(),
                        assignment.atlas().rowsOfTable() ? "table" : "image",
                        scalars,
                        labels(node -> node.region().absent()),
                        labels(Node::isolated))));
    }

    private List<Integer> labels(Predicate<Node> wanted) {
        return nodes.stream().filter(wanted).map(node -> node.region().label()).toList();
    }

    private static List<Node> nodes(Atlas atlas, List<Edge> edges) {
        Node[] nodes =
                atlas.rows().stream().map(region -> new Node(region, 0, 0, 0)).toArray(Node[]::new);
        for (Edge edge : edges) {
            for (int row : new int[] {atlas.row(edge.lower()), atlas.row(edge.higher())}) {
                Node node = nodes[row];
                nodes[row] = new Node(
                        node.region,
                        node.streamlines + edge.streamlines(),
                        node.degree + (edge.kept() ? 1 : 0),
                        node.strength + edge.strength());
            }
        }
        return List.of(nodes);
    }
}
