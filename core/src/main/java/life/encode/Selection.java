package life.encode;

import java.util.Optional;
import java.util.function.IntPredicate;
import life.io.tracks.TrackBatch;

/** Sees each batch before it is encoded, on any thread, and so needs no reading of its own. */
public interface Selection {
    Selection ALL = (_, _) -> _ -> true;

    /** The streamlines to encode, by their ranks in a batch. The others become empty columns. */
    interface Wanted extends IntPredicate {
        /** Shows a wanted one as the encoder has smoothed it, if it does. */
        default void smoothed(int rank, Smoother smoother, int points) {}

        /** Which of the {@link #subsets} it belongs to. */
        default int subset(int rank) {
            return 0;
        }
    }

    /** Before the first batch: told about how many streamlines there are, it gives the most that it wants, as a share. */
    default double plan(long streamlines) {
        return 1;
    }

    /** Once planned: how many interleaved subsets of the streamlines get tiles of their own. */
    default int subsets() {
        return 1;
    }

    /** After encoding: a subset that stands for all streamlines in any order of the file. If empty, a few evenly spaced tiles do. */
    default Optional<IntPredicate> representative() {
        return Optional.empty();
    }

    /** In voxels, the furthest that the points of a smoothed streamline lie apart. */
    default double spacing() {
        return Smoother.USUAL_SPACING;
    }

    /** The batch begins with the streamline of the number {@code first}. */
    Wanted in(TrackBatch batch, int first);

    /** After the last of so many streamlines, and before the model is checked. */
    default void ended(int streamlines) {}
}
