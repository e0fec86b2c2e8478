package life.cli;

import life.Life;
import life.Summary;
import life.option.Group;
import life.settings.Phantom;

/** {@code life simulate}. */
final class SimulateCommand implements Command {
    private final Syntax syntax = new Syntax("simulate", "life simulate OUT", """
            Make a simulated scan and tractogram with known weights.
            It has curved and crossing bundles, false streamlines, Rician noise and a
            repeat scan. The same options give the same data on any machine.
            """, """
            life simulate phantom
            life simulate large --size 48 --streamlines 5000 --shells 1000,3000
            """, Group.PHANTOM);
    private final Argument out =
            syntax.path("OUT", "The folder for the scans, tractograms, mask, regions and true weights.");

    @Override
    public Syntax syntax() {
        return syntax;
    }

    @Override
    public Summary run(Life life) {
        return life.simulate(syntax.choices(Group.PHANTOM).applyTo(Phantom.defaults()), out.required());
    }
}
