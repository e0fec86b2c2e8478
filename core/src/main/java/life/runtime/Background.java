package life.runtime;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/** A step on a thread of its own, such as one that waits for the disk. It does not take one of the {@link Workers}. */
public final class Background<T> implements AutoCloseable {
    private final CompletableFuture<T> result;

    public Background(Supplier<T> step) {
        result = CompletableFuture.supplyAsync(
                step, Thread.ofPlatform().name("life-background").daemon()::start);
    }

    /** Waits for the step, and throws what it threw. */
    public T get() {
        try {
            return result.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Waits for the step, since it may use memory that is about to be freed. */
    @Override
    public void close() {
        result.handle((_, _) -> true).join();
    }
}
