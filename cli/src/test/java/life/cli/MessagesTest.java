package life.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import life.error.LifeException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What standard error shows. */
class MessagesTest {
    private final ByteArrayOutputStream written = new ByteArrayOutputStream();
    private final PrintStream err = new PrintStream(written, true, UTF_8);

    @TempDir
    Path folder;

    /** What a terminal would show, where a carriage return goes back over the line. */
    private String screen() {
        var screen = new StringBuilder();
        for (String line : written.toString(UTF_8).split("\n", -1)) {
            var shown = new StringBuilder();
            for (String stroke : line.split("\r", -1)) {
                shown.replace(0, stroke.length(), stroke);
            }
            screen.append(shown.toString().stripTrailing()).append('\n');
        }
        return screen.toString().stripTrailing();
    }

    @Test
    void aTerminalHasOneLineOfProgressThatLeavesNoTrace() {
        var messages = new TerminalMessages(err);
        messages.progress("encode", 0.25, 7200);
        assertEquals("[#####...............] encode 25%, about 2 h 0 min left", screen());
        messages.warning("gain", "a\u001b[2J");
        messages.progress("solve", 0.5, 12.3);
        assertEquals("life: warning: a?[2J [gain]\n[##########..........] solve 50%, about 12 s left", screen());
        messages.finish();
        assertEquals("life: warning: a?[2J [gain]", screen());
    }

    @Test
    void anHourLeavesFewLinesInALog() {
        var now = new AtomicLong();
        var messages = new PlainMessages(err, now::get);
        for (int tenth = 0; tenth <= 36_000; tenth++) {
            now.set(tenth * 100_000_000L);
            messages.progress("solve", tenth / 36_000.0, 3600 - tenth / 10.0);
        }
        List<String> lines = screen().lines().toList();
        assertEquals(List.of("life: solve", "life: solve 0%, about 60 min left"), lines.subList(0, 2));
        assertTrue(lines.size() > 10 && lines.size() < 40, screen());
    }

    /** The work asks whether it was stopped, which lets a failure arise in the middle of it. */
    private int simulate(BooleanSupplier stopped) {
        written.reset();
        return new Program(err, err, false).run(List.of("simulate", folder.toString(), "--quiet"), stopped);
    }

    @Test
    void onlyAFaultOfOursShowsAStackTrace() {
        assertEquals(1, simulate(() -> {
            throw new LifeException("The disk is full.");
        }));
        assertEquals("life: error: The disk is full.", screen());

        assertEquals(1, simulate(() -> {
            throw new OutOfMemoryError("Java heap space");
        }));
        assertTrue(screen().contains("--memory"), screen());
        assertFalse(screen().contains("\n"), screen());

        assertEquals(130, simulate(() -> true));
        assertEquals("life: error: Stopped before the end.", screen());

        assertEquals(1, simulate(() -> {
            throw new IllegalStateException("a slip");
        }));
        assertTrue(screen().contains("a slip\n\tat life."), screen());
    }
}
