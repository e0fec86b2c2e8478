package life.report;

import static life.report.draw.Text.count;
import static life.report.draw.Text.number;

import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import life.analysis.Evidence;
import life.report.draw.Axis;
import life.report.draw.Chart;
import life.report.draw.Histogram;
import life.space.Grid;
import life.summary.CommandResult;
import life.summary.EdgesSummary;
import life.summary.ModelSummary;
import life.summary.Verdict;

/** The page of a virtual lesion of every edge of a connectome. {@code names} are the nodes', by label. */
public record EdgeLesionsReport(
        CommandResult<EdgesSummary> summary,
        ModelSummary.Size size,
        Grid grid,
        ErrorKind kind,
        List<LesionedEdge> edges,
        IntFunction<String> names)
        implements Report {
    private static final int LISTED = 20;

    /** Below this strength, the change of the mean error is of the size of its standard error. */
    private static final double WEAK = 2;

    /**
     * The streamlines between two nodes, in either direction.
     *
     * @param streamlines how many there are, of any weight
     * @param weight their sum
     */
    public record LesionedEdge(int from, int to, long streamlines, double weight, Evidence evidence) {
        double strength() {
            return evidence.strength();
        }
    }

    @Override
    public String html() {
        EdgesSummary facts = summary.findings();
        List<LesionedEdge> supported = edges.stream()
                .filter(edge -> edge.weight > 0)
                .sorted(Comparator.comparingDouble(LesionedEdge::strength).reversed())
                .toList();
        long clear = supported.stream().filter(edge -> edge.strength() >= WEAK).count();
        var page = new Page(
                summary,
                facts.origin(),
                Verdict.of(facts),
                "Each edge of the connectome was removed in turn. For " + count(clear, "edge") + ", the mean "
                        + kind.phrase() + " rose with a strength of evidence of " + number(WEAK)
                        + " or more.");
        long unassigned = facts.streamlinesUnassigned();
        page.note(PairedErrors.CAVEAT + " Every edge is listed in edges.csv."
                + (unassigned > 0
                        ? " Left out, with an end at no node or both at one: " + count(unassigned, "streamline") + "."
                        : ""));
        if (!supported.isEmpty()) {
            figures(page, supported);
            strongest(page, supported.subList(0, Math.min(LISTED, supported.size())));
        }
        return new Methods(summary, facts.origin())
                .model(size, grid)
                .lesion("each edge in turn")
                .errors(kind)
                .evidence()
                .writeTo(page)
                .finish();
    }

    private void figures(Page page, List<LesionedEdge> supported) {
        float[] weights = new float[supported.size()];
        float[] strengths = new float[supported.size()];
        for (int i = 0; i < weights.length; i++) {
            weights[i] = (float) supported.get(i).weight;
            strengths[i] = (float) supported.get(i).strength();
        }
        Histogram weightBins = Histogram.ofPositive(weights);
        Axis weight = Axis.log("Summed weight").covering(weightBins.edges());
        var strengthValues = new MapValues(strengths);
        Axis strength = strengthValues.axisWith(strengthValues, Axis.linear("Strength of evidence"));
        var matrix = new EdgeMatrix(edges);
        page.heading("The connectome");
        page.charts(
                "Edges with no positive weight are blank, and values beyond a colour bar take the colour of its end. "
                        + matrix.caption(),
                matrix.chart(weight, supported, weights),
                matrix.chart(strength.from(0).to(Math.max(strength.high(), WEAK)), supported, strengths));
        page.charts(
                "The edges with a positive weight. End bins include what lies beyond them.",
                new Chart("Weights", weight, Axis.linear("Edges"))
                        .histogram("", weightBins)
                        .svg(),
                new Chart("Evidence", strength, Axis.linear("Edges"))
                        .histogram("", strengthValues.histogram(strength))
                        .svg());
    }

    private void strongest(Page page, List<LesionedEdge> strongest) {
        var table = new Table(
                "Nodes", "Streamlines", "Summed weight", "Voxels", "Strength of evidence", "Earth mover’s distance");
        for (LesionedEdge edge : strongest) {
            table.row(
                    names.apply(edge.from) + " – " + names.apply(edge.to),
                    count(edge.streamlines),
                    number(edge.weight),
                    count(edge.evidence.voxels()),
                    number(edge.strength()),
                    number(edge.evidence.earthMoversDistance()));
        }
        page.heading("The edges with the strongest evidence");
        page.table(table);
    }
}
