package life.report;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import life.check.SliceBrightness;
import life.model.Decomposition;
import life.report.draw.Axis;
import life.report.draw.Chart;
import life.report.draw.ColourScale;
import life.report.draw.Picture;
import life.report.draw.Text;
import life.summary.Quality;

/**
 * Draws the brightness of each slice in each volume, as eddy's reports do.
 *
 * @param relative by volume and slice, as it was before any mending; NaN where it is not known
 */
public record ScanChart(double[][] relative) {

    public static ScanChart of(Decomposition model) {
        Optional<Quality.Damage> damage = model.provenance().derived().quality().map(Quality::damage);
        var brightness = new SliceBrightness(
                model.signal(),
                model.storedGrid(),
                damage.map(Quality.Damage::sliceAxis).orElse(2),
                new BitSet());
        double[][] relative = brightness.relative;
        damage.ifPresent(found -> {
            found.volumesDamaged().forEach(volume -> Arrays.fill(relative[volume.volume()], volume.brightness()));
            found.slicesDamaged().forEach(slice -> relative[slice.volume()][slice.slice()] = slice.brightness());
        });
        for (double[] volume : relative) {
            Arrays.setAll(volume, slice -> brightness.isLarge(slice) ? volume[slice] : Double.NaN);
        }
        return new ScanChart(relative);
    }

    void addTo(Page page, Optional<Quality> quality) {
        var colours = ColourScale.diverging("Brightness over the usual", 1, 0.4);
        var picture = new Picture(relative.length, relative[0].length);
        for (int volume = 0; volume < relative.length; volume++) {
            for (int slice = 0; slice < relative[0].length; slice++) {
                if (Double.isFinite(relative[volume][slice])) {
                    picture.set(volume, slice, colours.rgb(relative[volume][slice]));
                }
            }
        }
        page.heading("The scan");
        page.charts(
                "The mean signal of each slice in each volume, over that slice’s median in the shell; for an unweighted volume, over what its neighbouring slices suggest. A sound scan is nearly black, but for slices whose fibres mostly run one way, which vary with the gradient’s direction. Only a warning marks damage or motion: a loss of signal then shows as a blue cell or column, and motion as a band at the top or bottom from some volume on. Both count from 0, as in the file. Slices with few evaluated voxels are blank.",
                new Chart(
                                "Slices against volumes",
                                Axis.linear("Volume").from(-0.5).to(relative.length - 0.5),
                                Axis.linear("Slice").from(-0.5).to(relative[0].length - 0.5))
                        .cells(picture, colours)
                        .size(440, 380)
                        .svg());
        quality.ifPresent(found -> page.note(found.motion()
                        .motion()
                        .map(mm -> "The head moved by up to " + Text.number(mm, 2)
                                + " mm between volumes, as far as can be told.")
                        .orElse("Motion was not measured, since the volumes could not be registered.")
                + " A mean voxel has " + Text.number(found.streamlinesPerVoxel(), 2) + " streamlines."));
    }
}
