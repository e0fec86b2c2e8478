package life.report;

import static life.report.draw.Text.count;
import static life.report.draw.Text.number;
import static life.summary.Verdict.percent;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import life.connectome.Assignment;
import life.connectome.Atlas;
import life.connectome.Connectome;
import life.connectome.Edge;
import life.encode.Sample;
import life.fit.EvaluatedFit;
import life.report.draw.Axis;
import life.report.draw.Chart;
import life.report.draw.ColourScale;
import life.report.draw.Histogram;
import life.report.draw.Text;
import life.summary.CommandResult;
import life.summary.ConnectomeSummary;
import life.summary.FitSummary;
import life.summary.Verdict;

/** The page of a connectome. The first of the {@code connectomes} steered the fit. */
public record ConnectomeReport(CommandResult<FitSummary> summary, List<Connectome> connectomes, EvaluatedFit outcome)
        implements Report {
    private static final int LISTED = 15;
    private static final double WIDEST_RATIO = 5;

    @Override
    public String html() {
        FitSummary fit = summary.findings();
        ConnectomeSummary found = fit.connectome().orElseThrow();
        var page = new Page(
                summary,
                fit.origin(),
                Verdict.of(fit, found),
                count(found.counts().streamlinesConnecting()) + " of "
                        + count(fit.size().streamlines(), "streamline")
                        + " join two of the " + count(found.counts().regions(), "region") + "; "
                        + count(found.counts().streamlinesUnassigned()) + " have an end in none. The kept edges join "
                        + percent(found.counts().density())
                        + " of the pairs of regions. Choosing them cost " + percent(Math.max(0, found.loss()))
                        + " of the explained variance.");
        var scan = new FittedScan(outcome);
        Views views = scan.views;
        FitReport.accuracy(page, fit, scan.kind);
        page.heading("The regions");
        regions(page, views, steering());
        List<Edge> kept = steering()
                .kept()
                .sorted(Comparator.comparingDouble(Edge::strength).reversed())
                .toList();
        if (!kept.isEmpty()) {
            matrices(page);
            degrees(page);
            brain(page, views, kept);
            strongest(page, kept);
        }
        connectomes.stream().skip(1).forEach(other -> atlas(page, views, other));
        path(page, found);
        scan.addTo(page, fit);
        new Methods(summary, fit.origin())
                .model(fit.size(), views.grid())
                .connectome(found)
                .scalars(steering().scalars())
                .errors(scan.kind)
                .writeTo(page);
        everyRegion(page);
        return page.finish();
    }

    private Connectome steering() {
        return connectomes.getFirst();
    }

    private void atlas(Page page, Views views, Connectome other) {
        String name = other.assignment().atlas().name;
        ConnectomeSummary.Counts counts = other.counts();
        page.heading("The atlas " + name);
        page.note("The same weights, summed by its " + count(counts.regions(), "region") + ", give "
                + count(counts.edgesKept(), "edge") + ", from " + count(counts.streamlinesConnecting(), "streamline")
                + ". It did not steer the fit, so they have no confidence. Its tables are in atlases/" + name + ".");
        regions(page, views, other);
    }

    private void regions(Page page, Views views, Connectome shown) {
        ConnectomeSummary.Matrices matrices = shown.counts().matrices().orElseThrow();
        page.figure(
                "The regions in colour over the unweighted image, with a sample of the streamlines’ ends in each slice. The colours should follow the grey matter, and the ends should lie in or beside them. The subject’s left (L) is on the left.",
                new RegionSlices(views, shown.assignment(), outcome.support().sample()).figure());
        page.note("The matrices have " + ClosingText.rows(matrices) + ". Regions that the image lacks: "
                + count(matrices.regionsAbsent().size()) + ". Regions with no edge: "
                + count(matrices.regionsIsolated().size()) + ".");
    }

    private void degrees(Page page) {
        page.charts(
                "For each region, the number of its edges that have weight, and the sum of their strengths. The table under “Inputs, options and computing details” gives them by name.",
                byRegion("Degree", "Edges", Connectome.Node::degree),
                byRegion("Strength", "Strength (mm²)", Connectome.Node::strength));
    }

    private String byRegion(String title, String unit, ToDoubleFunction<Connectome.Node> value) {
        int rows = steering().nodes().size();
        double[] borders =
                IntStream.rangeClosed(0, rows).mapToDouble(row -> row + 0.5).toArray();
        double[] values = steering().nodes().stream().mapToDouble(value).toArray();
        return new Chart(title, Axis.linear("Row of the matrices").from(0.5).to(rows + 0.5), Axis.linear(unit))
                .histogram("", new Histogram(borders, values))
                .svg();
    }

    private void everyRegion(Page page) {
        var table = new Table("Region", "Label", "Row", "Volume (mm³)", "Streamlines", "Degree", "Strength (mm²)");
        for (Connectome.Node node : steering().nodes()) {
            table.row(
                    node.region().name(),
                    Integer.toString(node.region().label()),
                    Integer.toString(table.rows.size()),
                    number(node.region().volume()),
                    count(node.streamlines()),
                    count(node.degree()),
                    number(node.strength()));
        }
        page.heading("Every region");
        page.table(table);
    }

    private static void path(Page page, ConnectomeSummary found) {
        List<ConnectomeSummary.Step> steps = found.path();
        // The last steps raise the error so much that they would flatten the rest.
        double top = Math.max(0.05, 5 * found.loss());
        List<ConnectomeSummary.Step> near =
                steps.stream().filter(step -> step.loss() <= top).toList();
        page.heading("How far to go");
        page.charts(
                "The squared error on the fitted scan, with the edges that withstand each penalty. First the part around the choice, then the whole way.",
                chart("Near the choice", near, found),
                chart("Until no edge is left", steps, found));
    }

    private static String chart(String title, List<ConnectomeSummary.Step> steps, ConnectomeSummary found) {
        double[] edges =
                steps.stream().mapToDouble(ConnectomeSummary.Step::edges).toArray();
        double[] rises = steps.stream()
                .mapToDouble(
                        step -> 100 * (step.squaredError() / steps.getFirst().squaredError() - 1))
                .toArray();
        return new Chart(title, Axis.linear("Edges").from(0), Axis.linear("Rise of the squared error (%)"))
                .line("", edges, rises)
                .verticalRule("kept", found.counts().edgesKept())
                .svg();
    }

    private void matrices(Page page) {
        ToDoubleFunction<Edge> before = share(Edge::streamlines);
        ToDoubleFunction<Edge> after = share(Edge::strength);
        double[] values = steering().kept().mapToDouble(after).sorted().toArray();
        Axis scale = Axis.log("Share of the connectome (%)")
                .covering(values[values.length / 100], values[values.length - 1]);
        Atlas atlas = steering().assignment().atlas();
        page.heading("The connectome");
        page.figure(
                "First, each edge’s share of the whole strength. Second, that share over its share of the streamlines: orange where the fit has raised an edge, and blue where it has lowered or removed it. Pairs of regions with no edge are grey. With many regions, only some are named"
                        + (atlas.rows().size() > RegionMatrix.MOST_CELLS
                                ? ", and a cell shows the largest of several edges."
                                : "."),
                RegionMatrix.of("By strength", atlas, steering().kept().toList(), after, ColourScale.rising(scale)),
                RegionMatrix.of(
                        "Strength over the count of streamlines",
                        atlas,
                        steering().edges(),
                        edge -> Math.max(1 / WIDEST_RATIO, after.applyAsDouble(edge) / before.applyAsDouble(edge)),
                        ColourScale.ratios("Ratio of the two shares", WIDEST_RATIO)));
    }

    private ToDoubleFunction<Edge> share(ToDoubleFunction<Edge> value) {
        double total = steering().edges().stream().mapToDouble(value).sum();
        return edge -> 100 * value.applyAsDouble(edge) / total;
    }

    private void brain(Page page, Views views, List<Edge> kept) {
        Sample sample = outcome.support().sample();
        page.heading("The kept edges");
        page.figure(
                "Seen through the whole head, coloured by direction. Above, a line between the centres of each edge’s regions, brighter for a stronger edge. Below, an even sample of the streamlines, each in proportion to its weight.",
                new Projection(
                                views,
                                kept.stream().map(this::line).toList(),
                                kept.stream()
                                        .mapToDouble(edge -> Math.sqrt(edge.strength()))
                                        .toArray())
                        .figure("As a graph"),
                new Projection(
                                views,
                                sample.streamlines(),
                                sample.weightsFrom(outcome.fitted().weights()))
                        .figure("As streamlines"));
    }

    private float[] line(Edge edge) {
        Atlas atlas = steering().assignment().atlas();
        double[] from = atlas.region(edge.lower()).centre();
        double[] to = atlas.region(edge.higher()).centre();
        return new float[] {
            (float) from[0], (float) from[1], (float) from[2], (float) to[0], (float) to[1], (float) to[2]
        };
    }

    private void strongest(Page page, List<Edge> kept) {
        Assignment assignment = steering().assignment();
        var table =
                new Table("Regions", "Streamlines", "Strength (mm²)", "Mean length (mm)", "Confidence", "Supported");
        table.extend(steering().scalars().stream());
        for (Edge edge : kept.subList(0, Math.min(LISTED, kept.size()))) {
            table.row(
                    assignment.name(edge.lower()) + " – " + assignment.name(edge.higher()),
                    count(edge.streamlines()),
                    number(edge.strength()),
                    number(edge.meanLength()),
                    number(edge.confidence()),
                    edge.supported() ? "yes" : "no");
            table.extend(edge.scalars().stream().map(Text::number));
        }
        page.heading("The strongest edges");
        page.table(table);
        page.note(
                "Every edge is in edges.csv. Strength is the cross-section of a bundle with the fibre response’s signal. Confidence is the penalty at which an edge leaves: it ranks edges, and is no probability. The scan needs an edge that is supported.");
    }
}
