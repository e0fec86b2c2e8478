package life.report;

import static life.report.draw.Text.count;
import static life.report.draw.Text.number;

import java.util.List;
import java.util.stream.IntStream;
import life.analysis.Errors;
import life.analysis.Evidence;
import life.report.draw.Axis;
import life.report.draw.Chart;
import life.report.draw.ColourScale;
import life.summary.CommandResult;
import life.summary.LesionSummary;
import life.summary.ModelSummary;
import life.summary.Verdict;

/**
 * The page of one tract's virtual lesion. Maps are on the anatomy's grid, with NaN outside the tract's voxels.
 *
 * @param evidence from intact (before) to lesioned (after)
 * @param tract its streamlines with a positive weight
 * @param neighbourhood the other positive-weight streamlines in the tract's voxels
 */
public record LesionReport(
        CommandResult<LesionSummary> summary,
        ModelSummary.Size size,
        Anatomy anatomy,
        ErrorKind kind,
        float[] intact,
        float[] lesioned,
        Evidence evidence,

        Streamlines tract,
        Streamlines neighbourhood)
        implements Report {

    /**
     * A set of streamlines.
     *
     * @param sample lines to draw: x, y and z of each point in turn, in world space
     * @param strokes whether those are one short stroke for each voxel, rather than some of the streamlines
     */
    public record Streamlines(long count, List<float[]> sample, boolean strokes) {}

    @Override
    public String html() {
        LesionSummary facts = summary.findings();
        var page = new Page(summary, facts.origin(), Verdict.of(facts), lead(facts));
        facts.refit().ifPresent(refit -> verdict(page, refit));
        if (evidence.voxels() > 0) {
            page.table(new Table("In the tract’s voxels", kind.withUnit("Mean " + kind.phrase()), "Variance explained")
                    .row("Intact", number(facts.rmseMeanIntact(), 4), Verdict.percent(facts.explainedVarianceIntact()))
                    .row(
                            facts.refit().isPresent() ? "Lesioned and refitted" : "Lesioned",
                            number(facts.rmseMeanLesioned(), 4),
                            Verdict.percent(facts.explainedVarianceLesioned()))
                    .row("Zero weights", number(facts.rmseMeanZero(), 4), "0%"));
            page.tiles(PairedErrors.tiles(evidence));
            page.note(PairedErrors.CAVEAT);
            figures(page);
        }
        var methods = new Methods(summary, facts.origin()).model(size, anatomy.grid());
        return facts.refit()
                .map(methods::refit)
                .orElseGet(() -> methods.lesion("the tract"))
                .errors(kind)
                .evidence()
                .writeTo(page)
                .finish();
    }

    private static void verdict(Page page, LesionSummary.Refitted refit) {
        page.note(
                "After the refit, the squared error rose by " + Verdict.rises(refit)
                        + ". A tract is needed if the rise is at least "
                        + Verdict.percent(LesionSummary.Refitted.LEAST_RISE)
                        + " and the margin at least "
                        + number(LesionSummary.Refitted.LEAST_MARGIN)
                        + ". That speaks for its signal in these voxels, given this tractogram; it does not prove where its streamlines end.");
        int sets = refit.randomRises().size();
        List<Axis.Tick> ticks = IntStream.rangeClosed(0, sets)
                .mapToObj(i -> new Axis.Tick(i, i == 0 ? "The tract" : "Random " + i))
                .toList();
        // The gaps keep the random sets' dots from being joined.
        double[] places = IntStream.range(0, 2 * sets)
                .mapToDouble(i -> i % 2 == 0 ? 1 + i / 2.0 : Double.NaN)
                .toArray();
        double[] rises = IntStream.range(0, 2 * sets)
                .mapToDouble(i -> 100 * refit.randomRises().get(i / 2))
                .toArray();
        var chart = new Chart(
                        "Is the tract needed?",
                        Axis.linear("Streamlines removed")
                                .from(-0.5)
                                .to(sets + 0.5)
                                .ticksAt(ticks),
                        Axis.linear("Rise of the squared error (%)"))
                .line("", new double[] {0}, new double[] {100 * refit.rise()})
                .line("", places, rises)
                .horizontalRule("", 100 * refit.riseNeeded());
        page.charts(
                "The rise of the squared error after a refit without the tract, and without random streamlines that predict as much signal. The tract is needed if it lies above the dashed line, at "
                        + Verdict.percent(refit.riseNeeded()) + ", where both conditions are met.",
                chart.svg());
    }

    private String lead(LesionSummary facts) {
        String positive = tract.count == 0 ? "none" : count(tract.count);
        return facts.tractStreamlines()
                        .map(all -> "The tract has " + count(all, "streamline") + ", " + positive
                                + " with a positive weight.")
                        .orElse("The tract has " + count(tract.count, "streamline") + " with a positive weight.")
                + (evidence.voxels() == 0
                        ? ""
                        : " Those reach " + count(evidence.voxels(), "voxel") + ", which they share with "
                                + count(neighbourhood.count, "other streamline") + ", the path neighbourhood.");
    }

    private void figures(Page page) {
        float[] added = Errors.difference(lesioned, intact);
        var views = new Views(anatomy, added);
        page.heading("The error that the lesion adds");
        // A scale that shrank with the effect would make noise look like evidence.
        double reach = Math.max(new MapValues(added).reach(0), evidence.meanBefore() / 10);
        var colours = ColourScale.diverging(kind.withUnit("Added"), 0, reach);
        var slices = Slices.mostChanged(views, added);
        page.figure(
                "The lesioned model’s error minus the intact model’s, in the tract’s voxels: orange where it is higher. "
                        + slices.caption(),
                slices.figure("Added error", added, colours));
        new PairedErrors(intact, lesioned, kind).charts(page, "Intact", "Lesioned", "the lesion adds error");
        if (!tract.sample.isEmpty()) {
            page.heading("The tract and its path neighbourhood");
            page.figure(
                    "Above, the tract’s positive-weight streamlines; below, the others that share its voxels. They"
                            + " are seen through the whole head and coloured by direction, each set on its own"
                            + " brightness scale. Large sets are drawn from a sample."
                            + (tract.strokes || neighbourhood.strokes
                                    ? " A set that the sample misses is drawn as a stroke in each of its evaluated"
                                            + " voxels, along a streamline there."
                                    : ""),
                    projection(views, "Tract", tract),
                    projection(views, "Path neighbourhood", neighbourhood));
        }
    }

    private static String projection(Views views, String name, Streamlines streamlines) {
        return Projection.of(views, streamlines.sample).figure(name + ": " + count(streamlines.count, "streamline"));
    }
}
