package life.io.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import life.error.BadInputException;

/** Keeps other processes away from an output. The system frees the lock of a killed run. */
final class RunLock {

    /** Stands in for a lock on file systems that have none: a file that names the owner's process and machine. */
    static Closeable leaveNote(Path note, Path output) throws IOException {
        String machine = " on " + machine();
        if (Files.exists(note)) {
            String owner = new String(Files.readAllBytes(note), UTF_8);
            if (!owner.matches("(?s)\\d{1,18} on .*") || !owner.endsWith(machine)) {
                throw new BadInputException(
                        output,
                        "a run on another machine may be writing here. If it has ended, delete " + note
                                + " and start again.");
            }
            long process = Long.parseLong(owner.substring(0, owner.indexOf(' ')));
            if (process != ProcessHandle.current().pid()
                    && ProcessHandle.of(process).isPresent()) {
                throw inUse(output);
            }
            Files.deleteIfExists(note);
        }
        try {
            Files.writeString(note, ProcessHandle.current().pid() + machine, StandardOpenOption.CREATE_NEW);
        } catch (FileAlreadyExistsException e) {
            throw inUse(output);
        }
        return () -> Files.deleteIfExists(note);
    }

    /** Some mounted file systems never give a file the same key twice. */
    private static final int ATTEMPTS = 10;

    private RunLock() {}

    /**
     * Locks {@code file} until the result is closed, which deletes it. This process must not hold it already: closing
     * a second channel would free the lock.
     */
    static Closeable acquire(Path file, Path output) throws IOException {
        for (int attempt = 1; ; attempt++) {
            Object before = identity(file);
            FileChannel channel = FileChannel.open(file, CREATE, WRITE, NOFOLLOW_LINKS);
            boolean locked;
            try {
                locked = channel.tryLock() != null;
            } catch (OverlappingFileLockException e) {
                locked = false;
            } catch (IOException locksUnsupported) {
                channel.close();
                Files.deleteIfExists(file);
                return leaveNote(file.resolveSibling(file.getFileName() + ".owner"), output);
            }
            // A run that ended meanwhile has deleted the file that we opened, and a lock on that keeps nobody out.
            boolean current = !before.equals(false) && before.equals(identity(file));
            if (locked && (current || attempt == ATTEMPTS)) {
                return () -> {
                    try (channel) {
                        Files.deleteIfExists(file);
                    }
                };
            }
            channel.close();
            if (!locked) {
                throw inUse(output);
            }
        }
    }

    static BadInputException inUse(Path output) {
        return new BadInputException(
                output, "another run is writing here. Wait for it to end, or choose another output.");
    }

    /** The file's key; true where the system has no keys; false when the file is absent. */
    private static Object identity(Path file) throws IOException {
        try {
            return Objects.requireNonNullElse(
                    Files.readAttributes(file, BasicFileAttributes.class).fileKey(), true);
        } catch (NoSuchFileException e) {
            return false;
        }
    }

    /** InetAddress would ask a name server, which can take many seconds on a cluster. */
    private static String machine() throws IOException {
        Path linux = Path.of("/proc/sys/kernel/hostname");
        return Files.isReadable(linux)
                ? Files.readString(linux).strip()
                : Objects.requireNonNullElse(System.getenv("COMPUTERNAME"), System.getProperty("os.name", ""));
    }
}
