package life.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/** Files and programs that tests check against. A test that needs an absent one is skipped. */
public final class Outside {
    private static final Path ROOT =
            Path.of(System.getProperty("life.root", "..")).toAbsolutePath().normalize();

    private Outside() {}

    /** A file of this project. */
    public static Path project(String path) {
        return ROOT.resolve(path);
    }

    /** A real scan or another program's file, from the folder that LIFE_TEST_DATA names. */
    public static Path data(String path) {
        String folder = System.getenv("LIFE_TEST_DATA");
        assumeTrue(folder != null, "skipped: LIFE_TEST_DATA is not set; see docs/dev/testing.md");
        Path file = Path.of(folder, path);
        assumeTrue(Files.exists(file), "skipped: no outside data at " + file);
        return file;
    }

    /** Runs a script with nibabel, NumPy and SciPy at hand, and returns its standard output. */
    public static String python(String script, Object... arguments) {
        assumeTrue(
                Files.isDirectory(Path.of("/usr/lib/python3/dist-packages/nibabel")),
                "skipped: needs Debian's python3-nibabel and python3-scipy");
        return run(Stream.concat(Stream.of("/usr/bin/python3", "-c", script), Arrays.stream(arguments))
                .toArray());
    }

    /** Runs a program that must succeed, and returns its standard output. */
    public static String run(Object... command) {
        String program = command[0].toString();
        assumeTrue(
                Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                        .anyMatch(folder -> Files.isExecutable(Path.of(folder).resolve(program))),
                "skipped: " + program + " is not installed");
        try {
            Path errors = Files.createTempFile("life-test", ".log");
            try {
                Process process = new ProcessBuilder(
                                Arrays.stream(command).map(String::valueOf).toList())
                        .redirectError(errors.toFile())
                        .start();
                String output = new String(process.getInputStream().readAllBytes(), UTF_8);
                assertEquals(0, process.waitFor(), program + " failed: " + Files.readString(errors));
                return output;
            } finally {
                Files.delete(errors);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
