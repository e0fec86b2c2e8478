package life.summary;

import java.util.Arrays;
import java.util.List;

/**
 * A positive function of world space that varies slowly: the exponential of a cubic, which is held between {@code least} and {@code most}.
 *
 * @param coefficients of xⁱyʲzᵏ for i + j + k ≤ 3, by i, then j, then k, where x, y and z are taken from the {@code centre} and in units of the {@code radius}
 */
public record SmoothField(List<Double> centre, double radius, List<Double> coefficients, double least, double most) {
    public static final int TERMS = 20;

    public double at(double[] point) {
        double[] terms = terms(point);
        double sum = 0;
        for (int term = 0; term < TERMS; term++) {
            sum += coefficients.get(term) * terms[term];
        }
        return StrictMath.exp(Math.clamp(sum, least, most));
    }

    /** What the coefficients multiply. */
    public double[] terms(double[] point) {
        double[] u = new double[3];
        Arrays.setAll(u, axis -> (point[axis] - centre.get(axis)) / radius);
        double[] terms = new double[TERMS];
        int next = 0;
        double x = 1;
        for (int i = 0; i <= 3; i++, x *= u[0]) {
            double xy = x;
            for (int j = 0; i + j <= 3; j++, xy *= u[1]) {
                double xyz = xy;
                for (int k = 0; i + j + k <= 3; k++, xyz *= u[2]) {
                    terms[next++] = xyz;
                }
            }
        }
        return terms;
    }
}
