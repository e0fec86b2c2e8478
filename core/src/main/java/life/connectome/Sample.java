package life.connectome;

import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import life.analysis.EdgeIndex;
import life.model.Decomposition;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.solve.Goal;

/** The same share of each edge's streamlines, and at least one. Those that join no two regions count as one more edge. */
final class Sample {
    /** In ascending order. */
    final int[] streamlines;

    /** How many streamlines each one stands for. */
    final float[] multiples;

    private final EdgeIndex edges;
    private final float[] norms;
    private final int[] counts;

    /** Of the streamlines that have a norm, about {@code most}. */
    Sample(EdgeIndex edges, float[] norms, int most) {
        this.edges = edges;
        this.norms = norms;
        counts = new int[edges.edges() + 1];
        encoded().forEach(i -> counts[group(i)]++);
        double share = Math.min(1, (double) most / IntStream.of(counts).sum());
        IntUnaryOperator taken = group -> (int) Math.ceil(share * counts[group]);
        // Taken at even steps, since a file may be sorted by place.
        long[] seen = new long[counts.length];
        streamlines = encoded()
                .filter(i ->
                        seen[group(i)]++ * taken.applyAsInt(group(i)) % counts[group(i)] < taken.applyAsInt(group(i)))
                .toArray();
        multiples = new float[streamlines.length];
        for (int column = 0; column < multiples.length; column++) {
            int group = group(streamlines[column]);
            multiples[column] = (float) counts[group] / taken.applyAsInt(group);
        }
    }

    private IntStream encoded() {
        return IntStream.range(0, norms.length).filter(i -> norms[i] > 0);
    }

    private int group(int streamline) {
        return edges.groups().of(streamline) + 1;
    }

    int edge(int column) {
        return edges.groups().of(streamlines[column]);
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

    /** Weights for all streamlines: the mean of their edge's, unless the sample has them all. */
    float[] widen(float[] weights) {
        double[] sums = new double[counts.length];
        for (int column = 0; column < weights.length; column++) {
            sums[edge(column) + 1] += multiples[column] * weights[column];
        }
        float[] all = new float[norms.length];
        encoded().forEach(i -> all[i] = (float) (sums[group(i)] / counts[group(i)]));
        for (int column = 0; column < weights.length; column++) {
            if (multiples[column] == 1) {
                all[streamlines[column]] = weights[column];
            }
        }
        return all;
    }
}
