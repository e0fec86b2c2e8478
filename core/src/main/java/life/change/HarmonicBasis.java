package life.change;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import life.error.BadInputException;
import life.model.ResponseFile;
import life.settings.FibreResponse;
import life.signal.Bands;
import life.signal.Directions;
import life.signal.Legendre;
import life.signal.Orthonormal;

/**
 * A basis that two scans with different directions share: the spherical harmonics of orders 2 and 4, scaled by the response
 * and made orthonormal over the first scan's directions. Their coefficients hold nearly all of a fibre's signal, and noise is alike in each.
 *
 * @param first each basis function's values in the first scan's directions
 * @param later the dual basis, which takes the later scan's values to the same coefficients
 */
public record HarmonicBasis(double[][] first, double[][] later) {
    private static final int HARMONICS = 14;
    private static final int OF_ORDER_TWO = 5;

    /** A harmonic of which the first scan's directions tell less than this share from the others is left out. */
    private static final double LEAST_SHARE = 0.2;

    /** Of the noise's variance, over that with even directions. */
    private static final double MOST_NOISE_GAIN = 5;

    private static final double SAME_B = 0.01;

    /** Refuses a later scan with other shells, or with too few directions. */
    public static HarmonicBasis of(FibreResponse response, Directions first, Directions later, Path file) {
        requireSameShells(Bands.of(first).meanB(), Bands.of(later).meanB(), file);
        double[][] here = harmonics(response, first);
        double[][] there = harmonics(response, later);
        List<Integer> kept = new ArrayList<>();
        double least = 1e-6 * Math.sqrt(Orthonormal.dot(here[0], here[0]));
        for (int k = 0; k < HARMONICS; k++) {
            double whole = Math.sqrt(Orthonormal.dot(here[k], here[k]));
            for (int earlier : kept) {
                double along = Orthonormal.dot(here[earlier], here[k]);
                Orthonormal.addScaled(here[k], -along, here[earlier]);
                Orthonormal.addScaled(there[k], -along, there[earlier]);
            }
            double rest = Math.sqrt(Orthonormal.dot(here[k], here[k]));
            if (rest > Math.max(least, LEAST_SHARE * whole)) {
                here[k] = DoubleStream.of(here[k]).map(value -> value / rest).toArray();
                there[k] = DoubleStream.of(there[k]).map(value -> value / rest).toArray();
                kept.add(k);
            }
        }
        double[][] duals = duals(kept.stream().map(k -> there[k]).toArray(double[][]::new), later.count());
        double noiseGain = Orthonormal.meanSquare(duals) * later.count() / first.count();
        if (kept.size() < OF_ORDER_TWO || !(noiseGain <= MOST_NOISE_GAIN)) {
            throw new BadInputException(
                    file,
                    "its " + later.count() + " directions and the first scan's " + first.count()
                            + " are too few or too uneven to be compared. Give scans with the same directions, or with 20 or more that cover the sphere.");
        }
        return new HarmonicBasis(kept.stream().map(k -> here[k]).toArray(double[][]::new), duals);
    }

    private static void requireSameShells(double[] first, double[] later, Path file) {
        double[] shared = DoubleStream.of(later).filter(b -> isAmong(b, first)).toArray();
        boolean lacksOne = !DoubleStream.of(first).allMatch(b -> isAmong(b, later));
        if (lacksOne || shared.length < later.length) {
            String extract =
                    "\"dwiextract -shells 0," + listed(shared) + " SCAN NEW.mif\" (for NIfTI, add -fslgrad BVEC BVAL)";
            throw new BadInputException(
                    file,
                    "it has b = " + listed(later) + ", and the first scan has b = " + listed(first) + ". "
                            + (shared.length == 0
                                    ? "Scans with no shell in common cannot be compared. Check its gradient table."
                                    : lacksOne
                                            ? "Keep the shells that they share in both, with " + extract
                                                    + ", and make the connectome again."
                                            : "Keep the first scan's shells, with " + extract + "."));
        }
    }

    private static boolean isAmong(double b, double[] shells) {
        return DoubleStream.of(shells)
                .anyMatch(shell -> ResponseFile.isSameShell(Math.min(b, shell), Math.max(b, shell)));
    }

    /** A measured response does not say how the signal moves with b inside a shell, so there another b looks like a change. */
    static Optional<String> otherB(Directions first, Directions later) {
        double[] here = Bands.of(first).meanB();
        double[] there = Bands.of(later).meanB();
        return DoubleStream.of(there)
                        .allMatch(b -> DoubleStream.of(here).anyMatch(shell -> Math.abs(b - shell) <= SAME_B * shell))
                ? Optional.empty()
                : Optional.of(
                        "it has b = " + listed(there) + ", and the first scan has b = " + listed(here)
                                + ". Every edge may seem to change by as large a share as they differ. Check its gradient table, and that both scans have one protocol.");
    }

    private static String listed(double[] shells) {
        return DoubleStream.of(shells)
                .mapToObj(b -> Long.toString(Math.round(b)))
                .collect(Collectors.joining(","));
    }

    private static double[][] harmonics(FibreResponse response, Directions directions) {
        double[][] harmonics = new double[HARMONICS][directions.count()];
        for (int d = 0; d < directions.count(); d++) {
            double b = directions.b(d);
            double[] heights = Legendre.coefficients(cosine -> response.signal(b, cosine), 3);
            double x = directions.get(d, 0);
            double y = directions.get(d, 1);
            double z = directions.get(d, 2);
            double xx = x * x;
            double yy = y * y;
            double zz = z * z;
            double[] shapes = {
                x * y,
                y * z,
                x * z,
                xx - yy,
                3 * zz - 1,
                x * y * (xx - yy),
                y * z * (3 * xx - yy),
                x * y * (7 * zz - 1),
                y * z * (7 * zz - 3),
                (35 * zz - 30) * zz + 3,
                x * z * (7 * zz - 3),
                (xx - yy) * (7 * zz - 1),
                x * z * (xx - 3 * yy),
                xx * xx - 6 * xx * yy + yy * yy
            };
            for (int k = 0; k < HARMONICS; k++) {
                harmonics[k][d] = heights[k < OF_ORDER_TWO ? 1 : 2] * shapes[k];
            }
        }
        Stream.of(harmonics).forEach(directions::demean);
        return harmonics;
    }

    /** The rows of the pseudo-inverse; none if the vectors are not independent. */
    private static double[][] duals(double[][] vectors, int length) {
        Orthonormal span = Orthonormal.of(vectors);
        double[][] duals = new double[span.basis().length == vectors.length ? vectors.length : 0][length];
        for (int d = 0; d < length; d++) {
            double[] unit = new double[length];
            unit[d] = 1;
            double[] factors = span.leastSquares(unit);
            for (int k = 0; k < duals.length; k++) {
                duals[k][d] = factors[k];
            }
        }
        return duals;
    }

    public int count() {
        return first.length;
    }

    /** Writes each row's product with the values, from {@code at} on. */
    static void project(double[][] rows, double[] values, float[] into, int at) {
        for (int k = 0; k < rows.length; k++) {
            into[at + k] = (float) Orthonormal.dot(rows[k], values);
        }
    }
}
