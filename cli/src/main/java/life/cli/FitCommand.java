package life.cli;

import static life.cli.Formats.count;
import static life.cli.Formats.row;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import life.Life;
import life.Summary;
import life.option.Group;
import life.option.Options;
import life.settings.FitOutput;
import life.summary.FitSummary;
import life.summary.Records;
import life.summary.Verdict;

/** {@code life fit}. */
final class FitCommand implements Command {
    private final Syntax syntax = new Syntax(
            "fit",
            "life fit DWI TRACKS... OUT\nlife fit MODEL OUT",
            """
            Find the weight with which each streamline best predicts the scan.
            MODEL is a file from 'life encode', which has fixed the Scan and Model options.
            """,
            """
            life fit dwi.nii.gz tracks.tck out --mask mask.nii.gz
            life fit dwi.nii.gz tracks.tck partial.tck both --mask mask.nii.gz --auto
            life fit dwi.nii.gz tracks.tck checked --repeat repeat.nii.gz
            life fit dwi.nii.gz tracks.tck sparse --l1 0.01 --pruned sparse/kept.tck
            """,
            Group.SCAN,
            Group.MODEL,
            Group.SOLVER,
            Group.VALIDATION,
            Group.OUTPUT);
    private final Argument first = syntax.path("DWI", ScanArguments.DWI);
    private final Argument second = syntax.path("TRACKS", ScanArguments.TRACKS);
    private final Argument third = syntax.lastPath(
            "OUT", "The folder for weights.txt, summary.json, report.html, model.life and the error maps.");
    private final ScanArguments options = new ScanArguments(syntax);

    @Override
    public Syntax syntax() {
        return syntax;
    }

    @Override
    public Summary run(Life life) {
        Path input = first.required();
        if (second.given() && Parsers.namesTractogram(folder()) && (!third.given() || Files.isRegularFile(folder()))) {
            throw syntax.misuse("OUT is missing.");
        }
        if (!third.given() && (Parsers.namesImage(input) || Parsers.namesTractogram(input))) {
            throw syntax.misuse("A fit needs a scan, a tractogram and OUT, and one is missing.");
        }
        FitOutput output = syntax.choices(Group.OUTPUT).applyTo(FitOutput.in(folder()));
        if (third.given()) {
            return life.fit(
                    options.scan(input),
                    ScanArguments.tractogram(second.upTo(third)),
                    options.encoding(),
                    options.fitting(),
                    output);
        }
        options.refuseFixedByModel();
        return life.fit(input, options.fitting(), output);
    }

    private Path folder() {
        return third.optional().or(second::optional).orElseGet(third::required);
    }

    @Override
    public String describe(Summary summary) {
        FitSummary fit = Records.read(summary.toMap(), FitSummary.class);
        var text = new StringBuilder(ClosingLines.verdict(Verdict.of(fit)));
        text.append(row(
                "Positive weights",
                count(fit.nonzero()) + " of " + count(fit.size().streamlines())
                        + " streamlines; false ones can be among them"));
        for (FitSummary.Contribution part : fit.tractograms().orElse(List.of())) {
            text.append(row(
                    "  " + Verdict.percent(part.weightShare()) + " of the weight",
                    count(part.nonzero()) + " of " + count(part.streamlines()) + " in " + part.path()));
        }
        text.append(ClosingLines.data(fit.size(), fit.origin().options()));
        fit.l2Chosen().ifPresent(l2 -> text.append(row("L2 penalty chosen", Formats.number(l2))));
        String settled =
                fit.settledOptions(Formats.quoted(folder().toAbsolutePath().resolve(FitSummary.RESPONSE_FILE)));
        text.append(settled.isEmpty() ? "" : row("The same without auto", settled));
        text.append(ClosingLines.errors(fit));
        text.append(row(
                "Solver",
                (fit.converged() ? "converged" : "NOT converged") + " after " + count(fit.iterations())
                        + " iterations (optimality " + Formats.scientific(fit.optimality()) + ")"));
        text.append(ClosingLines.time(summary));
        text.append(ClosingLines.warnings(summary));
        text.append(row("Weights", folder().resolve("weights.txt")));
        syntax.value(Options.PRUNED).ifPresent(file -> text.append(row("Pruned tractogram", file)));
        return text + ClosingLines.report(folder());
    }
}
