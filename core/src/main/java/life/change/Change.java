package life.change;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import life.analysis.Cover;
import life.analysis.Groups;
import life.error.BadInputException;
import life.fit.Problem;
import life.kernel.KernelChoice;
import life.model.Decomposition;
import life.model.Extent;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.signal.Directions;
import life.signal.Robust;
import life.signal.Signal;
import life.summary.ChangeSummary;
import life.summary.GroupKind;

/**
 * How groups of streamlines changed between the scan that they were fitted to and a later one.
 *
 * @param groups every one, with weight or not
 * @param explained for each voxel, the change that the groups give, as a share of its predicted signal
 * @param unexplained what they leave
 * @param doubts each reason to distrust the later scan, with its remedy
 * @param leftOut a warning, if unusually many voxels were not compared
 */
public record Change(
        List<GroupChange> groups,
        ChangeSummary.Pair pair,
        float[] explained,
        float[] unexplained,
        List<String> doubts,
        Optional<String> leftOut) {

    /** This share of the largest changes may leak into any group, since streamlines are not quite the fibres. */
    private static final double LEAK = 0.22;

    /** The median of a standard normal value's size. */
    private static final double USUAL_Z = 0.6745;

    private static final long USUAL_GROUPS_IN_A_VOXEL = 20;

    /** The difference after each of its two corrections, the joint fit's signal, and its residual or the changes' signal. */
    private static final int FIELDS = 4;

    /** {@code hasWrongTable} tells whether a check has already found fault with its gradient table. */
    public record LaterScan(Path file, Signal signal, HarmonicBasis basis, boolean hasWrongTable) {}

    /** Beside the two scans, and what {@link #memoryLikely} adds. */
    public static long memoryNeeded(Extent extent, HarmonicBasis basis) {
        long floats =
                FIELDS * extent.voxels() * basis.count() + 4L * extent.grid().voxels();
        return ScanPair.memoryNeeded(extent.voxels(), basis)
                + Integer.BYTES * extent.streamlines()
                + Float.BYTES * floats;
    }

    /** For a solve, and then for the groups' signals, of which a large atlas has more. */
    public static long memoryLikely(Extent extent, KernelChoice kernel, int threads) {
        return Math.max(
                Problem.memoryNeeded(kernel, extent, threads),
                64 * Math.min(extent.entries(), USUAL_GROUPS_IN_A_VOXEL * extent.voxels()));
    }

    /** {@code ridge} is that of the fit which gave the weights, as a share of the mean squared norm. */
    public static Change of(
            Decomposition model,
            float[] weights,
            double ridge,
            Cover sets,
            GroupKind kind,
            LaterScan later,
            Context context) {
        context.monitor().begin("subtract");
        var pair = new ScanPair(model, weights, later, context);
        var mismatch = new Mismatch(pair);
        float[] aligned = mismatch.correctedDifference();
        context.monitor().begin(kind.worded("test edges"));
        float[] overfits = Overfit.of(pair, aligned, weights, ridge, Overfit.MOST_REFITTED, context);
        // Sets that overlap would share a change between them, so each is tested in a layer in which none does.
        List<Change> layers = new ArrayList<>();
        // Bundles need not cover the brain, and a change in another tract would otherwise be put down to its
        // neighbours.
        Cover all = kind == GroupKind.BUNDLES ? sets.withOthers(model.tensor(), model.voxels()) : sets;
        List<GroupChange> changes = all.bySet(true, groups -> {
            layers.add(of(
                    pair,
                    mismatch,
                    aligned,
                    groups.totals(overfits).weight(),
                    weights,
                    groups,
                    sets.count(),
                    kind,
                    later,
                    context));
            return layers.getLast().groups::get;
        });
        Change first = layers.getFirst();
        return new Change(
                GroupChange.withRates(changes.subList(0, sets.count())),
                first.pair,
                first.explained,
                first.unexplained,
                first.doubts,
                first.leftOut);
    }

    private static Change of(
            ScanPair pair,
            Mismatch mismatch,
            float[] aligned,
            double[] overfits,
            float[] weights,
            Groups groups,
            int named,
            GroupKind kind,
            LaterScan later,
            Context context) {
        Decomposition model = pair.model;
        try (Lifetime lifetime = context.newLifetime()) {
            List<Column> columns = Column.of(pair, weights, groups, context, lifetime);
            if (columns.isEmpty() || columns.getFirst().group >= named) {
                throw new BadInputException(
                        later.file(),
                        kind.worded(
                                "has measured no voxel in which an edge of the connectome has weight. Check that it covers the brain, and is registered to the first scan."));
            }
            var common = CommonChange.of(
                    MarginalFit.of(columns, pair.predicted, aligned, overfits, context.workers()),
                    pair.gain.meanChange);
            float[] difference = pair.lessPrediction(aligned, common.removed());
            List<MarginalFit> fits = MarginalFit.of(columns, pair.predicted, difference, overfits, context.workers());
            var joint = JointFit.of(fits, difference, common, context.monitor());
            double leak = common.raise(LEAK * MarginalFit.peak(fits));
            List<Estimate> estimates = IntStream.range(0, fits.size())
                    .mapToObj(i -> Estimate.of(fits.get(i), joint.changes()[i], joint.signal(), leak))
                    .toList();
            List<GroupChange> changes = tested(
                    estimates,
                    new LocalChanges(pair, difference),
                    groups.totals(weights).weight(),
                    model.voxels().grid().voxelVolume());

            float[] signal = new float[difference.length];
            columns.stream()
                    .filter(column -> column.group < named)
                    .forEach(column ->
                            column.addTo(signal, changes.get(column.group).change()));
            float[] explained = pair.relative(signal);
            float[] unexplained = pair.relative(difference);
            IntStream.range(0, explained.length).forEach(voxel -> unexplained[voxel] -= explained[voxel]);
            double spread = Robust.median(estimates.stream()
                    .mapToDouble(estimate ->
                            Math.abs(estimate.residual()) / estimate.marginal().error()));
            return new Change(
                    changes,
                    new ChangeSummary.Pair(
                            (int) pair.gain.measuredVoxels().count(),
                            pair.gain.atCentre(),
                            mismatch.shift,
                            mismatch.blur,
                            common.removed(),
                            leak,
                            spread / USUAL_Z),
                    explained,
                    unexplained,
                    doubts(pair, mismatch, common, kind, later),
                    pair.gain.leftOut().map(warning -> later.file() + ": " + warning));
        }
    }

    /** One for every group, even if it has no weight. */
    private static List<GroupChange> tested(
            List<Estimate> estimates, LocalChanges local, double[] totalWeights, double voxelVolume) {
        var changes = IntStream.range(0, totalWeights.length)
                .mapToObj(group -> GroupChange.unmeasured(group, voxelVolume * totalWeights[group]))
                .toArray(GroupChange[]::new);
        double[] q = Significance.falseDiscoveryRates(
                estimates.stream().mapToDouble(Estimate::p).toArray());
        for (int i = 0; i < q.length; i++) {
            int group = estimates.get(i).marginal().column().group;
            changes[group] = estimates.get(i).toChange(changes[group].strength(), q[i], local);
        }
        return List.of(changes);
    }

    private static List<String> doubts(
            ScanPair pair, Mismatch mismatch, CommonChange common, GroupKind kind, LaterScan later) {
        List<String> doubts = new ArrayList<>();
        if (ScanPair.dot(pair.difference, pair.difference) <= 1e-10 * ScanPair.dot(pair.first, pair.first)) {
            doubts.add(
                    "it holds the same signal as the first scan, so no change can be found. Give a second measurement.");
        }
        doubts.addAll(mismatch.doubts(later.hasWrongTable() || !doubts.isEmpty()));
        HarmonicBasis.otherB(
                        pair.model.directions(), Directions.of(later.signal().table()))
                .ifPresent(doubts::add);
        common.doubt().ifPresent(doubts::add);
        return doubts.stream()
                .map(doubt -> later.file() + ": " + kind.worded(doubt))
                .toList();
    }
}
