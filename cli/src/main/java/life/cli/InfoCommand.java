package life.cli;

import life.Life;
import life.Summary;
import life.option.Group;
import life.option.Options;

/** {@code life info}. */
final class InfoCommand implements Command {

    private final Syntax syntax = new Syntax("info", "life info PATH", """
            Describe a scan, a tractogram, a model or a fit.
            Lengths are in mm, and bounds in world space.
            """, """
            life info dwi.nii.gz
            life info tracks.tck --verify --json
            """, Group.CHECKS);
    private final Argument path = syntax.path("PATH", "An image, a tractogram, a model file or a fit's folder.");

    @Override
    public Syntax syntax() {
        return syntax;
    }

    @Override
    public Summary run(Life life) {
        return syntax.given(Options.VERIFY) ? life.verify(path.required()) : life.info(path.required());
    }
}
