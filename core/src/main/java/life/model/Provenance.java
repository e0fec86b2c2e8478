package life.model;

import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import life.error.BadInputException;
import life.io.Fingerprint;
import life.option.Choices;
import life.option.Group;
import life.settings.Encoding;
import life.store.BlockFile;
import life.summary.DerivedSettings;
import life.summary.Input;
import life.summary.ModelSummary;
import life.text.Warning;

/**
 * Where a model came from, in the form that summaries show.
 *
 * @param warnings those of the encoding, which every fit of the model repeats
 */
public record Provenance(
        Map<String, Input> inputs,
        ModelSummary.Counts counts,
        Choices scanOptions,
        DerivedSettings derived,
        List<Warning> warnings) {
    /** The path that stands for an input that was given as arrays. */
    public static final Path ARRAYS = Path.of("(arrays)");

    /** What a model with this encoding records. */
    public Choices options(Encoding encoding) {
        return scanOptions.and(Choices.of(encoding)).recorded(Group.OF_MODEL);
    }

    Provenance with(DerivedSettings settled, List<Warning> all) {
        return new Provenance(inputs, counts, scanOptions, settled, all);
    }

    /** The role of the tractogram with this index. */
    public static String tracksRole(int part) {
        return part == 0 ? "tracks" : "tracks_" + (part + 1);
    }

    public List<Path> tracks() {
        return IntStream.range(0, derived.streamlinesByFile().map(List::size).orElse(1))
                .mapToObj(part -> path(tracksRole(part)))
                .toList();
    }

    /** Where an input lay when it was read. */
    public Path path(String role) {
        return Path.of(Objects.requireNonNull(inputs.get(role)).path());
    }

    /** Refuses a file that is no longer the input that it was. */
    public void requireSame(String role, Fingerprint now) {
        if (!describe(path(role), now).sameContents(inputs.get(role))) {
            throw new BadInputException(
                    path(role),
                    "has changed since it was encoded, so the weights would not match it. Encode it again.");
        }
    }

    public static Input describe(Path path, Fingerprint fingerprint) {
        return describe(path, fingerprint.bytes(), fingerprint.checksum());
    }

    /** An input that was given as an array. */
    static Input describe(MemorySegment array) {
        return describe(ARRAYS, new Fingerprint(array.byteSize(), BlockFile.checksum(array)));
    }

    static Input describe(Path path, long bytes, String checksum) {
        return new Input(
                (path.equals(ARRAYS) ? path : path.toAbsolutePath()).toString(), bytes, checksum, Optional.empty());
    }
}
