package life.job;

import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import life.analysis.Errors;
import life.analysis.Evidence;
import life.analysis.Overlap;
import life.analysis.ZeroWeights;
import life.error.BadInputException;
import life.job.SavedFit.Contents;
import life.model.Decomposition;
import life.model.WeightsAndErrors;
import life.option.Option;
import life.option.Options;
import life.report.Anatomy;
import life.report.CompareReport;
import life.report.ErrorKind;
import life.report.Report;
import life.space.Grid;
import life.summary.CommandResult;
import life.summary.CompareSummary;
import life.summary.ErrorData;
import life.summary.ModelSummary;
import life.summary.Origin;
import life.text.WarningCode;

/** {@code life compare}: the errors of two fits of one scan, in the voxels that both evaluate. */
public record CompareJob(SavedFit fitA, SavedFit fitB, Job job) {
    private static final String DIFFERENCE = "difference.nii.gz";
    private static final Set<String> NAMES = Set.of(DIFFERENCE, OutputFolder.REPORT, OutputFolder.SUMMARY);

    public static CommandResult<?> run(Path fitA, Path fitB, Path folder, Setup setup) {
        try (var job = new Job("compare", folder, setup)) {
            var fits = new CompareJob(new SavedFit(fitA, job), new SavedFit(fitB, job), job);
            fits.requireComparable();
            fits.fitA.addToInputs("a");
            fits.fitB.addToInputs("b");
            OutputFolder results = job.claimFolder(NAMES, job.overwrite);
            return results.finish(fits.compare(results), job.began);
        }
    }

    private void requireComparable() {
        Grid a = fitA.reader().extent().grid();
        Grid b = fitB.reader().extent().grid();
        if (!a.sameVoxelsAs(b)) {
            throw differentScans("one has " + a.describe() + " (" + a.bounds().describe() + "), and the other "
                    + b.describe() + " (" + b.bounds().describe() + ")");
        }
        if (fitA.reader().encoding().signal() != fitB.reader().encoding().signal()) {
            throw new BadInputException(both() + " were fitted with different " + Options.SIGNAL
                    + " modes, so their errors are in different units. Fit both with the same.");
        }
        job.context.budget().require(fitA.memoryNeeded() + fitB.memoryNeeded(), "these two fits");
    }

    private String both() {
        return fitA.folder() + " and " + fitB.folder();
    }

    private BadInputException differentScans(String how) {
        boolean excludedAlike = fitA.options()
                .find(Options.EXCLUDE_VOLUMES)
                .equals(fitB.options().find(Options.EXCLUDE_VOLUMES));
        return new BadInputException(
                both() + " are fits of different scans: " + how + ". Fit both tractograms to the same scan"
                        + (excludedAlike ? "." : ", with the same " + Options.EXCLUDE_VOLUMES + "."));
    }

    /** Two fits of one scan have different values only where mending has replaced some. */
    private void requireMended(String difference) {
        boolean mended = fitA.summary().size().derived().mended()
                || fitB.summary().size().derived().mended();
        if (!mended
                || !Objects.requireNonNull(fitA.inputs().get("scan"))
                        .sameContents(fitB.inputs().get("scan"))
                || !difference.startsWith(Overlap.OF_VALUES)) {
            throw differentScans(difference);
        }
        job.monitor.warn(
                WarningCode.UNEQUAL_FITS,
                both()
                        + " did not mend their scan's damage alike, which favours the one that mended more. Fit both with the same "
                        + Options.DAMAGE + " and " + Options.MASK + ".");
    }

    private Report compare(OutputFolder results) {
        job.monitor.begin("read");
        Contents a = fitA.read();
        Contents b = fitB.read();
        job.monitor.begin("compare");
        Decomposition model = a.model();
        var overlap = new Overlap(model, b.model());
        overlap.difference(model.signal(), b.model().signal()).ifPresent(this::requireMended);
        long fewer = Math.min(model.streamlines(), b.model().streamlines());
        if (Math.abs(model.streamlines() - b.model().streamlines()) > fewer / 10) {
            job.monitor.warn(
                    WarningCode.UNEQUAL_FITS,
                    both() + " have " + model.streamlines() + " and "
                            + b.model().streamlines()
                            + " streamlines. More streamlines predict a scan better, and a repeat too, so this favours the larger tractogram. To compare two ways of tracking, give both the same number.");
        }
        ErrorData validation = validation(a.fitted(), b.fitted(), overlap);
        float[] errorsB = overlap.ontoA(errors(b.fitted(), validation));
        float[] errorsA = errors(a.fitted(), validation).clone();
        // The two may have been divided by different S0.
        float[] unitsB = overlap.ontoA(b.model().perVoxel(b.model()::signalUnit));
        for (int voxel = 0; voxel < errorsB.length; voxel++) {
            errorsB[voxel] *= unitsB[voxel] / model.signalUnit(voxel);
        }

        float[] difference = Errors.difference(errorsA, errorsB);
        for (int voxel = 0; voxel < difference.length; voxel++) {

            if (!Float.isFinite(difference[voxel])) {
                errorsA[voxel] = errorsB[voxel] = Float.NaN;
            }
        }
        Evidence evidence = Evidence.whereFinite(errorsA, errorsB);
        if (evidence.voxels() == 0) {
            throw new BadInputException(
                    both() + " have errors in no common voxel. Fit both with the same " + Options.MASK + ".");
        }
        int voxelsA = model.voxels().count();
        int voxelsB = b.model().voxels().count();
        if (overlap.count() < Math.max(voxelsA, voxelsB)) {
            job.monitor.warn(
                    WarningCode.UNEQUAL_FITS,
                    "The fits evaluate " + voxelsA + " and " + voxelsB
                            + " voxels, and only the " + overlap.count()
                            + " in common are compared, which forgives a"
                            + " tractogram the voxels that it misses. Fit both with the same " + Options.MASK
                            + ".");
        }
        float[] zero =
                ZeroWeights.rmse(model, a.fitted(), validation, a.fitted().folds());
        var summary = job.result(summary(validation, errorsA, errorsB, zero, evidence));

        job.monitor.begin("write");
        results.writeMap(DIFFERENCE, model, difference);
        return new CompareReport(
                summary,
                fitA.summary().size(),
                Anatomy.of(model),
                ErrorKind.of(validation, model),
                model.voxels().toVolume(errorsA, Float.NaN),
                model.voxels().toVolume(errorsB, Float.NaN),
                evidence);
    }

    /** Cross-validated errors serve only if both fits predicted the same data. */
    private ErrorData validation(WeightsAndErrors a, WeightsAndErrors b, Overlap overlap) {
        Optional<String> obstacle = Optional.empty();
        if (a.cvRmse() == null || b.cvRmse() == null) {
            obstacle = Optional.of(
                    a.cvRmse() == null && b.cvRmse() == null
                            ? "neither fit is cross-validated"
                            : (a.cvRmse() == null ? fitA : fitB).folder() + " is not cross-validated");
        } else if (a.repeat() != null && b.repeat() != null) {
            obstacle = overlap.difference(a.repeat(), b.repeat())
                    .map(how -> "the fits have different repeat scans (" + how + ")");
        } else if (a.repeat() != null || b.repeat() != null) {
            obstacle = Optional.of("one fit has a repeat and the other held-out directions");
        } else if (a.folds() != b.folds()) {
            obstacle = Optional.of("one fit has " + a.folds() + " folds and the other " + b.folds());
        }
        obstacle.ifPresent(why -> job.monitor.warn(
                WarningCode.TRAINING_ERRORS,
                "Training errors are compared, since " + why + ". They favour the larger tractogram. Fit both"
                        + " with the same " + Options.REPEAT + " or " + Options.HOLDOUT + "."));
        return obstacle.isEmpty() ? ErrorKind.dataOf(a) : ErrorData.TRAINING;
    }

    private static float[] errors(WeightsAndErrors fitted, ErrorData validation) {
        return validation == ErrorData.TRAINING ? fitted.rmse() : Objects.requireNonNull(fitted.cvRmse());
    }

    private CompareSummary summary(ErrorData validation, float[] a, float[] b, float[] zero, Evidence evidence) {
        double voxels = evidence.voxels();

        Predicate<Option<?>> shared = option -> fitA.options().agrees(fitB.options(), option);
        return new CompareSummary(
                countLower(a, b) / voxels,
                countLower(b, a) / voxels,
                validation,
                evidence.meanBefore(),
                evidence.meanAfter(),
                ZeroWeights.mean(zero, a),
                ZeroWeights.explainedVariance(zero, a),
                ZeroWeights.explainedVariance(zero, b),
                evidence.summary(),
                side(fitA, shared),
                side(fitB, shared),
                new Origin(fitA.options().only(shared), job.inputs.describe()));
    }

    private static long countLower(float[] errors, float[] others) {
        return IntStream.range(0, errors.length)
                .filter(i -> errors[i] < others[i])
                .count();
    }

    private static CompareSummary.Side side(SavedFit fit, Predicate<Option<?>> shared) {
        ModelSummary.Size size = fit.summary().size();
        return new CompareSummary.Side(
                fit.folder().toString(),
                fit.input("tracks").map(Path::toString).orElse(""),
                size.streamlines(),
                fit.summary().nonzero(),
                size.voxels(),
                fit.options().only(shared.negate()));
    }
}
