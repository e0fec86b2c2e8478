package life.analysis;

import java.util.Optional;
import java.util.stream.IntStream;
import life.io.gradients.GradientTable;
import life.model.Decomposition;
import life.signal.Directions;
import life.signal.Signal;
import life.text.Wording;

/** The voxels that two models on one grid both evaluate, and whether they hold the same measurement there. */
public final class Overlap {
    /** How a difference begins that is not one of the gradient tables. */
    public static final String OF_VALUES = "their signals differ";

    /** As a share of the largest S0. Saving as scaled 16-bit integers moves a value by a sixth of this at most. */
    private static final double SAME_VALUE = 1e-4;

    /** Tables are written with as few as three decimals, and b-values as whole numbers. */
    private static final double SAME_DIRECTION = Math.cos(Math.toRadians(0.5));

    private static final double SAME_B = 0.02;

    /** For each of A's voxels, B's number for it, or a negative one. */
    private final int[] partners;

    private final double tolerance;

    public Overlap(Decomposition a, Decomposition b) {
        partners = IntStream.of(a.voxels().indicesOn(b.voxels().grid()))
                .map(b.voxels()::numberAt)
                .toArray();
        tolerance = SAME_VALUE * Errors.finite(a.anatomy()).max().orElse(0);
    }

    public int count() {
        return (int) IntStream.of(partners).filter(partner -> partner >= 0).count();
    }

    /** B's values in the order of A's voxels; NaN where B has none. */
    public float[] ontoA(float[] ofB) {
        float[] values = new float[partners.length];
        for (int voxel = 0; voxel < values.length; voxel++) {
            values[voxel] = partners[voxel] < 0 ? Float.NaN : ofB[partners[voxel]];
        }
        return values;
    }

    /** In words, the first difference between a scan in A's voxels and one in B's that rounding does not explain. */
    public Optional<String> difference(Signal a, Signal b) {
        return difference(a.table(), b.table()).or(() -> differenceOfValues(a, b));
    }

    private static Optional<String> difference(GradientTable a, GradientTable b) {
        if (a.volumes() != b.volumes()) {
            return Optional.of("one has " + a.volumes() + " volumes and the other " + b.volumes());
        }
        for (int volume = 0; volume < a.volumes(); volume++) {
            if (a.isFitted(volume) != b.isFitted(volume) || a.isUnweighted(volume) != b.isUnweighted(volume)) {
                return tablesDifferAt(volume);
            }
        }
        Directions ofA = Directions.of(a);
        Directions ofB = Directions.of(b);
        for (int d = 0; d < ofA.count(); d++) {
            if (ofA.cosine(d, ofB, d) < SAME_DIRECTION || Math.abs(ofA.b(d) - ofB.b(d)) > SAME_B * ofA.b(d)) {
                return tablesDifferAt(ofA.volume(d));
            }
        }
        return Optional.empty();
    }

    private static Optional<String> tablesDifferAt(int volume) {
        return Optional.of("their gradient tables differ at volume " + volume + ", counted from 0");
    }

    private Optional<String> differenceOfValues(Signal a, Signal b) {
        for (int volume = 0; volume < a.table().volumes(); volume++) {
            for (int voxel = 0; voxel < partners.length; voxel++) {
                if (partners[voxel] >= 0 && !same(a.get(volume, voxel), b.get(volume, partners[voxel]))) {
                    return Optional.of(Wording.format(
                            OF_VALUES + ", as in a voxel of volume %d that is %.6g in one and %.6g in the other",
                            volume,
                            a.get(volume, voxel),
                            b.get(volume, partners[voxel])));
                }
            }
        }
        return Optional.empty();
    }

    private boolean same(float a, float b) {
        return Float.isFinite(a) ? Math.abs(a - b) <= tolerance : !Float.isFinite(b);
    }
}
