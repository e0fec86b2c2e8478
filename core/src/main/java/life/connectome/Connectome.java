package life.connectome;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.analysis.EdgeIndex;
import life.analysis.Groups;
import life.summary.ConnectomeSummary;

/** The finished connectome: every pair of regions that streamlines join. */
public record Connectome(Assignment assignment, List<Edge> edges, List<Node> nodes, ConnectomeSummary summary) {
    /** A row of the matrices, with its sums over the edges. {@code degree} counts those that have weight. */
    public record Node(Region region, long streamlines, int degree, double strength) {
        public boolean isolated() {
            return degree == 0 && !region.absent();
        }
    }

    /** {@code squares} is the residual's sum of squares. */
    public static Connectome of(Assignment assignment, EdgeWeights found, Scalars scalars, double squares) {
        List<Edge> edges = edges(assignment, found, scalars);
        List<Node> nodes = nodes(assignment.atlas(), edges);
        Routes routes = assignment.routes();
        int kept = (int) edges.stream().filter(Edge::kept).count();
        long connecting = edges.stream().mapToLong(Edge::streamlines).sum();
        long unassigned = IntStream.range(0, routes.count())
                .filter(i -> routes.first()[i] == 0 || routes.last()[i] == 0)
                .count();
        var summary = new ConnectomeSummary(
                assignment.atlas().regions().count(),
                edges.size(),
                kept,
                (double) kept / assignment.pairs(),
                connecting,
                routes.count() - connecting - unassigned,
                unassigned,
                found.shortlisted(),
                found.shift(),
                found.pathOfSample()
                        ? found.path().lossWith(kept)
                        : found.path().lossAt(squares),
                found.path().steps,
                Optional.of(new ConnectomeSummary.Matrices(
                        nodes.size(),
                        assignment.atlas().rowsOfTable() ? "table" : "image",
                        scalars.names(),
                        labels(nodes, node -> node.region().absent()),
                        labels(nodes, Node::isolated))),
                Optional.of((int) edges.stream().filter(Edge::supported).count()),
                Optional.of(found.streamlines().l2()),
                Optional.of(routes.sampled()).filter(sampled -> sampled < routes.count()));
        return new Connectome(assignment, edges, nodes, summary);
    }

    public List<String> scalars() {
        return summary.matrices().orElseThrow().scalars();
    }

    private static List<Integer> labels(List<Node> nodes, Predicate<Node> wanted) {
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

    private static List<Edge> edges(Assignment assignment, EdgeWeights found, Scalars scalars) {
        EdgeIndex edges = assignment.edges();
        float[] weights = found.streamlines().solution().weights();
        Groups.Totals totals = edges.groups().totals(weights);
        double[] confidence = found.path().confidence();
        double[] lengths = new double[edges.edges()];
        for (int i = 0; i < weights.length; i++) {
            if (weights[i] > 0 && edges.groups().of(i) >= 0) {
                lengths[edges.groups().of(i)] +=
                        (double) weights[i] * assignment.routes().lengths()[i];
            }
        }
        double[][] means = scalars.byEdge(edges, weights);
        // A weight is a share of a voxel's signal for each mm, so times the voxel's volume it is an area.
        double volume = found.streamlines().support().voxels().grid().voxelVolume();
        return IntStream.range(0, lengths.length)
                .mapToObj(edge -> new Edge(
                        edges.lowerNode(edge),
                        edges.higherNode(edge),
                        totals.streamlines()[edge],
                        totals.positive()[edge],
                        totals.weight()[edge],
                        lengths[edge] / totals.weight()[edge],
                        volume * totals.weight()[edge],
                        confidence[edge],
                        totals.weight()[edge] > 0 && confidence[edge] >= found.supportedFrom(),
                        Stream.of(means).map(ofMap -> ofMap[edge]).toList()))
                .toList();
    }
}
