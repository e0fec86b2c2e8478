package life.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import life.error.LifeException;
import org.jspecify.annotations.Nullable;

/** The sizes and times of an input's files when it was opened, which show if something writes to it meanwhile. */
public final class FileStamps {
    private record Stamp(
            long bytes, FileTime modified, @Nullable Object identity) {}

    private final Map<Path, Stamp> stamps = new LinkedHashMap<>();

    public FileStamps(List<Path> files) {
        files.forEach(file -> stamps.put(file, stamp(file)));
    }

    /** A file that is gone has a stamp too. */
    private static Stamp stamp(Path file) {
        try {
            BasicFileAttributes now = Files.readAttributes(file, BasicFileAttributes.class);
            return new Stamp(now.size(), now.lastModifiedTime(), now.fileKey());
        } catch (IOException _) {
            return new Stamp(-1, FileTime.fromMillis(0), "absent");
        }
    }

    /** Fails if a file was written to or replaced. One that was only moved or deleted is still read whole. */
    public void requireUnchanged() {
        require(true);
    }

    /** Fails only if a file was written to. A mapping outlives a file that another takes the place of. */
    public void requireNotOverwritten() {
        require(false);
    }

    private void require(boolean notReplaced) {
        stamps.forEach((file, then) -> {
            Stamp now = stamp(file);
            boolean changed = Objects.equals(now.identity(), then.identity())
                    ? now.bytes() != then.bytes() || !now.modified().equals(then.modified())
                    : notReplaced && now.bytes() >= 0;
            if (changed) {
                throw new LifeException(file + ": was changed while it was being read, so there is no result."
                        + " Wait for the program that writes it to finish, and run again.");
            }
        });
    }
}
