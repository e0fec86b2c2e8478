package life.job;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;
import life.error.BadInputException;
import life.option.Choices;
import life.option.Option;
import life.option.Options;
import life.runtime.Context;
import life.runtime.Machine;
import life.settings.Listener;
import life.text.WarningCode;

/** How jobs run, whatever they compute. */
public record Setup(Choices options, Listener listener, BooleanSupplier cancelled) {
    private static final String FILE_ENDINGS = "txt|csv|tsv|json|html|npy|mat|life|nii|mif|mgz|tck|trk|trx";

    public <T> Setup with(Option<T> option, T value) {
        return new Setup(options.with(option, value), listener, cancelled);
    }

    public boolean overwrite() {
        return options.get(Options.FORCE);
    }

    /** Scratch goes to {@code outputFolder} unless a folder was named, since a temporary folder may be in memory. */
    public Context newContext(Path outputFolder) {
        Path scratch = options.find(Options.SCRATCH).orElse(outputFolder);
        if (options.given(Options.SCRATCH) && !(Files.isDirectory(scratch) && Files.isWritable(scratch))) {
            throw new BadInputException(
                    scratch, "is not a folder that can be written. Give " + Options.SCRATCH + " one that is.");
        }
        var context = new Context(
                options.find(Options.THREADS).orElseGet(Machine::processors),
                options.find(Options.MEMORY).orElseGet(() -> Machine.memory() / 2),
                scratch,
                listener,
                cancelled);
        if (options.get(Options.STRICT)) {
            context.monitor().beStrict();
        }
        if (!Files.exists(outputFolder)
                && outputFolder.toString().matches("(?is).*\\.(" + FILE_ENDINGS + ")(\\.gz)?")) {
            context.monitor()
                    .warn(
                            WarningCode.FOLDER_NAME,
                            outputFolder
                                    + ": this is named like a file, but becomes a folder that holds several files. Look inside"
                                    + " it, or give a name without that ending.");
        }
        return context;
    }

    static Path folderOf(Path file) {
        return file.toAbsolutePath().resolveSibling("");
    }
}
