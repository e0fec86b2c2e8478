package life.cli;

import static life.cli.Ran.DWI;
import static life.cli.Ran.PHANTOM;
import static life.cli.Ran.TRACKS;
import static life.cli.Ran.life;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import life.io.Json;
import life.summary.Verdict;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each command's arguments reach the API, and its result reaches the user. */
class CommandsTest {
    private static final Path MASK = PHANTOM.resolve("mask.nii.gz");
    private static final Path REPEAT = PHANTOM.resolve("repeat.nii.gz");

    private static Path fit;
    private static Ran fitted;

    @TempDir
    Path folder;

    @BeforeAll
    static void fitThePhantom(@TempDir Path shared) {
        fit = shared.resolve("fit");
        fitted = life("fit", DWI, TRACKS, fit, "--mask", MASK, "--repeat", REPEAT)
                .done();
    }

    @Test
    void theClosingSummaryCountsThePositiveWeights() throws IOException {
        long positive = Files.readAllLines(fit.resolve("weights.txt")).stream()
                .filter(weight -> Double.parseDouble(weight) > 0)
                .count();
        assertTrue(fitted.out().startsWith("The fit explains "), fitted.out());
        fitted.says(
                positive + " of 700 streamlines",
                "zero weights",
                "on the repeat",
                "Median Rrmse",
                " converged",
                fit.resolve("report.html").toString());
        assertTrue(fitted.err().lines().allMatch(line -> line.startsWith("life: ")), fitted.err());
        assertTrue(fitted.err().contains("life: solve"), fitted.err());
    }

    @Test
    void theOptionsThatAnAutomaticFitNamesGiveItsWeights() throws IOException {
        Path partial = PHANTOM.resolve("partial.tck");
        Path first = folder.resolve("auto");
        Ran auto = life("fit", DWI, TRACKS, partial, first, "--mask", MASK, "--auto")
                .done()
                .says(
                        "Smoothing chosen",
                        "measured in",
                        "L2 penalty chosen",
                        "of 700 in " + TRACKS,
                        "of 540 in " + partial);
        String options = auto.out().replaceFirst("(?s).*The same without auto +([^\n]*).*", "$1");
        assertTrue(options.matches("--weighting exact --smooth \\S+ --s0 tissue --response \\S+ --l2 \\S+"), options);
        List<Object> again =
                new ArrayList<>(List.of("fit", DWI, TRACKS, partial, folder.resolve("again"), "--mask", MASK));
        again.addAll(List.of(options.split(" ", -1)));
        life(again.toArray()).done();
        assertEquals(
                Files.readAllLines(first.resolve("weights.txt")),
                Files.readAllLines(folder.resolve("again/weights.txt")));
        String report = Files.readString(first.resolve("report.html"));
        for (String words : List.of(
                options.replace(first + "/", ""), "exact length", "The fibre response", "Share of the weight")) {
            assertTrue(report.contains(words), words);
        }
    }

    @Test
    void everyOptionOfAFitTakesEffect() throws IOException {
        String line = "--grid 45 --weighting nodes --signal relative --axial 0.0015 --radial 1e-4 --no-b-scaling"
                + " --kernel dictionary --solver bb --tolerance 1e-4 --max-iterations 3 --l1 0.01 --l2=0.02 --holdout 2"
                + " --b0-threshold 20 --mask-threshold 0.5"
                + " --threads 1 --memory 1.5G --json --quiet --pruned OUT/kept.trk --trace OUT/trace.csv"
                + " --fslgrad IN/repeat.bvec IN/repeat.bval --mask IN/mask.nii.gz IN/dwi.nii.gz IN/tracks.tck OUT";
        Ran ran = life(words("fit " + line));
        Facts summary = ran.summary();
        assertEquals(Json.parse("""
                {"model":"tucker", "grid":45, "weighting":"nodes", "smooth":0.0, "signal":"relative", "s0":"voxel", "damage":"keep", "response":"tensor",
                 "axial":0.0015, "radial":1e-4, "b_scaling":false, "b0_threshold":20.0, "mask_threshold":0.5,
                 "kernel":"dictionary", "solver":"bb",
                 "tolerance":1e-4, "max_iterations":3, "l1":0.01, "l2":0.02, "holdout":2}
                """), summary.within("options").values());
        assertEquals(Json.parse(Files.readString(folder.resolve("summary.json"))), summary.values());
        assertEquals(1, summary.number("threads"));
        assertEquals(1.5 * (1 << 30), summary.number("memory"));
        assertTrue(summary.within("inputs").within("gradients").text("path").endsWith("repeat.bvec"));
        assertTrue(summary.within("inputs").within("mask").text("path").endsWith("mask.nii.gz"));
        assertEquals(
                summary.number("nonzero"),
                Files.readAllLines(folder.resolve("kept_weights.txt")).size());
        assertTrue(Files.readString(folder.resolve("trace.csv")).startsWith("iteration,"));

        assertFalse(summary.is("converged"), "the iteration limit is no failure");
        assertFalse(ran.err().isEmpty());
        assertTrue(ran.err().lines().allMatch(text -> text.startsWith("life: warning: ")), "--quiet keeps only these");
    }

    private Object[] words(String line) {
        return List.of(line.split(" ", -1)).stream()
                .map(word -> word.startsWith("IN/")
                        ? PHANTOM.resolve(word.substring(3))
                        : word.startsWith("OUT") ? folder + word.substring(3) : word)
                .toArray();
    }

    @Test
    void aSavedModelGivesTheSameWeights() throws IOException {
        life(words("encode IN/dwi.nii.gz IN/tracks.tck OUT/model --mask IN/mask.nii.gz"))
                .done()
                .says("Encoded 700 streamlines");
        Facts summary = life(words("fit OUT/model OUT/fit --json --repeat IN/repeat.nii.gz"
                        + " --repeat-fslgrad IN/dwi.bvec IN/dwi.bval"))
                .summary();
        assertTrue(
                summary.within("inputs").within("repeat_gradients").text("path").endsWith("dwi.bvec"));
        assertEquals(-1, Files.mismatch(fit.resolve("weights.txt"), folder.resolve("fit/weights.txt")));
    }

    @Test
    void simulateTakesEveryOptionAndNeedsForceToReplace() throws IOException {
        String line = "simulate OUT --size 12 --streamlines 40 --directions 7 --shells 1000,3000 --false-share 0.5";
        Facts summary = life(words(line + " --snr 9 --seed 5 --json")).summary();
        assertEquals(
                "12 40 20 14 9 5",
                String.join(
                        " ",
                        List.of("size", "streamlines", "nonzero", "directions", "snr", "seed").stream()
                                .map(summary::count)
                                .toList()));
        life(words(line)).refused("--force");
        assertEquals(new Ran(0, "", ""), life(words(line + " --snr inf --force --quiet")));
        assertFalse(Files.readString(folder.resolve("summary.json")).contains("snr"));
    }

    @Test
    void compareKeepsItsFitsInOrder() {
        life(words("fit IN/dwi.nii.gz IN/partial.tck OUT/b --mask IN/mask.nii.gz --repeat IN/repeat.nii.gz"))
                .done();
        Facts summary = life("compare", fit, folder.resolve("b"), folder.resolve("ab"), "--json")
                .summary();
        assertTrue(summary.number("rmse_mean_a") < summary.number("rmse_mean_b"));
        life("compare", folder.resolve("b"), fit, folder.resolve("ba"))
                .done()
                .says(
                        "tracks.tck predicts the repeat scan better than partial.tck in "
                                + Verdict.percent(summary.number("share_a_better")),
                        fit + ", better in " + Verdict.percent(summary.number("share_a_better")));
    }

    @Test
    void regionsAreReadInEveryForm() {
        Path left = PHANTOM.resolve("roi_left.nii.gz");
        Path right = PHANTOM.resolve("roi_right.nii.gz");
        List<Ran> forms = List.of(
                life("lesion", "--json", fit, "--roi", left, right, folder.resolve("1")),
                life("lesion", "--json", fit, "--roi", left, "--roi", right, folder.resolve("2")),
                life("lesion", "--json", fit, folder.resolve("3"), "--roi", left, right),
                life("lesion", "--json", "--roi", left, right, fit, folder.resolve("4")),
                life("lesion", fit, "--roi", left, right, "--json", folder.resolve("5")));
        for (int form = 0; form < forms.size(); form++) {
            Map<?, ?> inputs = forms.get(form).summary().within("inputs").values();
            assertEquals(3, inputs.size(), "the fit and two regions");
            assertEquals(forms.getFirst().summary().within("inputs").values(), inputs);
            assertTrue(Files.exists(folder.resolve((form + 1) + "/report.html")));
        }
        life("lesion", fit, "--roi", left, right).refused("OUT is missing");
    }

    @Test
    void lesionsAreToldInWords() throws IOException {
        life("lesion", fit, "--indices", PHANTOM.resolve("bundle_callosal.txt"), folder.resolve("true"))
                .done()
                .says("Without the tract", "does not show that the tract is needed", "Strength of evidence");
        int unsupported = Files.readAllLines(fit.resolve("weights.txt")).indexOf("0");
        Path none = Files.writeString(folder.resolve("none.txt"), unsupported + "\n");
        life("lesion", fit, "--indices", none, folder.resolve("none")).done().says("no evidence");
        Path assignments = Files.writeString(folder.resolve("nodes.txt"), "1 2\n2 3\n".repeat(349) + "0 1\n0 0\n");
        life("lesion", fit, "--assignments", assignments, folder.resolve("edges"))
                .done()
                .says("2 of 2 edges", " 2 streamlines");
    }

    @Test
    void predictWritesThePredictionOrTheResidual() throws IOException {
        life("predict", fit, folder.resolve("p.nii")).done().says("Prediction");
        life("predict", fit, folder.resolve("r.nii"), "--residual").done().says("Residual");
        assertNotEquals(-1, Files.mismatch(folder.resolve("p.nii"), folder.resolve("r.nii")));
    }

    @Test
    void infoDescribesEachKindAndVerifyFindsDamage() throws IOException {
        life("info", DWI).done().says(": scan\n", "32, 32, 32", "(b 2000, directions 30)");
        life("info", TRACKS).done().says(": tractogram\n", " 700\n");
        life("info", fit.resolve("model.life")).done().says(": model\n");
        for (String name : Shell.namesIn(fit)) {
            Files.copy(fit.resolve(name), folder.resolve(name));
        }
        Files.writeString(folder.resolve("weights.txt"), "1\n");
        life("info", folder).done().says(": fit\n");
        life("info", folder, "--verify", "--quiet").refused("weights.txt");
    }

    @Test
    void eventsRunFromZeroToOneInEachStage() {
        Ran ran = life("fit", DWI, TRACKS, folder, "--max-iterations", 2, "--progress", "json", "--quiet")
                .done();
        assertEquals("", ran.out());
        double previous = 1;
        for (Map<String, Object> event : ran.events()) {
            if (event.get("event").equals("progress")) {
                double fraction = new Facts(event).number("fraction");
                assertTrue(previous == 1 ? fraction == 0 : fraction >= previous, ran.err());
                previous = fraction;
            }
        }
        assertEquals(1, previous);
        ran.says("{\"event\":\"warning\",\"message\":", "\"stage\":\"solve\",\"fraction\":0.0,\"seconds_left\":null}");
    }

    @Test
    void theWordsAreTheSameInAnyLocale() {
        Ran usual = life("info", fit);
        Locale before = Locale.getDefault();
        try {
            for (String tag : List.of("de-DE", "tr-TR", "ar-EG")) {
                Locale.setDefault(Locale.forLanguageTag(tag));
                assertEquals(usual, life("info", fit, "--memory", "1.5gib", "--progress", "PLAIN"));
            }
        } finally {
            Locale.setDefault(before);
        }
    }

    @Test
    void aFolderNamedLikeAFileIsPointedOut() {
        Path tract = PHANTOM.resolve("bundle_false.txt");
        life("lesion", fit, "--indices", tract, folder.resolve("weights.txt"))
                .done()
                .says("weights.txt: this is named like a file");
        assertTrue(life("lesion", fit, "--indices", tract, folder.resolve("v1.2"))
                .done()
                .err()
                .lines()
                .noneMatch(line -> line.contains("named like")));
    }
}
