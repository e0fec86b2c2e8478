package life.model;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import life.io.Fingerprint;
import life.io.tracks.TrackReader;
import life.io.tracks.Tractograms;
import life.runtime.Lifetime;
import life.settings.Tractogram;
import life.space.Grid;
import life.summary.Input;
import life.text.Warning;

/** One tractogram or several, whose headers have been read. */
public final class OpenTracks {
    private final List<Tractogram> parts;
    private final Grid scanGrid;
    private final Consumer<Warning> warnings;
    private final List<TrackReader> readers = new ArrayList<>();

    /** The files stay open for {@code lifetime}. {@code scanGrid} is in the axis order of the scan's file. */
    public OpenTracks(Tractogram tractogram, Grid scanGrid, Consumer<Warning> warnings, Lifetime lifetime) {
        this.scanGrid = scanGrid;
        this.warnings = warnings;
        parts = flattened(tractogram).toList();
        for (int part = 0; part < parts.size(); part++) {
            readers.add(open(part));
            lifetime.onClose(readers.getLast()::close);
        }
    }

    private static Stream<Tractogram> flattened(Tractogram tractogram) {
        return tractogram instanceof Tractogram.Several(List<Tractogram> several)
                ? several.stream().flatMap(OpenTracks::flattened)
                : Stream.of(tractogram);
    }

    /** From its beginning again. The caller closes it. */
    public TrackReader open(int part) {
        return parts.get(part) instanceof Tractogram.Points(List<float[]> streamlines)
                ? Tractograms.inMemory(streamlines)
                : Tractograms.open(paths().get(part), scanGrid, warnings);
    }

    /** Each can be read once. */
    public List<TrackReader> readers() {
        return readers;
    }

    public List<Path> paths() {
        return parts.stream()
                .map(part -> part instanceof Tractogram.File(Path path) ? path : Provenance.ARRAYS)
                .toList();
    }

    List<Path> files() {
        return readers.stream().flatMap(reader -> reader.files().stream()).toList();
    }

    /** Each one's size and checksum, by role. Unless they have {@code beenRead}, this reads the files whole. */
    Map<String, Input> describe(boolean beenRead) {
        Map<String, Input> inputs = new LinkedHashMap<>();
        for (int part = 0; part < parts.size(); part++) {
            TrackReader reader = readers.get(part);
            Fingerprint contents =
                    beenRead || reader.files().isEmpty() ? reader.fingerprint() : Fingerprint.of(reader.files());
            inputs.put(Provenance.tracksRole(part), Provenance.describe(paths().get(part), contents));
        }
        return inputs;
    }

    /** Something that each one shows when it is read from its beginning, as far as need be. */
    <T> List<T> fromBeginnings(Function<TrackReader, T> look) {
        List<T> found = new ArrayList<>();
        for (int part = 0; part < parts.size(); part++) {
            try (TrackReader beginning = open(part)) {
                found.add(look.apply(beginning));
            }
        }
        return found;
    }
}
