package life.cli;

import life.Life;
import life.Summary;
import life.option.Group;
import life.option.Options;

/** {@code life predict}. */
final class PredictCommand implements Command {
    private final Syntax syntax = new Syntax("predict", "life predict OUT_A IMAGE", """
            Write the scan that a fit predicts, or what is left of the scan.
            The image is in scanner units, with each shell's mean restored.
            """, """
            life fit dwi.nii.gz tracks.tck fit --mask mask.nii.gz
            life predict fit predicted.nii.gz
            life predict fit residual.nii.gz --residual
            """, Group.PREDICTION);
    private final Argument fit = syntax.path("OUT_A", "The folder of a fit.");
    private final Argument image =
            syntax.path("IMAGE", "The .nii or .mif file to write, plain or .gz. A .mif holds the gradient table too.");

    @Override
    public Syntax syntax() {
        return syntax;
    }

    @Override
    public Summary run(Life life) {
        return syntax.given(Options.RESIDUAL)
                ? life.residual(fit.required(), image.required())
                : life.predict(fit.required(), image.required());
    }
}
