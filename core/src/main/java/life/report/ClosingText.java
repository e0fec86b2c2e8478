package life.report;

import static life.report.draw.Text.count;
import static life.summary.Verdict.percent;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import life.io.Json;
import life.option.Options;
import life.summary.BundlesSummary;
import life.summary.ChangeSummary;
import life.summary.CommandResult;
import life.summary.CompareSummary;
import life.summary.ConnectomeSummary;
import life.summary.EdgesSummary;
import life.summary.ErrorData;
import life.summary.EvidenceSummary;
import life.summary.FitSummary;
import life.summary.LesionSummary;
import life.summary.ModelSummary;
import life.summary.Origin;
import life.summary.PhantomSummary;
import life.summary.PredictSummary;
import life.summary.Verdict;
import life.text.Wording;

/** A command's findings in plain words, as the command line prints them when it ends. */
public final class ClosingText {
    private static final int LABEL_WIDTH = 25;
    private static final Set<String> NOT_LISTED =
            Set.of("command", "version", "format", "kind", "path", "warnings", "warning_codes");

    private final StringBuilder text = new StringBuilder();
    private final CommandResult<?> result;
    /** The output, unless there is none, and then a comparison's two fits, or a fit's pruned tractogram. */
    private final List<Path> paths;

    private ClosingText(CommandResult<?> result, List<Path> paths) {
        this.result = result;
        this.paths = paths;
    }

    public static String of(CommandResult<?> result, List<Path> paths) {
        var closing = new ClosingText(result, paths);
        switch (result.findings()) {
            case FitSummary fit
            when fit.connectome().isPresent() ->
                closing.connectome(fit, fit.connectome().orElseThrow());
            case FitSummary fit
            when fit.bundles().isPresent() -> closing.bundles(fit, fit.bundles().orElseThrow());
            case FitSummary fit -> closing.fit(fit);
            case ModelSummary model -> closing.model(model.size(), model.origin());
            case CompareSummary comparison -> closing.comparison(comparison);
            case ChangeSummary change -> closing.change(change);
            case LesionSummary lesion -> closing.tract(lesion);
            case EdgesSummary lesion -> closing.edges(lesion);
            case PredictSummary prediction -> closing.prediction(prediction);
            case PhantomSummary phantom -> closing.phantom(phantom);
            default -> closing.listing(Json.parse(Json.line(result)));
        }
        // A file's name or header must not be able to steer the terminal.
        return closing.text.toString().replaceAll("[\\p{Cc}&&[^\n\t]]", "?");
    }

    private void fit(FitSummary fit) {
        verdict(Verdict.of(fit));
        row(
                "Positive weights",
                count(fit.nonzero()) + " of " + count(fit.size().streamlines())
                        + " streamlines; false ones can be among them");
        for (FitSummary.Contribution part : fit.tractograms().orElse(List.of())) {
            row(
                    "  " + percent(part.weightShare()) + " of the weight",
                    count(part.nonzero()) + " of " + count(part.streamlines()) + " in " + part.path());
        }
        data(fit.size(), fit.origin());
        fit.l2Chosen().ifPresent(l2 -> row("L2 penalty chosen", number(l2)));
        paths.stream()
                .limit(1)
                .map(folder -> fit.settledOptions(quoted(folder.toAbsolutePath().resolve(FitSummary.RESPONSE_FILE))))
                .filter(settled -> !settled.isEmpty())
                .forEach(settled -> row("The same without auto", settled));
        errors(fit);
        row(
                fit.weightsScale().isPresent() ? "Given weights" : "Solver",
                fit.weightsScale()
                                .map(scale -> "scaled by " + number(scale))
                                .orElse(Wording.format(
                                        "%sconverged after %,d iterations",
                                        fit.converged() ? "" : "NOT ", fit.iterations()))
                        + Wording.format(" (optimality %.1e)", fit.optimality()));
        timeAndWarnings().file("Weights", "weights.txt");
        paths.stream().skip(1).forEach(pruned -> row("Pruned tractogram", pruned));
        file("Report", "report.html");
    }

    private void connectome(FitSummary fit, ConnectomeSummary found) {
        verdict(Verdict.of(fit, found));
        row(
                "Regions",
                count(found.counts().regions()) + "; " + percent(found.counts().density())
                        + " of their pairs are joined");
        found.counts().matrices().ifPresent(matrices -> row("Matrix size", rows(matrices)));
        found.atlases()
                .orElse(Map.of())
                .forEach((name, atlas) -> row(
                        "Atlas " + name,
                        count(atlas.regions()) + " regions, " + count(atlas.edgesKept()) + " edges with weight"));
        row(
                "Streamlines",
                Wording.format(
                        "%,d of %,d join two regions; %,d have weight",
                        found.counts().streamlinesConnecting(), fit.size().streamlines(), fit.nonzero()));
        found.streamlinesSampled()
                .ifPresent(sampled ->
                        row("Sample", count(sampled) + " streamlines stood for all; the others have no weight"));
        found.subsets()
                .ifPresent(
                        subsets -> row("Subsets", subsets + ", fitted in turn, which comes near one fit of them all"));
        data(fit.size(), fit.origin());
        errors(fit);
        row(
                "Rule " + found.rule().orElse(fit.origin().options().get(Options.RULE)),
                "choosing edges cost " + percent(Math.max(0, found.loss())) + " of the explained variance");
        timeAndWarnings().file("Matrices", found.counts().matrices().isPresent() ? "matrices" : "connectome.csv");
        found.atlases().filter(further -> !further.isEmpty()).ifPresent(_ -> file("Further atlases", "atlases"));
        file("Edges", "edges.csv").file("Report", "report.html");
    }

    private void bundles(FitSummary fit, BundlesSummary found) {
        verdict(Verdict.of(fit, found));
        row("Read as", BundlesReport.readings(found));
        row(
                "Streamlines",
                Wording.format(
                        "%,d of %,d are in a bundle; %,d are in several",
                        found.streamlinesInBundles(), fit.size().streamlines(), found.streamlinesShared()));
        data(fit.size(), fit.origin());
        errors(fit);
        timeAndWarnings().file("Bundles", "bundles.csv");
        found.scalars().stream().limit(1).forEach(_ -> file("Profiles", "profiles.csv"));
        file("Report", "report.html");
    }

    static String rows(ConnectomeSummary.Matrices matrices) {
        return count(matrices.matrixSize()) + " rows, one for each "
                + (matrices.matrixRows().equals("table")
                        ? "entry of the table"
                        : "label that occurs, so another subject's may differ");
    }

    private void model(ModelSummary.Size size, Origin origin) {
        boolean exported = result.command().equals("export");
        line((exported ? "Exported " : "Encoded ") + count(size.streamlines()) + " streamlines.")
                .data(size, origin);
        row("Size", size(size.modelBytes()) + ", against " + size(size.explicitBytes()) + " for the explicit matrix");
        timeAndWarnings().file(exported ? "Arrays" : "Model", "");
    }

    private void comparison(CompareSummary both) {
        verdict(Verdict.of(both)).row("Common voxels", count(both.evidence().voxels()));
        row("A", paths.get(1) + ", better in " + percent(both.shareABetter()));
        error("  mean error", both.rmseMeanA(), both.rmseMeanZero(), both.explainedVarianceA());
        row("B", paths.get(2) + ", better in " + percent(both.shareBBetter()));
        error("  mean error", both.rmseMeanB(), both.rmseMeanZero(), both.explainedVarianceB());
        errors(both.errors()).evidence(both.evidence(), "positive favours A; no p-value");
        warnings().file("Report", "report.html");
    }

    private void change(ChangeSummary change) {
        verdict(Verdict.of(change)).row("Changed means", "a false discovery rate q below 0.05");
        if (change.pair().commonChange() != 0) {
            row(
                    change.groups().worded("Shared by most edges"),
                    percent(change.pair().commonChange()) + change.groups().worded(", left out of each edge's change"));
        }
        timeAndWarnings()
                .file(change.groups().worded("Edges"), change.groups().worded("edges.csv"))
                .file("Report", "report.html");
    }

    private void tract(LesionSummary lesion) {
        verdict(Verdict.of(lesion));
        if (lesion.evidence().voxels() > 0) {
            lesion.refit().ifPresent(refit -> row("Squared error added", Verdict.rises(refit)));
            row(
                    "Mean error (RMSE)",
                    "in the tract's " + count(lesion.evidence().voxels()) + " voxels, as a fraction of S0");
            error("  intact", lesion.rmseMeanIntact(), lesion.rmseMeanZero(), lesion.explainedVarianceIntact());
            error("  lesioned", lesion.rmseMeanLesioned(), lesion.rmseMeanZero(), lesion.explainedVarianceLesioned());
            row(
                    "Tract",
                    count(lesion.tractNonzero()) + " positive weights, which sum to " + number(lesion.tractWeight()));
            row("Path neighbourhood", count(lesion.neighbourhoodStreamlines()) + " streamlines");
            evidence(lesion.evidence(), "standard errors; no p-value").errors(lesion.errors());
        }
        warnings().file("Report", "report.html");
    }

    private void edges(EdgesSummary lesion) {
        verdict(Verdict.of(lesion));
        row(
                "In no edge",
                Wording.format(
                        "%,d streamlines, of which %,d join a node to itself",
                        lesion.streamlinesUnassigned(), lesion.streamlinesSelfConnected()));
        file("Weights and evidence", "edges.csv")
                .errors(lesion.errors())
                .warnings()
                .file("Report", "report.html");
    }

    private void prediction(PredictSummary found) {
        line(Wording.format("Predicted %,d volumes in %,d voxels.", found.volumes(), found.voxels()));
        warnings().file(found.residual() ? "Residual" : "Prediction", "");
    }

    private void phantom(PhantomSummary phantom) {
        line(Wording.format(
                "Simulated %,d streamlines, of which %,d are true.", phantom.streamlines(), phantom.nonzero()));
        row("Data", count(phantom.voxels()) + " voxels, " + count(phantom.directions()) + " directions");
        file("Scan", "dwi.nii.gz").file("Tractogram", "tracks.tck").file("True weights", "true_weights.txt");
    }

    /** Whatever keys there are, as {@code life info} has different ones for each kind of file. */
    private void listing(Map<String, Object> info) {
        line(info.get("path") + ": " + info.get("kind"));
        info.keySet().removeAll(NOT_LISTED);
        info.forEach((key, value) ->
                row(key.replace('_', ' '), key.endsWith("bytes") ? size((Long) value) : inWords(value)));
    }

    private static String inWords(Object value) {
        return switch (value) {
            case Boolean truth -> truth ? "yes" : "no";
            case Double number -> number(number);
            case List<?> list ->
                list.isEmpty()
                        ? "none"
                        : list.stream().map(ClosingText::inWords).collect(Collectors.joining(", "));
            case Map<?, ?> map ->
                map.entrySet().stream()
                        .map(entry -> entry.getKey() + " " + inWords(entry.getValue()))
                        .collect(Collectors.joining(", ", "(", ")"));
            default -> value.toString();
        };
    }

    /** What went into a model, what was left out, and what was chosen for it. */
    private void data(ModelSummary.Size model, Origin origin) {
        row("Data", count(model.voxels()) + " voxels, " + count(model.directions()) + " directions");
        long unused = model.counts().streamlinesTooShort() + model.counts().streamlinesOutside();
        if (unused > 0) {
            row("Not evaluated", count(unused) + " streamlines, too short or outside these voxels");
        }
        model.derived().smoothChosen().ifPresent(mm -> row("Smoothing chosen", mm > 0 ? number(mm) + " mm" : "none"));
        if (model.derived().mended()) {
            row("Damage", "mended from the other volumes");
        }
        model.derived().tissueS0().ifPresent(_ -> row("S0", "the white matter's, smooth"));
        model.derived()
                .fibreResponse()
                .filter(_ -> origin.options().get(Options.RESPONSE).equals(Options.AUTOMATIC))
                .ifPresent(response -> row("Fibre response", "measured in " + count(response.voxels()) + " voxels"));
    }

    private void errors(FitSummary fit) {
        boolean raw = fit.origin().options().get(Options.SIGNAL).equals("raw");
        row("Mean error (RMSE)", raw ? "in scanner units" : "as a fraction of S0");
        Verdict.accuracies(fit)
                .forEach(on -> error("  on " + on.data().phrase(), on.rmse(), on.rmseZero(), on.explained()));
        fit.validation()
                .filter(cv -> Double.isFinite(cv.rrmseMedian()))
                .ifPresent(
                        cv -> error("Median Rrmse", cv.rrmseMedian(), cv.zero().rrmseMedianZero(), Double.NaN));
    }

    /** An error is never shown without that of zero weights. */
    private void error(String label, double rmse, double zero, double explained) {
        String share = Double.isFinite(explained) ? "; explained: " + percent(explained) : "";
        row(label, number(rmse) + " (zero weights: " + number(zero) + share + ")");
    }

    private ClosingText errors(ErrorData data) {
        return row("Errors measured on", data.phrase() + (data == ErrorData.TRAINING ? ", not cross-validated" : ""));
    }

    private ClosingText evidence(EvidenceSummary evidence, String remark) {
        return row("Strength of evidence", number(evidence.strengthOfEvidence()) + " (" + remark + ")")
                .row("Earth mover's distance", number(evidence.earthMoversDistance()));
    }

    private ClosingText verdict(Verdict verdict) {
        line(verdict.headline() + ".");
        verdict.badNews().forEach(this::line);
        return this;
    }

    private ClosingText timeAndWarnings() {
        result.seconds().map(seconds -> seconds.get("total")).ifPresent(total -> row("Time", duration(total)));
        return warnings();
    }

    /** Points back to the warnings, which may have scrolled away. */
    private ClosingText warnings() {
        int warnings = result.warnings().size();
        return warnings == 0 ? this : row("Warnings", warnings + "; read before you use this result");
    }

    private ClosingText file(String label, String name) {
        return paths.isEmpty() ? this : row(label, paths.getFirst().resolve(name));
    }

    private ClosingText row(String label, Object value) {
        return line("  " + label + " ".repeat(Math.max(1, LABEL_WIDTH - label.length())) + value);
    }

    private ClosingText line(String line) {
        text.append(line).append('\n');
        return this;
    }

    private static String number(double value) {
        return Double.isFinite(value) ? Wording.digits(value, 4) : "undefined";
    }

    private static String size(long bytes) {
        int power = Math.clamp((long) (Math.log10((double) bytes) / 3), 1, 4);
        return Wording.format("%.1f %cB", bytes / Math.pow(1000, power), "kMGT".charAt(power - 1));
    }

    private static String duration(double seconds) {
        return seconds < 100 ? number(Math.rint(10 * seconds) / 10) + " s" : Math.round(seconds / 60) + " min";
    }

    /** As one word of a shell's command. */
    private static String quoted(Path path) {
        String name = path.toString();
        return name.matches("[\\w./+-]+") ? name : "'" + name.replace("'", "'\\''") + "'";
    }
}
