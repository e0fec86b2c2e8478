package life.io.output;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import life.error.BadInputException;
import life.option.Options;

/** A folder of output files that appear together or not at all. Files with other names are never touched. */
public final class ResultFolder extends Claim {
    private static final String WORK_FOLDER = ".life-work";
    private static final String STAGED = "staged";
    private static final String STATE = "state";

    private final Path folder;
    private final Set<String> ourNames;
    private final Path work;
    private final Path staged;
    private final Path state;
    private final FolderSwap swap;
    private boolean recovered;

    private ResultFolder(Path folder, Set<String> ourNames, boolean force, Reservation reservation) {
        super(folder, force, reservation);
        this.folder = folder;
        this.ourNames = Set.copyOf(ourNames);
        work = folder.resolve(WORK_FOLDER);
        staged = work.resolve(STAGED);
        state = work.resolve(STATE);
        swap = swapIn(folder);
    }

    private static FolderSwap swapIn(Path folder) {
        Path work = folder.resolve(WORK_FOLDER);
        return new FolderSwap(folder, work.resolve(STAGED), work.resolve(STATE), FileTrees::rename);
    }

    /** Refuses to read a folder in which a result is half replaced. */
    public static void requireSettled(Path folder) {
        if (swapIn(folder).isUnderWay() && !FileTrees.exists(folder.resolve(FolderSwap.SUMMARY))) {
            throw new BadInputException(
                    folder,
                    "a run was killed while it was putting its result here, or is doing so now. Nothing is lost: run"
                            + " that command again, without " + Options.FORCE + ", and it recovers the whole result.");
        }
    }

    /**
     * Reserves {@code folder} before any work, and creates it if need be.
     *
     * @param ourNames every file that a result of this kind may hold, such as "a.txt" or "subfolder/b.txt"
     * @throws BadInputException if it holds a result and {@code force} is false, if it or one of our names is among
     *     {@code inputs}, if it cannot be written, or if another run holds it
     */
    public static ResultFolder claim(Path folder, Set<String> ourNames, boolean force, List<Path> inputs) {
        try {
            requireNotAnInput(folder, inputs);
            var reservation = Reservation.take(folder.toAbsolutePath(), ourNames, Path.of(WORK_FOLDER, "lock"), folder);
            var result = new ResultFolder(folder, ourNames, force, reservation);
            result.open(inputs);
            return result;
        } catch (IOException e) {
            throw OutputFailure.early(folder, e);
        }
    }

    /** Where to write the result's file {@code name}. */
    public Path stage(String name) {
        if (!ourNames.contains(name)) {
            throw new IllegalArgumentException(name + " is not among the names claimed in " + folder);
        }
        requireOpen();
        return staged.resolve(name);
    }

    /** A folder for checkpoints. Once it holds a file, only a commit removes it. */
    public Path stateFolder() {
        return state;
    }

    @Override
    List<Path> targets() {
        return ourNames.stream().sorted().map(folder::resolve).toList();
    }

    @Override
    void prepare() throws IOException {
        recovered = swap.isUnderWay();
        swap.recover();
        discard();
        Files.createDirectories(staged);
        Files.createDirectories(state);
        for (String name : ourNames) {
            for (Path subfolder = Path.of(name).getParent(); subfolder != null; subfolder = subfolder.getParent()) {
                Path place = folder.resolve(subfolder);
                // A link may lead to another file system, where no rename reaches.
                if (FileTrees.exists(place) && !Files.isDirectory(place, NOFOLLOW_LINKS)) {
                    throw new BadInputException(
                            place,
                            "is a file or a link, where the result has a folder. Move it, or choose another output.");
                }
                Files.createDirectories(staged.resolve(subfolder));
            }
        }
    }

    @Override
    void moveIntoPlace() throws IOException {
        swap.run(targets());
        // The result that was replaced may have had subfolders that this one lacks.
        for (String name : ourNames) {
            for (Path subfolder = Path.of(name).getParent(); subfolder != null; subfolder = subfolder.getParent()) {
                FileTrees.deleteIfEmpty(folder.resolve(subfolder));
            }
        }
    }

    @Override
    void discard() throws IOException {
        FileTrees.delete(staged);
        if (FileTrees.namesBelow(state).isEmpty()) {
            FileTrees.delete(state);
        }
    }

    @Override
    String aboutExisting() {
        return recovered ? " A killed run had left the result half replaced, and it is now recovered and whole." : "";
    }

    @Override
    void afterRelease() {
        FileTrees.deleteIfEmpty(work);
    }
}
