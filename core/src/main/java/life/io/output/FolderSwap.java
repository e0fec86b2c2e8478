package life.io.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;

/**
 * Replaces a folder's result by renames, in an order that a kill cannot spoil.
 *
 * <p>The old files move to {@code old}; then {@code staged} is renamed {@code placing}; then its files move out. So
 * without {@code placing} an interrupted swap is undone, and with it the swap is finished. The summary leaves first and
 * arrives last: where it is present, the result is whole.
 */
final class FolderSwap {
    /** Renames a file or folder atomically. */
    interface Mover {
        void move(Path from, Path to) throws IOException;
    }

    static final String SUMMARY = "summary.json";

    private static final Comparator<Path> SUMMARY_LAST = Comparator.comparing(file -> file.endsWith(SUMMARY));

    private final Path folder;
    private final Path staged;
    private final Path old;
    private final Path placing;
    private final Path state;
    private final Mover mover;

    FolderSwap(Path folder, Path staged, Path state, Mover mover) {
        this.folder = folder;
        this.staged = staged;
        this.old = staged.resolveSibling("old");
        this.placing = staged.resolveSibling("placing");
        this.state = state;
        this.mover = mover;
    }

    /** Takes away those of {@code targets} that exist, and brings in the staged files. */
    void run(List<Path> targets) throws IOException {
        List<Path> names = FileTrees.namesBelow(staged);
        for (Path name : names) {
            FileTrees.syncFile(staged.resolve(name));
        }
        syncFolders(staged, names);
        List<Path> former = targets.stream()
                .filter(FileTrees::exists)
                .map(folder::relativize)
                .toList();
        try {
            Files.createDirectory(old);
            moveAll(former, folder, old, SUMMARY_LAST.reversed());
            syncFolders(old, former);
            mover.move(staged, placing);
            moveAll(names, placing, folder, SUMMARY_LAST);
            syncFolders(folder, names);
        } catch (IOException e) {
            try {
                undo(names);
            } catch (IOException also) {
                e.addSuppressed(also);
            }
            throw e;
        }
        try {
            recover();
        } catch (IOException e) {
            // The new result is in place, and the next claim removes what is left of the old.
        }
    }

    private void undo(List<Path> names) throws IOException {
        if (FileTrees.exists(placing)) {
            List<Path> placed = names.stream()
                    .filter(name -> !FileTrees.exists(placing.resolve(name)))
                    .toList();
            moveAll(placed, folder, placing, SUMMARY_LAST.reversed());
            mover.move(placing, staged);
        }
        recover();
    }

    boolean isUnderWay() {
        return FileTrees.exists(placing) || FileTrees.exists(old);
    }

    /** Finishes or undoes a swap that is under way, if any. */
    void recover() throws IOException {
        if (FileTrees.exists(placing)) {
            List<Path> names = FileTrees.namesBelow(placing);
            moveAll(names, placing, folder, SUMMARY_LAST);
            syncFolders(folder, names);
            FileTrees.delete(old);
            FileTrees.delete(state);
            FileTrees.delete(placing);
        } else {
            moveAll(FileTrees.namesBelow(old), old, folder, SUMMARY_LAST);
            FileTrees.delete(old);
        }
    }

    private void moveAll(List<Path> names, Path from, Path to, Comparator<Path> order) throws IOException {
        for (Path name : names.stream().sorted(order).toList()) {
            if (name.getParent() != null) {
                Files.createDirectories(to.resolve(name.getParent()));
            }
            mover.move(from.resolve(name), to.resolve(name));
        }
    }

    private static void syncFolders(Path root, List<Path> names) {
        names.stream()
                .map(name -> root.resolve(name.resolveSibling("")))
                .distinct()
                .forEach(FileTrees::syncFolder);
    }
}
