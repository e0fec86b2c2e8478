package life.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import life.Life;
import life.Summary;
import life.option.Group;
import life.option.Options;
import life.settings.Bundling;
import life.settings.Encoding;
import life.settings.FitOutput;
import life.settings.Image;
import life.settings.Scan;

/** {@code life bundles}. */
final class BundlesCommand implements Command {
    private final Syntax syntax = new Syntax(
                    "bundles",
                    "life bundles DWI TRACKS... BUNDLES OUT",
                    """
      Give each named tract its strength, evidence and profile.
      TRACKS is the whole brain. A bundle's file holds some of its streamlines, or else
      examples. OUT is also a fit's folder, for change, compare, lesion and predict.
      """,
                    """
      life bundles dwi.nii.gz tracks.tck bundles tracts --mask mask.nii.gz
      life lesion tracts --bundle callosal callosal-lesion
      """,
                    Group.BUNDLES,
                    Group.SCAN,
                    Group.OUTPUT)
            .with(ScanArguments.OF_A_RULE);
    private final Argument dwi = syntax.path("DWI", ScanArguments.DWI);
    private final Argument tracks = syntax.path("TRACKS", ScanArguments.TRACKS);
    private final Argument bundles = syntax.path(
            "BUNDLES", "A folder with a tractogram for each bundle, or a TRX with groups, which may be TRACKS itself.");
    private final Argument folder = syntax.lastPath(
            "OUT", "The folder for bundles.csv, profiles.csv, weights, members.txt, report.html and a fit's files.");

    @Override
    public Syntax syntax() {
        return syntax;
    }

    @Override
    public Summary run(Life life) {
        var options = new ScanArguments(syntax);
        Scan scan = options.scan(dwi.required());
        List<Path> inputs = new ArrayList<>(List.of(tracks.required()));
        inputs.addAll(bundles.upTo(folder));
        Bundling bundling = Bundling.of(inputs.removeLast()).withEncoding(options.encoding(Encoding.automatic()));
        bundling =
                syntax.value(Options.EXAMPLE_RADIUS).map(bundling::withRadius).orElse(bundling);
        for (Map.Entry<String, Path> scalar :
                syntax.value(Options.PROFILED_SCALAR).orElse(List.of())) {
            bundling = bundling.withScalar(scalar.getKey(), new Image.File(scalar.getValue()));
        }
        return life.bundles(
                scan,
                ScanArguments.tractogram(inputs),
                options.fitting().repeat().map(bundling::withRepeat).orElse(bundling),
                syntax.choices(Group.OUTPUT).applyTo(FitOutput.in(folder.required())));
    }
}
