package life.connectome;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import life.summary.ConnectomeSummary;

/** The order in which edges leave as a penalty on their size grows, and the error on the way. */
final class EdgePath {
    final List<ConnectomeSummary.Step> steps = new ArrayList<>();
    private final int[] streamlines;
    private final double zeroSquares;

    /** The last step in which each edge had weight, or −1, and its size there. */
    private final int[] lastStep;

    private final double[] lastSize;

    /** Edges that never have weight go by their {@code merit}, and then by their count of streamlines. */
    EdgePath(double[] merit, int[] streamlines, double zeroSquares) {
        this.streamlines = streamlines;
        this.zeroSquares = zeroSquares;
        lastSize = merit.clone();
        lastStep = new int[lastSize.length];
        Arrays.fill(lastStep, -1);
    }

    boolean hasEnded() {
        return !steps.isEmpty() && steps.getLast().edges() == 0;
    }

    /** A guess, since the number of steps is not known before the end. */
    double progress() {
        return 1 - Math.pow(0.85, steps.size());
    }

    /** Whether an edge had weight in the last step. One that has left stays out. */
    boolean holds(int edge) {
        return lastStep[edge] == steps.size() - 1;
    }

    void add(double penalty, double[] sizes, double squares) {
        int edges = 0;
        for (int edge = 0; edge < sizes.length; edge++) {
            if (sizes[edge] > 0) {
                lastStep[edge] = steps.size();
                lastSize[edge] = sizes[edge];
                edges++;
            }
        }
        steps.add(new ConnectomeSummary.Step(penalty, edges, squares, steps.isEmpty() ? 0 : lossAt(squares)));
    }

    /** The share of the first step's explained variance that is lost at this squared error. */
    double lossAt(double squares) {
        double first = steps.getFirst().squaredError();
        return zeroSquares > first ? (squares - first) / (zeroSquares - first) : 0;
    }

    /** Interpolated between the steps: a sample's errors cannot be compared with the whole fit's. */
    double lossWith(int edges) {
        ConnectomeSummary.Step before = steps.getFirst();
        for (ConnectomeSummary.Step step : steps) {
            if (step.edges() <= edges) {
                return step.loss()
                        + (before.loss() - step.loss())
                                * (edges - step.edges())
                                / Math.max(1, before.edges() - step.edges());
            }
            before = step;
        }
        return before.loss();
    }

    /** Of each edge, from 0 for the most confident. */
    int[] ranks() {

        List<Integer> order = IntStream.range(0, lastStep.length)
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(edge -> -lastStep[edge])
                        .thenComparingDouble(edge -> -lastSize[edge])
                        .thenComparingInt(edge -> -streamlines[edge]))
                .toList();
        int[] ranks = new int[order.size()];
        IntStream.range(0, ranks.length).forEach(rank -> ranks[order.get(rank)] = rank);
        return ranks;
    }

    /** The edges that leave between two penalties are spread evenly over that range; those that never had weight lie below 1. */
    double[] confidence() {
        int[] ranks = ranks();
        double[] confidence = new double[ranks.length];
        for (int edge = 0; edge < ranks.length; edge++) {
            int step = lastStep[edge];
            int present = step < 0 ? ranks.length : steps.get(step).edges();
            double low = step < 0 ? 0 : Math.max(1, steps.get(step).penalty());
            ConnectomeSummary.Step after = steps.get(step + 1);
            confidence[edge] = low
                    + (Math.max(1, after.penalty()) - low) * (present - 1 - ranks[edge]) / (present - after.edges());
        }
        return confidence;
    }
}
