package life.report;

import static life.report.draw.Text.count;
import static life.report.draw.Text.number;

import java.util.List;
import life.analysis.Evidence;
import life.report.draw.Axis;
import life.report.draw.Chart;
import life.report.draw.ColourScale;
import life.report.draw.Picture;

/** Two error maps with NaN in the same voxels: what a comparison and a lesion show alike. */
final class PairedErrors {
    static final String CAVEAT = "The strength of evidence is the difference of the mean errors in standard errors. It"
            + " grows with the number of voxels, and neighbouring voxels are not independent, so it is no p-value.";

    private final float[] first;
    private final float[] second;
    private final MapValues firstValues;
    private final MapValues secondValues;
    private final ErrorKind kind;
    private final Axis axis;

    PairedErrors(float[] first, float[] second, ErrorKind kind) {
        this.first = first;
        this.second = second;
        this.kind = kind;
        firstValues = new MapValues(first);
        secondValues = new MapValues(second);
        axis = firstValues.axisWith(secondValues, kind.axis());
    }

    static List<String> tiles(Evidence evidence) {
        return List.of(
                "Voxels", count(evidence.voxels()),
                "Strength of evidence", number(evidence.strength()),
                "Earth mover’s distance", number(evidence.earthMoversDistance()),
                "Kullback–Leibler (bits)", number(evidence.kullbackLeibler()),
                "Jeffreys (bits)", number(evidence.jeffreys()));
    }

    ColourScale colours() {
        return ColourScale.rising(axis);
    }

    /** The scatter plot of the first against the second, as a density, beside their histograms. */
    void charts(Page page, String firstName, String secondName, String belowDiagonal) {
        page.charts(
                "First, the " + kind.phrase() + ", voxel by voxel. Below the diagonal, " + belowDiagonal
                        + ". Second, the same errors as histograms. End bins include what lies beyond them.",
                density(firstName, secondName).size(440, 380).svg(),
                new Chart("Distributions", axis, Axis.linear("Voxels"))
                        .histogram(firstName, firstValues.histogram(axis))
                        .histogram(secondName, secondValues.histogram(axis))
                        .size(440, 380)
                        .svg());
    }

    private Chart density(String firstName, String secondName) {
        int bins = Math.clamp((int) Math.sqrt(firstValues.count()) / 2, 50, 120);
        int[] counts = new int[bins * bins];
        int most = 10;
        for (int voxel = 0; voxel < first.length; voxel++) {
            if (Float.isFinite(first[voxel]) && Float.isFinite(second[voxel])) {
                most = Math.max(most, ++counts[bin(first[voxel], bins) * bins + bin(second[voxel], bins)]);
            }
        }
        var colours = ColourScale.rising(Axis.log("Voxels").from(1).to(most));
        var picture = new Picture(bins, bins);
        for (int cell = 0; cell < counts.length; cell++) {
            if (counts[cell] > 0) {
                picture.set(cell % bins, cell / bins, colours.rgb(counts[cell]));
            }
        }
        return new Chart(kind.title() + ", voxel by voxel", named(secondName), named(firstName))
                .cells(picture, colours)
                .diagonal();
    }

    private Axis named(String name) {
        return Axis.linear(kind.withUnit(name)).from(axis.low()).to(axis.high());
    }

    private int bin(float error, int bins) {
        return Math.min(bins - 1, (int) (axis.fraction(error) * bins));
    }
}
