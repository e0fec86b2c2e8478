package life.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WorkersTest {
    @Test
    void eachTaskRunsOnceAndNoTwoShareAWorkerThoughHelpersWakeLate() {
        var busy = new AtomicIntegerArray(5);
        try (var workers = new Workers(5, () -> {})) {
            for (int batch = 0; batch < 3000; batch++) {
                int[] runs = new int[batch % 12];
                workers.forEach(runs.length, (worker, index) -> {
                    assertEquals(1, busy.incrementAndGet(worker));
                    runs[index]++;
                    busy.decrementAndGet(worker);
                });
                for (int count : runs) {
                    assertEquals(1, count);
                }
            }
        }
    }

    @Test
    void asManyTasksAsThreadsAllRunAtOnce() {
        for (int threads = 1; threads <= 16; threads++) {
            var together = new Phaser(threads);
            try (var workers = new Workers(threads, () -> {})) {
                workers.forEach(threads, (_, _) -> together.arriveAndAwaitAdvance());
            }
            assertEquals(1, together.getPhase());
        }
    }

    @Test
    void aFailureWaitsForTheTasksThatAreRunning() {
        var together = new Phaser(3);
        var ended = new AtomicInteger();
        try (var workers = new Workers(3, () -> {})) {
            assertThrows(
                    IllegalStateException.class,
                    () -> workers.forEach(3, (worker, _) -> {
                        together.arriveAndAwaitAdvance();
                        if (worker == 0) {
                            throw new IllegalStateException();
                        }
                        LockSupport.parkNanos(20_000_000);
                        ended.incrementAndGet();
                    }));
            assertEquals(2, ended.get());
        }
    }
}
