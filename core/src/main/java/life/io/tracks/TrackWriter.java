package life.io.tracks;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** Writes one format, a streamline at a time. The file is whole only after {@link #finish}. */
interface TrackWriter extends Closeable {
    /** Those of the fields offered that the format can hold. */
    default List<DataField> fields() {
        return List.of();
    }

    /** The streamline carries the values of every field offered, in their order. */
    void write(Streamline streamline) throws IOException;

    void finish() throws IOException;
}
