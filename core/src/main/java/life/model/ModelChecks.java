package life.model;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import life.encode.TrackCounts;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.signal.Voxels;

/** Everything that is asked of a new model. A check warns, or refuses what cannot be meant. */
record ModelChecks(
        Decomposition model,
        OpenScan scan,
        List<Path> tracks,
        List<TrackCounts> seen,
        long unusableVoxels,
        ScanValues values,
        Voxels usable,
        Context context) {
    private static final List<BiConsumer<ModelChecks, Consumer<String>>> ALL = List.of(
            ModelChecks::alignment, ModelChecks::space, ModelChecks::unusable, ModelChecks::signal, ModelChecks::gain);

    void run(Consumer<String> warnings) {
        ALL.forEach(check -> check.accept(this, warnings));
    }

    /** Before {@link #space}, whose refusal it may explain. */
    private void alignment(Consumer<String> warnings) {
        try (Lifetime checking = context.newLifetime()) {
            new AlignmentChecks(model, context.workers(), checking)
                    .ofScan(values, usable, tracks, scan.tablePath(), warnings);
        }
    }

    private void space(Consumer<String> warnings) {
        for (int part = 0; part < tracks.size(); part++) {
            new SpaceCheck(tracks.get(part), scan.grid()).whole(seen.get(part), scan.isMasked(), warnings);
        }
    }

    private void unusable(Consumer<String> warnings) {
        if (unusableVoxels > 0) {
            warnings.accept(scan.path() + ": " + unusableVoxels + " voxels "
                    + (scan.isMasked() ? "of the mask" : "that streamlines reach")
                    + " are left out, since their S0 is not positive or a value is NaN or infinite.");
        }
    }

    private void gain(Consumer<String> warnings) {
        GainCheck.warning(scan.table(), values.brightness(), scan.path()).ifPresent(warnings);
    }

    private void signal(Consumer<String> warnings) {
        SignalChecks.ofScan(model, scan, warnings);
    }
}
