package life.io.tracks;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import life.io.Fingerprint;
import life.io.NumberType;
import life.space.Affine;
import life.space.Grid;
import life.text.Warning;
import org.jspecify.annotations.Nullable;

/** TrackVis's TRK: for each streamline, its number of points, the points with their scalars, and its properties. */
final class TrkReader extends FileTrackReader {
    private static final int TAIL_WINDOW_BYTES = 1 << 16;

    private final StoredFile stored;
    private final TrkHeader header;
    private final Affine toWorld;
    private final int stride;
    private final int properties;
    private final long dataBytes;
    private final ByteSource source;

    /** The start of another file's signature, read as a number of points. */
    private final int nextHeader;

    private float[] values = new float[0];

    TrkReader(StoredFile stored, @Nullable Grid scanGrid, Consumer<Warning> warnings) throws IOException {
        super("TRK", stored.path(), List.of(stored.path()), stored);
        this.stored = stored;
        header = TrkHeader.parse(file, stored.content().readNBytes(TrkHeader.BYTES));
        nextHeader = ByteBuffer.wrap(TrkHeader.SIGNATURE.getBytes(US_ASCII))
                .order(header.order())
                .getInt();
        stride = 3 + header.columns(true);
        properties = header.columns(false);
        dataBytes = stored.contentBytes() - TrkHeader.BYTES;
        if (stored.isPlain() && !(pointBytes() >= 0 && endsWithWholeStreamline())) {
            throw truncated(file, "its size does not fit whole streamlines, or not the count in its header");
        }
        toWorld = TrkSpace.toWorld(file, header, scanGrid, warnings);
        source = new ByteSource(stored.content(), header.order(), ByteSource.BUFFER_BYTES);
    }

    private long pointBytes() {
        return dataBytes - (long) header.count() * Float.BYTES * (1 + properties);
    }

    /**
     * A whole file has, for some n, the integer n just before its last n points. Read as floats, such small integers
     * are far too tiny to be coordinates, so a cut in mid-streamline shows without reading the file.
     */
    private boolean endsWithWholeStreamline() throws IOException {
        long at = dataBytes - Float.BYTES * (1L + properties);
        ByteBuffer window = ByteBuffer.allocate(0);
        long windowStart = Long.MAX_VALUE;
        int mostPoints = Math.min(Streamline.MAX_POINTS, Streamline.MAX_VALUES / stride);
        for (int points = 0; points <= mostPoints && at >= 0; points++, at -= (long) Float.BYTES * stride) {
            if (at < windowStart) {
                windowStart = Math.max(0, at - TAIL_WINDOW_BYTES);
                int bytes = (int) (at - windowStart) + Integer.BYTES;
                window = stored.peek(TrkHeader.BYTES + windowStart, bytes, header.order());
            }
            if (window.getInt((int) (at - windowStart)) == points) {
                return true;
            }
        }
        return dataBytes == 0;
    }

    @Override
    boolean decode(Streamline into, boolean withData) throws IOException {
        if (source.fill(1) == 0) {
            return false;
        }
        long stated = source.readWhole(NumberType.UINT32);
        if (stated == nextHeader) {
            throw joined(file, "Convert the originals with nibabel's nib-trk2tck, and join those with tckedit.");
        }
        int points = requireSize(stated, stride, properties);
        int length = points * stride + properties;
        if (stored.isPlain() && length > dataBytes / Float.BYTES) {
            throw damaged(file, "streamline %,d claims %,d points, more than the file holds", count(), points);
        }
        if (length > values.length) {
            values = new float[length + length / 4];
        }
        source.readFloats(NumberType.FLOAT32, values, 0, length);
        if (withData) {
            splitData(into, points);
        }
        for (int point = 0; point < points; point++) {
            double x = values[stride * point];
            double y = values[stride * point + 1];
            double z = values[stride * point + 2];
            for (int axis = 0; axis < 3; axis++) {
                values[3 * point + axis] = (float) toWorld.apply(axis, x, y, z);
            }
        }
        into.view(values, 0, points);
        if (!into.isFinite()) {
            throw nonFinite();
        }
        return true;
    }

    private void splitData(Streamline into, int points) {
        int scalar = 3;
        int property = points * stride;
        for (int index = 0; index < fields().size(); index++) {
            DataField field = fields().get(index);
            ByteBuffer data = into.newData(index, field.bytes(points));
            for (int row = field.perPoint() ? scalar : property; data.hasRemaining(); row += stride) {
                for (int column = 0; column < field.columns(); column++) {
                    data.putFloat(values[row + column]);
                }
            }
            if (field.perPoint()) {
                scalar += field.columns();
            } else {
                property += field.columns();
            }
        }
    }

    @Override
    Fingerprint finish() throws IOException {
        if (count() < header.count()) {
            throw truncated(file, "it holds %,d of the %,d streamlines in its header", count(), header.count());
        }
        if (header.count() > 0 && count() > header.count()) {
            throw damaged(file, "it holds %,d streamlines, but its header says %,d", count(), header.count());
        }
        return stored.finish();
    }

    @Override
    List<DataField> fields() {
        return header.fields();
    }

    @Override
    Optional<Grid> grid() {
        int[] size = header.dimensions();
        return Optional.ofNullable(header.matrix()).map(matrix -> new Grid(size[0], size[1], size[2], matrix));
    }

    @Override
    double shareRead() throws IOException {
        return stored.progress();
    }

    @Override
    public long statedStreamlines() {
        return header.count();
    }

    @Override
    public long estimatedPoints() {
        return Math.max(0, pointBytes()) / Float.BYTES / stride;
    }
}
