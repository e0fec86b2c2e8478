package life.io.tracks;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import life.error.BadInputException;
import life.io.Fingerprint;
import life.io.InputFiles;
import life.io.MrtrixHeader;
import life.io.NumberType;
import life.text.Warning;
import life.text.WarningCode;
import life.text.Wording;

/** MRtrix's TCK: points in world space, a NaN point after each streamline, and an infinite point at the end. */
final class TckReader extends FileTrackReader {
    static final String SIGNATURE = "mrtrix tracks";
    private static final String NO_END = "it lacks the marker that ends a TCK file";
    private static final String HOW_TO_JOIN = "Join the originals with \"tckedit A.tck B.tck all.tck\".";

    private final StoredFile stored;
    private final Consumer<Warning> warnings;
    private final MrtrixHeader header;
    private final NumberType type;
    private final int pointBytes;
    private final long triples;
    private final ByteSource source;

    /** The start of another file's signature, read as a coordinate. */
    private final float nextHeader;

    // values[start, end) are decoded but not yet delivered.
    private float[] values = new float[2 * ByteSource.BUFFER_BYTES / Float.BYTES];
    private int start;
    private int end;

    TckReader(StoredFile stored, Consumer<Warning> warnings) throws IOException {
        super("TCK", stored.path(), List.of(stored.path()), stored);
        this.stored = stored;
        this.warnings = warnings;
        header = MrtrixHeader.read(file, stored.content(), SIGNATURE);
        String datatype = header.required("datatype").toLowerCase(Locale.ROOT);
        if (!datatype.matches("float(32|64)(le|be)?")) {
            throw header.invalid("datatype", header.required("datatype"));
        }
        type = datatype.startsWith("float32") ? NumberType.FLOAT32 : NumberType.FLOAT64;
        ByteOrder order = datatype.endsWith("be") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        pointBytes = 3 * type.bytes;
        nextHeader =
                (float) type.read(ByteBuffer.wrap(SIGNATURE.getBytes(US_ASCII)).order(order));

        MrtrixHeader.DataFile data = header.dataFiles().getLast();
        if (!data.name().equals(".")) {
            throw new BadInputException(
                    file,
                    "keeps its points in another file, " + InputFiles.quote(data.name())
                            + ". Join the two with tckedit.");
        }
        triples = Math.max(0, stored.contentBytes() - data.offset()) / pointBytes;
        if (stored.isPlain()) {
            requireEndMarker(data.offset(), order);
        }
        stored.content().skipNBytes(data.offset() - header.bytes());
        source = new ByteSource(stored.content(), order, ByteSource.BUFFER_BYTES);
    }

    private void requireEndMarker(long offset, ByteOrder order) throws IOException {
        if (triples > 0 && isEndMarker(offset + (triples - 1) * pointBytes, type, order)) {
            return;
        }
        // A second file's header puts its points out of step with the first's, and they may be of another type.
        for (NumberType other : List.of(NumberType.FLOAT32, NumberType.FLOAT64)) {
            long at = stored.contentBytes() - 3L * other.bytes;
            if (at > offset
                    && (isEndMarker(at, other, ByteOrder.LITTLE_ENDIAN)
                            || isEndMarker(at, other, ByteOrder.BIG_ENDIAN))) {
                throw joined(file, HOW_TO_JOIN);
            }
        }
        throw truncated(file, NO_END);
    }

    private boolean isEndMarker(long position, NumberType type, ByteOrder order) throws IOException {
        ByteBuffer point = stored.peek(position, 3 * type.bytes, order);
        return IntStream.range(0, 3).allMatch(_ -> Double.isInfinite(type.read(point)));
    }

    List<MrtrixHeader.Entry> headerEntries() {
        return header.entries();
    }

    @Override
    boolean decode(Streamline into, boolean withData) throws IOException {
        int marker = Streamline.firstNonFinite(values, start, end);
        while (marker == end) {
            int scanned = end - start;
            refill();
            marker = Streamline.firstNonFinite(values, scanned, end);
        }
        into.view(values, start, requireSize((marker - start) / 3, 3, 0));
        float x = values[marker];
        float y = values[marker + 1];
        float z = values[marker + 2];
        if (Float.isNaN(x) && Float.isNaN(y) && Float.isNaN(z)) {
            start = marker + 3;
            return true;
        }
        boolean isLast = marker + 3 == end && source.fill(pointBytes) < pointBytes;
        boolean isEnd = Float.isInfinite(x) && Float.isInfinite(y) && Float.isInfinite(z);
        if (!(isLast && isEnd)) {
            throw isEnd && isHeaderAt(marker + 3) ? joined(file, HOW_TO_JOIN) : nonFinite();
        }
        start = marker;
        if (into.points > 0) {
            warnings.accept(WarningCode.TRACTOGRAM_HEADER.of(
                    file + ": the last streamline lacks its closing marker. It is read here, but MRtrix"
                            + " skips it and will count one streamline fewer than there are weights."));
        }
        return into.points > 0;
    }

    private boolean isHeaderAt(int index) throws IOException {
        if (index == end) {
            source.readFloats(type, values, 0, 1);
        }
        return values[index == end ? 0 : index] == nextHeader;
    }

    /** Moves the unfinished streamline to the front, and decodes more points after it. */
    private void refill() throws IOException {
        int kept = 3 * requireSize((end - start) / 3, 3, 0);
        System.arraycopy(values, start, values, 0, kept);
        int fresh = 3 * (source.fill(pointBytes) / pointBytes);
        if (fresh == 0) {
            throw truncated(file, NO_END);
        }
        if (kept + fresh > values.length) {
            values = Arrays.copyOf(values, (kept + fresh) * 3 / 2);
        }
        source.readFloats(type, values, kept, fresh);
        start = 0;
        end = kept + fresh;
    }

    @Override
    Fingerprint finish() throws IOException {
        header.last("count")
                .filter(stated -> !stated.matches("0*" + count()))
                .ifPresent(stated -> warnings.accept(WarningCode.TRACTOGRAM_HEADER.of(Wording.format(
                        "%s: the header's count is %s, but the file ends properly after %d streamlines, which are"
                                + " all used. Copying it with tckedit mends the count.",
                        file, InputFiles.quote(stated.replaceFirst("^0+(?=\\d)", "")), count()))));
        return stored.finish();
    }

    @Override
    double shareRead() throws IOException {
        return stored.progress();
    }

    @Override
    public long statedStreamlines() {
        return header.last("count")
                .filter(stated -> stated.matches("\\d{1,18}"))
                .map(Long::parseLong)
                .filter(stated -> stated <= triples / 2)
                .orElse(0L);
    }

    @Override
    public long estimatedPoints() {
        long markers = 1 + statedStreamlines();
        return Math.max(0, triples - markers);
    }
}
