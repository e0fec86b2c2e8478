package life.report;

import static life.report.draw.Text.count;
import static life.report.draw.Text.number;
import static life.summary.Verdict.percent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import life.connectome.Assignment;
import life.connectome.Edge;
import life.encode.Sample;
import life.report.draw.Axis;
import life.report.draw.Chart;
import life.summary.CommandResult;
import life.summary.ConnectomeSummary;
import life.summary.FitSummary;
import life.summary.Verdict;

/**
 * The page of a connectome.
 *
 * @param rmse on the anatomy's grid, with NaN outside the evaluated voxels
 * @param weights of all streamlines
 */
public record ConnectomeReport(
        CommandResult<FitSummary> summary,
        Assignment assignment,
        List<Edge> edges,
        Anatomy anatomy,
        ErrorKind kind,
        float[] rmse,
        Sample sample,
        float[] weights)
        implements Report {
    private static final int LISTED = 15;

    @Override
    public String html() {
        FitSummary fit = summary.findings();
        ConnectomeSummary found = fit.connectome().orElseThrow();
        var page = new Page(
                summary,
                fit.origin(),
                Verdict.of(fit, found),
                count(found.streamlinesConnecting()) + " of " + count(fit.size().streamlines(), "streamline")
                        + " join two of the " + count(found.regions(), "region") + "; "
                        + count(found.streamlinesUnassigned()) + " have an end in none. The kept edges join "
                        + percent(found.density())
                        + " of the pairs of regions. Removing the others cost " + percent(Math.max(0, found.loss()))
                        + " of the explained variance.");
        FitReport.accuracy(page, fit, kind);
        path(page, found);
        List<Edge> kept = edges.stream()
                .filter(Edge::kept)
                .sorted(Comparator.comparingDouble(Edge::strength).reversed())
                .toList();
        if (!kept.isEmpty()) {
            matrices(page);
            brain(page, kept);
            strongest(page, kept);
        }
        return new Methods(summary, fit.origin())
                .model(fit.size(), anatomy.grid())
                .connectome(found)
                .errors(kind)
                .writeTo(page)
                .finish();
    }

    private static void path(Page page, ConnectomeSummary found) {
        List<ConnectomeSummary.Step> steps = found.path();
        // The last steps raise the error so much that they would flatten the rest.
        double top = Math.max(0.05, 5 * found.loss());
        List<ConnectomeSummary.Step> near =
                steps.stream().filter(step -> step.loss() <= top).toList();
        page.heading("How far to go");
        page.charts(
                "The squared error on the fitted scan, after a refit of the edges that withstand each penalty. First the part around the choice, then the whole way.",
                chart("Near the choice", near, found),
                chart("Until no edge is left", steps, found));
    }

    private static String chart(String title, List<ConnectomeSummary.Step> steps, ConnectomeSummary found) {
        return new Chart(title, Axis.linear("Edges").from(0), Axis.linear("Rise of the squared error (%)"))
                .line(
                        "",
                        steps.stream()
                                .mapToDouble(ConnectomeSummary.Step::edges)
                                .toArray(),
                        steps.stream()
                                .mapToDouble(step -> 100
                                        * (step.squaredError()
                                                        / steps.getFirst().squaredError()
                                                - 1))
                                .toArray())
                .verticalRule("kept", found.edgesKept())
                .svg();
    }

    private void matrices(Page page) {
        page.heading("The connectome");
        page.figure(
                "Pairs of regions with no edge are grey. With many regions, only some are named.",
                matrix("Before: the count of streamlines", "Streamlines", Edge::streamlines),
                matrix("After: the kept edges’ strength", "Strength (mm²)", Edge::strength));
    }

    private String matrix(String title, String unit, ToDoubleFunction<Edge> value) {
        double[] values = edges.stream()
                .mapToDouble(value)
                .filter(shown -> shown > 0)
                .sorted()
                .toArray();
        return RegionMatrix.of(
                title,
                assignment,
                edges,
                value,
                Axis.log(unit).covering(values[values.length / 100], values[values.length - 1]));
    }

    private void brain(Page page, List<Edge> kept) {
        var views = new Views(anatomy, rmse);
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
                new Projection(views, sample.streamlines(), sample.weightsFrom(weights)).figure("As streamlines"));
    }

    private float[] line(Edge edge) {
        float[] ends = new float[6];
        for (int at = 0; at < ends.length; at++) {
            ends[at] = (float) assignment
                    .centres()[Arrays.binarySearch(assignment.labels(), at < 3 ? edge.lower() : edge.higher())][at % 3];
        }
        return ends;
    }

    private void strongest(Page page, List<Edge> kept) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("Regions", "Streamlines", "Strength (mm²)", "Mean length (mm)", "Confidence"));
        kept.stream()
                .limit(LISTED)
                .forEach(edge -> rows.add(List.of(
                        assignment.name(edge.lower()) + " – " + assignment.name(edge.higher()),
                        count(edge.streamlines()),
                        number(edge.strength()),
                        number(edge.meanLength()),
                        number(edge.confidence()))));
        page.heading("The strongest edges");
        page.table("numbers", rows);
        page.note(
                "Every edge is in edges.csv. Strength is the cross-section of a bundle with the fibre response’s signal. Confidence is the penalty at which an edge leaves: it ranks edges, and is no probability.");
    }
}
