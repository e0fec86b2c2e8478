package life;

import static life.testing.Messages.assertRefusal;
import static life.testing.Vectors.assertNear;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import life.io.tracks.Tractograms;
import life.settings.Encoding;
import life.settings.FitOutput;
import life.settings.Fitting;
import life.settings.Tractogram;
import life.summary.FitSummary;
import life.summary.Records;
import life.testing.NaiveModel;
import life.testing.NaiveSolvers;
import life.testing.Subject;
import life.testing.SubjectFiles;
import life.testing.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Several tractograms are fitted as the one that they make end to end. */
class SeveralTractogramsTest {
    private static final Life LIFE = Life.defaults();
    private static final Subject SUBJECT = Subject.small(3);

    @TempDir
    Path folder;

    private Tractogram saved(String name, List<float[]> streamlines) throws IOException {

        Tractograms.write(folder.resolve(name), SubjectFiles.grid(SUBJECT.image()), streamlines.iterator());
        return Tractogram.of(folder.resolve(name));
    }

    @Test
    void theWeightsFollowInOrderAndEachFilesShareIsGiven() throws IOException {
        var both = new Tractogram.Several(List.of(
                saved("a.tck", SUBJECT.streamlines().subList(0, 25)),
                saved("b.trk", SUBJECT.streamlines().subList(25, 60))));
        LIFE.encode(SUBJECT.scan(), both, Encoding.defaults(), folder.resolve("model.life"));
        Path out = folder.resolve("out");
        Summary summary = LIFE.fit(
                folder.resolve("model.life"),
                Fitting.defaults(),
                FitOutput.in(out).withPruned(folder.resolve("kept.trx")));

        double[] expected = NaiveSolvers.optimum(new NaiveModel(SUBJECT, Encoding.defaults()));
        float[] weights = SubjectFiles.weights(out.resolve("weights.txt"));
        assertNear(expected, weights, 3e-3, "weights");
        assertArrayEquals(Arrays.copyOf(weights, 25), SubjectFiles.weights(out.resolve("weights_1.txt")));
        assertArrayEquals(Arrays.copyOfRange(weights, 25, 60), SubjectFiles.weights(out.resolve("weights_2.txt")));
        FitSummary.Contribution second = Records.read(summary.toMap(), FitSummary.class)
                .tractograms()
                .orElseThrow()
                .get(1);
        assertEquals(
                List.of(folder.resolve("b.trk").toString(), 25, 35),
                List.of(second.path(), second.first(), second.streamlines()));
        assertEquals(
                Arrays.stream(expected, 25, 60).sum() / Arrays.stream(expected).sum(), second.weightShare(), 1e-3);

        LIFE.fit(
                SUBJECT.scan(),
                Tractogram.of(folder.resolve("kept.trx")),
                Encoding.defaults(),
                Fitting.defaults(),
                FitOutput.in(folder.resolve("again")));
        assertNear(
                Vectors.doubles(SubjectFiles.weights(folder.resolve("kept_weights.txt"))),
                SubjectFiles.weights(folder.resolve("again/weights.txt")),
                3e-3,
                "kept weights");
        assertEquals(
                List.of("tracks", "tracks_2", "model"), LIFE.verify(out).toMap().get("inputs_unchanged"));

        Summary one = LIFE.withOverwrite(true)
                .fit(SUBJECT.scan(), SUBJECT.tractogram(), Encoding.defaults(), Fitting.defaults(), FitOutput.in(out));
        assertEquals(
                List.of("model.life", "report.html", "rmse.nii.gz", "weights.txt"),
                one.toMap().get("files"));
        assertFalse(Files.exists(out.resolve("weights_2.txt")));
    }

    @Test
    void eachFileIsJudgedByItsOwnBounds() throws IOException {
        var both = new Tractogram.Several(List.of(
                SUBJECT.tractogram(), saved("far.tck", List.of(new float[] {500, 600, 700, 501, 601, 701}))));
        for (Encoding encoding : List.of(Encoding.defaults(), Encoding.automatic())) {
            assertRefusal(
                    () -> LIFE.withThreads(1).encode(SUBJECT.scan(), both, encoding),
                    "far.tck",
                    "x 500.0 to 501.0, y 600.0 to 601.0, z 700.0 to 701.0 mm");
        }
    }

    @Test
    void aSmallFileInAnotherSpaceOrAnEmptyOneIsNamed() throws IOException {
        float[] away = SUBJECT.streamlines().getFirst().clone();
        for (int i = 0; i < away.length; i++) {
            away[i] += 500;
        }
        for (Tractogram wrong : List.of(saved("wrong.tck", List.of(away)), saved("wrong.trx", List.of()))) {
            var both = new Tractogram.Several(List.of(SUBJECT.tractogram(), wrong));
            assertRefusal(() -> LIFE.encode(SUBJECT.scan(), both, Encoding.automatic()), "wrong.t");
        }
    }
}
