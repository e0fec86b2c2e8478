package life.io.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import life.error.BadInputException;
import life.error.LifeException;
import life.io.FileStamps;
import life.io.InputFiles;
import life.option.Options;

/**
 * The life of a reserved output: open, perhaps committed, then closed by its owner or by Ctrl-C. Committing and closing
 * exclude each other.
 */
abstract class Claim implements AutoCloseable {
    private final Path output;
    private final boolean force;
    private final Reservation reservation;
    private final Thread shutdownHook = new Thread(this::close, "life-output-cleanup");
    private FileStamps models = new FileStamps(List.of());
    private boolean committed;
    private boolean closed;

    Claim(Path output, boolean force, Reservation reservation) {
        this.output = output;
        this.force = force;
        this.reservation = reservation;
    }

    /** The files that a commit would replace or remove. */
    abstract List<Path> targets();

    /** Deals with what a killed run left, and makes room for staging. */
    void prepare() throws IOException {
        discard();
    }

    abstract void moveIntoPlace() throws IOException;

    /** Deletes the temporary files. */
    abstract void discard() throws IOException;

    /** What to add when an existing result is refused. */
    String aboutExisting() {
        return "";
    }

    /** Runs once the reservation is given up. */
    void afterRelease() {}

    /** Closes the claim again if the output must be refused. */
    final synchronized void open(List<Path> inputs) {
        try {
            Runtime.getRuntime().addShutdownHook(shutdownHook);
            // A model is read in place for as long as the work lasts.
            models = new FileStamps(inputs.stream()
                    .filter(input -> InputFiles.kindOf(input) == InputFiles.Kind.MODEL)
                    .toList());
            prepare();
            for (Path target : targets()) {
                requireNotAnInput(target, inputs);
            }
            targets().forEach(this::requireReplaceable);
        } catch (IOException e) {
            close();
            throw OutputFailure.early(output, e);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    static void requireNotAnInput(Path target, List<Path> inputs) throws IOException {
        for (Path input : inputs) {
            if (Files.exists(target) && Files.exists(input) && Files.isSameFile(target, input)) {
                throw new BadInputException(
                        target, "this output is also the input " + input + ". Choose another output.");
            }
        }
    }

    private void requireReplaceable(Path target) {
        if (Files.exists(target) && !Files.isRegularFile(target)) {
            throw new BadInputException(
                    target, "is a folder or a device, and is never replaced. Move it, or choose another output.");
        }
        if (!force && FileTrees.exists(target)) {
            throw new BadInputException(
                    target,
                    "already exists." + aboutExisting() + " Add " + Options.FORCE
                            + " to replace the result, or choose another output.");
        }
    }

    final synchronized void requireOpen() {
        if (closed) {
            throw new LifeException(output + ": the run was stopped, and nothing more is written.");
        }
    }

    /** Puts what was staged in place of the old result. If this fails, the old result stays. */
    public final synchronized void commit() {
        requireOpen();
        if (committed) {
            throw new IllegalStateException(output + " is already committed");
        }
        models.requireNotOverwritten();
        // Somebody may have put a file there while we worked.
        targets().forEach(this::requireReplaceable);
        try {
            moveIntoPlace();
            committed = true;
        } catch (IOException e) {
            throw OutputFailure.of(output, e);
        }
    }

    /** Removes everything temporary. Without a commit, an old result is untouched. */
    @Override
    public final synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        try (reservation) {
            discard();
        } catch (IOException e) {
            // The next claim removes what is left, and an error here would hide the one that ended the run.
        }
        afterRelease();
        try {
            Runtime.getRuntime().removeShutdownHook(shutdownHook);
        } catch (IllegalStateException e) {
            // The JVM is shutting down.
        }
    }
}
