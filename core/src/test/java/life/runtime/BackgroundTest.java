package life.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import life.error.LifeException;
import org.junit.jupiter.api.Test;

class BackgroundTest {
    @Test
    void aFailureReachesTheCallerAsItWasThrown() {
        var failure = new LifeException("the disk is full");
        try (var step = new Background<>(() -> {
            throw failure;
        })) {
            assertSame(failure, assertThrows(LifeException.class, step::get));
        }
    }

    @Test
    void anInterruptedCallerStillWaitsAndStaysInterrupted() {
        Thread.currentThread().interrupt();
        try (var step = new Background<>(Thread::currentThread)) {
            assertNotEquals(Thread.currentThread(), step.get());
        } finally {
            assertEquals(true, Thread.interrupted());
        }
    }

    @Test
    void ofTwoStepsTheFirstIsOnTheThreadThatCanBeInterrupted() {
        try (var workers = new Workers(3, () -> {})) {
            for (int round = 0; round < 200; round++) {
                assertSame(
                        Thread.currentThread(),
                        workers.both(Thread::currentThread, () -> 0).first());
            }
        }
    }
}
