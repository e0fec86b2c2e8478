package life.change;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import life.analysis.EdgeIndex;
import life.model.Decomposition;
import life.signal.FieldFit;

/** An edge has changed if its ratio is beyond what other changes may have put there. */
final class EdgeTests {
    /** This share of the largest changes may leak into any edge, since streamlines are not quite the fibres. */
    private static final double LEAK = 0.22;

    /** For the same reason, a change's size is uncertain by this share of itself. */
    private static final double MISFIT = 0.2;

    /** The median of a standard normal value's size. */
    private static final double USUAL_Z = 0.6745;

    private final Ratios ratios;
    private final double[] joint;
    final double leak;

    /** The ratios that the joint fit would give. */
    private final double[] fitted;

    private final double[] p;
    private final double[] q;

    EdgeTests(Ratios ratios, JointFit fit, EdgeSignals signals) {
        this.ratios = ratios;
        joint = fit.changes;
        leak = LEAK * ratios.peak();
        fitted = signals.each(ratios.edges, edge -> signals.dot(edge, fit.field));
        Arrays.setAll(fitted, i -> fitted[i] / ratios.sums[i]);
        p = ratios.indices()
                .mapToDouble(i -> Math.min(1, chance(i, -allowance(i)) + chance(i, allowance(i))))
                .toArray();
        q = Significance.falseDiscoveryRates(p);
    }

    private double allowance(int i) {
        // Both the ratio and the edge's own share of it must be beyond the leak.
        return leak + Math.max(0, (ratios.values[i] - share(i)) * Math.signum(ratios.values[i]));
    }

    /** The joint fit's coefficient, and what that fit leaves of the ratio. */
    private double share(int i) {
        return joint[i] + ratios.values[i] - fitted[i];
    }

    private double chance(int i, double offset) {
        return Significance.above((Math.abs(ratios.values[i]) + offset) / ratios.errors[i], ratios.degreesOfFreedom[i]);
    }

    /** An edge with no sign of a change has only what is beyond its allowance. */
    double change(int i) {
        double ratio = ratios.values[i];
        boolean isClear = (joint[i] != 0 || q[i] < EdgeChange.LEVEL) && share(i) * ratio > 0;
        return Math.max(-1, isClear ? share(i) : Math.clamp(0, ratio - allowance(i), ratio + allowance(i)));
    }

    /** What the joint fit leaves of the ratios, over what noise would. */
    double excess() {
        return FieldFit.median(
                        ratios.indices().mapToDouble(i -> Math.abs(ratios.values[i] - fitted[i]) / ratios.errors[i]))
                / USUAL_Z;
    }

    List<EdgeChange> edges(Decomposition model, float[] weights, EdgeIndex index) {
        double[] totals = index.groups().totals(weights).weight();
        double volume = model.voxels().grid().voxelVolume();
        return IntStream.range(0, totals.length)
                .filter(edge -> totals[edge] > 0)
                .mapToObj(edge -> edge(
                        Arrays.binarySearch(ratios.edges, edge),
                        index.lowerNode(edge),
                        index.higherNode(edge),
                        volume * totals[edge]))
                .toList();
    }

    private EdgeChange edge(int i, int lower, int higher, double strength) {
        if (i < 0) {
            return new EdgeChange(lower, higher, strength, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
        }
        double ratio = ratios.values[i];
        double undiluted = Math.abs(change(i)) > Math.abs(ratio) ? Math.abs(change(i) / ratio) : 1;
        return new EdgeChange(
                lower,
                higher,
                strength,
                change(i),
                Math.hypot(undiluted * ratios.errors[i], Math.hypot(leak / 2, MISFIT * change(i))),
                p[i],
                q[i],
                ratio);
    }
}
