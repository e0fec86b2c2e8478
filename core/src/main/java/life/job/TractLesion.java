package life.job;

import java.io.IOException;
import java.io.Writer;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import life.analysis.Cover;
import life.analysis.Errors;
import life.analysis.Evidence;
import life.analysis.Lesions;
import life.analysis.Passages;
import life.analysis.ZeroWeights;
import life.encode.Encoder;
import life.fit.Problem;
import life.fit.Refit;
import life.job.SavedFit.Contents;
import life.kernel.KernelChoice;
import life.model.Decomposition;
import life.model.Extent;
import life.model.FittedTracks;
import life.option.Options;
import life.report.Anatomy;
import life.report.ErrorKind;
import life.report.LesionReport;
import life.report.Report;
import life.settings.Fitting;
import life.settings.Tract;
import life.signal.Directions;
import life.signal.Voxels;
import life.summary.LesionSummary;
import life.summary.Origin;
import life.tensor.Tensor;
import life.text.WarningCode;
import org.jspecify.annotations.Nullable;

/** The lesion of one tract, with or without a refit. */
final class TractLesion implements LesionJob.Subject {
    private static final String ADDED_ERROR = "added_error.nii.gz";
    private static final String TRACT = "tract.txt";
    private static final String NEIGHBOURHOOD = "neighbourhood.txt";

    static final Set<String> NAMES = Set.of(ADDED_ERROR, TRACT, NEIGHBOURHOOD);

    /** Fewer streamlines than this do not show where a larger tract runs. */
    private static final int FEWEST_OF_TRACT = 30;

    /** A neighbourhood runs every way, so even a few streamlines show it better than strokes do. */
    private static final int FEWEST_OF_NEIGHBOURHOOD = 5;

    private final SavedFit saved;
    private final TractChoice choice;
    private final Job job;

    private final boolean refit;

    /** Present where the fit's own model does not hold all that is needed. */
    private final @Nullable FittedTracks tracks;

    TractLesion(Tract tract, boolean refit, SavedFit saved, Job job) {
        this.saved = saved;
        this.job = job;
        choice = new TractChoice(tract, saved, job);
        this.refit = refit;
        // A connectome's model may hold shifted copies, but regions select streamlines by their own paths.
        boolean connectome = saved.summary().connectome().isPresent();
        tracks = refit || (connectome && !choice.needsNoPaths())
                ? saved.tracks(refit ? Options.REFIT : Options.ROI)
                : null;
        if (refit && (connectome || saved.summary().bundles().isPresent())) {
            job.monitor.warn(
                    WarningCode.REFIT_DIFFERS,
                    saved.folder()
                            + ": the refit is an ordinary fit of the whole tractogram, with "
                            + (connectome
                                    ? "the removed edges back in it and none of the connectome's rule, so its errors are not the connectome's."
                                    : "none of the bundles' rule, so its errors are not those in bundles.csv."));
        }
        if (refit && saved.summary().weightsScale().isPresent()) {
            job.monitor.warn(
                    WarningCode.REFIT_DIFFERS,
                    saved.folder()
                            + ": the refit finds weights of its own, so its verdict says nothing of the given ones.");
        }
    }

    @Override
    public long memoryNeeded(Extent extent) {
        if (tracks == null) {
            return ownBytes(extent);
        }
        var kernel = new KernelChoice(
                saved.reader().encoding(),
                Directions.of(saved.reader().table()),
                fitting().kernel());
        long entries = saved.summary().size().entries();
        long solving =
                Problem.memoryNeeded(kernel, extent, job.context.workers().count());
        return ownBytes(extent)
                + Refit.memoryNeeded(extent)
                + Float.BYTES * extent.streamlines()
                + Tensor.directoryBytes(entries)
                + Math.max(solving, Encoder.memoryNeeded(entries, extent.streamlines()));
    }

    /** Sets of streamlines, and each voxel's errors and stroke. */
    private long ownBytes(Extent extent) {
        return (3 + (saved.summary().bundles().isPresent() ? Cover.BYTES_A_STREAMLINE : 0)) * extent.streamlines()
                + 160 * extent.voxels();
    }

    /** The fit's own penalties and tolerance. */
    private Fitting fitting() {
        Fitting fitting = saved.options()
                .only(List.of(Options.KERNEL, Options.TOLERANCE, Options.L1, Options.L2)::contains)
                .applyTo(Fitting.defaults());
        return saved.summary().l2Chosen().map(fitting::withL2).orElse(fitting);
    }

    @Override
    public Report lesion(Contents fit, ErrorKind kind, Origin origin, OutputFolder results) {
        Decomposition model = fit.model();
        Voxels voxels = model.voxels();
        float[] weights = fit.fitted().weights();
        job.lifetime.reserve(ownBytes(Extent.of(model)), "this lesion");
        var passages = new Passages(model, job.context);
        Decomposition whole = tracks == null ? model : tracks.restore(model, job.context, job.lifetime);
        BitSet all = choice.in(whole, weights);
        var tract = (BitSet) all.clone();
        IntStream.range(0, weights.length).filter(i -> weights[i] == 0).forEach(tract::clear);
        BitSet neighbourhood = passages.neighbourhood(tract);

        var lesions = new Lesions(model, fit.fitted(), job.context, job.lifetime);
        float[] intact = lesions.intact();
        float[] lesioned = lesions.without(tract);
        IntPredicate reached = voxel -> Float.isFinite(lesioned[voxel]);
        Optional<LesionSummary.Refitted> refitted = Optional.empty();
        if (refit && IntStream.range(0, lesioned.length).anyMatch(reached)) {
            job.lifetime.reserve(Refit.memoryNeeded(Extent.of(model)), "the refit");
            var fits = new Refit(whole, fit.fitted(), fitting(), all, job.context);
            refitted = Optional.of(fits.summary(reached));
            relativeToS0(fits.rmse(false), model, reached, intact);
            relativeToS0(fits.rmse(true), model, reached, lesioned);
        }
        Evidence evidence = Evidence.whereFinite(intact, lesioned);
        float[] zero = ZeroWeights.rmse(model, fit.fitted(), kind.validation(), Refit.folds(fit.fitted()));
        relativeToS0(zero, model, reached, zero);
        for (int voxel = 0; voxel < intact.length; voxel++) {
            intact[voxel] = reached.test(voxel) ? intact[voxel] : Float.NaN;
        }

        var summary = new LesionSummary(
                choice.bundle(),
                kind.validation(),
                evidence.summary(),
                evidence.voxels() > 0 ? evidence.meanBefore() : Double.NaN,
                evidence.voxels() > 0 ? evidence.meanAfter() : Double.NaN,
                ZeroWeights.mean(zero, lesioned),
                ZeroWeights.explainedVariance(zero, intact),
                ZeroWeights.explainedVariance(zero, lesioned),
                Optional.of(all.cardinality()).filter(_ -> tracks != null || choice.needsNoPaths()),
                tract.cardinality(),
                tract.stream().mapToDouble(i -> weights[i]).sum(),
                neighbourhood.cardinality(),
                refitted,
                origin);

        job.monitor.begin("write");
        results.writeMap(ADDED_ERROR, model, Errors.difference(lesioned, intact));
        results.writeText(TRACT, out -> writeIndices(tract, out));
        results.writeText(NEIGHBOURHOOD, out -> writeIndices(neighbourhood, out));
        return new LesionReport(
                job.result(summary),
                saved.summary().size(),
                Anatomy.of(model),
                kind,
                voxels.toVolume(intact, Float.NaN),
                voxels.toVolume(lesioned, Float.NaN),
                evidence,
                drawing(tract, FEWEST_OF_TRACT, model, passages),
                drawing(neighbourhood, FEWEST_OF_NEIGHBOURHOOD, model, passages));
    }

    private static void relativeToS0(float[] rmse, Decomposition model, IntPredicate voxels, float[] into) {
        IntStream.range(0, rmse.length)
                .filter(voxels)
                .forEach(voxel -> into[voxel] = rmse[voxel] * (model.signalUnit(voxel) / model.ownS0(voxel)));
    }

    private static LesionReport.Streamlines drawing(
            BitSet streamlines, int fewest, Decomposition model, Passages passages) {
        int count = streamlines.cardinality();
        List<float[]> sample = model.sample().where(streamlines::get).streamlines();
        boolean missed = sample.size() < Math.min(count, fewest);
        return new LesionReport.Streamlines(count, missed ? passages.strokes(streamlines) : sample, missed);
    }

    private static void writeIndices(BitSet streamlines, Writer out) throws IOException {
        for (int i = streamlines.nextSetBit(0); i >= 0; i = streamlines.nextSetBit(i + 1)) {
            out.write(i + "\n");
        }
    }
}
