package life;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import life.error.LifeException;
import life.io.FileStamps;

/** Gives failures that the virtual machine disguises their documented form. */
final class Failures {
    private Failures() {}

    /** The model files among these files and fits' folders, as they are now. */
    static FileStamps modelsIn(Path... paths) {
        return new FileStamps(Arrays.stream(paths)
                .map(path -> Files.isDirectory(path) ? path.resolve("model.life") : path)
                .toList());
    }

    /** A mapped model that is overwritten makes the work fail in any way at all. */
    static <T> T explained(FileStamps models, Supplier<T> work) {
        try {
            return work.get();
        } catch (RuntimeException e) {
            models.requireNotOverwritten();
            // An interrupt closes the channel in use, which a reader or writer takes for a fault of its file.
            if (e instanceof LifeException && Thread.currentThread().isInterrupted()) {
                throw new CancellationException("cancelled");
            }
            throw e;
        } catch (InternalError e) {
            models.requireNotOverwritten();
            throw new LifeException(
                    "A mapped model or scratch file could no longer be read. Check that its disk is there and that"
                            + " nothing else changed it, then run again.",
                    e);
        }
    }
}
