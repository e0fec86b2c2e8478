package life;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import life.fit.Checkpoints;
import life.fit.EvaluatedFit;
import life.fit.Fitter;
import life.io.FileStamps;
import life.job.EncodeJob;
import life.job.ModelSource;
import life.job.Setup;
import life.job.Summaries;
import life.model.Decomposition;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Fitting;
import life.settings.Kernel;
import life.summary.CommandResult;
import life.text.Warning;

/**
 * A scan and a tractogram in their sparse Tucker decomposition. It holds threads, off-heap memory and a mapped file
 * until {@link #close()}. Calls from several threads take turns; separate models work side by side. After
 * closing, {@link #fit}, {@link #operator} and {@link #save} throw {@link IllegalStateException}.
 */
public final class Model implements AutoCloseable {
    private final Decomposition model;
    private final List<Path> inputs;
    private final List<Warning> warnings;
    private final boolean overwrite;
    private final FileStamps stamps;
    private final Context context;
    private boolean closed;

    private Model(ModelSource source, boolean overwrite, FileStamps stamps, Context context) {
        this.stamps = stamps;
        model = source.load(_ -> 0).model();
        inputs = source.files();
        warnings = context.monitor().warnings();
        this.overwrite = overwrite;
        this.context = context;
        context.monitor().end();
    }

    static Model load(ModelSource.Opener opener, Setup setup, Path... file) {
        FileStamps stamps = Failures.modelsIn(file);
        Context context = setup.newContext(Path.of(System.getProperty("java.io.tmpdir", ".")));
        try {
            return Failures.explained(
                    stamps,
                    () -> new Model(opener.open(context, context.newLifetime()), setup.overwrite(), stamps, context));
        } catch (RuntimeException | Error e) {
            context.close();
            throw e;
        }
    }

    /** The counts, sizes, options, inputs and warnings. */
    public Summary summary() {
        return new Summary(CommandResult.of("encode", Summaries.ofModel(model), warnings), List.of());
    }

    /** Each evaluated voxel's index in the scan as it is stored, i + nx·(j + ny·k), in the order of all results. */
    public int[] voxels() {
        return model.voxels().indicesOn(model.storedGrid());
    }

    /** Finds the weights. */
    public Fit fit(Fitting fitting) {
        return use(() -> {
            context.monitor().resetWarnings(warnings);
            try (Lifetime working = context.newLifetime()) {
                EvaluatedFit outcome = new Fitter(
                                fitting,
                                model.encoding(),
                                model.voxels().grid(),
                                model.signal().table(),
                                context,
                                working)
                        .fit(model, Checkpoints.NONE, working);
                context.monitor().end();
                var summary = Summaries.ofFit(outcome, fitting, context.monitor());
                return new Fit(outcome, new Summary(summary, List.of()));
            }
        });
    }

    /** The matrix M and the signal y, for a solver of your own. It is valid until it or this model is closed. */
    public Operator operator(Kernel kernel) {
        return use(() -> Operator.of(this, model, kernel, context));
    }

    /** Writes the model file that {@link Life#open} and {@code life fit} read. */
    public void save(Path file) {
        use(() -> {
            EncodeJob.save(model, file, overwrite, inputs, context);
            return file;
        });
    }

    synchronized <T> T use(Supplier<T> work) {
        if (closed) {
            throw new IllegalStateException("the model is closed");
        }
        T result = Failures.explained(stamps, work);
        stamps.requireNotOverwritten();
        return result;
    }

    /** Releases the threads, the off-heap memory and the files, those of its operators too. */
    @Override
    public synchronized void close() {
        closed = true;
        context.close();
    }
}
