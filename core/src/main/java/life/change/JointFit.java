package life.change;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import life.runtime.Context;
import life.solve.Goal;
import life.solve.Hessian;
import life.solve.LeastSquares;
import life.solve.WorkingSetSolver;

/**
 * Shares the scans' difference out among the edges along which there is a clear change, each with the sign of its ratio.
 * A price favours few and strong edges, and a ridge holds a weak one near its ratio, since the data cannot tell it from its neighbours.
 */
final class JointFit implements LeastSquares, Hessian {
    /** As a share of the price that would leave no edge. */
    private static final double PRICE = 0.2;

    private static final double RIDGE = 0.04;

    /** An edge takes part from this share of the largest changes on. */
    private static final double LEAST_CHANGE = 0.1;

    private static final double TOLERANCE = 1e-4;

    private final EdgeSignals signals;
    private final Ratios ratios;
    private final float[] difference;

    /** Each column's place among the ratios, and its edge. */
    private final int[] columns;

    private final int[] edges;

    /** Each edge's change, in the order of the ratios. */
    final double[] changes;

    /** The signal of those changes. */
    final float[] field;

    JointFit(ScanPair pair, EdgeSignals signals, Ratios ratios, Context context) {
        this.signals = signals;
        this.ratios = ratios;
        difference = pair.difference;
        double least = LEAST_CHANGE * ratios.peak();
        columns = ratios.indices()
                .filter(i -> Math.abs(ratios.values[i]) > least + Ratios.CLEAR * ratios.errors[i])
                .toArray();
        edges = IntStream.of(columns).map(i -> ratios.edges[i]).toArray();
        changes = new double[ratios.edges.length];
        field = new float[difference.length];
        if (columns.length > 0) {
            solve(context);
        }
    }

    private void solve(Context context) {
        IntToDoubleFunction size = column -> Math.abs(ratios.values[columns[column]]);
        IntToDoubleFunction descent =
                column -> size.applyAsDouble(column) * ratios.sums[columns[column]] / ratios.norms[columns[column]];
        int steepest = IntStream.range(0, size())
                .boxed()
                .max(Comparator.comparingDouble(descent::applyAsDouble))
                .orElseThrow();
        IntToDoubleFunction ridge =
                column -> RIDGE * Math.sqrt(ratios.sums[columns[column]] * ratios.sums[columns[steepest]]);
        IntToDoubleFunction overfit = column -> sign(column) * ratios.overfits[columns[column]];
        Goal goal = Goal.of(TOLERANCE, 1000)
                .penalised(
                        column -> PRICE * descent.applyAsDouble(steepest) * ratios.norms[columns[column]]
                                - ridge.applyAsDouble(column) * size.applyAsDouble(column)
                                - overfit.applyAsDouble(column),
                        ridge)
                .withConstant(IntStream.range(0, size())
                        .mapToDouble(column -> ridge.applyAsDouble(column)
                                * size.applyAsDouble(column)
                                * size.applyAsDouble(column)
                                / 2)
                        .sum());
        float[] sizes;
        try (var solver = new WorkingSetSolver(this, context.workers())) {
            sizes = solver.solve(goal, _ -> context.monitor().checkCancelled()).weights();
        }
        // One factor gives back what the price took.
        predict(sizes, 1);
        double squares = ScanPair.dot(field, 0, field, 0, field.length);
        float factor = squares == 0
                ? 0
                : (float) ((ScanPair.dot(field, 0, difference, 0, field.length)
                                + IntStream.range(0, size())
                                        .mapToDouble(column -> sizes[column] * overfit.applyAsDouble(column))
                                        .sum())
                        / squares);
        predict(sizes, factor);
        for (int column = 0; column < size(); column++) {
            changes[columns[column]] = factor * sign(column) * sizes[column];
        }
    }

    private float sign(int column) {
        return (float) Math.signum(ratios.values[columns[column]]);
    }

    private void predict(float[] sizes, float factor) {
        Arrays.fill(field, 0);
        for (int column = 0; column < size(); column++) {
            signals.addTo(field, edges[column], factor * sign(column) * sizes[column]);
        }
    }

    private void correlate(float[] products) {
        signals.forEach(size(), column -> products[column] = sign(column) * (float) signals.dot(edges[column], field));
    }

    @Override
    public float[] norms() {
        float[] norms = new float[size()];
        IntStream.range(0, size()).forEach(column -> norms[column] = (float) ratios.norms[columns[column]]);
        return norms;
    }

    @Override
    public double gradient(float[] w, float[] gradient) {
        predict(w, 1);
        for (int at = 0; at < field.length; at++) {
            field[at] -= difference[at];
        }
        correlate(gradient);
        return ScanPair.dot(field, 0, field, 0, field.length) / 2;
    }

    @Override
    public double gradientAtZero(float[] gradient) {
        return gradient(new float[size()], gradient);
    }

    @Override
    public Hessian hessian() {
        return this;
    }

    @Override
    public int size() {
        return columns.length;
    }

    @Override
    public long cost() {
        return size();
    }

    @Override
    public void multiply(float[] h, float[] product) {
        predict(h, 1);
        correlate(product);
    }

    @Override
    public void close() {}
}
