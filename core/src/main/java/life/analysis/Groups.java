package life.analysis;

import java.util.Arrays;
import java.util.stream.IntStream;
import life.kernel.GroupSignals;

/** Disjoint sets of streamlines, such as a connectome's edges, numbered from 0. A streamline may be in none. */
public final class Groups {
    public static final int NONE = GroupSignals.NONE;

    private final int[] groupOf;
    private final int count;

    /** {@code groupOf} has each streamline's group, or {@link #NONE}. */
    public Groups(int[] groupOf, int count) {
        this.groupOf = groupOf;
        this.count = count;
    }

    public int count() {
        return count;
    }

    /** Negative for a streamline that is in no group. */
    public int of(int streamline) {
        return groupOf[streamline];
    }

    /** With each group's streamlines in another of so many, or in none. */
    Groups merged(int[] into, int groups) {
        if (groups == count && IntStream.range(0, count).allMatch(group -> into[group] == group)) {
            return this;
        }
        return new Groups(
                IntStream.of(groupOf)
                        .map(group -> group < 0 ? NONE : into[group])
                        .toArray(),
                groups);
    }

    /** Each group's count of streamlines, of those with a positive weight, and their summed weight. */
    public record Totals(int[] streamlines, int[] positive, double[] weight) {}

    public Totals totals(float[] weights) {
        var totals = new Totals(new int[count], new int[count], new double[count]);
        for (int streamline = 0; streamline < weights.length; streamline++) {
            int group = groupOf[streamline];
            if (group >= 0) {
                totals.streamlines[group]++;
                totals.positive[group] += weights[streamline] > 0 ? 1 : 0;
                totals.weight[group] += weights[streamline];
            }
        }
        return totals;
    }

    /** For each group, the weighted mean of its streamlines' values that are not NaN; NaN if none of those has weight. */
    public double[] means(float[] values, float[] weights) {
        double[] sums = new double[count];
        double[] totals = new double[count];
        for (int streamline = 0; streamline < weights.length; streamline++) {
            int group = groupOf[streamline];
            if (group >= 0 && !Float.isNaN(values[streamline])) {
                sums[group] += (double) weights[streamline] * values[streamline];
                totals[group] += weights[streamline];
            }
        }
        Arrays.setAll(sums, group -> sums[group] / totals[group]);
        return sums;
    }
}
