package life.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import life.Life;
import life.Summary;
import life.option.Group;
import life.settings.FitOutput;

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
}
