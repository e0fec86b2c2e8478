package life.encode;

import java.util.function.IntPredicate;
import life.io.tracks.TrackBatch;

/** Sees each batch before it is encoded, on any thread, and so needs no reading of its own. */
public interface Selection {
    Selection ALL = (_, _) -> _ -> true;

    /** The streamlines to encode, by their ranks in a batch that begins with the number {@code first}. The others become empty columns. */
    IntPredicate in(TrackBatch batch, int first);

    /** After the last batch, and before the model is checked. */
    default void ended() {}
}
