package life;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import life.error.BadInputException;
import life.group.DenseRule;
import life.group.Rule;
import life.job.BundlesJob;
import life.job.ChangeJob;
import life.job.CompareJob;
import life.job.ConnectomeJob;
import life.job.EncodeJob;
import life.job.ExportJob;
import life.job.FitJob;
import life.job.InfoJob;
import life.job.LesionJob;
import life.job.ModelSource;
import life.job.PredictJob;
import life.job.Setup;
import life.job.SimulateJob;
import life.option.Choices;
import life.option.Options;
import life.settings.Bundling;
import life.settings.Connecting;
import life.settings.Encoding;
import life.settings.FitOutput;
import life.settings.Fitting;
import life.settings.Listener;
import life.settings.Phantom;
import life.settings.Scan;
import life.settings.Tract;
import life.settings.Tractogram;
import life.summary.CommandResult;

/**
 * The entry point: the resources that work may use, and the work itself.
 *
 * {@snippet :
 * try (Model model = Life.defaults().encode(Scan.of(dwi), Tractogram.of(tracks), Encoding.defaults())) {
 *     float[] weights = model.fit(Fitting.defaults()).weights();
 * }
 * }
 *
 * <p>It is immutable and holds nothing open, so threads may share one. The threads and memory apply to each call or
 * {@link Model} by itself. A method that is given an output path does what the command of its name does. Any method
 * may throw {@link BadInputException}, another {@link life.error.LifeException}, or, once cancelled, {@link
 * java.util.concurrent.CancellationException}; it then leaves no partial result.
 */
public final class Life {
    private static final Life DEFAULTS = new Life(new Setup(Choices.NONE, new Listener() {}, () -> false));

    private final Setup setup;

    private Life(Setup setup) {
        this.setup = setup;
    }

    /** All the processors and half the memory that the process was given, with no listener and no overwriting. */
    public static Life defaults() {
        return DEFAULTS;
    }

    /** This library's version. */
    public static String version() {
        return CommandResult.programVersion();
    }

    /** Sets the most threads to use, from 1 to 4096. Results are the same, bit for bit, for any number. */
    public Life withThreads(int threads) {
        return new Life(setup.with(Options.THREADS, threads));
    }

    /** Bounds the resident memory, in bytes, mapped files included. Work that cannot keep to it is refused. From two million streamlines on, the heap keeps to its share only if the system property {@code life.collect} is {@code true}, which allows {@link System#gc()}. */
    public Life withMemory(long bytes) {
        return new Life(setup.with(Options.MEMORY, bytes));
    }

    /** Sets the folder for temporary files. By default they go beside the output, or to Java's temporary folder. */
    public Life withScratch(Path folder) {
        return new Life(setup.with(Options.SCRATCH, folder));
    }

    /** Sets whether an existing result may be replaced. Even then it survives a run that fails. */
    public Life withOverwrite(boolean overwrite) {
        return new Life(setup.with(Options.FORCE, overwrite));
    }

    /** Sets whether a warning that the result may be wrong ends the work, with a {@link BadInputException}. */
    public Life withStrict(boolean strict) {
        return new Life(setup.with(Options.STRICT, strict));
    }

    /** Sets who hears of progress and warnings. */
    public Life withListener(Listener listener) {
        return new Life(new Setup(setup.options(), Objects.requireNonNull(listener), setup.cancelled()));
    }

    /** Work stops soon after {@code cancelled} is true. Any thread may ask it. Interrupting the caller also stops it. */
    public Life withCancellation(BooleanSupplier cancelled) {
        return new Life(new Setup(setup.options(), setup.listener(), Objects.requireNonNull(cancelled)));
    }

    /** Builds the decomposition, to fit it or to multiply by it. Close it when done. */
    public Model encode(Scan scan, Tractogram tractogram, Encoding encoding) {
        return Model.load(ModelSource.of(scan, tractogram, encoding), setup);
    }

    /** Maps a model file and verifies it. Close it when done. */
    public Model open(Path model) {
        return Model.load(ModelSource.of(model), setup, model);
    }

    /** Builds the decomposition as a model file. */
    public Summary encode(Scan scan, Tractogram tractogram, Encoding encoding, Path model) {
        return run(List.of(model), () -> EncodeJob.run(scan, tractogram, encoding, model, setup));
    }

    /** Encodes, fits, and writes the weights, error maps, summary, report and model. */
    public Summary fit(Scan scan, Tractogram tractogram, Encoding encoding, Fitting fitting, FitOutput output) {
        return run(
                written(output), () -> FitJob.run(ModelSource.of(scan, tractogram, encoding), fitting, output, setup));
    }

    /** Fits a model file, and writes the same. */
    public Summary fit(Path model, Fitting fitting, FitOutput output) {
        return run(written(output), () -> FitJob.run(ModelSource.of(model), fitting, output, setup), model);
    }

    /** Weighs the edges between regions, marks those that the scan needs, and writes a fit's folder with the connectome. */
    public Summary connectome(Scan scan, Tractogram tractogram, Connecting connecting, FitOutput output) {
        return run(
                written(output),
                () -> ConnectomeJob.run(scan, tractogram, connecting, Rule.numbered(connecting.rule()), output, setup));
    }

    /** Weighs named bundles within a whole-brain tractogram, and writes a fit's folder with their strengths, evidence and profiles. */
    public Summary bundles(Scan scan, Tractogram tractogram, Bundling bundling, FitOutput output) {
        return run(
                written(output),
                () -> BundlesJob.run(scan, tractogram, bundling, DenseRule.ofBundles(), output, setup));
    }

    /**
     * Tells which edges of a connectome, or which bundles, changed in a later scan of the same person, which is registered to the first, on
     * its grid and with its shells. Check {@code pair_trusted} in the summary.
     */
    public Summary change(Path connectome, Scan later, Path folder) {
        return run(List.of(folder), () -> ChangeJob.run(connectome, later, folder, setup), connectome);
    }

    /** Tells which of two fits of one scan predicts it better, and where. */
    public Summary compare(Path fitA, Path fitB, Path folder) {
        return run(List.of(folder, fitA, fitB), () -> CompareJob.run(fitA, fitB, folder, setup), fitA, fitB);
    }

    /** Removes a tract from a fit, or each edge of a connectome in turn, and measures the error that this adds. */
    public Summary lesion(Path fit, Tract tract, Path folder) {
        return lesion(fit, List.of(), tract, folder);
    }

    /** The same for a fit whose {@code tractograms} have moved: their new places, in their order. They must be unchanged. */
    public Summary lesion(Path fit, List<Path> tractograms, Tract tract, Path folder) {
        return run(
                List.of(folder), () -> LesionJob.run(fit, List.copyOf(tractograms), tract, false, folder, setup), fit);
    }

    /**
     * Removes one tract and fits the other streamlines again, to tell whether the scan needs it: {@code needed} under the
     * summary's key {@code refit}. It reads the fitted tractogram again, and costs several fits.
     */
    public Summary lesionAndRefit(Path fit, Tract tract, Path folder) {
        return lesionAndRefit(fit, List.of(), tract, folder);
    }

    /** The same for a fit whose {@code tractograms} have moved. */
    public Summary lesionAndRefit(Path fit, List<Path> tractograms, Tract tract, Path folder) {
        return run(
                List.of(folder), () -> LesionJob.run(fit, List.copyOf(tractograms), tract, true, folder, setup), fit);
    }

    /** Writes the scan that a fit predicts, in scanner units, to a {@code .nii} or {@code .mif} file, plain or gzipped. */
    public Summary predict(Path fit, Path image) {
        return run(List.of(image), () -> PredictJob.run(fit, false, image, setup), fit);
    }

    /** Writes the measured scan minus the predicted one, likewise. */
    public Summary residual(Path fit, Path image) {
        return run(List.of(image), () -> PredictJob.run(fit, true, image, setup), fit);
    }

    /** Writes a model file's decomposition and signal as a folder of NumPy arrays. */
    public Summary export(Path model, Path folder) {
        return run(List.of(folder), () -> ExportJob.run(model, folder, setup), model);
    }

    /** Describes a scan or other image, a tractogram, a model file or a fit's folder. The key {@code kind} says which. */
    public Summary info(Path path) {
        return run(List.of(), () -> InfoJob.run(path, false, setup));
    }

    /** As {@link #info}, but reads everything and checks every checksum. Damage is a {@link BadInputException}. */
    public Summary verify(Path path) {
        return run(List.of(), () -> InfoJob.run(path, true, setup), path);
    }

    /** Writes a simulated scan and tractogram with known weights. */
    public Summary simulate(Phantom phantom, Path folder) {
        return run(List.of(folder), () -> SimulateJob.run(phantom, folder, setup));
    }

    private static List<Path> written(FitOutput output) {
        return Stream.concat(Stream.of(output.folder()), output.pruned().stream())
                .toList();
    }

    /** The summary's text names the {@code paths}. */
    private static Summary run(List<Path> paths, Supplier<CommandResult<?>> job, Path... models) {
        return new Summary(Failures.explained(Failures.modelsIn(models), job), paths);
    }
}
