package life.runtime;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.LongFunction;
import life.option.Options;
import life.settings.Listener;
import life.text.WarningCode;

/** What one job runs with: its threads, memory budget, scratch folder and monitor. */
public final class Context implements AutoCloseable {
    /** The virtual machine, its compiler and young objects, OpenBLAS, and file buffers. */
    private static final long RUNTIME_BYTES = 192 * Sizes.MIB;

    /** Kept free for a thread's {@linkplain Lifetime#buffer working buffers}, which are made as it needs them. */
    private static final long THREAD_BYTES = 24 * Sizes.MIB;

    private final Monitor monitor;
    private final MemoryBudget budget;
    private final Workers workers;
    private final Path scratch;
    private final List<Lifetime> lifetimes = new ArrayList<>();

    public Context(int threads, long allowed, Path scratch, Listener listener, BooleanSupplier cancelled) {
        this.scratch = scratch;
        monitor = new Monitor(listener, cancelled);
        AddressSpace space = AddressSpace.now(threads);
        long memory = Math.min(allowed, space.room());
        // Results do not depend on the number of threads, so fewer is better than a refusal.
        int affordable = Math.clamp(memory / 4 / THREAD_BYTES, Math.min(2, threads), threads);
        LongFunction<String> remedy = needed -> advice(sufficient(needed, affordable, threads), space);
        budget = new MemoryBudget(memory, RUNTIME_BYTES, affordable * THREAD_BYTES, remedy);
        if (affordable < threads) {
            monitor.warn(
                    WarningCode.FEWER_THREADS,
                    "Using " + affordable + " of " + threads + " threads to stay within a memory budget of "
                            + Sizes.describe(memory) + ". " + advice(4 * THREAD_BYTES * threads, space)
                            + " to use them all.");
        }
        workers = new Workers(affordable, monitor::checkCancelled);
    }

    private static String advice(long budget, AddressSpace space) {
        String memory = Options.MEMORY + " " + Sizes.describe(budget);
        return budget <= space.room()
                ? "Give " + memory
                : "The address space is limited to " + Sizes.describe(space.limit()) + " (ulimit -v). Raise that to "
                        + Sizes.describe(space.limitFor(budget)) + ", and give " + memory;
    }

    /** A budget for what is {@code needed} on {@code running} threads, and for the further threads that it affords. */
    private static long sufficient(long needed, int running, int threads) {
        // Half as much again covers the buffers that grow with the number of directions.
        long each = THREAD_BYTES * 3 / 2;
        // Threads then take at most three eighths of a budget.
        long withTheirShare = Math.max(needed, Math.ceilDiv(needed - running * each, 5) * 8);
        return Math.min(withTheirShare, needed + (threads - running) * each);
    }

    public Monitor monitor() {
        return monitor;
    }

    public MemoryBudget budget() {
        return budget;
    }

    public Workers workers() {
        return workers;
    }

    public Path scratch() {
        return scratch;
    }

    /** It ends with this context at the latest. */
    public synchronized Lifetime newLifetime() {
        lifetimes.removeIf(Lifetime::isClosed);
        lifetimes.add(new Lifetime(budget));
        return lifetimes.getLast();
    }

    @Override
    public synchronized void close() {
        lifetimes.reversed().forEach(Lifetime::close);
        workers.close();
    }
}
