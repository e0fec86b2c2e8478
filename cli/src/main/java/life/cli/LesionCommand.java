package life.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import life.Life;
import life.Summary;
import life.option.Group;
import life.option.Options;
import life.settings.Tract;

/** {@code life lesion}. */
final class LesionCommand implements Command {
    private final Syntax syntax = new Syntax(
            "lesion",
            "life lesion OUT_A (--indices FILE | --tract TRACKS | --roi MASK...) OUT\nlife lesion OUT_A (--bundle NAME | --assignments FILE) OUT",
            """
            Measure the scan's evidence for a tract, or for every edge.
            The tract's weights are set to zero, and the error in its voxels is compared
            with the intact model's. Only --refit can show that a tract is needed. A fit
            with --repeat is the fairer test.
            """,
            """
            life fit dwi.nii.gz tracks.tck fit --mask mask.nii.gz --repeat repeat.nii.gz
            life lesion fit --indices bundle_callosal.txt callosal --refit
            life lesion fit --roi roi_left.nii.gz roi_right.nii.gz between
            """,
            Group.TRACT,
            Group.LESION);
    private final Argument fit = syntax.path("OUT_A", "The folder of a fit.");
    private final Argument out =
            syntax.path("OUT", "The folder for summary.json and report.html, with added_error.nii.gz or edges.csv.");

    @Override
    public Syntax syntax() {
        return syntax;
    }

    @Override
    public Summary run(Life life) {
        if (Group.TRACT.options().stream().filter(syntax::given).count() != 1) {
            throw syntax.misuse("Give exactly one of --indices, --tract, --bundle, --roi and --assignments.");
        }
        Places places = places();
        Tract tract = syntax.value(Options.INDICES)
                .<Tract>map(Tract.Indices::new)
                .or(() -> syntax.value(Options.TRACT).map(Tract.Streamlines::new))
                .or(() -> syntax.value(Options.BUNDLE).map(Tract.Bundle::new))
                .or(() -> syntax.value(Options.ASSIGNMENTS).map(Tract.Edges::new))
                .orElseGet(() -> new Tract.Regions(places.masks()));
        if (syntax.given(Options.EXCLUDE)) {
            tract = new Tract.Excluding(tract, syntax.value(Options.EXCLUDE).orElseThrow());
        }
        List<Path> moved = syntax.value(Options.TRACTOGRAM).orElse(List.of());
        return syntax.given(Options.REFIT)
                ? life.lesionAndRefit(places.fit(), moved, tract, places.out())
                : life.lesion(places.fit(), moved, tract, places.out());
    }

    private record Places(Path fit, List<Path> masks, Path out) {}

    /** The parser gives --roi every word that follows it, so the folders may have to be taken back from its end. */
    private Places places() {
        List<Path> masks = new ArrayList<>(syntax.value(Options.ROI).orElse(List.of()));
        Path folder = out.given() || masks.size() < 2 ? null : takeFolder(masks);
        Path fitFolder = fit.given() || masks.size() < 2 ? fit.required() : takeFolder(masks);
        return new Places(fitFolder, masks, folder != null ? folder : out.required());
    }

    private Path takeFolder(List<Path> masks) {
        if (Files.isRegularFile(masks.getLast()) || Parsers.namesImage(masks.getLast())) {
            throw syntax.misuse("OUT_A or OUT is missing: the last --roi, " + masks.getLast() + ", is not a folder.");
        }
        return masks.removeLast();
    }
}
