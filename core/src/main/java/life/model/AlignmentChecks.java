package life.model;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import life.runtime.Lifetime;
import life.runtime.Workers;
import life.signal.Directions;
import life.signal.Signal;
import life.signal.Voxels;
import org.jspecify.annotations.Nullable;

/** Asks whether the streamlines run the way the signal says, and if not, whether they or the table are at fault. */
final class AlignmentChecks {
    private final Decomposition model;
    private final Workers workers;
    private final Lifetime lifetime;
    private final Segments segments;
    private @Nullable Overlay everywhere;

    AlignmentChecks(Decomposition model, Workers workers, Lifetime lifetime) {
        this.workers = workers;
        this.model = model;
        this.lifetime = lifetime;
        segments = new Segments(model.sample());
    }

    /** Either fault spoils the test of the other, so only the better account is given. */
    void ofScan(ScanValues values, Voxels usable, List<Path> tracks, Path table, Consumer<String> warnings) {
        if (segments.count() < 2) {
            return;
        }
        Signal signal = model.signal();
        Head head = Head.of(usable, model.anatomy());
        Overlay evaluated = overlay(signal, head);
        everywhere = usable.count() == signal.voxels().count() ? evaluated : null;
        Optional<Finding> ofTable = AxisCheck.of(evaluated, signal.table().fileToWorld(), table);
        List<Finding> ofPlaces = new ArrayList<>();
        List<Segments> parts = segmentsByFile();
        for (int file = 0; file < parts.size(); file++) {
            Segments part = parts.get(file);
            PlacementCheck.of(
                            evaluated.with(part),
                            () -> everywhere(values, usable, head).with(part),
                            head,
                            tracks.get(file),
                            workers)
                    .filter(found -> ofTable.isEmpty()
                            || found.agreement() > ofTable.get().agreement())
                    .ifPresent(ofPlaces::add);
        }
        (ofPlaces.isEmpty() ? ofTable.stream() : ofPlaces.stream()).forEach(found -> warnings.accept(found.warning()));
    }

    private List<Segments> segmentsByFile() {
        List<Segments> parts = new ArrayList<>();
        int end = 0;
        for (int count : model.provenance().tailoring().streamlinesByFile().orElse(List.of())) {
            int first = end;
            end += count;
            parts.add(new Segments(model.sample().where(index -> index >= first && index - first < count)));
        }
        return parts.isEmpty() ? List.of(segments) : parts;
    }

    private Overlay everywhere(ScanValues values, Voxels usable, Head head) {
        if (everywhere == null) {
            everywhere = overlay(usable, values.in(usable), model.directions(), head);
        }
        return everywhere;
    }

    void ofRepeat(Signal repeat, Path table, Consumer<String> warnings) {
        AxisCheck.of(
                        overlay(repeat, Head.of(repeat.voxels(), model.anatomy())),
                        repeat.table().fileToWorld(),
                        table)
                .ifPresent(found -> warnings.accept(found.warning()));
    }

    private Overlay overlay(Signal signal, Head head) {
        return overlay(signal.voxels(), signal::readVolume, Directions.of(signal.table()), head);
    }

    private Overlay overlay(Voxels voxels, ScanValues.Volumes volumes, Directions directions, Head head) {
        lifetime.reserve(Anisotropy.memoryNeeded(voxels), "checking the tractogram against the scan");
        return new Overlay(
                segments,
                new Anisotropy(voxels, volumes, directions, model.encoding().response()),
                head.unit());
    }
}
