package life.change;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import life.analysis.EdgeIndex;
import life.fit.Problem;
import life.kernel.KernelChoice;
import life.model.Decomposition;
import life.model.Extent;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.signal.Directions;
import life.signal.Signal;
import life.summary.ChangeSummary;
import life.summary.Verdict;

/**
 * How a connectome's edges changed between its scan and a later one.
 *
 * @param explained for each voxel, the change that the edges give, as a share of its predicted signal
 * @param unexplained what they leave
 */
public record Change(List<EdgeChange> edges, ChangeSummary.Pair pair, float[] explained, float[] unexplained) {

    private static final double MOST_COMMON = 0.03;
    private static final double USUAL_DEPARTING = 1e-3;
    private static final long USUAL_EDGES_IN_A_VOXEL = 20;

    /** Beside the two scans, and what {@link #memoryLikely} adds. */
    public static long memoryNeeded(Extent extent, Channels channels) {
        return ScanPair.memoryNeeded(extent.voxels(), channels)
                + Float.BYTES
                        * (2 * extent.voxels() * channels.count()
                                + 4L * extent.grid().voxels());
    }

    /** For a solve, and then for the edges' signals, of which a large atlas has more. */
    public static long memoryLikely(Extent extent, KernelChoice kernel, int threads) {
        return Math.max(
                Problem.memoryNeeded(kernel, extent, threads),
                64 * Math.min(extent.entries(), USUAL_EDGES_IN_A_VOXEL * extent.voxels()));
    }

    /** Adds each reason to distrust the later scan, which is in {@code file}, to any {@code doubts} of its table, and warns of them. */
    public static Change of(
            Decomposition model,
            float[] weights,
            double ridge,
            EdgeIndex index,
            Signal later,
            Channels channels,
            Path file,
            List<String> doubts,
            Context context) {
        context.monitor().begin("subtract");
        var pair = new ScanPair(model, weights, later, channels, file, context);
        if (ScanPair.dot(pair.difference, 0, pair.difference, 0, pair.first.length)
                <= 1e-10 * ScanPair.dot(pair.first, 0, pair.first, 0, pair.first.length)) {
            doubts.add(
                    file
                            + ": it holds the same signal as the first scan, so no change can be found. Give a second measurement.");
        }
        var mismatch = new Mismatch(pair);
        mismatch.doubts(!doubts.isEmpty()).forEach(doubt -> doubts.add(file + ": " + doubt));
        Channels.otherB(model.directions(), Directions.of(later.table()))
                .ifPresent(doubt -> doubts.add(file + ": " + doubt));
        mismatch.remove();
        context.monitor().begin("test edges");
        double[] overfits = Overfit.of(pair, weights, ridge, index, context);
        try (Lifetime lifetime = context.newLifetime()) {
            var signals = new EdgeSignals(pair, weights, index, context, lifetime);
            var ratios = new Ratios(pair, signals, overfits);
            double shared = ratios.common == 0 ? ratios.middle : ratios.common;
            if (Math.abs(shared) > MOST_COMMON) {
                doubts.add(file + ": most edges have " + Verdict.percent(Math.abs(shared))
                        + (shared < 0 ? " less" : " more")
                        + " signal than in the first scan, as other settings, processing or a damaged unweighted volume can give. "
                        + (ratios.common == 0
                                ? "With so few edges, that is left in their changes."
                                : "That is taken out of every edge's change.")
                        + " Check that both scans were made alike.");
            }
            doubts.forEach(context.monitor()::warn);
            if (pair.gain.departing > USUAL_DEPARTING * pair.measured.length) {
                context.monitor()
                        .warn(
                                file + ": in " + pair.gain.departing
                                        + " voxels, S0 and the weighted signal are both much brighter or darker than in the first scan, as in a dim slice or where a field of view ends. They are left out of the comparison. A lesion can look so too: see where the maps have no value.");
            }
            var tests = new EdgeTests(ratios, new JointFit(pair, signals, ratios, context), signals);
            float[] explained = new float[pair.difference.length];
            ratios.indices().forEach(i -> signals.addTo(explained, ratios.edges[i], (float) tests.change(i)));
            for (int at = 0; at < explained.length; at++) {
                pair.difference[at] -= explained[at];
            }
            var found = new ChangeSummary.Pair(
                    (int) IntStream.range(0, pair.measured.length)
                            .filter(voxel -> pair.measured[voxel])
                            .count(),
                    pair.gain.field.at(pair.gain.field.centre().stream()
                            .mapToDouble(Double::doubleValue)
                            .toArray()),
                    mismatch.shift,
                    mismatch.blur,
                    ratios.common,
                    tests.leak,
                    tests.excess());
            return new Change(
                    tests.edges(model, weights, index),
                    found,
                    pair.relative(explained),
                    pair.relative(pair.difference));
        }
    }
}
