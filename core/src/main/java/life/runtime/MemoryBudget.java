package life.runtime;

import java.util.function.LongFunction;
import life.error.BadInputException;

/** The ledger behind {@code --memory}: everything large, on the heap, off it or mapped, is entered here first. */
public final class MemoryBudget {
    private final long limit;
    private final LongFunction<String> advice;
    private final long bufferShare;
    private long reserved;
    private long buffers;

    /**
     * The fixed costs are entered without a check, so that the first refusal can name the whole amount.
     *
     * @param advice names the limit to ask for to meet a need, since a higher limit may bring needs of its own
     */
    MemoryBudget(long limit, long runtime, long bufferShare, LongFunction<String> advice) {
        this.limit = limit;
        this.reserved = runtime;
        this.bufferShare = bufferShare;
        this.advice = advice;
    }

    /**
     * After vectors of this length have been dropped. The JVM would rather grow its heap than collect them, and with
     * millions of streamlines they would stay resident beyond the budget. A collection stops the whole program, so its owner must ask for them.
     */
    public static void collectVectors(long length) {
        if (length >= 2_000_000 && Boolean.getBoolean("life.collect")) {
            System.gc();
        }
    }

    public long limit() {
        return limit;
    }

    public synchronized long available() {
        return limit - taken();
    }

    private long taken() {
        return reserved + Math.max(bufferShare, buffers);
    }

    /** Refuses now if {@code bytes} more could not be reserved, so that work that cannot end does not start. */
    public synchronized void require(long bytes, String purpose) {
        if (bytes > available()) {
            throw refusal(bytes, purpose);
        }
    }

    /** As {@link #require}, but only refuses what the whole budget could not hold. For a first, partial estimate. */
    public synchronized void requireAtAll(long bytes, String purpose) {
        if (bytes > Math.max(limit, Sizes.MIB << 10)) {
            throw refusal(bytes, purpose);
        }
    }

    /** The error for {@code bytes} more that are needed and not available. */
    public synchronized BadInputException refusal(long bytes, String purpose) {
        return new BadInputException("A memory budget of " + Sizes.describe(limit) + " is too small for " + purpose
                + ". " + advice.apply(taken() + bytes)
                + " or more.");
    }

    /** Working buffers fill the share that was kept for them, and beyond it leave less for everything else. */
    synchronized void addBuffers(long bytes) {
        buffers += bytes;
    }

    synchronized void reserve(long bytes, String purpose) {
        require(bytes, purpose);
        reserved += bytes;
    }

    synchronized boolean tryReserve(long bytes, long spare) {
        boolean fits = bytes + spare <= available();
        reserved += fits ? bytes : 0;
        return fits;
    }

    synchronized void release(long bytes) {
        reserved -= bytes;
    }
}
