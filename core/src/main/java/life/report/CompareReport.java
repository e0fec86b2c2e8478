package life.report;

import static life.report.draw.Text.count;
import static life.report.draw.Text.number;

import java.util.stream.Collectors;
import life.analysis.Errors;
import life.analysis.Evidence;
import life.report.draw.ColourScale;
import life.summary.CommandResult;
import life.summary.CompareSummary;
import life.summary.ModelSummary;
import life.summary.Verdict;

/**
 * The page that compares two fits of one scan. Maps are on the anatomy's grid, with NaN outside the evaluated voxels.
 *
 * @param evidence from A (before) to B (after), so that a positive strength favours A
 */
public record CompareReport(
        CommandResult<CompareSummary> summary,
        ModelSummary.Size size,
        Anatomy anatomy,
        ErrorKind kind,

        float[] errorsA,

        float[] errorsB,
        Evidence evidence)
        implements Report {

    @Override
    public String html() {
        CompareSummary facts = summary.findings();
        float[] difference = Errors.difference(errorsA, errorsB);
        var differences = new MapValues(difference);
        String a = "A: " + shortened(facts.nameA());
        String b = "B: " + shortened(facts.nameB());
        var page = new Page(summary, facts.origin(), Verdict.of(facts), lead(facts, differences));
        var table = new Table(
                "Fit",
                "Streamlines",
                "Positive weights",
                "Better in",
                kind.withUnit("Mean error"),
                "Variance explained");
        addRow(table, "A: ", facts.a(), facts.shareABetter(), facts.rmseMeanA(), facts.explainedVarianceA());
        addRow(table, "B: ", facts.b(), facts.shareBBetter(), facts.rmseMeanB(), facts.explainedVarianceB());
        page.table(table.row("Zero weights", "", "0", "", number(facts.rmseMeanZero(), 4), "0%"));
        page.tiles(PairedErrors.tiles(evidence));
        page.note(PairedErrors.CAVEAT + " A positive strength favours " + facts.nameA() + ".");

        page.heading("Voxel by voxel");
        var pair = new PairedErrors(errorsA, errorsB, kind);
        pair.charts(page, a, b, facts.nameA() + " is better");

        page.heading("Where they differ");
        var slices = Slices.mostChanged(new Views(anatomy, difference), difference);
        var colours = ColourScale.diverging(kind.withUnit("A − B"), 0, differences.reach(0));
        page.figure(
                facts.nameA() + " is better where the map is blue, and " + facts.nameB() + " where it is orange. "
                        + slices.caption(),
                slices.figure("Difference of the errors", difference, colours));
        page.figure(
                "Each fit’s " + kind.phrase() + ", on one scale.",
                slices.figure(kind.title() + " of " + a, errorsA, pair.colours()),
                slices.figure(kind.title() + " of " + b, errorsB, pair.colours()));
        return new Methods(summary, facts.origin())
                .scan(size, anatomy.grid())
                .add("Two fits to it, " + facts.nameA() + " with "
                        + count(facts.a().streamlines(), "streamline") + " and " + facts.nameB() + " with "
                        + count(facts.b().streamlines()) + ", were compared over the "
                        + count(differences.count(), "voxel") + " evaluated in both.")
                .errors(kind)
                .evidence()
                .writeTo(page)
                .finish();
    }

    /** For a chart, by its end, where names tend to differ. */
    private static String shortened(String name) {
        int excess = name.codePointCount(0, name.length()) - 18;
        return excess > 1 ? "…" + name.substring(name.offsetByCodePoints(0, excess)) : name;
    }

    /** The name carries the options in which this fit differs from the other. */
    private static void addRow(
            Table table, String letter, CompareSummary.Side fit, double share, double error, double explained) {
        String options = fit.options().toJson().entrySet().stream()
                .map(option -> ", " + option.getKey() + " " + Page.readable(option.getValue()))
                .collect(Collectors.joining());
        table.row(
                letter + fit.path() + options,
                count(fit.streamlines()),
                count(fit.nonzero()),
                Verdict.percent(share),
                number(error, 4),
                Verdict.percent(explained));
    }

    private String lead(CompareSummary facts, MapValues differences) {
        long ties = Math.round(differences.count() * (1 - facts.shareABetter() - facts.shareBBetter()));
        return "Of " + count(differences.count(), "common voxel") + ", " + facts.nameA() + " (A) has the lower "
                + kind.phrase() + " in " + Verdict.percent(facts.shareABetter()) + " and " + facts.nameB() + " (B) in "
                + Verdict.percent(facts.shareBBetter())
                + (ties > 0 ? "; they tie in " + count(ties, "voxel") + "." : ".");
    }
}
