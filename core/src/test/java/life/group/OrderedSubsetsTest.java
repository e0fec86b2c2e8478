package life.group;

import static life.group.RuleTest.MANY_BUNDLES;
import static life.group.RuleTest.found;
import static life.group.RuleTest.misplaced;
import static life.group.RuleTest.strengths;
import static life.group.RuleTest.total;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import life.Life;
import life.Model;
import life.Operator;
import life.error.BadInputException;
import life.job.ConnectomeJob;
import life.job.Setup;
import life.option.Choices;
import life.option.Options;
import life.settings.Connecting;
import life.settings.Encoding;
import life.settings.FibreResponse;
import life.settings.FitOutput;
import life.settings.Kernel;
import life.settings.Listener;
import life.settings.Tractogram;
import life.testing.Outputs;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The path of ten million streamlines, with small limits. */
class OrderedSubsetsTest {
    private static final Setup SETUP = new Setup(Choices.NONE, new Listener() {}, () -> false);
    private static final Connecting STICK = Connecting.of(MANY_BUNDLES.regions())
            .withEncoding(Encoding.automatic().withResponse(FibreResponse.Tensor.STICK));

    @TempDir
    static Path folder;

    private static Path atOnce;
    private static Path inTurn;

    @BeforeAll
    static void fit() {
        atOnce = connect("once", 1, MANY_BUNDLES.streamlines, STICK, SETUP);
        inTurn = connect("turn", 4, MANY_BUNDLES.streamlines, STICK, SETUP.with(Options.THREADS, 3));
    }

    private static Path connect(String name, int subsets, List<float[]> streamlines, Connecting choices, Setup setup) {
        var rule = new DenseRule();
        rule.largestFit = streamlines.size() / subsets;
        rule.largestSample = 800;
        Path out = folder.resolve(name);
        ConnectomeJob.run(
                MANY_BUNDLES.scan(),
                new Tractogram.Points(streamlines),
                choices,
                rule,
                FitOutput.in(out).withResume(true),
                setup);
        return out;
    }

    private static long positive(Path out) {
        return DoubleStream.of(Outputs.weights(out))
                .filter(weight -> weight > 0)
                .count();
    }

    @Test
    void allStreamlinesAreFittedAndTheMatrixIsNearThatOfOneSolve() throws IOException {
        // Subsets of a thousand predict the signal noisily, and so lose more weight than real ones.
        assertEquals(0, misplaced(strengths(inTurn), strengths(atOnce)), 0.045);
        assertEquals(1, total(strengths(inTurn)) / total(strengths(atOnce)), 0.09);
        assertEquals(1, (double) positive(inTurn) / positive(atOnce), 0.25);
        assertEquals(4L, found(inTurn).get("subsets"));
        assertFalse(found(inTurn).containsKey("streamlines_sampled")
                || found(atOnce).containsKey("subsets"));
        assertTrue(Files.readString(inTurn.resolve("report.html")).contains("in 4 random subsets"));
    }

    @Test
    void aSortedFileDoesAsWell() {
        List<float[]> sorted = MANY_BUNDLES.streamlines.stream()
                .sorted(Comparator.comparingDouble(points -> points[0]))
                .toList();
        assertEquals(0, misplaced(strengths(connect("sorted", 4, sorted, STICK, SETUP)), strengths(inTurn)), 2e-3);
    }

    @Test
    void theSavedModelHasTheColumnsOfTheOneThatWasEncodedWhole() {
        Life.defaults().verify(inTurn);
        float[] whole = productsWithTheSignal(atOnce);
        float[] merged = productsWithTheSignal(inTurn);
        double[] ofWhole = Outputs.weights(atOnce);
        double[] ofMerged = Outputs.weights(inTurn);
        for (int i = 0; i < whole.length; i++) {
            if (ofWhole[i] > 0 || ofMerged[i] == 0) {
                assertEquals(ofMerged[i] > 0 ? whole[i] : 0, merged[i], 1e-4 * Math.abs(whole[i]));
            }
        }
    }

    private static float[] productsWithTheSignal(Path out) {
        try (Model model = Life.defaults().open(out.resolve("model.life"));
                Operator matrix = model.operator(Kernel.AUTO)) {
            float[] products = new float[matrix.columns()];
            matrix.multiplyTransposed(matrix.signal(), products);
            return products;
        }
    }

    @Test
    void theBudgetThatARefusalNamesIsEnoughAndGivesTheSameBits() {
        Function<Long, Path> within = bytes -> connect(
                "within " + bytes,
                4,
                MANY_BUNDLES.streamlines,
                STICK,
                SETUP.with(Options.THREADS, 2).with(Options.MEMORY, bytes));
        String refusal = assertThrows(BadInputException.class, () -> within.apply(260L << 20))
                .getMessage();
        long named = Long.parseLong(refusal.replaceFirst(".*--memory (\\d+)M or more.*", "$1"));
        assertArrayEquals(Outputs.weights(inTurn), Outputs.weights(within.apply(named << 20)));
    }

    @Test
    void theErrorsAreThoseOfTheSavedModel() {
        Path image = folder.resolve("residual.nii");
        Life.defaults().residual(inTurn, image);
        float[][] residuals = Outputs.volumes(image);
        float[] rmse = Outputs.volumes(inTurn.resolve("rmse.nii.gz"))[0];
        double directions = Life.defaults().info(inTurn).number("directions");
        for (int voxel = 0; voxel < rmse.length; voxel++) {
            double squares = 0;
            for (float[] volume : residuals) {
                squares += (double) volume[voxel] * volume[voxel];
            }
            assertEquals(Math.sqrt(squares / directions), rmse[voxel], 1e-3 * rmse[voxel]);
        }
    }

    @Test
    void aDensityIsMet() {
        assertEquals(
                strengths(connect("dense once", 1, MANY_BUNDLES.streamlines, STICK.withDensity(0.05), SETUP))
                        .size(),
                strengths(connect("dense", 4, MANY_BUNDLES.streamlines, STICK.withDensity(0.05), SETUP))
                        .size());
    }

    @Test
    void aRunOnOneThreadThatIsResumedBetweenSubsetsHasTheSameBits() throws IOException {
        var stalled = new AtomicBoolean();
        Listener stalling = new Listener() {
            @Override
            public void progress(String stage, double fraction, double secondsLeft) {
                if (stage.equals("solve") && !stalled.getAndSet(true)) {
                    // Only a run that has taken a while saves its state.
                    LockSupport.parkNanos(2_100_000_000);
                }
            }
        };
        Path second = folder.resolve("stopped/.life-work/state/rule-1.state");
        var stopping = new Setup(Choices.NONE, stalling, () -> Files.exists(second)).with(Options.THREADS, 1);
        assertThrows(
                CancellationException.class, () -> connect("stopped", 4, MANY_BUNDLES.streamlines, STICK, stopping));
        Path resumed = connect("stopped", 4, MANY_BUNDLES.streamlines, STICK, SETUP.with(Options.THREADS, 1));
        assertArrayEquals(Outputs.weights(inTurn), Outputs.weights(resumed));
        assertEquals(-1, Files.mismatch(inTurn.resolve("model.life"), resumed.resolve("model.life")));
    }
}
