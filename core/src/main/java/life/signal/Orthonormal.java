package life.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Vectors written in an orthonormal basis of their span: a QR factorisation that drops dependent directions.
 *
 * @param basis the orthonormal vectors
 * @param coordinates for each input vector, its coordinate along each of the basis
 */
public record Orthonormal(double[][] basis, double[][] coordinates) {
    public static Orthonormal of(double[][] vectors) {
        List<double[]> basis = new ArrayList<>();
        for (double[] vector : vectors) {
            double[] rest = vector.clone();
            // A second sweep restores the orthogonality that cancellation costs the first.
            subtractAlong(basis, rest);
            subtractAlong(basis, rest);
            double norm = Math.sqrt(dot(rest, rest));
            if (norm > 1e-10 * Math.sqrt(dot(vector, vector))) {
                double[] unit = new double[rest.length];
                addScaled(unit, 1 / norm, rest);
                basis.add(unit);
            }
        }
        double[][] coordinates = new double[vectors.length][basis.size()];
        for (int i = 0; i < vectors.length; i++) {
            for (int j = 0; j < basis.size(); j++) {
                coordinates[i][j] = dot(vectors[i], basis.get(j));
            }
        }
        return new Orthonormal(basis.toArray(double[][]::new), coordinates);
    }

    /** The combination of the input vectors, which must be independent, that comes nearest to {@code target}. */
    public double[] leastSquares(double[] target) {
        double[] factors = new double[basis.length];
        for (int j = basis.length - 1; j >= 0; j--) {
            double rest = dot(basis[j], target);
            for (int later = j + 1; later < basis.length; later++) {
                rest -= coordinates[later][j] * factors[later];
            }
            factors[j] = rest / coordinates[j][j];
        }
        return factors;
    }

    /** Leaves what is orthogonal to all the vectors. */
    public void subtractSpan(double[] values) {
        subtractAlong(Arrays.asList(basis), values);
    }

    private static void subtractAlong(List<double[]> units, double[] values) {
        for (double[] unit : units) {
            addScaled(values, -dot(unit, values), unit);
        }
    }

    /** Of the rows' norms. NaN if there are none. */
    public static double meanSquare(double[][] rows) {
        return Stream.of(rows).mapToDouble(row -> dot(row, row)).average().orElse(Double.NaN);
    }

    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    public static void addScaled(double[] sum, double factor, double[] term) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += factor * term[i];
        }
    }
}
