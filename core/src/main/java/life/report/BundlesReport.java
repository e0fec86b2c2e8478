package life.report;

import static life.report.draw.Text.count;
import static life.report.draw.Text.number;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import life.bundle.Bundle;
import life.bundle.Profile;
import life.fit.EvaluatedFit;
import life.option.Options;
import life.report.draw.Axis;
import life.report.draw.Chart;
import life.report.draw.Text;
import life.summary.BundlesSummary;
import life.summary.CommandResult;
import life.summary.FitSummary;
import life.summary.Verdict;

/** The page of named bundles. There are no {@code profiles} without scalars. */
public record BundlesReport(
        CommandResult<FitSummary> summary, List<Bundle> bundles, List<Profile> profiles, EvaluatedFit outcome)
        implements Report {
    @Override
    public String html() {
        FitSummary fit = summary.findings();
        BundlesSummary found = fit.bundles().orElseThrow();
        var page = new Page(
                summary,
                fit.origin(),
                Verdict.of(fit, found),
                count(found.streamlinesInBundles()) + " of " + count(fit.size().streamlines(), "streamline")
                        + " are in a bundle, and " + count(found.streamlinesShared())
                        + " in several. All were fitted. The bundles were read as follows: " + readings(found) + ".");
        table(page, found);
        var scan = new FittedScan(outcome);
        page.heading("Each bundle");
        page.note(
                "A sample of its streamlines, drawn by weight and seen through the whole head. Red runs left to right, green front to back, and blue up and down. The subject’s left (L) is on the left."
                        + (profiles.isEmpty()
                                ? " " + Options.SCALAR + " adds profiles."
                                : " The profiles are in profiles.csv."));
        IntStream.range(0, bundles.size()).forEach(bundle -> card(page, scan.views, bundle, found.scalars()));
        page.heading("The fit");
        FitReport.accuracy(page, fit, scan.kind);
        scan.addTo(page, fit);
        return new Methods(summary, fit.origin())
                .model(fit.size(), scan.views.grid())
                .bundles(found)
                .errors(scan.kind)
                .lesion("each bundle in turn")
                .evidence()
                .writeTo(page)
                .finish();
    }

    /** Such as "members 3, empty 1". */
    static String readings(BundlesSummary found) {
        return found.table().stream()
                .collect(Collectors.groupingBy(BundlesSummary.Row::readAs, TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .map(entry -> entry.getKey().word() + " " + count(entry.getValue()))
                .collect(Collectors.joining(", "));
    }

    private void table(Page page, BundlesSummary found) {
        var table = new Table(
                "Bundle",
                "Read as",
                "Streamlines",
                "Strength (mm²)",
                "Mean length (mm)",
                "Confidence",
                "Supported",
                "Strength of evidence");
        table.extend(found.scalars().stream());
        for (Bundle bundle : bundles) {
            BundlesSummary.Row row = bundle.row();
            table.row(
                    row.name(),
                    row.readAs().word(),
                    count(row.streamlines()),
                    number(row.strength()),
                    number(bundle.meanLength()),
                    number(bundle.confidence()),
                    row.supported() ? "yes" : "no",
                    number(bundle.evidence().strength()));
            table.extend(bundle.scalars().stream().map(Text::number));
        }
        page.heading("The bundles");
        page.table("numbers names", table);
        page.note(
                "Members are streamlines of the tractogram; examples are other streamlines, near which the members were sought. Strength is the cross-section of a bundle with the fibre response’s signal. Confidence is the penalty at which a bundle leaves: it ranks bundles, and is no probability. The strength of evidence is that of a virtual lesion, on "
                        + found.errors().phrase()
                        + ". It grows with a bundle’s size, and is positive for nearly any streamlines with weight.");
    }

    private void card(Page page, Views views, int number, List<String> scalars) {
        Bundle bundle = bundles.get(number);
        BundlesSummary.Row row = bundle.row();
        if (bundle.sample().isEmpty()) {
            page.card(
                    row.name(),
                    row.streamlines() == 0 ? "It has no streamline." : "None of its streamlines has weight.",
                    List.of(),
                    List.of());
            return;
        }
        double[] places =
                IntStream.rangeClosed(1, Profile.PLACES).asDoubleStream().toArray();
        List<String> charts = new ArrayList<>();
        for (int map = 0; map < scalars.size(); map++) {
            Profile profile = profiles.get(number);
            Axis position = Axis.linear("Position, " + profile.direction().replace("-", " to "));
            charts.add(new Chart(
                            "Profile of " + scalars.get(map),
                            position.from(0).to(Profile.PLACES),
                            Axis.linear(scalars.get(map)))
                    .size(440, 190)
                    .line("", places, profile.values().get(map))
                    .svg());
        }
        page.card(
                row.name(),
                number(row.strength()) + " mm² from " + count(row.streamlines(), "streamline")
                        + (row.supported() ? "; supported." : "; not supported."),
                Projection.thumbnails(views, bundle.sample()),
                charts);
    }
}
