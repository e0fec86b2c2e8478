package life.group;

import java.util.ArrayList;
import java.util.List;
import life.io.Fingerprint;
import life.io.tracks.TrackBatch;
import life.io.tracks.TrackReader;
import life.model.OpenTracks;

/**
 * Some streamlines of a tractogram, each followed by copies that are shifted both ways along each axis. Tracking puts a
 * streamline only near its fibres. Without the copies, a false group keeps the weight for the part of a bundle that its
 * true group's streamlines happen to miss.
 */
final class Copies implements TrackReader {
    /** With the streamline itself. */
    static final int EACH = 7;

    private final OpenTracks tracks;
    private final int[] chosen;
    private final float shift;
    private final long points;
    private final TrackBatch source = new TrackBatch();
    private final List<Fingerprint> contents = new ArrayList<>();
    private TrackReader reader;
    private int firstInSource;
    private int next;

    /** {@code chosen} are streamlines' numbers, in ascending order, and {@code shift} is in mm. */
    Copies(OpenTracks tracks, int[] chosen, double shift, int streamlines) {
        this.tracks = tracks;
        this.chosen = chosen;
        this.shift = (float) shift;
        long all = tracks.readers().stream()
                .mapToLong(TrackReader::estimatedPoints)
                .sum();
        points = (long) ((double) all * EACH * chosen.length / streamlines);
        reader = tracks.open(0);
    }

    /** Of each tractogram, once all is read. */
    List<Fingerprint> contents() {
        return contents;
    }

    @Override
    public boolean read(TrackBatch batch) {
        batch.clear();
        while (!batch.isFull() && contents.size() < tracks.paths().size()) {
            if (next < chosen.length && chosen[next] < firstInSource + source.streamlines()) {
                addCopies(chosen[next++] - firstInSource, batch);
            } else {
                refill();
            }
        }
        return batch.streamlines() > 0;
    }

    private void refill() {
        firstInSource += source.streamlines();
        if (!reader.read(source)) {
            source.clear();
            contents.add(reader.fingerprint());
            if (contents.size() < tracks.paths().size()) {
                reader.close();
                reader = tracks.open(contents.size());
            }
        }
    }

    private void addCopies(int streamline, TrackBatch batch) {
        int from = source.start(streamline);
        for (int copy = 0; copy < EACH; copy++) {
            int start = batch.points();
            batch.add(source.coordinates(), 3 * from, source.start(streamline + 1) - from);
            float[] xyz = batch.coordinates();
            float step = copy % 2 == 0 ? shift : -shift;
            for (int at = 3 * start + (copy - 1) / 2, end = 3 * batch.points(); copy > 0 && at < end; at += 3) {
                xyz[at] += step;
            }
        }
    }

    @Override
    public long estimatedPoints() {
        return points;
    }

    @Override
    public long statedStreamlines() {
        return (long) EACH * chosen.length;
    }

    @Override
    public double progress() {
        return (double) next / Math.max(1, chosen.length);
    }

    @Override
    public Fingerprint fingerprint() {
        return reader.fingerprint();
    }

    @Override
    public void close() {
        reader.close();
    }
}
