package life;

import static life.testing.Messages.assertWarning;
import static life.testing.Vectors.assertNear;
import static life.testing.Vectors.doubles;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import life.io.Json;
import life.settings.Encoding;
import life.settings.FitOutput;
import life.settings.Fitting;
import life.settings.Gradients;
import life.settings.Image;
import life.settings.ModelKind;
import life.settings.Phantom;
import life.settings.Scan;
import life.settings.Tractogram;
import life.settings.Weighting;
import life.summary.Records;
import life.testing.Outside;
import life.testing.SubjectFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole fits against the truth of a simulated phantom, and against an independent program on a real brain. */
class KnownAnswersTest {
    private static final Life LIFE = Life.defaults();

    @TempDir
    Path folder;

    private static Scan prisma() {
        return Scan.of(Outside.data("prisma/dwi.nii.gz")).withMask(Outside.data("prisma/wm.nii.gz"));
    }

    @ParameterizedTest
    @CsvSource({"EXPLICIT, 1e-3", "TUCKER, 2e-2"})
    void theNoiseFreePhantomsWeightsAreRecovered(ModelKind kind, double tolerance) throws IOException {
        LIFE.simulate(
                Phantom.defaults()
                        .withSize(20)
                        .withStreamlines(150)
                        .withShells(1000, 2500)
                        .withSnr(Double.POSITIVE_INFINITY),
                folder);
        try (Model model = LIFE.encode(
                Scan.of(folder.resolve("dwi.nii.gz")),
                Tractogram.of(folder.resolve("tracks.tck")),
                Encoding.defaults().withModel(kind))) {
            Fit fit = model.fit(Fitting.defaults());
            assertNear(
                    doubles(SubjectFiles.weights(folder.resolve("true_weights.txt"))),
                    fit.weights(),
                    tolerance,
                    "the weights");
        }
    }

    @Test
    void theShippedPhantomFitsWithNoWarning() {
        Path phantom = Outside.project("testdata/phantom");
        Summary summary = new SubjectFiles(phantom.resolve("dwi.nii.gz"), phantom.resolve("tracks.tck"))
                .fit(
                        LIFE,
                        Fitting.defaults().withRepeat(Scan.of(phantom.resolve("repeat.nii.gz"))),
                        FitOutput.in(folder));
        assertEquals(List.of(), summary.warnings());
        // A perfect model's error is that of one scan, and the difference has the noise of two.
        assertEquals(Math.sqrt(0.5), summary.number("rrmse_median"), 0.03);
    }

    private static Path tracks(String name) {
        return Outside.data("prisma/" + name + ".tck");
    }

    /** What the independent program says of the weights in a fit's folder. */
    private static Map<String, Object> reference(Path tracks, Path fit, Object... options) {
        List<Object> arguments = new ArrayList<>();
        Collections.addAll(
                arguments, Outside.project("bench/tools/reference.py"), Outside.data("prisma/dwi.nii.gz"), tracks);
        Collections.addAll(
                arguments, "--grad", Outside.data("prisma/dwi.b"), "--mask", Outside.data("prisma/wm.nii.gz"));
        Collections.addAll(arguments, "--weights", fit.resolve("weights.txt"));
        Collections.addAll(arguments, options);
        return Json.parse(Outside.python(
                "import runpy, sys; runpy.run_path(sys.argv.pop(1), run_name='__main__')", arguments.toArray()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"prob", "det"})
    void theReferenceProgramConfirmsTheFitOfARealBrain(String name) {
        Path second = Outside.data("prisma/repeat.nii.gz");
        Scan repeat = Scan.of(new Image.File(second), new Gradients.Mrtrix(Outside.data("prisma/dwi.b")));
        Summary summary = LIFE.fit(
                prisma(),
                Tractogram.of(tracks(name)),
                Encoding.defaults(),
                Fitting.defaults().withRepeat(repeat),
                FitOutput.in(folder));
        assertEquals(List.of(), summary.warnings());

        record Judged(double objective, double optimality, long nonzero, double rmseMean, double cvRmseMean) {}
        record Report(long voxels, Judged weights) {}
        var report = Records.read(reference(tracks(name), folder, "--repeat", second), Report.class);
        Judged judged = report.weights();
        // Solving it again would take minutes. The problem is convex, so a vanishing gradient shows the optimum.
        assertTrue(judged.optimality() < 5e-4, report::toString);
        assertEquals((double) report.voxels(), summary.number("voxels"));
        assertEquals((double) judged.nonzero(), summary.number("nonzero"));
        assertEquals(judged.objective(), summary.number("objective"), 1e-4 * judged.objective());
        assertEquals(judged.rmseMean(), summary.number("rmse_mean"), 1e-3);
        assertEquals(judged.cvRmseMean(), summary.number("cv_rmse_mean"), 1e-3);
    }

    @Test
    void aRealBrainsFlippedTableIsNamed() throws IOException {
        Path bvec = folder.resolve("flipped.bvec");
        List<String> rows = Files.readAllLines(Outside.data("prisma/dwi.bvec"));
        String negated = (" " + rows.get(1).strip()).replaceAll("\\s+", " -").replace("--", "");
        Files.write(bvec, List.of(rows.get(0), negated, rows.get(2)));
        Scan scan = Scan.of(prisma().image(), new Gradients.Fsl(bvec, Outside.data("prisma/dwi.bval")));
        try (Model model = LIFE.encode(scan, Tractogram.of(tracks("det")), Encoding.defaults())) {
            assertWarning(model.summary(), "flipped.bvec", "y axis flipped, as (x, -y, z)");
        }
    }

    private static double errorOnTheRepeat(String name, Encoding encoding, Fitting fitting) {
        try (Model model = LIFE.encode(prisma(), Tractogram.of(tracks(name)), encoding)) {
            Summary summary = model.fit(fitting.withRepeat(Scan.of(Outside.data("prisma/repeat.nii.gz"))))
                    .summary();
            assertEquals(List.of(), summary.warnings());
            return summary.number("cv_rmse_mean");
        }
    }

    // The deterministic tractogram only ties with its default fit.
    @ParameterizedTest
    @CsvSource({"prob, 0.995", "det, 1.01"})
    void anAutomaticFitPredictsARealRepeatBetter(String name, double largestRatio) {
        double automatic =
                errorOnTheRepeat(name, Encoding.automatic(), Fitting.defaults().withAutomaticL2());
        double plain = errorOnTheRepeat(name, Encoding.defaults(), Fitting.defaults());
        assertTrue(automatic < largestRatio * plain, automatic + " against " + plain);
    }

    @ParameterizedTest
    @CsvSource({"LENGTH, 0, ''", "EXACT, 0, 760 -330 95 -20 4", "EXACT, 1.5, ''"})
    void theReferenceProgramAgreesOnPartOfARealBrain(Weighting weighting, double smoothing, String response)
            throws IOException {
        Path file = Files.writeString(folder.resolve("response.txt"), response);
        Encoding encoding = Encoding.defaults().withWeighting(weighting).withSmoothing(smoothing);

        Path tracks = folder.resolve("part.tck");
        Outside.run("tckedit", tracks("prob"), tracks, "-number", 1500, "-nthreads", 0);
        Path out = folder.resolve("out");
        LIFE.fit(
                prisma(),
                Tractogram.of(tracks),
                response.isEmpty() ? encoding : encoding.withResponseFile(file),
                Fitting.defaults(),
                FitOutput.in(out));

        record Verdict(double gap, double weightsError) {}
        var verdict = Records.read(
                reference(
                        tracks,
                        out,
                        "--weighting=" + weighting.name().toLowerCase(Locale.ROOT),
                        "--smooth=" + smoothing,
                        "--response=" + (response.isEmpty() ? "" : file),
                        "--solve=" + folder.resolve("optimum.txt")),
                Verdict.class);
        assertTrue(verdict.gap() <= 2e-6 && verdict.weightsError() <= 0.005, verdict::toString);
    }
}
