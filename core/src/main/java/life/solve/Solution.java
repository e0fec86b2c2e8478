package life.solve;

/**
 * A solver's answer.
 *
 * @param optimality measured at these weights, over all columns
 * @param penalty the sum of the goal's linear, quadratic and constant terms
 * @param fastestPassSeconds of a gradient over all columns
 */
public record Solution(
        float[] weights,
        boolean converged,
        double optimality,
        double penalty,
        int iterations,
        double passes,
        double fastestPassSeconds) {}
