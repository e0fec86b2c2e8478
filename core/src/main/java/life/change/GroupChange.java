package life.change;

/**
 * One group that has weight. Its figures are NaN if the later scan measured none of its voxels.
 *
 * @param strength in the first scan, in mm²
 * @param change as a share of that
 * @param standardError from the noise, and from what other groups' changes may have put there
 * @param along the change of all the fibres that run along it
 */
public record GroupChange(
        int group, double strength, double change, double standardError, double p, double q, double along) {
    public static final double LEVEL = 0.05;

    static GroupChange unmeasured(int group, double strength) {
        return new GroupChange(group, strength, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    }

    public boolean changed() {
        return q < LEVEL;
    }
}
