package life;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.error.BadInputException;
import life.io.text.Csv;
import life.io.tracks.Tractograms;
import life.settings.Bundling;
import life.settings.Connecting;
import life.settings.Encoding;
import life.settings.FibreResponse;
import life.settings.FitOutput;
import life.settings.Scan;
import life.settings.Tract;
import life.settings.Tractogram;
import life.space.Affine;
import life.space.Grid;
import life.testing.Crossing;
import life.testing.Outputs;
import life.testing.Refusals;
import life.testing.Subject;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Named bundles, on two crossing ones whose cross-sections are known, and a false one. */
class BundlesTest {
    private static final Subject SUBJECT = Crossing.of(1, 2, 600, 1);
    private static final Grid GRID =
            new Grid(18, 18, 18, Affine.of(SUBJECT.image().voxelToWorld()));
    private static final Encoding STICK = Encoding.automatic().withResponse(FibreResponse.Tensor.STICK);
    private static final IntPredicate ACROSS = path(0);
    private static final IntPredicate ALONG = path(1);
    private static final IntPredicate TURNING = path(2);

    @TempDir
    static Path shared;

    private static Path result;
    private static Summary summary;

    @TempDir
    Path folder;

    @BeforeAll
    static void fitOverlappingBundles() throws IOException {
        Path bundles = shared.resolve("bundles");
        save(
                bundles.resolve("across.tck"),
                some(SUBJECT, ACROSS).reversed().stream()
                        .map(BundlesTest::reversed)
                        .toList());
        save(
                bundles.resolve("sub-01_desc-Along_tractography.trk"),
                some(SUBJECT, ALONG).stream()
                        .map(points -> Subject.subdivided(points, 3))
                        .toList());
        save(bundles.resolve("both.trx"), some(SUBJECT, ACROSS.or(ALONG)));
        save(bundles.resolve("=turning, <b>.tck.gz"), some(SUBJECT, TURNING));
        save(bundles.resolve("nothing.tck"), List.of());
        Files.writeString(bundles.resolve("notes.json"), "{}");
        Files.writeString(bundles.resolve("._across.tck"), "");
        result = shared.resolve("result");
        summary = fit(Life.defaults().withThreads(3), mapped(Bundling.of(bundles)), result);
    }

    /** The streamlines take three paths in turn, two at a time. */
    private static IntPredicate path(int number) {
        return i -> i % 6 / 2 == number;
    }

    /** A map whose value is x + 2y, where the scan is. */
    private static Bundling mapped(Bundling choices) {
        float[] values = new float[GRID.voxels()];
        IntStream.range(0, values.length)
                .forEach(at -> values[at] = 2 * (at % 18) - 17 + 2 * (2 * (at / 18 % 18) - 17));
        return choices.withScalar("ramp", SUBJECT.onGrid(values));
    }

    private static Summary fit(Life life, Bundling choices, Path out) {
        return life.bundles(SUBJECT.scan(), SUBJECT.tractogram(), choices.withEncoding(STICK), FitOutput.in(out));
    }

    private Summary fit(Path bundles) {
        return fit(Life.defaults().withOverwrite(true), Bundling.of(bundles), folder.resolve("out"));
    }

    private static List<float[]> some(Subject subject, IntPredicate chosen) {
        return IntStream.range(0, subject.streamlines().size())
                .filter(chosen)
                .mapToObj(subject.streamlines()::get)
                .toList();
    }

    private static float[] reversed(float[] points) {
        float[] other = new float[points.length];
        IntStream.range(0, other.length).forEach(at -> other[at] = points[points.length - 3 - at / 3 * 3 + at % 3]);
        return other;
    }

    private static List<float[]> shifted(List<float[]> streamlines, float up) {
        return streamlines.stream()
                .map(points -> {
                    float[] moved = points.clone();
                    IntStream.range(0, moved.length / 3).forEach(point -> moved[3 * point + 2] += up);
                    return moved;
                })
                .toList();
    }

    private static Path save(Path file, List<float[]> streamlines) throws IOException {
        Files.createDirectories(file.getParent());
        Tractograms.write(file, GRID, streamlines.iterator());
        return file;
    }

    /** The cells of a column, in the rows of one bundle. */
    private static List<String> cells(Path table, String name, String column) {
        List<String> lines = Outputs.lines(table);
        int at = List.of(lines.getFirst().split(",", -1)).indexOf(column);
        return lines.stream()
                .map(line -> Csv.cells(line, at + 1))
                .filter(row -> row.getFirst().equals(name))
                .map(List::getLast)
                .toList();
    }

    private static double number(Path out, String name, String column) {
        return Double.parseDouble(
                cells(out.resolve("bundles.csv"), name, column).getFirst());
    }

    @Test
    void strengthsAreTheTrueCrossSectionsAndOnlyTrueBundlesAreSupported() {
        assertEquals(Crossing.AREA * Crossing.SHARES.get(0), number(result, "across", "strength"), 1.5);
        assertEquals(Crossing.AREA * Crossing.SHARES.get(1), number(result, "Along", "strength"), 1.5);
        assertEquals(
                number(result, "across", "weight") + number(result, "Along", "weight"),
                number(result, "both", "weight"),
                1e-9);
        assertEquals(36, number(result, "both", "mean_length"), 0.1);
        assertEquals(
                List.of(1.0, 1.0, 1.0, 0.0, 0.0),
                Stream.of("across", "Along", "both", "=turning, <b>", "nothing")
                        .map(name -> number(result, name, "supported"))
                        .toList());
        assertEquals(400L, ((Map<?, ?>) summary.toMap().get("bundles")).get("streamlines_shared"));
    }

    @Test
    void anEmptyBundleKeepsItsRowsAndNamesStayText() throws IOException {
        assertEquals(List.of("empty"), cells(result.resolve("bundles.csv"), "nothing", "read_as"));
        assertEquals(Collections.nCopies(100, "NaN"), cells(result.resolve("profiles.csv"), "nothing", "ramp"));
        assertTrue(summary.warnings().stream()
                .anyMatch(warning -> warning.contains("are empty") && warning.contains(": nothing.")));
        assertTrue(Outputs.lines(result.resolve("bundles.csv")).get(1).startsWith("\"'=turning, <b>\",members,200,"));
        String page = Files.readString(result.resolve("report.html"));
        assertTrue(page.contains("=turning, &lt;b&gt;"));
        assertFalse(page.contains("turning, <b>"));
    }

    @Test
    void aMembersWeightsAreInItsFilesOrder() {
        double[] all = Outputs.weights(result);
        assertEquals(
                IntStream.range(0, all.length)
                        .filter(ACROSS)
                        .mapToObj(i -> (float) all[i])
                        .toList()
                        .reversed(),
                Outputs.lines(result.resolve("weights/across.txt")).stream()
                        .map(Float::valueOf)
                        .toList());
        assertEquals(
                List.of("3 4", "3 4", "2 4", "2 4", "1", "1"),
                Outputs.lines(result.resolve("members.txt")).subList(1, 7));
    }

    @Test
    void profilesRunAlongAnAxisWhicheverWayTheStreamlinesDo() {
        Path table = result.resolve("profiles.csv");
        assertEquals("left-right", cells(table, "across", "direction").getFirst());
        // These were tracked from front to back.
        assertEquals("posterior-anterior", cells(table, "Along", "direction").getFirst());
        double[] weights = Outputs.weights(result);
        for (int place = 3; place < 97; place++) {
            double along = -17.99 + 35.98 * place / 99;
            assertEquals(
                    along + 2 * mean(ACROSS, 1, weights),
                    Double.parseDouble(cells(table, "across", "ramp").get(place)),
                    1e-3);
            assertEquals(
                    2 * along + mean(ALONG, 0, weights),
                    Double.parseDouble(cells(table, "Along", "ramp").get(place)),
                    1e-3);
        }
        assertEquals(2 * mean(ACROSS, 1, weights), number(result, "across", "ramp"), 0.02);
    }

    /** Of the first points. */
    private static double mean(IntPredicate members, int axis, double[] weights) {
        return IntStream.range(0, weights.length)
                        .filter(members)
                        .mapToDouble(i -> weights[i] * SUBJECT.streamlines().get(i)[axis])
                        .sum()
                / IntStream.range(0, weights.length)
                        .filter(members)
                        .mapToDouble(i -> weights[i])
                        .sum();
    }

    @ParameterizedTest
    @ValueSource(strings = {"across", "both"})
    void theEvidenceIsThatOfItsLesionWhichNamesIt(String name) throws IOException {
        Path indices = Outputs.writeIndices(
                folder.resolve("indices.txt"),
                IntStream.range(0, 600).filter(name.equals("both") ? ACROSS.or(ALONG) : ACROSS));
        Summary listed = Life.defaults().lesion(result, new Tract.Indices(indices), folder.resolve("listed"));
        Summary named = Life.defaults().lesion(result, new Tract.Bundle(name), folder.resolve("named"));
        for (String key : List.of("strength_of_evidence", "earth_movers_distance")) {
            assertEquals(listed.number(key), named.number(key));
            assertEquals(1, number(result, name, key) / listed.number(key), 1e-4);
        }
        assertTrue(
                Files.readString(folder.resolve("named/report.html")).contains("<h1>Without the bundle " + name + ","));
    }

    @Test
    void aChangeIsFoundInEveryBundleThatHasIt() {
        Summary change = Life.defaults()
                .change(result, Crossing.later(2, SUBJECT.table(), 0.35, 0.3).scan(), folder);
        assertEquals(-0.3, number(folder, "across", "change"), 0.04);
        assertEquals(0, number(folder, "Along", "change"), 0.03);
        assertTrue(number(folder, "across", "q") < 0.05
                && number(folder, "both", "q") < 0.05
                && number(folder, "Along", "q") > 0.05);
        assertTrue(Double.isNaN(number(folder, "nothing", "change")));
        assertFalse(
                change.toText()
                        .toLowerCase(Locale.ROOT)
                        .replace(result.toString(), "")
                        .contains("edge"),
                change.toText());
    }

    @Test
    void aChangeReplacesTheTablesOfAnotherKindButNoneOfTheUsers() throws IOException {
        Life life = Life.defaults().withOverwrite(true);
        Path network = folder.resolve("network");
        life.connectome(
                SUBJECT.scan(),
                SUBJECT.tractogram(),
                Connecting.of(Crossing.regions()).withEncoding(STICK),
                FitOutput.in(network));
        Scan later = Crossing.later(2, SUBJECT.table(), 0.35, 0.3).scan();
        Path out = Files.createDirectory(folder.resolve("change"));
        Path bundles = Files.writeString(out.resolve("bundles.csv"), "mine");
        Life.defaults().change(network, later, out);
        life.change(network, later, out);
        assertEquals("mine", Files.readString(bundles));

        life.change(result, later, out);
        assertTrue(Files.readString(bundles).startsWith("name,"));
        assertFalse(Files.exists(out.resolve("edges.csv")));
        life.change(network, later, out);
        assertTrue(Files.exists(out.resolve("edges.csv")));
        assertFalse(Files.exists(bundles));
    }

    @Test
    void theBitsDoNotDependOnThreads() throws IOException {
        fit(Life.defaults().withThreads(1), mapped(Bundling.of(shared.resolve("bundles"))), folder);
        for (String file : List.of("weights.txt", "bundles.csv", "profiles.csv")) {
            assertEquals(-1, Files.mismatch(result.resolve(file), folder.resolve(file)), file);
        }
    }

    @Test
    void examplesTakeTheStreamlinesNearestToThemWithinTheRadius() throws IOException {
        Subject other = Crossing.of(7, 2, 120, 2);
        Path bundles =
                save(folder.resolve("examples/across.tck"), some(other, ACROSS)).getParent();
        save(bundles.resolve("again.tck"), some(other, ACROSS));
        save(bundles.resolve("turning.tck"), some(other, TURNING));
        save(bundles.resolve("elsewhere.tck"), shifted(some(other, ALONG), 60));
        Path out = folder.resolve("out");
        Summary found = fit(Life.defaults(), Bundling.of(bundles).withRadius(4), out);
        assertEquals(List.of("examples"), cells(out.resolve("bundles.csv"), "across", "read_as"));
        assertEquals(
                List.of("1 2", "1 2", "0", "0", "4", "4"),
                Outputs.lines(out.resolve("members.txt")).subList(1, 7));
        assertEquals(200, number(out, "again", "streamlines"));
        assertFalse(Files.exists(out.resolve("weights")));
        assertTrue(
                found.warnings().stream()
                        .anyMatch(warning -> warning.contains("another space than the scan: elsewhere.")),
                found.warnings()::toString);
        // Those in no bundle keep the weight that they have as one.
        double[] weights = Outputs.weights(out);
        assertEquals(
                1,
                IntStream.range(0, 600)
                                .filter(ALONG)
                                .mapToDouble(i -> weights[i])
                                .sum()
                        / number(result, "Along", "weight"),
                0.02);
    }

    @Test
    void aFileThatIsOnlyPartlyInTheTractogramIsWarnedOfEitherWay() throws IOException {
        List<float[]> own = some(SUBJECT, ACROSS);
        Path bundles = save(
                        folder.resolve("bundles/most.tck"),
                        Stream.concat(shifted(own.subList(0, 3), 0.5f).stream(), own.subList(3, 10).stream())
                                .toList())
                .getParent();
        save(
                bundles.resolve("few.tck"),
                Stream.concat(shifted(own.subList(10, 17), 0.5f).stream(), own.subList(17, 20).stream())
                        .toList());
        String warnings = String.join("\n", fit(bundles).warnings());
        assertTrue(
                warnings.contains("only 7 of the 10 streamlines of most are in the tractogram. Those are its members"),
                warnings);
        assertTrue(
                warnings.contains(
                        "only 3 of the 10 streamlines of few are in the tractogram. So all are read as examples"),
                warnings);
        assertEquals(
                List.of("0", "0", "0"),
                Outputs.lines(folder.resolve("out/weights/most.txt")).subList(0, 3));

        // A new result leaves no weights of a bundle that is gone, even where it has no member at all.
        Files.delete(bundles.resolve("most.tck"));
        save(bundles.resolve("few.tck"), shifted(own, 90));
        fit(bundles);
        assertFalse(Files.exists(folder.resolve("out/weights")));
        assertEquals(0, number(folder.resolve("out"), "few", "strength"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theGroupsOfATrxAreBundles(boolean isTheTractogram) throws IOException {
        Path trx = save(folder.resolve("all.trx"), SUBJECT.streamlines());
        try (FileSystem zip = FileSystems.newFileSystem(trx)) {
            var indices = ByteBuffer.allocate(12)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putInt(7)
                    .putInt(0)
                    .putInt(1);
            Files.write(Files.createDirectory(zip.getPath("groups")).resolve("Left Arcuate.uint32"), indices.array());
        }
        assertEquals(
                Map.of("Left Arcuate", 3L), Life.defaults().info(trx).toMap().get("groups"));
        Path out = folder.resolve("out");
        Tractogram tracks = isTheTractogram ? Tractogram.of(trx) : SUBJECT.tractogram();
        Life.defaults().bundles(SUBJECT.scan(), tracks, Bundling.of(trx).withEncoding(STICK), FitOutput.in(out));
        List<String> all = Outputs.lines(out.resolve("weights.txt"));
        assertEquals(
                List.of(all.get(7), all.get(0), all.get(1)), Outputs.lines(out.resolve("weights/Left Arcuate.txt")));
        Summary again = Life.defaults()
                .bundles(
                        SUBJECT.scan(),
                        tracks,
                        Bundling.of(trx).withEncoding(STICK),
                        FitOutput.in(out).withResume(true));
        assertTrue(again.toText().startsWith("The scan supports"));
        assertEquals("fit", Life.defaults().verify(out).toMap().get("kind"));
    }

    @Test
    void badInputIsRefusedWithItsRemedy() throws IOException {
        Path empty = Files.createDirectory(folder.resolve("empty"));
        Refusals.assertRefused(empty, () -> fit(empty), "holds no tractogram", "Give a folder");
        Path single = save(folder.resolve("twice/AF.tck"), some(SUBJECT, ACROSS));
        Refusals.assertRefused(single, () -> fit(single), "no groups");
        save(folder.resolve("twice/af.trk"), List.of());
        Refusals.assertRefused(single.getParent(), () -> fit(single.getParent()), "the same name");
        Refusals.assertRefused(
                result,
                () -> Life.defaults().lesion(result, new Tract.Bundle("along"), folder.resolve("lesion")),
                "has no bundle",
                "Along, across");
        assertThrows(BadInputException.class, () -> Bundling.of(empty).withScalar("position", SUBJECT.image()));

        Path copy = Files.createDirectory(folder.resolve("copy"));
        for (String file : List.of("summary.json", "model.life")) {
            Files.copy(result.resolve(file), copy.resolve(file));
        }
        Path members = Files.write(
                copy.resolve("members.txt"),
                Outputs.lines(result.resolve("members.txt")).reversed());
        Refusals.assertRefused(
                members,
                () -> Life.defaults().change(copy, SUBJECT.scan(), folder.resolve("change")),
                "is not as 'life bundles' wrote it");
    }
}
