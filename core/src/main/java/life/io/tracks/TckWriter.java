package life.io.tracks;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import life.io.MrtrixHeader;
import life.text.Wording;

/** Writes TCK as Float32LE. */
final class TckWriter extends StreamWriter {
    // The timestamp pairs a tractogram with its scalar files, which no longer match once it is pruned.
    private static final Set<String> NOT_INHERITED = Set.of("count", "total_count", "datatype", "file", "timestamp");

    private final String inherited;
    private long count;

    /**
     * @param entries the source's header, whose step size and history MRtrix goes on using
     * @param expected how many streamlines will come, or 0 if unknown; a gzipped header cannot be mended later
     */
    TckWriter(Path file, boolean gzipped, List<MrtrixHeader.Entry> entries, int expected) throws IOException {
        super(file, gzipped);
        inherited = entries.stream()
                .filter(entry -> !NOT_INHERITED.contains(entry.key().toLowerCase(Locale.ROOT)))
                .map(entry -> entry.key() + ": " + entry.value() + "\n")
                .collect(Collectors.joining());

        sink.putBytes(header(gzipped && expected == 0 ? "" : countLine(expected)));
    }

    /** Of the same length for any count. */
    private static String countLine(long count) {
        return Wording.format("count: %010d\n", count);
    }

    private ByteBuffer header(String countLine) {
        String start = Wording.format("%s\n%sdatatype: Float32LE\n%s", TckReader.SIGNATURE, inherited, countLine);
        return ByteBuffer.wrap(MrtrixHeader.toBytes(start));
    }

    @Override
    public void write(Streamline streamline) throws IOException {
        sink.putCoordinates(streamline);
        putMarker(Float.NaN);
        count++;
    }

    private void putMarker(float value) throws IOException {
        for (int axis = 0; axis < 3; axis++) {
            sink.putFloat(value);
        }
    }

    @Override
    public void finish() throws IOException {
        putMarker(Float.POSITIVE_INFINITY);
        finish(header(countLine(count)));
    }
}
