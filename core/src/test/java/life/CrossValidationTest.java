package life;

import static life.testing.Messages.assertRefusal;
import static life.testing.Messages.assertWarning;
import static life.testing.Vectors.assertNear;
import static life.testing.Vectors.doubles;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import life.analysis.Folds;
import life.io.gradients.GradientTable;
import life.settings.Encoding;
import life.settings.Fitting;
import life.settings.Gradients;
import life.settings.Image;
import life.settings.Kernel;
import life.settings.ModelKind;
import life.settings.Scan;
import life.settings.SignalMode;
import life.signal.Directions;
import life.space.Affine;
import life.summary.FitSummary;
import life.summary.Records;
import life.summary.Verdict;
import life.testing.NaiveModel;
import life.testing.NaiveSolvers;
import life.testing.Subject;
import life.testing.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Errors on a repeat and on held-out directions, against their definitions. */
class CrossValidationTest {
    private static final Encoding ENCODING = Encoding.defaults().withGrid(45);
    private static final Subject SUBJECT = Subject.random(1, 10, 60, Subject.table(1, 9, 1000, 2000));

    /** With new noise, in the unweighted volumes too. */
    private static Subject measuredAgain(Subject subject) {
        return subject.withNoise(new SplittableRandom(2), 20, 0);
    }

    private static Fit fitWith(Scan repeat) {
        return SUBJECT.fit(ENCODING, Fitting.defaults().withRepeat(repeat));
    }

    @ParameterizedTest
    @CsvSource({"TUCKER, AUTO, RAW", "TUCKER, DICTIONARY, RELATIVE", "EXPLICIT, AUTO, RELATIVE"})
    void aRepeatGivesTheCrossValidatedErrorAndRrmse(ModelKind kind, Kernel kernel, SignalMode signal) {
        Encoding encoding = ENCODING.withModel(kind).withSignal(signal);
        Subject subject = SUBJECT.withMask(voxel -> voxel % 9 != 0);
        Subject repeat = measuredAgain(SUBJECT);
        try (Model model = subject.encode(encoding)) {
            Fit fit = model.fit(Fitting.defaults().withKernel(kernel).withRepeat(repeat.scan()));
            NaiveModel first = new NaiveModel(subject, encoding).orderedAs(model.voxels());
            NaiveModel second = new NaiveModel(subject, encoding, repeat, _ -> true).orderedAs(model.voxels());
            double[] rmse = first.rms(first.residual(doubles(fit.weights())));
            double[] crossed = second.rms(second.residual(doubles(fit.weights())));
            double[] ratio = first.rms(Vectors.minus(first.signal(), second.signal()));
            Arrays.setAll(ratio, voxel -> crossed[voxel] / ratio[voxel]);

            assertNear(rmse, fit.rmse(), 2e-3, "the RMSE");
            assertNear(crossed, fit.cvRmse().orElseThrow(), 1e-3, "the cross-validated RMSE");
            assertNear(ratio, fit.rrmse().orElseThrow(), 1e-3, "Rrmse");
            Arrays.sort(ratio);
            double median = (ratio[(ratio.length - 1) / 2] + ratio[ratio.length / 2]) / 2;
            assertEquals(median, fit.summary().number("rrmse_median"), 1e-3);
            assertBesideZero(first.rms(first.signal()), rmse, fit.summary(), "");
            assertBesideZero(second.rms(second.signal()), crossed, fit.summary(), "cv_");
            assertEquals(
                    1, Arrays.stream(rmse).sum() / rmse.length / fit.summary().number("rmse_mean"), 1e-3);
            assertEquals(
                    1,
                    Arrays.stream(crossed).sum() / rmse.length / fit.summary().number("cv_rmse_mean"),
                    1e-3);
        }
    }

    private static void assertBesideZero(double[] zero, double[] errors, Summary summary, String prefix) {
        assertEquals(1, Arrays.stream(zero).sum() / zero.length / summary.number(prefix + "rmse_mean_zero"), 1e-5);
        assertEquals(
                1 - Vectors.dot(errors, errors) / Vectors.dot(zero, zero),
                summary.number(prefix + "explained_variance"),
                1e-3);
    }

    @Test
    void aFitWithNoStreamlineIsItsOwnBaselineAndGetsNoPraise() {
        var random = new SplittableRandom(3);
        Subject[] noisy = {SUBJECT.withNoise(random, 2000, 2), SUBJECT.withNoise(random, 2000, 2)};
        Fitting none = Fitting.defaults().withL1(1);
        for (Fitting fitting : List.of(none.withHoldout(3), none.withRepeat(noisy[1].scan()))) {
            Summary summary = noisy[0].fit(ENCODING, fitting).summary();
            assertEquals(1, summary.number("cv_rmse_mean") / summary.number("cv_rmse_mean_zero"), 1e-6);
            assertEquals(0, summary.number("cv_explained_variance"), 1e-6);
            Verdict verdict = Verdict.of(Records.read(summary.toMap(), FitSummary.class));
            assertTrue(verdict.headline().endsWith("explains nothing"), verdict::toString);
            if (fitting.repeat().isPresent()) {
                assertEquals(summary.number("rrmse_median"), summary.number("rrmse_median_zero"), 1e-6);
                assertTrue(
                        verdict.badNews().getFirst().contains("zero weights too have a median Rrmse below 1"),
                        verdict::toString);
            }
        }
    }

    @Test
    void aRepeatIsPredictedForItsOwnTableWithTheFirstS0() {
        Subject repeat = Subject.random(7, 10, 60, Subject.table(7, 11, 1500));
        try (Model model = SUBJECT.encode(ENCODING)) {
            Fit fit = model.fit(Fitting.defaults().withRepeat(repeat.scan()));
            NaiveModel naive = new NaiveModel(SUBJECT, ENCODING, repeat, _ -> true).orderedAs(model.voxels());
            assertNear(
                    naive.rms(naive.residual(doubles(fit.weights()))),
                    fit.cvRmse().orElseThrow(),
                    1e-3,
                    "the error");
            assertTrue(fit.rrmse().isEmpty());
            assertWarning(fit.summary(), "no Rrmse");
        }
    }

    @Test
    void theOrderOfARepeatsVolumesAndAxesDoesNotMatter() {
        Subject repeat = measuredAgain(SUBJECT);
        int volumes = repeat.table().length;
        Subject shuffled = repeat.withVolumes(
                        IntStream.range(0, volumes).map(v -> v * 7 % volumes).toArray())
                .stored(new int[] {2, 0, 1}, 0b101);
        Fit expected = fitWith(repeat.scan());
        Fit fit = fitWith(shuffled.scan());
        assertNear(doubles(expected.cvRmse().orElseThrow()), fit.cvRmse().orElseThrow(), 1e-5, "the error");
        assertNear(doubles(expected.rrmse().orElseThrow()), fit.rrmse().orElseThrow(), 1e-5, "Rrmse");
    }

    @Test
    void voxelsWhereTheRepeatIsNotFiniteAreLeftOutOfItsErrorsOnly() {
        Subject repeat = measuredAgain(SUBJECT);
        try (Model model = SUBJECT.encode(ENCODING)) {
            Fit clean = model.fit(Fitting.defaults().withRepeat(repeat.scan()));
            repeat.image().values()[5 * SUBJECT.voxels() + model.voxels()[3]] = Float.NaN;
            repeat.image().values()[6 * SUBJECT.voxels() + model.voxels()[8]] = Float.POSITIVE_INFINITY;
            Fit fit = model.fit(Fitting.defaults().withRepeat(repeat.scan()));

            float[] expected = clean.cvRmse().orElseThrow();
            expected[3] = Float.NaN;
            expected[8] = Float.NaN;
            assertArrayEquals(expected, fit.cvRmse().orElseThrow());
            assertArrayEquals(clean.weights(), fit.weights());
            assertEquals(
                    Arrays.stream(doubles(expected))
                            .filter(Double::isFinite)
                            .average()
                            .orElseThrow(),
                    fit.summary().number("cv_rmse_mean"),
                    1e-6);
            assertWarning(fit.summary(), "in 2 voxels");
        }
    }

    @Test
    void aRepeatOnAnotherGridIsRefusedWithAdvice() {
        Image.Voxels image = SUBJECT.image();
        double[] shifted = image.voxelToWorld().clone();
        shifted[7] += 0.5;
        var moved = new Image.Voxels(image.nx(), image.ny(), image.nz(), shifted, image.values());
        assertRefusal(() -> fitWith(Scan.of(moved, new Gradients.Rows(SUBJECT.table()))), "another grid", "mrgrid");
    }

    @Test
    void theScanAsItsOwnRepeatIsNoticed() {
        assertWarning(fitWith(SUBJECT.scan()).summary(), "not cross-validated");
    }

    @ParameterizedTest
    @CsvSource({"TUCKER, AUTO, RAW", "TUCKER, DICTIONARY, RELATIVE", "EXPLICIT, AUTO, RAW"})
    void heldOutDirectionsArePredictedFromTheRest(ModelKind kind, Kernel kernel, SignalMode signal) {
        Encoding encoding = ENCODING.withModel(kind).withSignal(signal);
        var folds = new Folds(directions(SUBJECT.table()), 3);
        try (Model model = SUBJECT.encode(encoding)) {
            double[] errors = new double[model.voxels().length * 18];
            for (int index = 0; index < 3; index++) {
                int fold = index;
                IntPredicate trained = direction -> !folds.isHeldOut(direction, fold);
                Subject training = SUBJECT.withVolumes(IntStream.range(0, 20)
                        .filter(v -> v < 2 || trained.test(v - 2))
                        .toArray());
                double[] residual = new NaiveModel(SUBJECT, encoding, SUBJECT, trained)
                        .orderedAs(model.voxels())
                        .residual(NaiveSolvers.optimum(new NaiveModel(training, encoding)));
                Arrays.setAll(errors, row -> trained.test(row % 18) ? errors[row] : residual[row]);
            }
            Fitting fitting = Fitting.defaults().withKernel(kernel);
            Fit fit = model.fit(fitting.withHoldout(3));
            assertNear(
                    new NaiveModel(SUBJECT, encoding).rms(errors), fit.cvRmse().orElseThrow(), 5e-3, "the error");
            assertArrayEquals(model.fit(fitting).weights(), fit.weights());
        }
    }

    /** Just above the default tolerance, folds always start from zero. The dense case has no unique optimum. */
    @ParameterizedTest
    @CsvSource({"12, 300, 24", "6, 3000, 6"})
    void foldsEndAsTheyWouldFromZero(int size, int streamlines, int directions) {
        Subject subject = Subject.random(2, size, streamlines, Subject.table(2, directions, 1500));
        try (Model model = subject.encode(Encoding.defaults())) {
            Fitting fitting = Fitting.defaults().withHoldout(3);
            float[] fromZero =
                    model.fit(fitting.withTolerance(1.0001e-5)).cvRmse().orElseThrow();
            assertNear(Vectors.doubles(fromZero), model.fit(fitting).cvRmse().orElseThrow(), 1e-3, "the error");
        }
    }

    private static Directions directions(double[][] table) {
        return Directions.of(new GradientTable(
                Arrays.stream(table)
                        .flatMapToDouble(row -> Arrays.stream(row, 0, 3))
                        .toArray(),
                Arrays.stream(table).mapToDouble(row -> row[3]).toArray(),
                Affine.IDENTITY));
    }

    @Test
    void foldsSplitEachShellEvenlyAndKeepNearAndOppositeDirectionsTogether() {
        // In each of two shells, eight directions 20° apart, each followed by the opposite of one 4° from it.
        double[][] table = new double[32][];
        Arrays.setAll(table, d -> {
            int pair = d % 16 / 2;
            double angle = Math.toRadians(20 * pair + d % 2 * 184);
            return new double[] {Math.cos(angle), Math.sin(angle), 0, d < 16 ? 1000 : 2000};
        });
        var folds = new Folds(directions(table), 4);
        for (int fold = 0; fold < 4; fold++) {
            int[] held = new int[2];
            for (int d = 0; d < 32; d++) {
                assertEquals(folds.isHeldOut(d, fold), folds.isHeldOut(d ^ 1, fold));
                held[d / 16] += folds.isHeldOut(d, fold) ? 1 : 0;
            }
            assertArrayEquals(new int[] {4, 4}, held);
        }
        assertEquals(32, folds.scored());
        assertRefusal(() -> new Folds(directions(table), 9), "--holdout 9", "has 8");
    }
}
