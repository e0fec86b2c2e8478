package life.io.tracks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import life.error.BadInputException;
import life.io.ForeignFormats;
import life.io.InputFiles;
import life.io.MrtrixHeader;
import life.space.Grid;
import life.text.Warning;
import org.jspecify.annotations.Nullable;

/** Reads and writes TCK, TRK and TRX. A file is read by its content, and written by the end of its name. */
public final class Tractograms {

    private Tractograms() {}

    /**
     * Opens a file, or a TRX folder.
     *
     * @param scanGrid the scan's grid in its stored axis order, which places a TRK that has no matrix
     * @param warnings takes whole sentences, now or while reading
     */
    public static FileTrackReader open(Path file, @Nullable Grid scanGrid, Consumer<Warning> warnings) {
        Closeable resource = () -> {};
        try {
            try {
                String start = start(file);
                if (Files.isDirectory(file) || start.startsWith("PK")) {
                    var container = new TrxContainer(file);
                    resource = container;
                    return new TrxReader(file, container, warnings);
                }
                var stored = new StoredFile(file);
                resource = stored;
                if (start.startsWith(TckReader.SIGNATURE)) {
                    return new TckReader(stored, warnings);
                }
                if (start.startsWith(TrkHeader.SIGNATURE)) {
                    return new TrkReader(stored, scanGrid, warnings);
                }
                throw ForeignFormats.refusal(
                        file,
                        "is not a TCK, TRK or TRX tractogram. Check the order of the arguments, or save it as one of"
                                + " those from the program that made it.");
            } catch (IOException | RuntimeException e) {
                resource.close();
                throw e;
            }
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        }
    }

    /** The first bytes of a file that may be a tractogram; nothing for a TRX folder. */
    private static String start(Path file) {
        if (InputFiles.kindOf(file) == InputFiles.Kind.TRACTOGRAM && Files.isDirectory(file)) {
            return "";
        }
        InputFiles.requireReadable(file, InputFiles.Kind.TRACTOGRAM, "a tractogram");
        return new String(InputFiles.start(file, TckReader.SIGNATURE.length()), ISO_8859_1);
    }

    /** Each array holds x, y and z of each point in turn, in world space. The arrays are not copied. */
    public static TrackReader inMemory(List<float[]> streamlines) {
        return new ArrayTrackReader(streamlines);
    }

    /** Refuses a name that gives no format that can be written. */
    public static void requireWritableName(Path file) {
        if (!InputFiles.lowerCaseName(file).matches("(?s).*\\.((tck|trk)(\\.gz)?|trx)")) {
            throw new BadInputException(
                    file, "its name gives no tractogram format. End it with .tck, .tck.gz, .trk, .trk.gz or .trx.");
        }
    }

    /** Writes streamlines in world space. TRK and TRX record {@code grid} as their reference. */
    public static void write(Path file, Grid grid, Iterator<float[]> streamlines) throws IOException {
        write(Map.of(file, _ -> true), grid, streamlines, points -> points);
    }

    /** The same in one pass for several files, each of which takes the streamlines that pass its test. */
    public static <T> void write(
            Map<Path, Predicate<T>> files, Grid grid, Iterator<T> streamlines, Function<T, float[]> points)
            throws IOException {
        Map<TrackWriter, Predicate<T>> writers = new LinkedHashMap<>();
        try {
            for (Map.Entry<Path, Predicate<T>> file : files.entrySet()) {
                writers.put(create(file.getKey(), file.getKey(), grid, List.of(), List.of(), 0), file.getValue());
            }
            var view = new Streamline();
            for (long index = 0; streamlines.hasNext(); index++) {
                T next = streamlines.next();
                ArrayTrackReader.viewChecked(points.apply(next), index, view);
                for (Map.Entry<TrackWriter, Predicate<T>> writer : writers.entrySet()) {
                    if (writer.getValue().test(next)) {
                        writer.getKey().write(view);
                    }
                }
            }
            for (TrackWriter writer : writers.keySet()) {
                writer.finish();
            }
        } finally {
            for (TrackWriter writer : writers.keySet()) {
                writer.close();
            }
        }
    }

    /** The format that {@code name} ends in takes what it can hold. {@code count} is 0 where it is unknown. */
    static TrackWriter create(
            Path file, Path name, Grid grid, List<DataField> fields, List<MrtrixHeader.Entry> notes, int count)
            throws IOException {
        requireWritableName(name);
        if (isTrx(name)) {
            return new TrxWriter(file, grid, fields);
        }
        boolean gzipped = InputFiles.lowerCaseName(name).endsWith(".gz");
        return InputFiles.lowerCaseName(name).endsWith(gzipped ? ".tck.gz" : ".tck")
                ? new TckWriter(file, gzipped, notes, count)
                : new TrkWriter(file, gzipped, grid, fields, count);
    }

    static boolean isTrx(Path name) {
        return InputFiles.lowerCaseName(name).endsWith(".trx");
    }
}
