package life.io.tracks;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import life.error.BadInputException;
import life.io.FileStamps;
import life.io.Fingerprint;
import life.io.InputFiles;
import life.space.Grid;
import life.text.Wording;
import org.jspecify.annotations.Nullable;

/** What the formats' readers share: batching, counting, the limits and the wording of refusals. */
public abstract class FileTrackReader implements TrackReader {
    final Path file;
    private final String format;
    private final List<Path> parts;
    private final FileStamps stamps;
    private final Closeable resource;
    private final Streamline current = new Streamline();
    private long count;
    private @Nullable Fingerprint fingerprint;

    /** @param parts the files that hold it */
    FileTrackReader(String format, Path file, List<Path> parts, Closeable resource) {
        this.format = format;
        this.parts = parts;
        stamps = new FileStamps(parts);
        this.file = file;
        this.resource = resource;
    }

    /** Reads one streamline, with the values of all {@link #fields} if asked. Returns false at the end. */
    abstract boolean decode(Streamline into, boolean withData) throws IOException;

    /** Makes the checks that need the whole file. */
    abstract Fingerprint finish() throws IOException;

    abstract double shareRead() throws IOException;

    List<DataField> fields() {
        return List.of();
    }

    /** The reference image that the file records. */
    Optional<Grid> grid() {
        return Optional.empty();
    }

    /** A reader is asked for data always or never. */
    final boolean next(Streamline into, boolean withData) {
        try {
            if (fingerprint != null) {
                return false;
            }
            if (decode(into, withData)) {
                count++;
                return true;
            }
            fingerprint = finish();
        } catch (IOException | BadInputException e) {
            // A file that is being rewritten looks damaged.
            stamps.requireUnchanged();
            throw e instanceof IOException failure ? InputFiles.unreadable(file, failure) : (BadInputException) e;
        }
        stamps.requireUnchanged();
        return false;
    }

    @Override
    public final boolean read(TrackBatch batch) {
        batch.clear();
        while (!batch.isFull() && next(current, false)) {
            batch.add(current.coordinates, current.offset, current.points);
        }
        return batch.streamlines() > 0;
    }

    /** How many streamlines have been delivered. */
    final long count() {
        return count;
    }

    @Override
    public final double progress() {
        try {
            return fingerprint != null ? 1 : shareRead();
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        }
    }

    /** The names of the per-point and per-streamline data. */
    public final List<String> dataNames() {
        return fields().stream().map(DataField::name).toList();
    }

    /** The number of streamlines in each of a TRX's groups, in the order of their names. */
    public Map<String, Long> groupSizes() {
        return Map.of();
    }

    /** The streamlines of one of those, counted from 0. */
    public int[] group(String name) {
        throw new IllegalArgumentException(name + " is no group of " + file);
    }

    /** "TCK", "TRK" or "TRX". */
    public final String format() {
        return format;
    }

    @Override
    public final List<Path> files() {
        return parts;
    }

    @Override
    public final Fingerprint fingerprint() {
        if (fingerprint == null) {
            throw new IllegalStateException(file + " has not been read to its end");
        }
        return fingerprint;
    }

    /** Checks the next streamline's size before anything is allocated for it. */
    final int requireSize(long points, long valuesPerPoint, long furtherValues) {
        if (points > Streamline.MAX_POINTS) {
            throw damaged(
                    file,
                    "streamline %,d has %,d points or more, and the limit is %,d",
                    count,
                    points,
                    Streamline.MAX_POINTS);
        }
        if (points * valuesPerPoint + furtherValues > Streamline.MAX_VALUES) {
            throw new BadInputException(
                    file,
                    Wording.format(
                            "streamline %,d carries more than the limit of %,d numbers. Save it with less data attached.",
                            count, Streamline.MAX_VALUES));
        }
        return (int) points;
    }

    final BadInputException nonFinite() {
        return new BadInputException(
                file,
                Wording.format(
                        "streamline %,d (counting from 0) has a coordinate that is NaN or infinite."
                                + " Remove it, or check the step that wrote the file.",
                        count));
    }

    static BadInputException damaged(Path file, String cause, Object... arguments) {
        return new BadInputException(
                file, "is damaged: " + Wording.format(cause, arguments) + ". Copy it or write it again.");
    }

    static BadInputException joined(Path file, String remedy) {
        return new BadInputException(
                file,
                "holds several tractograms end to end, as cat joins them, and that makes no valid file. " + remedy);
    }

    static BadInputException truncated(Path file, String sign, Object... arguments) {
        return new BadInputException(
                file,
                "is truncated: " + Wording.format(sign, arguments)
                        + ". Copy it again, or check that the program that wrote it has finished.");
    }

    @Override
    public final void close() {
        try {
            resource.close();
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        }
    }
}
