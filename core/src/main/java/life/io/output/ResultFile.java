package life.io.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import life.error.BadInputException;

/** One output file that appears whole or not at all. */
public final class ResultFile extends Claim {
    private final Path file;
    private final Path staged;

    private ResultFile(Path file, boolean force, Reservation reservation) {
        super(file, force, reservation);
        this.file = file;
        this.staged = file.resolveSibling(".life-staged." + file.getFileName());
    }

    /**
     * Reserves {@code file} before any work, and creates its folder if need be.
     *
     * @throws BadInputException if it exists and {@code force} is false, is one of {@code inputs}, cannot be written, or
     *     is held by another run
     */
    public static ResultFile claim(Path file, boolean force, List<Path> inputs) {
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null || Files.isDirectory(file)) {
            throw new BadInputException(file, "is a folder. Give the name of a file to write.");
        }
        String name = String.valueOf(file.getFileName());
        try {
            var result = new ResultFile(
                    file, force, Reservation.take(folder, List.of(name), Path.of(".life-lock." + name), file));
            result.open(inputs);
            return result;
        } catch (IOException e) {
            throw OutputFailure.early(file, e);
        }
    }

    /** Where to write: a hidden sibling whose name ends with the file's own. */
    public Path stage() {
        requireOpen();
        return staged;
    }

    @Override
    List<Path> targets() {
        return List.of(file);
    }

    @Override
    void moveIntoPlace() throws IOException {
        FileTrees.syncFile(staged);
        FileTrees.rename(staged, file);
        FileTrees.syncFolder(file.toAbsolutePath().resolveSibling(""));
    }

    @Override
    void discard() throws IOException {
        Files.deleteIfExists(staged);
    }
}
