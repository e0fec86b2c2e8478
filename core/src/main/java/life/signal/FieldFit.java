package life.signal;

import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.summary.SmoothField;

/** A {@link SmoothField} through positive values that passes over those which depart from it, and the logarithm of each value over it. */
public record FieldFit(SmoothField field, double[] residuals) {
    private static final int ROUNDS = 10;
    /** Tukey's biweight gives no weight from this many median absolute residuals on. */
    private static final double CUTOFF = 4.685 * Robust.NORMAL_SCALE;

    private static final double LEAST_SPREAD = 1e-3;
    /** In values. It settles the terms that a slab or a few voxels leave open. */
    private static final double RIDGE = 0.5;

    private static final int CELLS_ACROSS = 8;
    private static final int FEWEST_IN_A_CELL = 10;

    /** The points are in mm. There is at least one. */
    public static FieldFit of(double[][] points, double[] values) {
        List<DoubleSummaryStatistics> ranges = IntStream.range(0, 3)
                .mapToObj(axis ->
                        Stream.of(points).mapToDouble(point -> point[axis]).summaryStatistics())
                .toList();
        List<Double> centre = ranges.stream()
                .map(range -> (range.getMin() + range.getMax()) / 2)
                .toList();
        double radius = ranges.stream()
                .mapToDouble(range -> (range.getMax() - range.getMin()) / 2)
                .reduce(1e-3, Math::max);
        double[][] terms = Stream.of(points)
                .map(new SmoothField(centre, radius, List.of(), 0, 0)::terms)
                .toArray(double[][]::new);
        double[] logs = DoubleStream.of(values).map(StrictMath::log).toArray();
        double[] cubic = new double[SmoothField.TERMS];
        cubic[0] = Robust.median(DoubleStream.of(logs));
        for (int round = 0; round < ROUNDS; round++) {
            cubic = refit(terms, logs, residuals(terms, logs, cubic));
        }
        double[] residuals = residuals(terms, logs, cubic);
        var fitted = IntStream.range(0, logs.length)
                .mapToDouble(i -> logs[i] - residuals[i])
                .summaryStatistics();
        return new FieldFit(
                new SmoothField(
                        centre, radius, DoubleStream.of(cubic).boxed().toList(), fitted.getMin(), fitted.getMax()),
                residuals);
    }

    /** The root mean square, over large cells, of what this and another fit to the same points both miss. */
    public double missedByBoth(FieldFit other, double[][] points) {
        double edge = 2 * field.radius() / CELLS_ACROSS;
        Map<List<Long>, List<Integer>> cells = IntStream.range(0, points.length)
                .boxed()
                .collect(Collectors.groupingBy(
                        i -> DoubleStream.of(points[i])
                                .mapToObj(x -> Math.round(x / edge))
                                .toList(),
                        LinkedHashMap::new,
                        Collectors.toList()));
        double squares = 0;
        for (List<Integer> cell : cells.values()) {
            double here = Robust.median(cell.stream().mapToDouble(i -> residuals[i]));
            double there = Robust.median(cell.stream().mapToDouble(i -> other.residuals[i]));
            if (cell.size() >= FEWEST_IN_A_CELL && here * there > 0) {
                squares += cell.size() * Math.min(here * here, there * there);
            }
        }
        return Math.sqrt(squares / points.length);
    }

    private static double[] residuals(double[][] terms, double[] logs, double[] cubic) {
        return IntStream.range(0, logs.length)
                .mapToDouble(i -> logs[i] - Orthonormal.dot(terms[i], cubic))
                .toArray();
    }

    private static double[] refit(double[][] terms, double[] logs, double[] residuals) {
        double cutoff = CUTOFF
                * Math.max(
                        LEAST_SPREAD, Robust.median(DoubleStream.of(residuals).map(Math::abs)));
        double[][] gram = new double[SmoothField.TERMS][SmoothField.TERMS];
        double[] products = new double[SmoothField.TERMS];
        for (int i = 0; i < logs.length; i++) {
            double nearness = Math.max(0, 1 - residuals[i] * residuals[i] / (cutoff * cutoff));
            double weight = nearness * nearness;
            Orthonormal.addScaled(products, weight * logs[i], terms[i]);
            for (int term = 0; term < gram.length; term++) {
                Orthonormal.addScaled(gram[term], weight * terms[i][term], terms[i]);
            }
        }
        IntStream.range(1, gram.length).forEach(term -> gram[term][term] += RIDGE);
        return Orthonormal.of(gram).leastSquares(products);
    }
}
