package life.io.output;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Listing, deleting, moving and syncing. Links are never followed. */
final class FileTrees {
    private static final int DELETE_ATTEMPTS = 20;

    private FileTrees() {}

    static boolean exists(Path path) {
        return Files.exists(path, NOFOLLOW_LINKS);
    }

    /** Empty for anything but a folder. */
    static List<Path> children(Path folder) throws IOException {
        if (!Files.isDirectory(folder, NOFOLLOW_LINKS)) {
            return List.of();
        }
        try (Stream<Path> children = Files.list(folder)) {
            return children.sorted().toList();
        } catch (UncheckedIOException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    /** Of all that is no folder, at any depth, relative to {@code folder}. */
    static List<Path> namesBelow(Path folder) throws IOException {
        List<Path> names = new ArrayList<>();
        for (Path child : children(folder)) {
            Path name = folder.relativize(child);
            if (Files.isDirectory(child, NOFOLLOW_LINKS)) {
                namesBelow(child).forEach(inner -> names.add(name.resolve(inner)));
            } else {
                names.add(name);
            }
        }
        return names;
    }

    /** Tries again when a file appears meanwhile, since workers still run during a shutdown. */
    static void delete(Path tree) throws IOException {
        for (int attempt = 1; ; attempt++) {
            for (Path child : children(tree)) {
                delete(child);
            }
            try {
                Files.deleteIfExists(tree);
                return;
            } catch (DirectoryNotEmptyException e) {
                if (attempt == DELETE_ATTEMPTS) {
                    throw e;
                }
            }
        }
    }

    static void deleteIfEmpty(Path folder) {
        try {
            Files.deleteIfExists(folder);
        } catch (IOException e) {
            // Something else has come to lie in it.
        }
    }

    static void rename(Path from, Path to) throws IOException {
        Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    }

    static void syncFile(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            channel.force(true);
        }
    }

    static void syncFolder(Path folder) {
        try (FileChannel channel = FileChannel.open(folder)) {
            channel.force(true);
        } catch (IOException e) {
            // Windows and some network file systems cannot sync a folder.
        }
    }
}
