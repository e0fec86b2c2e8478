package life.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import life.io.gradients.GradientTable;

/** The least-squares fit of even spherical harmonics to the values that a voxel has in the volumes of one shell. */
public final class HarmonicFit {
    /** The share of the degrees of freedom that a fit may use, and still predict a volume that it lacks. */
    public static final double USUAL_SHARE = 0.55;

    /** Fewer volumes cannot tell which of them departs from the others. */
    private static final int FEWEST = 6;

    /** The most variance that a prediction may have, over that of the noise. Even directions give about 1. */
    private static final double NOISIEST_PREDICTION = 2;

    public final int[] volumes;

    /** 1 for a volume that the fit is made to, and 0 for one that it only predicts. */
    private final double[] used;

    /** Orthonormal over the volumes that are used. */
    private final List<double[]> units = new ArrayList<>();

    private final double[] leverages;

    /**
     * Of the highest order, up to 4, that takes no more than {@code share} of the used volumes' degrees of freedom. It is
     * lower if an unused direction lies so far from the others that its prediction would be mostly noise.
     */
    public HarmonicFit(GradientTable table, int[] volumes, IntPredicate isUsed, double share) {
        this.volumes = volumes;
        used = IntStream.of(volumes)
                .mapToDouble(volume -> isUsed.test(volume) ? 1 : 0)
                .toArray();
        double most = share * DoubleStream.of(used).sum();
        leverages = new double[volumes.length];
        int order = most >= Monomials.triangleSize(4) ? 4 : most >= Monomials.triangleSize(2) ? 2 : 0;
        do {
            orthonormalise(table, new Monomials(order));
            order -= 2;
        } while (order >= 0 && Arrays.stream(leverages).anyMatch(leverage -> leverage > NOISIEST_PREDICTION));
    }

    private void orthonormalise(GradientTable table, Monomials monomials) {
        double[][] terms = new double[volumes.length][monomials.count()];
        double[] g = table.directions();
        for (int i = 0; i < volumes.length; i++) {
            monomials.evaluate(g[3 * volumes[i]], g[3 * volumes[i] + 1], g[3 * volumes[i] + 2], terms[i]);
        }
        units.clear();
        Arrays.fill(leverages, 0);
        for (int term = 0; term < monomials.count(); term++) {
            double[] rest = new double[volumes.length];
            for (int i = 0; i < rest.length; i++) {
                rest[i] = terms[i][term];
            }
            subtract(rest);
            double norm = Math.sqrt(dot(rest, rest));
            // Directions that repeat, or that lie in a plane, leave some terms open.
            if (norm > 0.02) {
                Arrays.setAll(rest, i -> rest[i] / norm);
                Arrays.setAll(leverages, i -> leverages[i] + rest[i] * rest[i]);
                units.add(rest);
            }
        }
    }

    /** The volumes of each of a table's {@link Bands} that has enough of them. */
    public static List<int[]> shells(GradientTable table) {
        Directions directions = Directions.of(table);
        Bands bands = Bands.of(directions);
        return IntStream.range(0, bands.count())
                .mapToObj(band -> IntStream.range(0, directions.count())
                        .filter(direction -> bands.ofDirection()[direction] == band)
                        .map(directions::volume)
                        .toArray())
                .filter(volumes -> volumes.length >= FEWEST)
                .toList();
    }

    private double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += used[i] * a[i] * b[i];
        }
        return sum;
    }

    /** Leaves the residual of each volume, used or not. */
    public double[] subtract(double[] values) {
        for (double[] unit : units) {
            Orthonormal.addScaled(values, -dot(unit, values), unit);
        }
        return values;
    }

    public double[] residuals(Signal signal, int voxel) {
        return subtract(signal.get(volumes, voxel));
    }

    /** The share of the noise's variance that the residual of a used volume keeps, by its rank among the {@link #volumes}. */
    public double freedom(int rank) {
        return Math.max(0.05, 1 - leverages[rank]);
    }

    public int terms() {
        return units.size();
    }
}
