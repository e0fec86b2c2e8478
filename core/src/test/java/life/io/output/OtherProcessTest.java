package life.io.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static life.io.output.Folders.OLD;
import static life.io.output.Folders.assertRefused;
import static life.io.output.Folders.claim;
import static life.io.output.Folders.contents;
import static life.io.output.Folders.fill;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class OtherProcessTest {
    /** Stages a folder and a file in it, and waits to be stopped. */
    static final class Run {
        public static void main(String[] arguments) throws IOException {
            Path out = Path.of(arguments[0]);
            ResultFolder folder = ResultFolder.claim(out, Folders.NAMES, true, List.of());
            Files.writeString(folder.stage("weights.txt"), "half");
            Files.writeString(pruned(out).stage(), "half");
            System.out.println("staged");
            System.in.read();
        }
    }

    @TempDir
    Path root;

    private Process run;

    private static ResultFile pruned(Path out) {
        return ResultFile.claim(out.resolve("pruned.tck"), false, List.of());
    }

    private void start(Path out) throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        run = new ProcessBuilder(
                        java, "-cp", System.getProperty("java.class.path"), Run.class.getName(), out.toString())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        assertEquals("staged", run.inputReader(UTF_8).readLine());
    }

    @AfterEach
    void stop() throws InterruptedException {
        if (run != null) {
            run.destroyForcibly().waitFor();
        }
    }

    @Test
    void aLiveRunKeepsOthersOutAndAKilledOneIsCleanedUp() throws Exception {
        start(fill(root, OLD));
        assertRefused("another run", () -> claim(root, true));
        assertRefused("another run", () -> pruned(root));
        assertEquals(Map.of("weights.txt", "half"), contents(root.resolve(".life-work/staged")));
        run.destroyForcibly().waitFor();
        try (ResultFolder folder = claim(root, true);
                ResultFile file = pruned(root)) {
            assertFalse(Files.exists(folder.stage("weights.txt")) || Files.exists(file.stage()));
        }
        assertEquals(OLD, contents(root));
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "has no SIGTERM")
    void terminationLeavesNothing() throws Exception {
        start(root.resolve("new").resolve("out"));
        run.toHandle().destroy();
        assertEquals(143, run.waitFor());
        assertEquals(Map.of(), contents(root));
    }

    @Test
    void withoutLocksANoteNamesTheOwner() throws Exception {
        Path note = root.resolve("lock.owner");
        String ours;
        try (Closeable _ = RunLock.leaveNote(note, root)) {
            ours = Files.readString(note);
        }
        start(root.resolve("out"));
        Files.writeString(note, ours.replaceFirst("\\d+", Long.toString(run.pid())));
        assertRefused("another run", () -> RunLock.leaveNote(note, root));
        run.destroyForcibly().waitFor();
        RunLock.leaveNote(note, root).close();
        assertFalse(Files.exists(note));
        Files.writeString(note, "12 on some other node");
        assertRefused("delete " + note, () -> RunLock.leaveNote(note, root));
    }
}
