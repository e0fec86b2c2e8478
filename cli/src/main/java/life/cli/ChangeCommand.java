package life.cli;

import life.Life;
import life.Summary;
import life.option.Options;

/** {@code life change}. */
final class ChangeCommand implements Command {
    private final Syntax syntax = new Syntax("change", "life change RESULT LATER_DWI OUT", """
            Tell which edges or bundles changed in a later scan.
            It fits the difference of the two scans, on the first one's streamlines.
            Register the later scan to the first, and process both alike.
            """, """
            life connectome dwi.nii.gz tracks.tck nodes.nii.gz before --mask mask.nii.gz
            life change before repeat.nii.gz changes
            """)
            .with(
                    Options.SCAN_TABLE.fsl(),
                    Options.SCAN_TABLE.mrtrix(),
                    Options.B_SCALING,
                    Options.B0_THRESHOLD,
                    Options.EXCLUDE_VOLUMES);
    private final Argument result = syntax.path("RESULT", "The folder of a connectome, or of bundles.");
    private final Argument later =
            syntax.path("LATER_DWI", "A scan on the same grid and shells. Its directions may differ.");
    private final Argument out = syntax.path(
            "OUT", "The folder for edges.csv and change.csv, or bundles.csv, with two maps and the report.");

    @Override
    public Syntax syntax() {
        return syntax;
    }

    @Override
    public Summary run(Life life) {
        return life.change(result.required(), new ScanArguments(syntax).scan(later.required()), out.required());
    }
}
