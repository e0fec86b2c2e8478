package life.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import life.Life;
import life.Summary;
import life.option.Group;
import life.option.Options;
import life.settings.Connecting;
import life.settings.Encoding;
import life.settings.FitOutput;
import life.settings.Image;
import life.settings.Scan;

/** {@code life connectome}. */
final class ConnectomeCommand implements Command {
    private final Syntax syntax = new Syntax(
                    "connectome",
                    "life connectome DWI TRACKS... NODES OUT",
                    """
            Make a connectome: how strong each edge is, and which edges the scan needs.
            OUT is also a fit's folder, for compare, lesion and predict.
            """,
                    """
            life connectome dwi.nii.gz tracks.tck nodes.nii.gz edges --mask mask.nii.gz
            life connectome dwi.nii.gz tracks.tck nodes.nii.gz few --density 0.05
            """,
                    Group.CONNECTOME,
                    Group.SCAN,
                    Group.OUTPUT)
            .with(ScanArguments.OF_A_RULE);
    private final Argument dwi = syntax.path("DWI", ScanArguments.DWI);
    private final Argument tracks = syntax.path("TRACKS", ScanArguments.TRACKS);
    private final Argument nodes = syntax.path(
            "NODES",
            "The regions: an image of whole numbers on any grid in that space, as NIfTI, MRtrix or FreeSurfer (.mgz). 0 is no region.");
    private final Argument folder = syntax.lastPath(
            "OUT",
            "The folder for connectome.csv, matrices, nodes.csv, edges.csv, assignments.txt, report.html and a fit's files.");

    @Override
    public Syntax syntax() {
        return syntax;
    }

    @Override
    public Summary run(Life life) {
        var options = new ScanArguments(syntax);
        Scan scan = options.scan(dwi.required());
        List<Path> inputs = new ArrayList<>(List.of(tracks.required()));
        inputs.addAll(nodes.upTo(folder));
        if (Parsers.namesImage(folder.required()) && Files.isRegularFile(folder.required())) {
            throw syntax.misuse("OUT is missing.");
        }
        Connecting connecting = syntax.choices(Group.CONNECTOME)
                .applyTo(Connecting.of(inputs.removeLast()))
                .withEncoding(options.encoding(Encoding.automatic()));
        for (Map.Entry<String, Path> scalar : syntax.value(Options.SCALAR).orElse(List.of())) {
            connecting = connecting.withScalar(scalar.getKey(), new Image.File(scalar.getValue()));
        }
        for (Map.Entry<String, Path> atlas : syntax.value(Options.ATLAS).orElse(List.of())) {
            connecting = connecting.withAtlas(atlas.getKey(), new Image.File(atlas.getValue()));
        }
        for (Map.Entry<String, Path> table : syntax.value(Options.ATLAS_LABELS).orElse(List.of())) {
            connecting = connecting.withAtlasLabels(table.getKey(), table.getValue());
        }
        return life.connectome(
                scan,
                ScanArguments.tractogram(inputs),
                options.fitting().repeat().map(connecting::withRepeat).orElse(connecting),
                syntax.choices(Group.OUTPUT).applyTo(FitOutput.in(folder.required())));
    }
}
