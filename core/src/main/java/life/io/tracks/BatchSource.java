package life.io.tracks;

import java.util.Optional;
import java.util.function.Supplier;

/** Hands a reader's batches to any thread, in turn. */
public final class BatchSource {
    private final TrackReader reader;
    private boolean ended;

    public BatchSource(TrackReader reader) {
        this.reader = reader;
    }

    /** Refills {@code batch}, and returns what {@code inOrder} gives before the next is read. Empty at the end. */
    public synchronized <T> Optional<T> next(TrackBatch batch, Supplier<T> inOrder) {
        boolean wasOpen = !ended;
        // Set first, so that no thread reads on after another has failed.
        ended = true;
        if (!wasOpen || !reader.read(batch)) {
            return Optional.empty();
        }
        T result = inOrder.get();
        ended = false;
        return Optional.of(result);
    }

    public synchronized boolean hasEnded() {
        return ended;
    }
}
