package life.io.tracks;

import java.nio.file.Path;
import java.util.List;
import life.io.Fingerprint;

/** A tractogram as a stream of batches, in world space (RAS, mm). It is never held whole. */
public interface TrackReader extends AutoCloseable {
    /**
     * Refills {@code batch} with the next whole streamlines, those without points too. The cuts between batches depend
     * on the data alone.
     *
     * @return false when no streamline was left
     */
    boolean read(TrackBatch batch);

    /** About how many points the whole tractogram has, known before reading. */
    long estimatedPoints();

    /** The number of streamlines that the header states, which may be wrong; 0 if it states none. */
    long statedStreamlines();

    /** The share that has been read, from 0 to 1. */
    double progress();

    /** One file, the members of a TRX folder, or none for streamlines that are not read as they are stored. */
    default List<Path> files() {
        return List.of();
    }

    /** Of {@link #files()}, or of the arrays. Valid once {@link #read} has returned false. */
    Fingerprint fingerprint();

    @Override
    void close();
}
