package life;

import static life.testing.Messages.assertRefusal;
import static life.testing.Outputs.phantom;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import life.settings.Encoding;
import life.settings.FitOutput;
import life.settings.Fitting;
import life.settings.Listener;
import life.testing.Outputs;
import life.testing.Outside;
import life.testing.Subject;
import life.testing.SubjectFiles;
import life.testing.Vectors;
import life.text.Warning;
import life.text.WarningCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A program can tell warnings apart, and can have those that doubt the result refused. */
class WarningCodesTest {
    private static final Life LIFE = Life.defaults();
    private static final Subject PHANTOM = SubjectFiles.load(phantom("dwi.nii.gz"), phantom("tracks.tck"));

    @TempDir
    Path folder;

    private final List<String> heard = new ArrayList<>();
    private final Life strict = LIFE.withStrict(true).withListener(new Listener() {
        @Override
        public void progress(String stage, double fraction, double secondsLeft) {
            heard.add(stage);
        }

        @Override
        public void warning(String code, String message) {
            heard.add(code);
        }
    });

    private Summary fit(Life life, Subject subject, Fitting fitting) {
        return life.fit(
                subject.scan(),
                subject.tractogram(),
                Encoding.defaults(),
                fitting,
                FitOutput.in(folder.resolve("out")));
    }

    private static Subject shifted() {
        return PHANTOM.with(PHANTOM.streamlines().stream()
                .map(points -> {
                    float[] moved = points.clone();
                    for (int at = 0; at < moved.length; at += 3) {
                        moved[at] += 5;
                    }
                    return moved;
                })
                .toList());
    }

    @Test
    void aMisplacedTractogramIsRefusedBeforeTheSolverAndLeavesNothing() {
        assertRefusal(
                () -> fit(strict, shifted(), Fitting.defaults()), "--strict", "(tractogram_space)", "streamlines");
        assertEquals("tractogram_space", heard.getLast());
        assertFalse(heard.contains("solve") || Files.exists(folder.resolve("out")));
    }

    @Test
    void theCodeFollowsTheWarningIntoAModelAndAFitAndWhatIsMadeOfThem() {
        Path model = folder.resolve("model.life");
        Subject subject = shifted();
        assertEquals(
                List.of("tractogram_space", "voxels_left_out"),
                LIFE.encode(subject.scan(), subject.tractogram(), Encoding.defaults(), model)
                        .warningCodes());
        Summary fit = LIFE.fit(model, Fitting.defaults().withMaxIterations(1), FitOutput.in(folder.resolve("out")));
        assertEquals(
                List.of("tractogram_space", "voxels_left_out", "not_converged"),
                fit.toMap().get("warning_codes"));
        assertEquals(
                fit.warningCodes(),
                LIFE.predict(folder.resolve("out"), folder.resolve("a.nii")).warningCodes());
        assertRefusal(() -> strict.open(model), "(tractogram_space)");
        assertRefusal(() -> strict.predict(folder.resolve("out"), folder.resolve("b.nii")), "(tractogram_space)");
    }

    @Test
    void aSoundResultPassesWithItsNotesAndTheSameBits() {
        Subject masked = PHANTOM.withMask(voxel -> PHANTOM.value(0, voxel) > 300);
        Path out = folder.resolve("out.txt");
        Summary summary = strict.fit(
                masked.scan(), masked.tractogram(), Encoding.defaults(), Fitting.defaults(), FitOutput.in(out));
        assertEquals(List.of("folder_name"), summary.warningCodes());
        assertArrayEquals(Vectors.doubles(masked.fit().weights()), Outputs.weights(out));
        assertRefusal(() -> fit(strict, masked, Fitting.defaults().withMaxIterations(1)), "(not_converged)");
    }

    @Test
    void aListenerOfAnEarlierReleaseStillHearsTheMessage() {
        Life life = LIFE.withListener(new Listener() {
            @Override
            public void warning(String message) {
                heard.add(message);
            }
        });
        assertEquals(fit(life, PHANTOM, Fitting.defaults().withMaxIterations(1)).warnings(), heard);
        assertEquals(1, heard.size());
    }

    @Test
    void aStoredWarningWithNoCodeOrALaterOneIsUnknownAndDoubtsTheResult() {
        assertEquals(
                List.of("motion", "unknown", "unknown"),
                Warning.codes(Warning.stored(List.of("a", "b", "c"), Optional.of(List.of("motion", "later")))));
        assertTrue(
                Warning.stored(List.of("a"), Optional.empty()).getFirst().code().doubtsResult());
    }

    @Test
    void theManualListsEachCodeOnceUnderItsKind() throws IOException {
        String[] tables = Files.readString(Outside.project("docs/warnings.md")).split("(?m)^## ", -1);
        for (boolean doubts : List.of(true, false)) {
            assertEquals(
                    Stream.of(WarningCode.values())
                            .filter(code -> code.doubtsResult() == doubts)
                            .map(WarningCode::word)
                            .sorted()
                            .toList(),
                    tables[doubts ? 1 : 2]
                            .lines()
                            .filter(line -> line.startsWith("| `"))
                            .flatMap(line -> Stream.of(line.split("\\|", -1)[1].split(",", -1)))
                            .map(cell -> cell.replace("`", "").strip())
                            .sorted()
                            .toList());
        }
    }
}
