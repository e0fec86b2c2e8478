package life;

import static life.testing.Outputs.phantom;
import static life.testing.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import life.error.BadInputException;
import life.settings.Connecting;
import life.settings.Encoding;
import life.settings.FitOutput;
import life.settings.Fitting;
import life.settings.Phantom;
import life.settings.Scan;
import life.settings.Tract;
import life.settings.Tractogram;
import life.settings.Weighting;
import life.solve.Goal;
import life.testing.NaiveModel;
import life.testing.NaiveSolvers;
import life.testing.Outputs;
import life.testing.Refusals;
import life.testing.Subject;
import life.testing.SubjectFiles;
import life.testing.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefitTest {
    private static final Life LIFE = Life.defaults().withOverwrite(true);

    @TempDir
    Path folder;

    private boolean isNeeded(Path fit, Path indices) {
        Summary summary = LIFE.lesionAndRefit(fit, new Tract.Indices(indices), folder.resolve("out"));
        boolean needed = summary.toJson().contains("\"needed\": true");
        assertEquals(
                needed,
                Outputs.lines(folder.resolve("out/report.html")).toString().contains("The tract is needed:"));
        return needed;
    }

    @Test
    void aMovedTractogramIsTakenOnlyIfUnchanged() throws IOException {
        SubjectFiles files = SubjectFiles.save(Subject.small(1), folder);
        Path fit = folder.resolve("fit");
        LIFE.fit(
                Subject.small(1).scan(),
                Tractogram.of(files.tracks()),
                Encoding.defaults(),
                Fitting.defaults().withHoldout(2),
                FitOutput.in(fit));
        var tract = new Tract.Indices(Outputs.writeIndices(folder.resolve("tract.txt"), IntStream.range(0, 5)));
        Path out = folder.resolve("out");
        double before = LIFE.lesionAndRefit(fit, tract, out).number("strength_of_evidence");
        Path moved = Files.move(files.tracks(), folder.resolve("moved.tck"));
        Refusals.assertRefused(files.tracks(), () -> LIFE.lesionAndRefit(fit, tract, out), "--tractogram");
        assertEquals(
                before, LIFE.lesionAndRefit(fit, List.of(moved), tract, out).number("strength_of_evidence"));
        byte[] bytes = Files.readAllBytes(moved);
        bytes[bytes.length - 40] ^= 1;
        Files.write(moved, bytes);
        Refusals.assertRefused(moved, () -> LIFE.lesionAndRefit(fit, List.of(moved), tract, out), "checksum");
    }

    @ParameterizedTest
    @CsvSource({"1, repeat", "2, holdout", "3, repeat"})
    void trueBundlesAreNeededAndTheFalseOneAndRandomSetsAreNot(int seed, String errors) throws IOException {
        Path data = folder.resolve("phantom");
        Path fit = folder.resolve("fit");
        LIFE.simulate(Phantom.defaults().withSeed(seed), data);
        Fitting plain = Fitting.defaults();
        LIFE.fit(
                Scan.of(data.resolve("dwi.nii.gz")).withMask(data.resolve("mask.nii.gz")),
                Tractogram.of(data.resolve("tracks.tck")),
                Encoding.defaults(),
                errors.equals("repeat") ? plain.withRepeat(Scan.of(data.resolve("repeat.nii.gz"))) : plain,
                FitOutput.in(fit));
        for (String bundle : List.of("callosal", "forceps_minor", "false")) {
            assertEquals(!bundle.equals("false"), isNeeded(fit, data.resolve("bundle_" + bundle + ".txt")), bundle);
        }
        for (int size : new int[] {20, 80}) {
            IntStream random = new Random(seed).ints(0, 700).distinct().limit(size);
            assertFalse(isNeeded(fit, Outputs.writeIndices(folder.resolve("random.txt"), random)), size + " at random");
        }
        assertTrue(Files.readString(folder.resolve("out/summary.json")).contains("\"errors\": \"" + errors));
    }

    /** The fit's own model lacks the streamlines of zero weight, which must be able to take over, but for the tract's. */
    @Test
    void theRiseIsThatOfTheNaiveOptimaOverAllStreamlines() throws IOException {
        Subject subject = Subject.small(4);
        Subject repeat = Subject.random(4, 11, 60, Subject.table(9, 17, 1500));
        Encoding encoding = Encoding.defaults().withWeighting(Weighting.EXACT);
        Path fit = folder.resolve("fit");
        Path tracks = SubjectFiles.save(subject, folder).tracks();
        LIFE.fit(
                subject.scan(),
                Tractogram.of(tracks),
                encoding,
                Fitting.defaults().withRepeat(repeat.scan()).withL2(0.01),
                FitOutput.in(fit));
        IntPredicate tract = i -> i % 3 == 0;
        Path list = Outputs.writeIndices(
                folder.resolve("list.txt"), IntStream.range(0, 60).filter(tract));
        Summary summary = LIFE.lesionAndRefit(fit, new Tract.Indices(list), folder.resolve("out"));

        var model = new NaiveModel(subject, encoding);
        double ridge = 0.01 * Vectors.dot(model.columnNorms(), model.columnNorms()) / 60;
        Goal goal = Goal.of(0, 0).penalised(_ -> 0, _ -> ridge);
        double[] intact = NaiveSolvers.optimum(model, goal);
        double[] refitted = NaiveSolvers.optimum(model, goal.over(tract.negate()));
        assertTrue(IntStream.range(0, 60).anyMatch(i -> intact[i] == 0 && refitted[i] > 0));
        var second = new NaiveModel(subject, encoding, repeat, _ -> true);
        double[] before = second.rms(second.residual(intact));
        double[] after = second.rms(second.residual(refitted));
        double[] own = second.rms(second.multiply(IntStream.range(0, 60)
                .mapToDouble(i -> tract.test(i) ? intact[i] : 0)
                .toArray()));
        double unit = IntStream.range(0, own.length)
                .filter(row -> own[row] > 0)
                .mapToDouble(row -> before[row] * before[row])
                .sum();
        double rise = (Vectors.dot(after, after) - Vectors.dot(before, before)) / unit;
        assertEquals(rise, summary.number("refit", "rise"), 2e-3 * Math.abs(rise));
    }

    @Test
    void aTractWithACopyIsNotNeededUnlessRegionsRemoveBoth() throws IOException {
        Path fit = folder.resolve("fit");
        Tractogram once = Tractogram.of(phantom("tracks.tck"));
        LIFE.fit(
                Scan.of(phantom("dwi.nii.gz")).withMask(phantom("mask.nii.gz")),
                new Tractogram.Several(List.of(once, once)),
                Encoding.automatic(),
                Fitting.defaults().withAutomaticL2().withRepeat(Scan.of(phantom("repeat.nii.gz"))),
                FitOutput.in(fit));
        assertFalse(isNeeded(fit, phantom("bundle_forceps_major.txt")));
        Tract regions = new Tract.Regions(List.of(phantom("roi_left.nii.gz"), phantom("roi_right.nii.gz")));
        Summary summary = LIFE.lesionAndRefit(fit, regions, folder.resolve("out"));
        assertTrue(summary.toJson().contains("\"needed\": true"), summary.toJson());
        assertEquals(0, summary.number("tract_streamlines") % 2);
    }

    @Test
    void inAConnectomeRegionsSelectTheStreamlinesThemselvesAndTheRefitSaysWhatItIs() {
        Path edges = folder.resolve("edges");
        LIFE.connectome(
                Scan.of(phantom("dwi.nii.gz")).withMask(phantom("mask.nii.gz")),
                Tractogram.of(phantom("tracks.tck")),
                Connecting.of(phantom("nodes.nii.gz")),
                FitOutput.in(edges));
        Path plain = Outputs.fitPhantom("tracks.tck", folder.resolve("fit"));
        Tract left = new Tract.Regions(List.of(phantom("roi_left.nii.gz")));
        Path out = folder.resolve("out");
        assertEquals(
                LIFE.lesionAndRefit(plain, left, out).number("tract_streamlines"),
                LIFE.lesion(edges, left, out).number("tract_streamlines"),
                2);
        assertTrue(isNeeded(edges, phantom("bundle_callosal.txt")));
        assertTrue(Outputs.lines(out.resolve("summary.json")).toString().contains("not the connectome's"));
    }

    @Test
    void aTractogramThatIsGoneOrChangedIsRefused() throws IOException {
        Path tracks = Files.copy(phantom("tracks.tck"), folder.resolve("tracks.tck"));
        Path fit = Outputs.fit(phantom("dwi.nii.gz"), tracks, phantom("mask.nii.gz"), folder.resolve("fit"));
        Path bundle = phantom("bundle_callosal.txt");
        assertThrows(
                BadInputException.class,
                () -> LIFE.lesionAndRefit(fit, new Tract.Edges(bundle), folder.resolve("out")));
        Files.delete(tracks);
        assertRefused(tracks, () -> isNeeded(fit, bundle), "--refit reads the tractogram again");
        Files.copy(phantom("partial.tck"), tracks);
        assertRefused(tracks, () -> isNeeded(fit, bundle), "has changed");
        assertFalse(Files.exists(folder.resolve("out")));
    }
}
