package life;

import static life.testing.Messages.assertRefusal;
import static life.testing.Messages.assertWarning;
import static life.testing.Vectors.assertNear;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import life.settings.Encoding;
import life.settings.FitOutput;
import life.settings.Fitting;
import life.settings.Scan;
import life.settings.Tract;
import life.signal.Orthonormal;
import life.testing.NaiveModel;
import life.testing.Outputs;
import life.testing.Subject;
import life.testing.SubjectFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Weights from another program are scaled, and then judged like our own. */
class GivenWeightsTest {
    private static final Life LIFE = Life.defaults();
    private static final Subject SUBJECT = Subject.small(4).withMask(voxel -> voxel % 11 < 8);
    private static final double[] GIVEN = new SplittableRandom(1)
            .doubles(60, -1, 3)
            .map(weight -> Math.max(0, weight))
            .toArray();

    @TempDir
    Path folder;

    private Path saved(String text) throws IOException {
        return Files.writeString(folder.resolve("given.txt"), text);
    }

    private static String listed(double[] weights, double factor, String separator) {
        return DoubleStream.of(weights)
                .mapToObj(weight -> String.valueOf(factor * weight))
                .collect(Collectors.joining(separator));
    }

    private Summary fit(Subject subject, Fitting fitting) {
        return LIFE.withOverwrite(true)
                .fit(
                        subject.scan(),
                        subject.tractogram(),
                        Encoding.defaults(),
                        fitting,
                        FitOutput.in(folder.resolve("out")));
    }

    /** MRtrix writes a comment and one row. */
    @ParameterizedTest
    @ValueSource(doubles = {1, 1e30, 1e-30})
    void theFactorAndTheObjectiveAreThoseOfTheExplicitMatrix(double unit) throws IOException {
        Summary summary = fit(
                SUBJECT,
                Fitting.defaults().withWeights(saved("# command_history: tcksift2\n" + listed(GIVEN, unit, " "))));
        var naive = new NaiveModel(SUBJECT, Encoding.defaults());
        double[] predicted = naive.multiply(GIVEN);
        double[] y = naive.signal();
        double factor = Orthonormal.dot(predicted, y) / Orthonormal.dot(predicted, predicted);
        assertEquals(factor, unit * summary.number("weights_scale"), 1e-3 * factor);
        assertEquals(
                (Orthonormal.dot(y, y) - factor * Orthonormal.dot(predicted, y)) / 2,
                summary.number("objective"),
                1e-3 * summary.number("objective"));
        assertNear(
                DoubleStream.of(GIVEN).map(weight -> factor * weight).toArray(),
                SubjectFiles.weights(folder.resolve("out/weights.txt")),
                1e-3,
                "the weights");
        assertEquals(
                List.of(0L, false),
                List.of(summary.toMap().get("iterations"), summary.toMap().get("converged")));
        assertFalse(summary.warningCodes().contains("not_converged"));
        assertTrue(summary.toText().contains("The weights were given"), summary.toText());
    }

    @Test
    void ourOwnOptimumComesBackAndServesTheOtherCommands() throws IOException {
        Fitting repeated = Fitting.defaults()
                .withRepeat(Scan.of(
                        SUBJECT.withNoise(new SplittableRandom(2), 5, 0).image(),
                        SUBJECT.scan().gradients()));
        Path own = Outputs.fit(SUBJECT, Encoding.defaults(), repeated.withTolerance(1e-6), folder.resolve("own"));
        Summary given = fit(SUBJECT, repeated.withWeights(saved(listed(Outputs.weights(own), 4, "\n"))));
        assertEquals(0.25, given.number("weights_scale"), 1e-5);
        assertEquals(true, given.toMap().get("converged"));
        Path out = folder.resolve("out");
        Summary comparison = LIFE.compare(own, out, folder.resolve("comparison"));
        assertEquals(comparison.number("rmse_mean_a"), comparison.number("rmse_mean_b"), 1e-3);
        Path tract = Outputs.writeIndices(folder.resolve("tract.txt"), IntStream.range(0, 20));
        LIFE.lesion(out, new Tract.Indices(tract), folder.resolve("lesion"));
        assertTrue(Files.readString(folder.resolve("lesion/report.html")).contains("weights from another source"));
        assertEquals(List.of("weights"), LIFE.verify(out).toMap().get("inputs_unchanged"));
    }

    @Test
    void aRefitSaysThatItFindsItsOwnWeights() throws IOException {
        SubjectFiles.save(SUBJECT, folder)
                .fit(
                        LIFE,
                        Fitting.defaults().withWeights(saved(listed(GIVEN, 1, "\n"))),
                        FitOutput.in(folder.resolve("out")));
        Path tract = Outputs.writeIndices(folder.resolve("tract.txt"), IntStream.range(0, 20));
        assertWarning(
                LIFE.lesionAndRefit(folder.resolve("out"), new Tract.Indices(tract), folder.resolve("lesion")),
                "says nothing of the given ones");
    }

    @ParameterizedTest
    @CsvSource({
        "'1 2 3', has 3 weights, there are 60",
        "'1\n-2', line 2, is negative",
        "'1 2\n3 4', several columns by line 2, one column",
        "'1\n2\n3 4', several columns by line 3, one column",
        "'1 nan', line 1, not a finite",
        "'1 inf', line 1, not a finite",
        "'1 1e39', line 1, not a finite",
        "'0 0', are 0, no factor",
        "'# none', no numbers, weights"
    })
    void aListThatCannotBeWeightsIsRefused(String text, String cause, String more) throws IOException {
        Fitting fitting = Fitting.defaults().withWeights(saved(text));
        assertRefusal(() -> fit(SUBJECT, fitting), "given.txt", cause, more);
        assertFalse(Files.exists(folder.resolve("out")));
    }

    @Test
    void whatNeedsASolverIsRefusedAndTheListIsNeverReplaced() throws IOException {
        Fitting given = Fitting.defaults().withWeights(saved(listed(GIVEN, 1, "\n")));
        assertRefusal(() -> given.withHoldout(3), "--holdout", "--weights");
        assertRefusal(given::withAutomaticL2, "--l2", "--weights");
        assertRefusal(
                () -> LIFE.fit(
                        SUBJECT.scan(),
                        SUBJECT.tractogram(),
                        Encoding.defaults(),
                        given,
                        FitOutput.in(folder.resolve("out")).withTrace(folder.resolve("trace.csv"))),
                "--trace");
        fit(SUBJECT, given);
        assertRefusal(() -> fit(SUBJECT, given.withWeights(folder.resolve("out/weights.txt"))), "also the input");
    }
}
