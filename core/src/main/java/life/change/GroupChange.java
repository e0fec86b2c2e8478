package life.change;

import java.util.ArrayList;
import java.util.List;

/**
 * One group. Its figures are NaN if it has no weight, or if the later scan measured none of its voxels.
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

    /** With the false discovery rates among all of these. */
    static List<GroupChange> withRates(List<GroupChange> all) {
        List<GroupChange> tested =
                all.stream().filter(one -> !Double.isNaN(one.p)).toList();
        double[] rates = Significance.falseDiscoveryRates(
                tested.stream().mapToDouble(GroupChange::p).toArray());
        List<GroupChange> result = new ArrayList<>(all);
        for (int i = 0; i < rates.length; i++) {
            GroupChange one = tested.get(i);
            result.set(
                    one.group,
                    new GroupChange(
                            one.group, one.strength, one.change, one.standardError, one.p, rates[i], one.along));
        }
        return result;
    }

    public boolean changed() {
        return q < LEVEL;
    }
}
