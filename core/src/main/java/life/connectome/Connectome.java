package life.connectome;

import java.util.List;
import java.util.stream.IntStream;
import life.analysis.EdgeIndex;
import life.summary.ConnectomeSummary;

/** The finished connectome: every pair of regions that streamlines join. */
public record Connectome(Assignment assignment, List<Edge> edges, ConnectomeSummary summary) {
    /** {@code squares} is the residual's sum of squares. */
    public static Connectome of(Assignment assignment, EdgeWeights found, double squares) {
        List<Edge> edges = edges(assignment, found);
        Routes routes = assignment.routes();
        int kept = (int) edges.stream().filter(Edge::kept).count();
        long connecting = edges.stream().mapToLong(Edge::streamlines).sum();
        long unassigned = IntStream.range(0, routes.count())
                .filter(i -> routes.first()[i] == 0 || routes.last()[i] == 0)
                .count();
        var summary = new ConnectomeSummary(
                assignment.labels().length,
                edges.size(),
                kept,
                (double) kept / assignment.pairs(),
                connecting,
                routes.count() - connecting - unassigned,
                unassigned,
                found.shortlisted(),
                found.shift(),
                found.path().lossAt(squares),
                found.path().steps);
        return new Connectome(assignment, edges, summary);
    }

    private static List<Edge> edges(Assignment assignment, EdgeWeights found) {
        EdgeIndex edges = assignment.edges();
        float[] weights = found.streamlines().solution().weights();
        EdgeIndex.Totals totals = edges.totals(weights);
        double[] confidence = found.path().confidence();
        double[] lengths = new double[edges.edges()];
        for (int i = 0; i < weights.length; i++) {
            if (weights[i] > 0 && edges.edgeOf(i) >= 0) {
                lengths[edges.edgeOf(i)] +=
                        (double) weights[i] * assignment.routes().lengths()[i];
            }
        }
        // A weight is a share of a voxel's signal for each mm, so times the voxel's volume it is an area.
        double volume = Math.abs(
                found.streamlines().support().voxels().grid().voxelToWorld().determinant());
        return IntStream.range(0, lengths.length)
                .mapToObj(edge -> new Edge(
                        edges.lowerNode(edge),
                        edges.higherNode(edge),
                        totals.streamlines()[edge],
                        totals.positive()[edge],
                        totals.weight()[edge],
                        lengths[edge] / totals.weight()[edge],
                        volume * totals.weight()[edge],
                        confidence[edge]))
                .toList();
    }
}
