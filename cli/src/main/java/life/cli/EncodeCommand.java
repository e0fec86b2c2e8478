package life.cli;

import life.Life;
import life.Summary;
import life.option.Group;

/** {@code life encode}. */
final class EncodeCommand implements Command {
    private final Syntax syntax =
            new Syntax("encode", "life encode DWI TRACKS... MODEL", """
            Build the decomposition once, to fit it as often as needed.
            The file holds the signal too, so 'life fit MODEL OUT' needs nothing else.
            """, """
            life encode dwi.nii.gz tracks.tck brain.life --mask mask.nii.gz
            life fit brain.life smooth --l2 0.1
            """, Group.SCAN, Group.MODEL);
    private final Argument dwi = syntax.path("DWI", ScanArguments.DWI);
    private final Argument tracks = syntax.path("TRACKS", ScanArguments.TRACKS);
    private final Argument model = syntax.lastPath("MODEL", "The file to write, such as brain.life.");
    private final ScanArguments options = new ScanArguments(syntax);

    @Override
    public Syntax syntax() {
        return syntax;
    }

    @Override
    public Summary run(Life life) {
        return life.encode(
                options.scan(dwi.required()),
                ScanArguments.tractogram(tracks.upTo(model)),
                options.encoding(),
                model.required());
    }
}
