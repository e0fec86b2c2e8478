package life.change;

/**
 * One edge that has weight. Its figures are NaN if the later scan measured none of its voxels.
 *
 * @param strength in the first scan, in mm²
 * @param change as a share of that
 * @param standardError from the noise, and from what other edges' changes may have put there
 * @param along the change of all the fibres that run along it
 */
public record EdgeChange(
        int lower, int higher, double strength, double change, double standardError, double p, double q, double along) {
    public static final double LEVEL = 0.05;

    public boolean changed() {
        return q < LEVEL;
    }
}
