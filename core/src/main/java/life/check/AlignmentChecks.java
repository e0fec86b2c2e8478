package life.check;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import life.encode.Sample;
import life.encode.TrackCounts;
import life.runtime.Lifetime;
import life.runtime.Workers;
import life.settings.FibreResponse;
import life.signal.Directions;
import life.signal.Signal;
import life.signal.Voxels;
import life.text.Warning;
import life.text.WarningCode;
import org.jspecify.annotations.Nullable;

/** Asks whether the streamlines run the way the signal says, and if not, whether they or the table are at fault. */
public final class AlignmentChecks {
    private final Sample sample;
    private final float[] anatomy;
    private final FibreResponse response;
    private final Workers workers;
    private final Lifetime lifetime;
    private final Segments segments;
    private @Nullable Overlay everywhere;

    public AlignmentChecks(Sample sample, float[] anatomy, FibreResponse response, Workers workers, Lifetime lifetime) {
        this.sample = sample;
        this.anatomy = anatomy;
        this.response = response;
        this.workers = workers;
        this.lifetime = lifetime;
        segments = new Segments(sample);
    }

    /** Either fault spoils the test of the other, so only the better account is given. {@code values} are of the usable voxels. */
    public void ofScan(
            Signal signal,
            Voxels usable,
            Supplier<Signal.Volumes> values,
            List<Path> tracks,
            List<TrackCounts> seen,
            Path table,
            Consumer<Warning> warnings) {
        if (segments.count() < 2) {
            return;
        }

        Head head = Head.of(usable, anatomy);
        Overlay evaluated = overlay(signal, head);
        everywhere = usable.count() == signal.voxels().count() ? evaluated : null;
        Optional<Finding> ofTable = AxisCheck.of(evaluated, signal.table().fileToWorld(), table);
        List<Finding> ofPlaces = new ArrayList<>();
        for (int file = 0, end = 0; file < tracks.size(); file++) {
            int first = end;
            int count = (int) seen.get(file).streamlines();
            end += count;
            Segments part = tracks.size() == 1
                    ? segments
                    : new Segments(sample.where(index -> index >= first && index - first < count));
            PlacementCheck.of(
                            evaluated.with(part),
                            () -> everywhere(values, usable, signal, head).with(part),
                            head,
                            tracks.get(file),
                            workers)
                    .filter(found -> ofTable.isEmpty()
                            || found.agreement() > ofTable.get().agreement())
                    .ifPresent(ofPlaces::add);
        }
        ofPlaces.forEach(found -> warnings.accept(WarningCode.TRACTOGRAM_SPACE.of(found.warning())));
        ofTable.filter(_ -> ofPlaces.isEmpty())
                .ifPresent(found -> warnings.accept(WarningCode.TABLE_AXES.of(found.warning())));
    }

    private Overlay everywhere(Supplier<Signal.Volumes> values, Voxels usable, Signal signal, Head head) {
        if (everywhere == null) {
            everywhere = overlay(usable, values.get(), Directions.of(signal.table()), head);
        }
        return everywhere;
    }

    /** For streamlines beside the tractogram, once that and the table have been checked. */
    public Optional<String> ofPlace(Signal signal, Path file) {
        if (segments.count() < 2) {
            return Optional.empty();
        }
        Head head = Head.of(signal.voxels(), anatomy);
        Overlay overlay = overlay(signal, head);
        return PlacementCheck.of(overlay, () -> overlay, head, file, workers).map(Finding::warning);
    }

    public void ofRepeat(Signal repeat, Path table, Consumer<Warning> warnings) {
        AxisCheck.of(
                        overlay(repeat, Head.of(repeat.voxels(), anatomy)),
                        repeat.table().fileToWorld(),
                        table)
                .ifPresent(found -> warnings.accept(WarningCode.TABLE_AXES.of(found.warning())));
    }

    private Overlay overlay(Signal signal, Head head) {
        return overlay(signal.voxels(), signal::readVolume, Directions.of(signal.table()), head);
    }

    private Overlay overlay(Voxels voxels, Signal.Volumes volumes, Directions directions, Head head) {
        lifetime.reserve(Anisotropy.memoryNeeded(voxels), "checking the tractogram against the scan");
        return new Overlay(segments, new Anisotropy(voxels, volumes, directions, response), head.unit(), 0);
    }
}
