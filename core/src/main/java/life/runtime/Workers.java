package life.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs numbered tasks on a fixed set of threads, the caller's among them. */
public final class Workers implements AutoCloseable {
    /** A task may keep scratch memory under its worker's number, but its result must not depend on that number. */
    public interface Task {
        void run(int worker, int index);
    }

    /** Some tens of microseconds, which is less than sleeping and waking would take. */
    private static final int SPINS = 1000;

    private final int count;
    private final Runnable checkCancelled;
    private final ExecutorService helpers;

    public Workers(int count, Runnable checkCancelled) {
        this.count = count;
        this.checkCancelled = checkCancelled;
        helpers = Executors.newFixedThreadPool(
                Math.max(1, count - 1),
                Thread.ofPlatform().name("life-worker-", 1).daemon().factory());
    }

    public int count() {
        return count;
    }

    /** Runs tasks 0 to {@code tasks} − 1. Even after a failure it returns only once no task is running. */
    public void forEach(int tasks, Task task) {
        var batch = new Batch(tasks, task);
        batch.work(0);
        batch.await();
    }

    public record Both<A, B>(A first, B second) {}

    /** Runs two steps side by side, the first on this thread. Either may run tasks of its own, which idle threads then help with. */
    public <A, B> Both<A, B> both(Supplier<A> first, Supplier<B> second) {
        List<A> ofFirst = new ArrayList<>();
        List<B> ofSecond = new ArrayList<>();
        forEach(2, (_, step) -> {
            if (step == 0) {
                ofFirst.add(first.get());
            } else {
                ofSecond.add(second.get());
            }
        });
        return new Both<>(ofFirst.getFirst(), ofSecond.getFirst());
    }

    /** The caller waits for tasks, never for a helper to wake, so a batch of a few microseconds loses nothing. */
    private final class Batch {
        private final int tasks;
        private final Task task;
        private final AtomicInteger next = new AtomicInteger();
        private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
        private final Semaphore finished = new Semaphore(0);

        Batch(int tasks, Task task) {
            this.tasks = tasks;
            this.task = task;
        }

        void work(int worker) {
            // Taken first, so that the caller always has task 0.
            int index = next.getAndIncrement();
            // Each wakes two more, so that no thread spends long on waking.
            for (int other = 2 * worker + 1; other <= 2 * worker + 2; other++) {
                if (other < Math.min(count, tasks) && next.get() < tasks) {
                    wake(other);
                }
            }
            int done = 0;
            for (; index < tasks; index = next.getAndIncrement(), done++) {
                runTask(worker, index);
            }
            finished.release(done);
        }

        /** bench/tools/schedule.py traces it by this name. */
        private void runTask(int worker, int index) {
            try {
                if (failure.get() == null) {
                    checkCancelled.run();
                    task.run(worker, index);
                }
            } catch (RuntimeException | Error e) {
                failure.compareAndSet(null, e);
            }
        }

        private void wake(int worker) {
            try {
                helpers.execute(() -> work(worker));
            } catch (RejectedExecutionException | OutOfMemoryError _) {
                // The threads are closed, or the system gives no more. Those that are awake do the work.
            }
        }

        void await() {
            for (int spin = 0; spin < SPINS && finished.availablePermits() < tasks; spin++) {
                Thread.onSpinWait();
            }
            finished.acquireUninterruptibly(tasks);
            switch (failure.get()) {
                case null -> {}
                case Error error -> throw error;
                case Throwable exception -> throw (RuntimeException) exception;
            }
        }
    }

    @Override
    public void close() {
        helpers.close();
    }
}
