package life.store;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import life.runtime.Lifetime;
import life.runtime.Sizes;
import org.jspecify.annotations.Nullable;

/** Off-heap memory that is handed out piece by piece, grows within the budget, and is reused whole. */
public final class MemoryPool {
    /** After a few small chunks comes a size that the C library takes straight from the system, and so also gives back. */
    private static final long LARGEST_CHUNK = 32 * Sizes.MIB;

    private final Lifetime lifetime;
    private final List<MemorySegment> chunks = new ArrayList<>();
    private final ReentrantLock growing = new ReentrantLock();
    private final long spare;
    private int current;
    private long used;

    /** It leaves {@code spare} bytes of the budget to others. */
    public MemoryPool(Lifetime lifetime, long spare) {
        this.lifetime = lifetime;
        this.spare = spare;
    }

    /** Aligned memory with any contents; null when the budget is spent. */
    public @Nullable MemorySegment take(long bytes) {
        MemorySegment piece = cut(bytes);
        if (piece == null) {
            growing.lock();
            try {
                do {
                    piece = cut(bytes);
                } while (piece == null && grow(bytes, spare));
            } finally {
                growing.unlock();
            }
        } else if (isRunningOut() && growing.tryLock()) {
            // The system is slow to clear new pages, so one thread fetches them while the others use up the last.
            try {
                if (isRunningOut()) {
                    // It may go unused, so it must not take the last of the budget.
                    grow(0, spare + 4 * LARGEST_CHUNK);
                }
            } finally {
                growing.unlock();
            }
        }
        return piece;
    }

    private synchronized @Nullable MemorySegment cut(long bytes) {
        while (current < chunks.size() && used + bytes > chunks.get(current).byteSize()) {
            current++;
            used = 0;
        }
        if (current == chunks.size()) {
            return null;
        }
        MemorySegment piece = chunks.get(current).asSlice(used, bytes);
        used += Sizes.roundUp(bytes, Lifetime.ALIGNMENT);
        return piece;
    }

    private synchronized boolean isRunningOut() {
        return current == chunks.size() - 1 && used > LARGEST_CHUNK * 2 / 3;
    }

    private boolean grow(long bytes, long leaving) {
        long size = Math.max(bytes, chunks.size() < 3 ? 4 * Sizes.MIB : LARGEST_CHUNK);
        if (!lifetime.tryReserve(size, leaving)) {
            return false;
        }
        MemorySegment chunk = lifetime.arena().allocate(size, Lifetime.ALIGNMENT);
        synchronized (this) {
            chunks.add(chunk);
        }
        return true;
    }

    /** Takes back everything that was handed out. */
    public synchronized void reset() {
        current = 0;
        used = 0;
    }
}
