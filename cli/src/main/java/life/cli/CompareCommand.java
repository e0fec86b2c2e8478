package life.cli;

import life.Life;
import life.Summary;

/** {@code life compare}. */
final class CompareCommand implements Command {
    private final Syntax syntax = new Syntax("compare", "life compare OUT_A OUT_B OUT", """
            Tell which of two tractograms explains the scan better, and where.
            Fit both with the same --mask, and the same --repeat or --holdout: errors on
            the fitted data favour the larger tractogram.
            """, """
            life fit dwi.nii.gz tracks.tck a --mask mask.nii.gz --holdout 3
            life fit dwi.nii.gz partial.tck b --mask mask.nii.gz --holdout 3
            life compare a b a-vs-b
            """);
    private final Argument fitA = syntax.path("OUT_A", "The folder of one fit.");
    private final Argument fitB = syntax.path("OUT_B", "The folder of another fit of the same scan.");
    private final Argument out = syntax.path("OUT", "The folder for summary.json, report.html and difference.nii.gz.");

    @Override
    public Syntax syntax() {
        return syntax;
    }

    @Override
    public Summary run(Life life) {
        return life.compare(fitA.required(), fitB.required(), out.required());
    }
}
