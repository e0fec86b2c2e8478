package life.io.tracks;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.zip.CRC32C;
import life.error.BadInputException;
import life.io.Fingerprint;

/** Streamlines that the caller holds in arrays. */
final class ArrayTrackReader implements TrackReader {
    private final List<float[]> streamlines;
    private final long points;
    private int next;

    ArrayTrackReader(List<float[]> streamlines) {
        this.streamlines = List.copyOf(streamlines);
        var view = new Streamline();
        long total = 0;
        for (int index = 0; index < this.streamlines.size(); index++) {
            viewChecked(this.streamlines.get(index), index, view);
            total += view.points;
        }
        points = total;
    }

    static void viewChecked(float[] coordinates, long index, Streamline view) {
        if (coordinates.length % 3 != 0 || coordinates.length / 3 > Streamline.MAX_POINTS) {
            throw new BadInputException("Streamline " + index + " has " + coordinates.length
                    + " numbers. Give x, y and z for each point, and at most a million points.");
        }
        view.view(coordinates, 0, coordinates.length / 3);
        if (!view.isFinite()) {
            throw new BadInputException(
                    "Streamline " + index + " has a coordinate that is NaN or infinite. Remove that point.");
        }
    }

    @Override
    public boolean read(TrackBatch batch) {
        batch.clear();
        while (!batch.isFull() && next < streamlines.size()) {
            float[] coordinates = streamlines.get(next++);
            batch.add(coordinates, 0, coordinates.length / 3);
        }
        return batch.streamlines() > 0;
    }

    @Override
    public long statedStreamlines() {
        return streamlines.size();
    }

    @Override
    public long estimatedPoints() {
        return points;
    }

    @Override
    public double progress() {
        return streamlines.isEmpty() ? 1 : (double) next / streamlines.size();
    }

    /** Of each streamline's number of points and its coordinates. */
    @Override
    public Fingerprint fingerprint() {
        var crc = new CRC32C();
        for (float[] coordinates : streamlines) {
            ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * (1 + coordinates.length));
            bytes.order(ByteOrder.LITTLE_ENDIAN).putInt(coordinates.length / 3);
            bytes.asFloatBuffer().put(coordinates);
            crc.update(bytes.array());
        }
        return new Fingerprint(Float.BYTES * (3 * points + streamlines.size()), (int) crc.getValue());
    }

    @Override
    public void close() {}
}
