package life.runtime;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/** Off-heap memory, mappings, files and shares of the memory budget that are all released together. */
public final class Lifetime implements AutoCloseable {
    /** A cache line, and the widest vector. */
    public static final int ALIGNMENT = 64;

    private final MemoryBudget budget;
    private final Arena arena = Arena.ofShared();
    private final Deque<Runnable> cleanups = new ArrayDeque<>();
    private long reserved;
    private long buffers;

    Lifetime(MemoryBudget budget) {
        this.budget = budget;
    }

    /** Zeroed off-heap memory, entered in the budget. */
    public MemorySegment allocate(long bytes, String purpose) {
        reserve(bytes, purpose);
        return arena.allocate(bytes, ALIGNMENT);
    }

    /** Enters memory in the budget that the caller allocates or maps itself. */
    public synchronized void reserve(long bytes, String purpose) {
        budget.reserve(bytes, purpose);
        reserved += bytes;
    }

    public boolean tryReserve(long bytes) {
        return tryReserve(bytes, 0);
    }

    /** Only if the budget then has {@code spare} left. */
    public synchronized boolean tryReserve(long bytes, long spare) {
        boolean fits = budget.tryReserve(bytes, spare);
        reserved += fits ? bytes : 0;
        return fits;
    }

    /** A thread's working buffer. It is counted but never refused, since the work is under way. */
    public MemorySegment buffer(long bytes) {
        return counted(arena.allocate(bytes, ALIGNMENT), bytes);
    }

    public float[] floatBuffer(int length) {
        return counted(new float[length], 4L * length);
    }

    public int[] intBuffer(int length) {
        return counted(new int[length], 4L * length);
    }

    public long[] longBuffer(int length) {
        return counted(new long[length], 8L * length);
    }

    /** This buffer if it is long enough, and otherwise a longer copy that takes its place. */
    public int[] atLeast(int[] buffer, int length) {
        int roomy = length + length / 2;
        return buffer.length >= length ? buffer : counted(Arrays.copyOf(buffer, roomy), 4L * (roomy - buffer.length));
    }

    public long[] atLeast(long[] buffer, int length) {
        int roomy = length + length / 2;
        return buffer.length >= length ? buffer : counted(Arrays.copyOf(buffer, roomy), 8L * (roomy - buffer.length));
    }

    public char[] charBuffer(int length) {
        return counted(new char[length], 2L * length);
    }

    private synchronized <T> T counted(T buffer, long bytes) {
        buffers += bytes;
        budget.addBuffers(bytes);
        return buffer;
    }

    /** For mappings, and for memory that was reserved. */
    public Arena arena() {
        return arena;
    }

    /** Cleanups run last to first, after the mappings are gone, since Windows deletes no mapped file. */
    public synchronized void onClose(Runnable cleanup) {
        cleanups.push(cleanup);
    }

    public boolean isClosed() {
        return !arena.scope().isAlive();
    }

    @Override
    public synchronized void close() {
        if (!isClosed()) {
            arena.close();
            budget.release(reserved);
            budget.addBuffers(-buffers);
            cleanUp();
        }
    }

    /** One that fails does not keep the others from running. */
    private void cleanUp() {
        Runnable next = cleanups.poll();
        if (next != null) {
            try {
                next.run();
            } finally {
                cleanUp();
            }
        }
    }
}
