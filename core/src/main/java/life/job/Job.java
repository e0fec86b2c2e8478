package life.job;

import java.nio.file.Path;
import java.util.Set;
import life.io.output.ResultFile;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.Monitor;
import life.summary.CommandResult;

/** One run of a command: what it works with, what it reads, and its claims on what it writes. */
final class Job implements AutoCloseable {
    final long began = System.nanoTime();
    final boolean overwrite;
    final Context context;
    final Monitor monitor;
    final Lifetime lifetime;
    final Inputs inputs = new Inputs();

    private final String command;
    private final Path folder;
    private final Lifetime claims;

    /** The {@code folder} is that of the result, or the one that a single file is written into. */
    Job(String command, Path folder, Setup setup) {
        this.command = command;
        this.folder = folder;
        overwrite = setup.overwrite();
        context = setup.newContext(folder);
        monitor = context.monitor();
        claims = context.newLifetime();
        lifetime = context.newLifetime();
    }

    /** Call it once all inputs are known, since no output may replace one. */
    OutputFolder claimFolder(Set<String> names, boolean replace) {
        var results = new OutputFolder(folder, command, names, replace, inputs.files(), monitor);
        claims.onClose(results::close);
        return results;
    }

    ResultFile claimFile(Path file, boolean replace) {
        ResultFile result = ResultFile.claim(file, replace, inputs.files());
        claims.onClose(result::close);
        return result;
    }

    /** With the warnings so far. */
    <T extends Record> CommandResult<T> result(T findings) {
        return CommandResult.of(command, findings, monitor.warnings());
    }

    /** The lifetime closes first, so that no scratch file is left in the folder when its claim tidies it. */
    @Override
    public void close() {
        try (context;
                claims) {
            lifetime.close();
        }
    }
}
