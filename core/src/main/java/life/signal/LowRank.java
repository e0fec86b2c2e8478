package life.signal;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * The dictionary as a short sum: the atom along u is about Σₖ monomialₖ(u) · {@code signals[k]}.
 *
 * @param error the relative root mean square error over the sphere
 */
public record LowRank(Monomials monomials, double[][] signals, double error) {
    private static final int LOWEST_DEGREE = 6;
    private static final int HIGHEST_DEGREE = 12;

    /** The weights move by about 0.4 times the dictionary's error, so this stays far below the default grid's effect. */
    private static final double LARGEST_ERROR = 1e-3;

    private static final double[][] SAMPLES = Sphere.hemisphere(500);
    private static final double[][] PROBES = Sphere.hemisphere(301);

    /** The lowest degree whose measured error is small, also beside the grid's own; empty if no cheap one is. */
    public static Optional<LowRank> of(Dictionary dictionary, OrientationGrid grid) {
        double[][] atomsByDirection = transpose(dictionary.atoms(SAMPLES));
        double[][] exact = dictionary.atoms(PROBES);
        double allowed = Math.min(LARGEST_ERROR, relativeError(dictionary.atoms(rounded(PROBES, grid)), exact) / 2);
        for (int degree = LOWEST_DEGREE; degree <= HIGHEST_DEGREE; degree += 2) {
            LowRank form = fit(new Monomials(degree), atomsByDirection, exact);
            if (form.error() <= allowed) {
                return Optional.of(form);
            }
        }
        return Optional.empty();
    }

    /** The best form of one degree, whatever its error. */
    public static LowRank ofDegree(Dictionary dictionary, int degree) {
        return fit(new Monomials(degree), transpose(dictionary.atoms(SAMPLES)), dictionary.atoms(PROBES));
    }

    /** The same form's signals for so many other {@code terms} with the same span, which fill in their values at a point. */
    public double[][] signalsOf(int count, BiConsumer<double[], double[]> terms) {
        double[][] points = Sphere.hemisphere(3 * count);
        double[][] others = Sphere.tabulate(points, count, terms);
        return transpose(factors(others, transpose(combine(values(monomials, points), transpose(signals)))));
    }

    private static double[][] factors(double[][] values, double[][] atomsByDirection) {
        Orthonormal basis = Orthonormal.of(transpose(values));
        return Stream.of(atomsByDirection).map(basis::leastSquares).toArray(double[][]::new);
    }

    /** Fits at the samples, and measures the error at the probes, which are other points. */
    private static LowRank fit(Monomials monomials, double[][] atomsByDirection, double[][] atProbes) {
        double[][] factors = factors(values(monomials, SAMPLES), atomsByDirection);
        double error = relativeError(combine(values(monomials, PROBES), factors), atProbes);
        return new LowRank(monomials, transpose(factors), error);
    }

    private static double[][] values(Monomials monomials, double[][] points) {
        return Sphere.tabulate(points, monomials.count(), (u, values) -> monomials.evaluate(u[0], u[1], u[2], values));
    }

    private static double[][] rounded(double[][] points, OrientationGrid grid) {
        return Sphere.tabulate(
                points,
                3,
                (u, rounded) -> OrientationGrid.unitVectorAt(
                        Math.rint(grid.polarSteps(u[0], u[1], u[2])) * grid.step(),
                        Math.rint(grid.azimuthSteps(u[0], u[1])) * grid.step(),
                        rounded));
    }

    private static double[][] combine(double[][] values, double[][] factors) {
        return Sphere.tabulate(
                values, factors.length, (terms, atom) -> Arrays.setAll(atom, d -> Orthonormal.dot(terms, factors[d])));
    }

    private static double relativeError(double[][] approximate, double[][] exact) {
        double error = 0;
        double size = 0;
        for (int i = 0; i < exact.length; i++) {
            Orthonormal.addScaled(approximate[i], -1, exact[i]);
            error += Orthonormal.dot(approximate[i], approximate[i]);
            size += Orthonormal.dot(exact[i], exact[i]);
        }
        return Math.sqrt(error / size);
    }

    private static double[][] transpose(double[][] matrix) {
        double[][] transposed = new double[matrix[0].length][matrix.length];
        for (int i = 0; i < matrix.length; i++) {
            for (int j = 0; j < transposed.length; j++) {
                transposed[j][i] = matrix[i][j];
            }
        }
        return transposed;
    }
}
