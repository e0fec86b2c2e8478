package life.io.tracks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import life.io.ForeignFormats;
import life.io.InputFiles;
import life.space.Grid;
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
    public static FileTrackReader open(Path file, @Nullable Grid scanGrid, Consumer<String> warnings) {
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
    private static String start(Path file) throws IOException {
        if (InputFiles.kindOf(file) == InputFiles.Kind.TRACTOGRAM && Files.isDirectory(file)) {
            return "";
        }
        InputFiles.requireReadable(file);
        InputFiles.refuseOtherKinds(file, InputFiles.Kind.TRACTOGRAM, "a tractogram");
        try (InputStream in = InputFiles.open(file)) {
            return new String(in.readNBytes(TckReader.SIGNATURE.length()), ISO_8859_1);
        }
    }

    /** Each array holds x, y and z of each point in turn, in world space. The arrays are not copied. */
    public static TrackReader inMemory(List<float[]> streamlines) {
        return new ArrayTrackReader(streamlines);
    }

    /** Refuses a name that gives no format that can be written. */
    public static void requireWritableName(Path file) {
        OutputFormat.of(file);
    }

    /** Writes streamlines in world space. TRK and TRX record {@code grid} as their reference. */
    public static void write(Path file, Grid grid, Iterator<float[]> streamlines) throws IOException {
        try (TrackWriter writer = OutputFormat.of(file).create(file, grid, List.of(), List.of(), 0)) {
            var view = new Streamline();
            for (long index = 0; streamlines.hasNext(); index++) {
                ArrayTrackReader.viewChecked(streamlines.next(), index, view);
                writer.write(view);
            }
            writer.finish();
        }
    }
}
