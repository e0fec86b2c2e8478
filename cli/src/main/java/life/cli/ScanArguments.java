package life.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import life.error.BadInputException;
import life.option.Group;
import life.option.Option;
import life.option.Options;
import life.settings.Encoding;
import life.settings.FibreResponse;
import life.settings.Fitting;
import life.settings.Gradients;
import life.settings.Image;
import life.settings.ModelKind;
import life.settings.Scan;
import life.settings.Tractogram;

/** Turns the words that {@code fit} and {@code encode} share into settings. */
record ScanArguments(Syntax syntax) {
    static final String DWI = "The diffusion scan: NIfTI (.nii, .nii.gz, .hdr) or MRtrix (.mif, .mif.gz, .mih).";
    static final String TRACKS =
            "The tractogram, in the scan's world space: .tck, .trk or .trx. Several count as one, in the order given.";

    /** What a fit of groups leaves to the user, of the model and its validation. */
    static final Option<?>[] OF_A_RULE = {
        Options.S0,
        Options.DAMAGE,
        Options.RESPONSE_SOURCE,
        Options.AXIAL,
        Options.RADIAL,
        Options.REPEAT,
        Options.REPEAT_TABLE.fsl(),
        Options.REPEAT_TABLE.mrtrix()
    };

    static Tractogram tractogram(List<Path> files) {
        return new Tractogram.Several(files.stream().map(Tractogram::of).toList());
    }

    Scan scan(Path dwi) {
        Scan scan = unmasked(dwi, Options.SCAN_TABLE);
        return syntax.value(Options.MASK).map(scan::withMask).orElse(scan);
    }

    private Scan unmasked(Path dwi, Options.Table table) {
        return syntax.choices(Group.SCAN).applyTo(Scan.of(new Image.File(dwi), gradients(table)));
    }

    private Gradients gradients(Options.Table table) {
        List<Path> fsl = syntax.value(table.fsl()).orElse(List.of());
        if (fsl.isEmpty()) {
            return syntax.value(table.mrtrix())
                    .<Gradients>map(Gradients.Mrtrix::new)
                    .orElseGet(Gradients.Beside::new);
        }
        syntax.refuse(List.of(table.mrtrix()), "and " + table.fsl() + " both name a gradient table. Give one of them.");
        if (fsl.size() > 2) {
            throw new BadInputException(table.fsl() + " is given twice.");
        }
        return new Gradients.Fsl(fsl.getFirst(), fsl.getLast());
    }

    Encoding encoding() {
        return encoding(syntax.given(Options.AUTO) ? Encoding.automatic() : Encoding.defaults());
    }

    /** What was given wins over {@code base}. */
    Encoding encoding(Encoding base) {
        Encoding encoding = base;
        Optional<Path> response = syntax.value(Options.RESPONSE_SOURCE);
        if (response.isPresent()) {
            syntax.refuse(
                    List.of(Options.AXIAL, Options.RADIAL),
                    "and " + Options.RESPONSE_SOURCE + " both give the fibre response. Give one of them.");
            encoding = response.get().toString().equals(Options.AUTOMATIC)
                    ? base.withMeasuredResponse()
                    : base.withResponseFile(response.get());
        } else if (syntax.given(Options.AXIAL) || syntax.given(Options.RADIAL)) {
            encoding = base.withResponse(FibreResponse.Tensor.STICK);
        }
        encoding = syntax.choices(Group.MODEL).applyTo(encoding);
        if (encoding.model() == ModelKind.EXPLICIT) {
            syntax.refuse(
                    List.of(Options.GRID),
                    "has no effect with " + Options.MODEL + " explicit, which keeps exact orientations.");
        }
        return encoding;
    }

    Fitting fitting() {
        Fitting fitting = syntax.choices(Group.SOLVER, Group.VALIDATION)
                .applyTo(
                        syntax.given(Options.AUTO) && !syntax.given(Options.WEIGHTS_SOURCE)
                                ? Fitting.defaults().withAutomaticL2()
                                : Fitting.defaults());
        Options.Table table = Options.REPEAT_TABLE;
        if (!syntax.given(Options.REPEAT)) {
            syntax.refuse(
                    List.of(table.fsl(), table.mrtrix()),
                    "is the gradient table of " + Options.REPEAT + ", which is not given.");
        }
        return syntax.value(Options.REPEAT)
                .map(dwi -> fitting.withRepeat(unmasked(dwi, table).withExcludedVolumes(List.of())))
                .orElse(fitting);
    }

    /** Refuses what a model file has fixed. How a table is read still applies to a repeat's. */
    void refuseFixedByModel() {
        syntax.refuse(
                Group.OF_MODEL.stream()
                        .flatMap(group -> group.options().stream())
                        .filter(option -> !option.equals(Options.AUTO))
                        .filter(option -> !List.of(Options.B_SCALING, Options.B0_THRESHOLD)
                                        .contains(option)
                                || !syntax.given(Options.REPEAT))
                        .toList(),
                "has no effect on a model that is already encoded. Give it to 'life encode', or use 'life fit DWI TRACKS OUT'.");
    }
}
