package life.io.output;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import life.error.BadInputException;

/** The sole right to write some names in a folder, against other processes and other threads of this one. */
record Reservation(Path lockFolder, List<Path> files, Closeable lock) implements Closeable {
    // Both hold real paths and are guarded by the class. Outputs may share a new folder: the last one out removes it.
    private static final Set<Path> RESERVED = new HashSet<>();
    private static final Set<Path> CREATED_FOLDERS = new HashSet<>();

    /**
     * Creates the folders that are missing.
     *
     * @param lockName the lock file, relative to {@code folder}
     * @param output what a refusal names
     */
    static synchronized Reservation take(Path folder, Collection<String> names, Path lockName, Path output)
            throws IOException {
        Path lockFolder = folder.resolve(lockName).resolveSibling("");
        try {
            lockFolder = createFolders(lockFolder, output);
            Path realFolder = folder.toRealPath();
            Path lockFile = lockFolder.resolve(lockName.getFileName());
            if (RESERVED.contains(lockFile)) {
                throw RunLock.inUse(output);
            }
            Set<Path> files = new HashSet<>(Set.of(lockFile));
            for (String name : names) {
                if (RESERVED.contains(realFolder.resolve(name))) {
                    throw new BadInputException(
                            folder.resolve(name), "two outputs would have this name. Choose another for one of them.");
                }
                files.add(realFolder.resolve(name));
            }
            var reservation = new Reservation(lockFolder, List.copyOf(files), RunLock.acquire(lockFile, output));
            RESERVED.addAll(files);
            return reservation;
        } catch (IOException | BadInputException e) {
            removeCreatedFolders(lockFolder);
            throw e;
        }
    }

    private static Path createFolders(Path folder, Path output) throws IOException {
        if (!Files.isDirectory(folder)) {
            if (FileTrees.exists(folder)) {
                throw new BadInputException(
                        output, "cannot be written, because " + folder + " is not a folder. Choose another output.");
            }
            Path parent = folder.getParent();
            if (parent != null) {
                createFolders(parent, output);
            }
            try {
                CREATED_FOLDERS.add(Files.createDirectory(folder).toRealPath());
            } catch (FileAlreadyExistsException e) {
                // Another process made it first.
            }
        }
        return folder.toRealPath();
    }

    /** Removes those that stayed empty, and forgets the rest once no output lies in them. */
    private static void removeCreatedFolders(Path deepest) {
        for (Path folder = deepest; folder != null; folder = folder.getParent()) {
            try {
                Path real = folder.toRealPath();
                if (RESERVED.stream().noneMatch(file -> file.startsWith(real)) && CREATED_FOLDERS.remove(real)) {
                    FileTrees.deleteIfEmpty(real);
                }
            } catch (IOException e) {
                // This one was never made; its parents may have been.
            }
        }
    }

    @Override
    public void close() throws IOException {
        synchronized (Reservation.class) {
            try {
                lock.close();
            } finally {
                files.forEach(RESERVED::remove);
                removeCreatedFolders(lockFolder);
            }
        }
    }
}
