package life.report;

import static life.report.draw.Text.count;
import static life.report.draw.Text.number;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import life.analysis.Cover;
import life.change.Change;
import life.change.GroupChange;
import life.model.Decomposition;
import life.report.draw.ColourScale;
import life.summary.ChangeSummary;
import life.summary.CommandResult;
import life.summary.GroupKind;
import life.summary.ModelSummary;
import life.summary.Verdict;

/** The page of the changes between two scans. {@code names} are the groups'. */
public record ChangeReport(
        CommandResult<ChangeSummary> summary,
        ModelSummary.Size size,
        Decomposition model,
        Cover cover,
        float[] weights,
        Change change,
        IntFunction<String> names)
        implements Report {
    private static final int LISTED = 100;

    @Override
    public String html() {
        ChangeSummary found = summary.findings();
        ChangeSummary.Pair pair = found.pair();
        var page = new Page(
                summary,
                found.origin(),
                Verdict.of(found),
                "The two scans were compared in " + count(pair.voxels(), "voxel") + ", on the first one’s streamlines."
                        + (pair.commonChange() == 0
                                ? ""
                                : " A change of " + signed(pair.commonChange())
                                        + worded(
                                                " that most edges share is left out of every figure below: the scanner and the processing give such changes too.")));
        page.tiles(List.of(
                "Flagged as weaker",
                count(found.edgesWeaker()),
                "Flagged as stronger",
                count(found.edgesStronger()),
                "Later scan’s gain",
                number(pair.gain()),
                "Misregistration",
                number(pair.misregistration(), 1) + " mm"));
        float[] explained = model.voxels().toVolume(change.explained(), Float.NaN);
        var views = new Views(Anatomy.of(model), explained);
        List<GroupChange> changed = change.groups().stream()
                .filter(GroupChange::changed)
                .sorted(Comparator.comparingDouble(edge -> -Math.abs(edge.change()) * edge.strength()))
                .toList();
        if (!changed.isEmpty()) {
            page.heading(
                    found.pairTrusted()
                            ? worded("The changed edges")
                            : worded("The flagged edges, which may be false"));
            brain(page, views, changed);
            table(page, changed);
        }
        var slices = Slices.mostChanged(views, explained);
        var colours = ColourScale.diverging("Change, as a share of the predicted signal", 0, 0.4);
        page.heading("The change in each voxel");
        page.figure(
                worded(
                                "What is left should be even noise. Paired blue and orange rims are a sign of misregistration, and a patch is a change that no whole edge has, such as a lesion. ")
                        + slices.caption(),
                slices.figure(worded("Explained by the edges"), explained, colours),
                slices.figure("Left over", model.voxels().toVolume(change.unexplained(), Float.NaN), colours));
        return new Methods(summary, found.origin())
                .model(size, views.grid())
                .change(found)
                .writeTo(page)
                .finish();
    }

    private void brain(Page page, Views views, List<GroupChange> changed) {
        Map<Integer, Double> changes =
                changed.stream().collect(Collectors.toMap(GroupChange::group, GroupChange::change));
        double[] moved = IntStream.of(model.sample().indices())
                .mapToDouble(i -> weights[i]
                        * cover.setsOf(i).stream()
                                .filter(changes::containsKey)
                                .mapToDouble(changes::get)
                                .average()
                                .orElse(0))
                .toArray();
        List<String> drawings = new ArrayList<>();
        for (int sign : new int[] {-1, 1}) {
            double[] shown = DoubleStream.of(moved)
                    .map(amount -> Math.max(0, sign * amount))
                    .toArray();
            if (DoubleStream.of(shown).sum() > 0) {
                drawings.add(new Projection(views, model.sample().streamlines(), shown)
                        .figure(sign < 0 ? "Weaker" : "Stronger"));
            }
        }
        if (!drawings.isEmpty()) {
            page.figure(
                    "An even sample of their streamlines, seen through the whole head and coloured by direction. Within a picture, each is as bright as the weight that it lost or gained.",
                    drawings.toArray(String[]::new));
        }
    }

    private void table(Page page, List<GroupChange> changed) {
        var table = new Table(
                summary.findings().groups() == GroupKind.EDGES ? "Regions" : "Bundle",
                "First strength (mm²)",
                "Change",
                "Standard error",
                "q");
        changed.stream()
                .limit(LISTED)
                .forEach(edge -> table.row(
                        names.apply(edge.group()),
                        number(edge.strength()),
                        signed(edge.change()),
                        Verdict.percent(edge.standardError()),
                        number(edge.q(), 2)));
        page.table(table);
        page.note(
                (changed.size() > LISTED ? "These are the " + LISTED + " that moved the most strength. " : "")
                        + worded(
                                "Every edge is in edges.csv. The standard error allows for the noise and for what may leak in from other changes. A weak edge takes the change of the fibres that it runs with."));
    }

    private String worded(String ofEdges) {
        return summary.findings().groups().worded(ofEdges);
    }

    static String signed(double share) {
        return (share < 0 ? "−" : "+") + number(100 * Math.abs(share), 2) + "%";
    }
}
