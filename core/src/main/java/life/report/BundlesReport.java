package life.report;

import static life.report.draw.Text.count;
import static life.report.draw.Text.number;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.bundle.Bundle;
import life.bundle.Profile;
import life.model.Decomposition;
import life.option.Options;
import life.report.draw.Axis;
import life.report.draw.Chart;
import life.report.draw.Text;
import life.summary.BundlesSummary;
import life.summary.CommandResult;
import life.summary.FitSummary;
import life.summary.Verdict;

/** The page of named bundles. There are no {@code profiles} without scalars, and {@code rmse} is of the model's voxels. */
public record BundlesReport(
        CommandResult<FitSummary> summary,
        List<Bundle> bundles,
        List<Profile> profiles,
        Decomposition model,
        ErrorKind kind,
        float[] rmse)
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
        float[] errors = model.voxels().toVolume(rmse, Float.NaN);
        Anatomy anatomy = Anatomy.of(model);
        var views = new Views(anatomy, errors);
        page.heading("Each bundle");
        page.note(
                "A sample of its streamlines, drawn by weight and seen through the whole head. Red runs left to right, green front to back, and blue up and down. The subject’s left (L) is on the left."
                        + (profiles.isEmpty()
                                ? " " + Options.SCALAR + " adds profiles."
                                : " The profiles are in profiles.csv."));
        IntStream.range(0, bundles.size()).forEach(bundle -> card(page, views, bundle, found.scalars()));
        page.heading("The fit");
        FitReport.accuracy(page, fit, kind);
        FitReport.scan(page, fit, views, anatomy, errors, kind, ScanChart.of(model));
        return new Methods(summary, fit.origin())
                .model(fit.size(), anatomy.grid())
                .bundles(found)
                .errors(kind)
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
        List<List<String>> rows = new ArrayList<>();
        rows.add(Stream.concat(
                        Stream.of(
                                "Bundle",
                                "Read as",
                                "Streamlines",
                                "Strength (mm²)",
                                "Mean length (mm)",
                                "Confidence",
                                "Supported",
                                "Strength of evidence"),
                        found.scalars().stream())
                .toList());
        for (Bundle bundle : bundles) {
            BundlesSummary.Row row = bundle.row();
            rows.add(Stream.concat(
                            Stream.of(
                                    row.name(),
                                    row.readAs().word(),
                                    count(row.streamlines()),
                                    number(row.strength()),
                                    number(bundle.meanLength()),
                                    number(bundle.confidence()),
                                    row.supported() ? "yes" : "no",
                                    number(bundle.evidence().strength())),
                            bundle.scalars().stream().map(Text::number))
                    .toList());
        }
        page.heading("The bundles");
        page.table("numbers names", rows);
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
        List<String> charts = IntStream.range(0, scalars.size())
                .mapToObj(map -> new Chart(
                                "Profile of " + scalars.get(map),
                                Axis.linear("Position, "
                                                + profiles.get(number)
                                                        .direction()
                                                        .replace("-", " to "))
                                        .from(0)
                                        .to(Profile.PLACES),
                                Axis.linear(scalars.get(map)))
                        .size(440, 190)
                        .line("", places, profiles.get(number).values().get(map))
                        .svg())
                .toList();
        page.card(
                row.name(),
                number(row.strength()) + " mm² from " + count(row.streamlines(), "streamline")
                        + (row.supported() ? "; supported." : "; not supported."),
                Projection.thumbnails(views, bundle.sample()),
                charts);
    }
}
