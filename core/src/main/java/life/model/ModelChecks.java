package life.model;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import life.check.AlignmentChecks;
import life.check.CoverageCheck;
import life.check.Damage;
import life.check.GainCheck;
import life.check.MotionCheck;
import life.check.SignalChecks;
import life.check.SpaceCheck;
import life.encode.Encoded;
import life.encode.TrackCounts;
import life.option.Options;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.SignalMode;
import life.signal.Signal;
import life.signal.Voxels;
import life.space.Grid;
import life.summary.Quality;
import life.text.Warning;
import life.text.WarningCode;
import life.text.Wording;
import org.jspecify.annotations.Nullable;

/** Puts a model through the checks of {@code life.check}. */
public record ModelChecks(Decomposition model, OpenScan scan, Context context) {
    /** Fewer duplicates than this move no sum that matters. */
    private static final int FEWEST_DUPLICATES = 20;

    record Faults(Quality.Motion motion, Quality.Damage damage) {}

    /** Of any scan. It mends the signal in place, and with it the {@code anatomy} if there is one. */
    static Faults ofVolumes(
            ScanValues.Whole whole,
            Signal signal,
            boolean mending,
            float @Nullable [] anatomy,
            Consumer<Warning> doubts,
            Consumer<Warning> warnings,
            Context context) {
        OpenScan scan = whole.scan();
        var damage = new Damage(signal, scan.grid(), context.workers());
        Quality.Motion motion =
                MotionCheck.of(whole.coarse(), damage, Math.cbrt(scan.grid().voxelVolume()), scan.path(), doubts);
        GainCheck.warning(scan.table(), whole.brightness(), scan.path())
                .map(WarningCode.GAIN::of)
                .ifPresent(warnings);
        damage.warning(scan.path(), mending)
                .map((mending ? WarningCode.DAMAGE_MENDED : WarningCode.DAMAGE)::of)
                .ifPresent(mending ? warnings : doubts);
        var faults = new Faults(motion, damage.summary(mending));
        if (faults.damage.mended()) {
            damage.mend(anatomy);
        }
        return faults;
    }

    /** After {@link #ofVolumes} has found these {@code faults}. */
    Quality ofNew(
            Faults faults, List<Path> tracks, Encoded encoded, ScanValues values, Voxels usable, Voxels unusable) {
        Consumer<Warning> warnings = context.monitor()::warn;
        List<TrackCounts> seen = encoded.seenByFile();

        int before = context.monitor().warnings().size();
        // Before the check of the space, whose refusal it may explain.
        alignment(checks -> checks.ofScan(
                model.signal(), usable, () -> values.in(usable), tracks, seen, scan.tablePath(), warnings));
        for (int part = 0; part < tracks.size(); part++) {
            new SpaceCheck(tracks.get(part), scan.grid()).whole(seen.get(part), scan.isMasked(), warnings);
        }
        // A tractogram in the wrong place misses a part of the brain too.
        if (context.monitor().warnings().size() == before) {
            CoverageCheck.warning(values.whole().coarse(), model.sample(), tracks.getFirst())
                    .map(WarningCode.PARTIAL_COVERAGE::of)
                    .ifPresent(warnings);
        }
        if (encoded.duplicates() >= FEWEST_DUPLICATES) {
            warnings.accept(
                    WarningCode.DUPLICATES.of(
                            tracks.getLast() + ": about " + encoded.duplicates() + " of the " + model.streamlines()
                                    + " streamlines are duplicates: they have the two ends of another"
                                    + (tracks.size() > 1 ? ", in this or an earlier file" : "")
                                    + ". Twins share one weight, so a sum over only one of them is too low. Give each streamline once, and do not give a bundle beside the tractogram that holds it."));
        }
        if (unusable.count() > 0) {
            warnings.accept(WarningCode.VOXELS_LEFT_OUT.of(ofUnusable(unusable, values.unusuallyNotFinite())));
        }
        SignalChecks.ofLevels(model.signal(), model.sample(), scan.tablePath(), warnings);
        if (model.encoding().signal() == SignalMode.RELATIVE) {
            SignalChecks.ofSmallS0(model.signal(), model.anatomy(), scan.path(), warnings);
        }
        return new Quality(
                (double) model.pairs() / model.voxels().count(),
                faults.motion,
                faults.damage,
                SignalChecks.looksUpsampled(model.signal()));
    }

    private String ofUnusable(Voxels unusable, List<Integer> volumes) {
        Grid stored = scan.grid();
        List<Integer> slices = IntStream.of(unusable.indicesOn(stored))
                .map(index -> index / stored.nx() / stored.ny())
                .distinct()
                .sorted()
                .boxed()
                .toList();
        return scan.path() + ": " + unusable.count() + " voxels "
                + (scan.isMasked() ? "of the mask" : "that streamlines reach")
                + " are left out, since their S0 is not positive or a value is NaN or infinite."
                + (4 * slices.size() <= stored.nz()
                        ? " They lie in " + Wording.ranges("slice", slices) + " (from 0)."
                        : "")
                + (volumes.isEmpty()
                        ? ""
                        : " Such values are in " + Wording.ranges("volume", volumes) + " (from 0), which "
                                + Options.EXCLUDE_VOLUMES + " can leave out.");
    }

    /** With the repeat as the scan, and its values in the model's voxels. */
    public void ofRepeat(Signal repeat) {
        ofSecond(repeat, context.monitor()::warn);
        SignalChecks.ofScale(model.signal(), repeat, scan.path(), context.monitor()::warn);
    }

    /** Likewise, for a scan that may have a scale of its own. */
    public void ofSecond(Signal second, Consumer<Warning> warnings) {
        SignalChecks.ofLevels(second, model.sample(), scan.tablePath(), warnings);
        alignment(checks -> checks.ofRepeat(second, scan.tablePath(), warnings));
    }

    private void alignment(Consumer<AlignmentChecks> check) {
        try (Lifetime checking = context.newLifetime()) {
            check.accept(new AlignmentChecks(
                    model.sample(), model.anatomy(), model.encoding().response(), context.workers(), checking));
        }
    }
}
