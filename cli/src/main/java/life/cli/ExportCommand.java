package life.cli;

import life.Life;
import life.Summary;

/** {@code life export}. */
final class ExportCommand implements Command {
    private final Syntax syntax = new Syntax("export", "life export MODEL OUT", """
            Write a model as NumPy arrays, for a solver of your own.
            They are the core tensor's non-zeros, the dictionary and the signal.
            """, """
            life encode dwi.nii.gz tracks.tck brain.life --mask mask.nii.gz
            life export brain.life arrays
            """);
    private final Argument model = syntax.path("MODEL", "A file from 'life encode'.");
    private final Argument out = syntax.path("OUT", "The folder for the .npy files and summary.json.");

    @Override
    public Syntax syntax() {
        return syntax;
    }

    @Override
    public Summary run(Life life) {
        return life.export(model.required(), out.required());
    }
}
