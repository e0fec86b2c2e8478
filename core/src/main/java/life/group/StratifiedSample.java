package life.group;

import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import life.analysis.Groups;
import life.model.Decomposition;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.solve.Goal;

/** The same share of each group's streamlines, and at least one. Those that are in no group count as one more. */
final class StratifiedSample {
    /** In ascending order. */
    final int[] streamlines;

    /** How many streamlines each one stands for. */
    final float[] multiples;

    private final Groups groups;
    private final float[] norms;
    private final int[] counts;

    /**
     * Of the streamlines that have a norm, about {@code most}, at even steps in the order of their {@code keys}, and then of the file.
     * Only the {@code candidates} are taken, so a small group may have none.
     */
    StratifiedSample(Groups groups, float[] norms, IntPredicate candidates, IntToDoubleFunction keys, int most) {
        this.groups = groups;
        this.norms = norms;
        counts = new int[groups.count() + 1];
        encoded().forEach(i -> counts[stratum(i)]++);
        double share = Math.min(1, (double) most / IntStream.of(counts).sum());
        int[] offered = new int[counts.length];
        encoded().filter(candidates).forEach(i -> offered[stratum(i)]++);
        IntUnaryOperator taken = stratum -> (int) Math.min(offered[stratum], Math.ceil(share * counts[stratum]));

        long[] seen = new long[counts.length];
        streamlines = encoded()
                .filter(candidates)
                .mapToLong(i -> (long) Float.floatToIntBits((float) keys.applyAsDouble(i)) << Integer.SIZE | i)
                .sorted()
                .mapToInt(key -> (int) key)
                .filter(i -> seen[stratum(i)]++ * taken.applyAsInt(stratum(i)) % offered[stratum(i)]
                        < taken.applyAsInt(stratum(i)))
                .sorted()
                .toArray();
        multiples = new float[streamlines.length];
        for (int column = 0; column < multiples.length; column++) {
            int stratum = stratum(streamlines[column]);
            multiples[column] = (float) counts[stratum] / taken.applyAsInt(stratum);
        }
    }

    private IntStream encoded() {
        return IntStream.range(0, norms.length).filter(i -> norms[i] > 0);
    }

    private int stratum(int streamline) {
        return groups.of(streamline) + 1;
    }

    int group(int column) {
        return groups.of(streamlines[column]);
    }

    /** A column is its streamline's times its multiple, so a weight means the same here as in the whole. */
    Decomposition of(Decomposition model, Context context, Lifetime lifetime) {
        try (Lifetime copying = context.newLifetime()) {
            copying.reserve(8L * norms.length, "the sample");
            float[] factors = new float[norms.length];
            int[] columns = new int[norms.length];
            for (int column = 0; column < streamlines.length; column++) {
                factors[streamlines[column]] = multiples[column];
                columns[streamlines[column]] = column;
            }
            return model.combining(i -> columns[i], factors, streamlines.length, context, lifetime);
        }
    }

    /** A goal for all streamlines, as one for the sample. */
    Goal narrow(Goal goal) {
        return goal.penalised(
                column -> multiples[column] * goal.linear().applyAsDouble(streamlines[column]),
                column -> multiples[column] * goal.quadratic().applyAsDouble(streamlines[column]));
    }

    /** The mean over all streamlines that the sample suggests. */
    double mean(IntToDoubleFunction ofColumn) {
        return IntStream.range(0, multiples.length)
                        .mapToDouble(column -> multiples[column] * ofColumn.applyAsDouble(column))
                        .sum()
                / IntStream.of(counts).sum();
    }

    /** Weights for all streamlines: the mean of their group's, unless the sample has them all. */
    float[] widen(float[] weights) {
        double[] sums = new double[counts.length];
        for (int column = 0; column < weights.length; column++) {
            sums[group(column) + 1] += multiples[column] * weights[column];
        }
        float[] all = new float[norms.length];
        encoded().forEach(i -> all[i] = (float) (sums[stratum(i)] / counts[stratum(i)]));
        for (int column = 0; column < weights.length; column++) {
            if (multiples[column] == 1) {
                all[streamlines[column]] = weights[column];
            }
        }
        return all;
    }
}
