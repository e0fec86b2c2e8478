package life.model;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import life.check.AlignmentChecks;
import life.check.GainCheck;
import life.check.SignalChecks;
import life.check.SpaceCheck;
import life.encode.TrackCounts;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.SignalMode;
import life.signal.Signal;
import life.signal.Voxels;

/** Puts a model through the checks of {@code life.check}. */
public record ModelChecks(Decomposition model, OpenScan scan, Context context) {
    void ofNew(List<Path> tracks, List<TrackCounts> seen, ScanValues values, Voxels usable) {
        Consumer<String> warnings = context.monitor()::warn;
        // Before the check of the space, whose refusal it may explain.
        alignment(checks -> checks.ofScan(
                model.signal(), usable, () -> values.in(usable), tracks, seen, scan.tablePath(), warnings));
        for (int part = 0; part < tracks.size(); part++) {
            new SpaceCheck(tracks.get(part), scan.grid()).whole(seen.get(part), scan.isMasked(), warnings);
        }
        long unusable = model.provenance().counts().voxelsUnusable();
        if (unusable > 0) {
            warnings.accept(scan.path() + ": " + unusable + " voxels "
                    + (scan.isMasked() ? "of the mask" : "that streamlines reach")
                    + " are left out, since their S0 is not positive or a value is NaN or infinite.");
        }
        SignalChecks.ofLevels(model.signal(), scan.tablePath(), warnings);
        if (model.encoding().signal() == SignalMode.RELATIVE) {
            SignalChecks.ofSmallS0(model.signal(), model.anatomy(), scan.path(), warnings);
        }
        GainCheck.warning(scan.table(), values.brightness(), scan.path()).ifPresent(warnings);
    }

    /** With the repeat as the scan, and its values in the model's voxels. */
    public void ofRepeat(Signal repeat) {
        ofSecond(repeat, context.monitor()::warn);
        SignalChecks.ofScale(model.signal(), repeat, scan.path(), context.monitor()::warn);
    }

    /** Likewise, for a scan that may have a scale of its own. */
    public void ofSecond(Signal second, Consumer<String> warnings) {
        SignalChecks.ofLevels(second, scan.tablePath(), warnings);
        alignment(checks -> checks.ofRepeat(second, scan.tablePath(), warnings));
    }

    private void alignment(Consumer<AlignmentChecks> check) {
        try (Lifetime checking = context.newLifetime()) {
            check.accept(new AlignmentChecks(
                    model.sample(), model.anatomy(), model.encoding().response(), context.workers(), checking));
        }
    }
}
