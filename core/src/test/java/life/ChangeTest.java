package life;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.error.BadInputException;
import life.io.text.Csv;
import life.model.Provenance;
import life.settings.Connecting;
import life.settings.Encoding;
import life.settings.FibreResponse;
import life.settings.FitOutput;
import life.settings.Fitting;
import life.settings.Image;
import life.settings.Phantom;
import life.settings.Scan;
import life.settings.Tractogram;
import life.signal.Orthonormal;
import life.testing.Crossing;
import life.testing.Outputs;
import life.testing.Refusals;
import life.testing.Subject;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The changes that made a later scan are found, and nothing else is. */
class ChangeTest {
    private static final Subject FIRST = Crossing.of(1, 2, 600, 1);
    private static final Path ARRAYS = Provenance.ARRAYS;
    private static final int SIZE = 18;

    @TempDir
    static Path connectome;

    @TempDir
    Path out;

    @BeforeAll
    static void connect() throws IOException {
        Path names = Files.writeString(
                connectome.resolve("names.txt"), "1 =west\n2 \"east, <b>\"\n3 south\n4 north\n5 absent\n6 corner\n");
        connect(FIRST, Connecting.of(Crossing.regions()).withLabels(names), connectome.resolve("result"));
    }

    private static void connect(Subject subject, Connecting choices, Path folder) {
        Life.defaults()
                .connectome(
                        subject.scan(),
                        subject.tractogram(),
                        choices.withEncoding(Encoding.automatic().withResponse(FibreResponse.Tensor.STICK)),
                        FitOutput.in(folder));
    }

    private static Subject later(double alongX, double alongY) {
        return Crossing.later(2, FIRST.table(), alongX, alongY);
    }

    private Summary change(Subject later) {
        return change(connectome.resolve("result"), later);
    }

    private Summary change(Path result, Subject later) {
        return Life.defaults().withOverwrite(true).change(result, later.scan(), out);
    }

    @Test
    void theSummaryNamesTheVolumesThatWereLeftOut() {
        Summary summary = Life.defaults()
                .change(connectome.resolve("result"), later(1, 1).scan().withExcludedVolumes(List.of(5, 9)), out);
        assertEquals(List.of(5L, 9L), summary.toMap().get("volumes_excluded"));
    }

    private double[] column(String name) {
        List<List<String>> rows = Outputs.lines(out.resolve("edges.csv")).stream()
                .map(line -> Csv.cells(line, 10))
                .toList();
        return rows.stream()
                .skip(1)
                .mapToDouble(row -> Double.parseDouble(row.get(rows.getFirst().indexOf(name))))
                .toArray();
    }

    private static List<String> own(Summary summary) {
        return summary.warnings().stream()
                .filter(warning -> !warning.startsWith("The fit in"))
                .toList();
    }

    /** Each value becomes a function of its place in the array. */
    private static Subject mapped(Subject subject, IntToDoubleFunction value) {
        float[] values = new float[subject.image().values().length];
        IntStream.range(0, values.length).forEach(at -> values[at] = (float) value.applyAsDouble(at));
        return subject.withValues(values);
    }

    /** With this share of the voxels that lie {@code strides} further on. */
    private static Subject mixed(Subject subject, double share, int... strides) {
        float[] values = subject.image().values();
        int voxels = subject.voxels();
        return mapped(
                subject,
                at -> (1 - share) * values[at]
                        + share
                                * IntStream.of(strides)
                                        .mapToDouble(
                                                stride -> values[at - at % voxels + Math.floorMod(at + stride, voxels)])
                                        .average()
                                        .orElseThrow());
    }

    @ParameterizedTest
    @CsvSource({
        "1, 30, 0.35, 0.3, -0.3, 0",
        "7, 45, 0.35, 0.3, -0.3, 0",
        "7, 45, 0.5, 0.36, 0, 0.2",
        "1, 30, 0.3, 0.39, -0.4, 0.3",
        "1, 30, 0.45, 0.27, -0.1, -0.1"
    })
    void aChangeIsFoundWithAnyDirections(
            long table, int directions, double alongX, double alongY, double ofX, double ofY) {
        Summary summary = change(Crossing.later(2, Subject.table(table, directions, 2000), alongX, alongY));
        assertEquals(List.of(), own(summary));
        assertEquals(true, summary.toMap().get("pair_trusted"));
        assertArrayEquals(new double[] {ofX, ofY}, column("change"), 0.025);
        assertEquals(
                List.of(ofX != 0, ofY != 0),
                DoubleStream.of(column("q")).mapToObj(q -> q < 0.05).toList());
        assertEquals(
                (double) DoubleStream.of(ofX, ofY).filter(change -> change < 0).count(),
                summary.number("edges_weaker"));
        assertEquals(ofY > 0 ? 1 : 0, summary.number("edges_stronger"));
        assertArrayEquals(new double[] {0.5 * Crossing.AREA, 0.3 * Crossing.AREA}, column("strength"), 1);
    }

    @Test
    void theFilesFollowTheConnectomesRowsAndKeepNamesAsText() throws IOException {
        change(later(0.35, 0.3));
        List<String> edges = Outputs.lines(out.resolve("edges.csv"));
        assertEquals("node_a,node_b,name_a,name_b,strength,change,standard_error,p,q,change_along", edges.getFirst());
        assertTrue(edges.get(1).startsWith("1,2,'=west,\"east, <b>\","), edges.get(1));
        List<String> matrix = Outputs.lines(out.resolve("change.csv"));
        assertEquals(Outputs.lines(connectome.resolve("result/nodes.csv")).size() - 1, matrix.size());
        String thinned = Csv.cells(edges.get(1), 10).get(5);
        assertEquals(List.of("0," + thinned + ",0,0,0,0", thinned + ",0,0,0,0,0"), matrix.subList(0, 2));
        String page = Files.readString(out.resolve("report.html"));
        assertTrue(page.contains("=west – east, &lt;b&gt;")
                && page.contains("not about a population")
                && page.contains("flagged with it"));
        int inThinned = 4 + SIZE * (8 + SIZE * 8);
        int inOther = 8 + SIZE * (4 + SIZE * 8);
        float[] explained = Outputs.volumes(out.resolve("explained.nii.gz"))[0];
        assertEquals(-0.3, explained[inThinned], 0.03);
        assertEquals(0, explained[inOther], 0.03);
        assertEquals(0, Outputs.volumes(out.resolve("unexplained.nii.gz"))[0][inThinned], 0.1);
    }

    @Test
    void gainShadingAndTheOrderOfAxesAreNoChange() {
        Subject repeat = later(0.5, 0.3);
        Summary summary = change(mapped(
                        repeat, at -> repeat.image().values()[at] * 3 * (1 + 0.15 * Math.sin(at % SIZE / 9.0 - 1)))
                .stored(Subject.order(3), 5));
        assertEquals(List.of(), own(summary));
        assertEquals(3, summary.number("gain"), 0.1);

        assertArrayEquals(new double[2], column("change"), 0.01);
        assertEquals(0, summary.number("edges_weaker") + summary.number("edges_stronger"));
    }

    @Test
    void badPairsAreWarnedOf() throws IOException {
        Subject repeat = later(0.5, 0.3);
        Summary moved = change(mixed(repeat, 1, SIZE * SIZE));
        Refusals.assertWarned(ARRAYS, own(moved), "misregistered", "mrregister");
        assertEquals(2, moved.number("misregistration"), 0.4);
        assertEquals(false, moved.toMap().get("pair_trusted"));
        assertTrue(moved.toText().startsWith("This pair of scans cannot be trusted."), moved.toText());
        assertTrue(Files.readString(out.resolve("report.html")).contains(">This pair of scans cannot be trusted</h1>"));
        Refusals.assertWarned(
                ARRAYS, own(change(mixed(repeat, 0.3, SIZE * SIZE, -SIZE * SIZE))), "it is smoother than the first");
        Refusals.assertWarned(ARRAYS, own(change(FIRST)), "the same signal");

        double[][] swapped = Stream.of(FIRST.table())
                .map(row -> new double[] {row[2], row[1], row[0], row[3]})
                .toArray(double[][]::new);
        assertTrue(own(change(repeat.withTable(swapped))).getFirst().contains("better with the gradient table"));
    }

    @Test
    void whatCannotBeComparedIsRefusedWithItsRemedy() {
        Refusals.assertRefused(
                ARRAYS, () -> change(Crossing.of(2, 3, 0, 1)), "later scan is on another grid", "mrgrid");
        Refusals.assertRefused(
                ARRAYS,
                () -> change(Crossing.later(2, Subject.table(1, 30, 1000, 2000), 0.5, 0.3)),
                "dwiextract -shells 0,2000");
        Refusals.assertRefused(
                ARRAYS, () -> change(Crossing.later(2, Subject.table(1, 30, 1000), 0.5, 0.3)), "no shell in common");
        Refusals.assertRefused(
                ARRAYS, () -> change(Crossing.later(2, Subject.table(1, 12, 2000), 0.5, 0.3)), "too few");
        assertThrows(BadInputException.class, () -> change(later(0.5, 0.3).withMask(_ -> true)));
        assertFalse(Files.exists(out.resolve("summary.json")));
        Path fit = Outputs.fit(FIRST, Encoding.defaults(), Fitting.defaults(), connectome.resolve("fit"));
        Refusals.assertRefused(fit, () -> change(fit, FIRST), "life connectome");
    }

    @Test
    void anAlteredResultIsRefused(@TempDir Path result) throws IOException {
        connect(FIRST, Connecting.of(Crossing.regions()), result);
        Path nodes = result.resolve("nodes.csv");
        Files.write(nodes, Outputs.lines(nodes).subList(0, 5));
        Refusals.assertRefused(nodes, () -> change(result, FIRST), "Put it back");
        Path assignments = result.resolve("assignments.txt");
        Files.writeString(assignments, "1 2\n".repeat(600));
        Refusals.assertRefused(assignments, () -> change(result, FIRST), "Put it back");
    }

    @Test
    void noiseThatTheWeightsHaveFittedIsNoChange(@TempDir Path demo) {
        Life life = Life.defaults().withOverwrite(true);
        life.simulate(Phantom.defaults().withSnr(15).withDirections(15).withShells(1000, 3000), demo);
        life.connectome(
                Scan.of(demo.resolve("dwi.nii.gz")).withMask(demo.resolve("mask.nii.gz")),
                Tractogram.of(demo.resolve("tracks.tck")),
                Connecting.of(new Image.File(demo.resolve("nodes.nii.gz"))),
                FitOutput.in(demo.resolve("result")));
        Summary summary = life.change(demo.resolve("result"), Scan.of(demo.resolve("repeat.nii.gz")), out);
        assertEquals(List.of(), own(summary));
        assertEquals(0, summary.number("edges_weaker") + summary.number("edges_stronger"));
        assertEquals(
                0,
                Orthonormal.dot(column("change_along"), column("strength"))
                        / DoubleStream.of(column("strength")).sum(),
                0.02);
    }

    @Test
    void voxelsThatTheLaterScanLacksAreLeftOut() {
        Subject thinned = later(0.35, 0.3);
        Summary summary =
                change(mapped(thinned, at -> at % SIZE < 5 ? 0 : thinned.image().values()[at]));
        Refusals.assertWarned(ARRAYS, own(summary), "later scan is zero");
        assertArrayEquals(new double[] {-0.3, 0}, column("change"), 0.025);
        assertEquals(
                1,
                change(mapped(
                                thinned,
                                at -> at % SIZE < 12 ? 0 : thinned.image().values()[at]))
                        .number("edges_unmeasured"));
        assertTrue(Double.isNaN(column("change")[1]));
    }

    /** The slice holds a third of each bundle. */
    @ParameterizedTest
    @CsvSource({"1, 0.6", "1, 0.85", "0.6, 1"})
    void aDimSliceInEitherScanIsLeftOut(double inFirst, double inLater, @TempDir Path result) {
        BiFunction<Subject, Double, Subject> dimmed = (scan, factor) ->
                mapped(scan, at -> scan.image().values()[at] * (at / (SIZE * SIZE) % SIZE == 8 ? factor : 1));
        connect(dimmed.apply(FIRST, inFirst).withMask(_ -> true), Connecting.of(Crossing.regions()), result);
        Summary summary = change(result, dimmed.apply(later(0.35, 0.3), inLater));
        Refusals.assertWarned(ARRAYS, own(summary), "dim slice", "left out");
        assertArrayEquals(new double[] {-0.3, 0}, column("change"), 0.025);
        assertEquals(1, summary.number("edges_weaker") + summary.number("edges_stronger"));
    }

    @Test
    void freeWaterIsNeitherAChangeNorLeftOut() {
        Subject repeat = later(0.5, 0.3);
        double voxels = change(repeat).number("voxels");
        Summary wet = change(mapped(
                repeat,
                at -> repeat.image().values()[at]
                        + (at % SIZE == 4 ? 500 * Math.exp(-3e-3 * repeat.table()[at / repeat.voxels()][3]) : 0)));
        assertEquals(voxels, wet.number("voxels"));
        assertArrayEquals(new double[2], column("change"), 0.015);
    }

    @ParameterizedTest
    @CsvSource({"1900, false", "2095, false", "1990, true"})
    void aShellWithAnotherBIsWarnedOf(int b, boolean trusted) {
        Summary summary = change(Crossing.later(2, Subject.table(1, 30, b), 0.5, 0.3));
        assertEquals(trusted, summary.toMap().get("pair_trusted"));
        if (!trusted) {
            Refusals.assertWarned(ARRAYS, own(summary), "b = " + b, "b = 2000");
        }
    }

    @Test
    void aScanWithNothingToCompareIsRefusedByName(@TempDir Path result) {
        connect(FIRST.withMask(_ -> true), Connecting.of(Crossing.regions()), result);
        Subject repeat = later(0.5, 0.3);
        float[] values = repeat.image().values();
        Refusals.assertRefused(ARRAYS, () -> change(result, mapped(repeat, at -> -values[at])), "positive S0");
        Refusals.assertRefused(
                ARRAYS,
                () -> change(result, mapped(repeat, at -> at % SIZE < 5 && at / SIZE % SIZE < 5 ? values[at] : 0)),
                "no voxel in which an edge");
    }

    @Test
    void amongManyEdgesPValuesHoldUnderCorrelatedNoiseAndTheBitsOnAnyThreads(@TempDir Path result) throws IOException {
        Subject clean = Subject.random(3, 26, 1500, Subject.table(3, 40, 1500));
        var random = new SplittableRandom(1);
        Supplier<Subject> scan = () -> {
            float[] noise = mixed(
                            mapped(clean, _ -> random.nextGaussian(0, 60)), 0.85, 1, -1, 26, -26, 26 * 24, -26 * 24)
                    .image()
                    .values();
            return mapped(clean, at -> clean.image().values()[at] + (at < 2 * clean.voxels() ? 0 : noise[at]));
        };
        float[] labels = new float[clean.voxels()];
        IntStream.range(0, labels.length)
                .forEach(at -> labels[at] = 1 + at % 26 / 7 + 4 * (at / 26 % 24 / 6) + 16 * (at / (26 * 24) / 9));
        connect(scan.get(), Connecting.of(clean.onGrid(labels)).withKeepAll(true), result);
        Subject later = scan.get();
        Life.defaults().withThreads(1).change(result, later.scan(), out);
        double[] p = column("p");
        assertTrue(p.length > 200, p.length + " edges");
        assertEquals(0.05, DoubleStream.of(p).filter(value -> value < 0.05).count() / (double) p.length, 0.035);
        assertEquals(0.5, DoubleStream.of(p).average().orElseThrow(), 0.06);
        Summary fainter =
                change(result, mapped(later, at -> later.image().values()[at] * (at < 2 * clean.voxels() ? 1 : 0.9)));
        assertEquals(-0.1, fainter.number("common_change"), 0.02);
        Refusals.assertWarned(ARRAYS, own(fainter), "most edges have", "less signal");
        Subject shaded = mapped(later, at -> later.image().values()[at] * (1 + 0.2 * Math.sin(0.6 * (at % 26))));
        Refusals.assertWarned(ARRAYS, own(change(result, shaded)), "dwibiascorrect");
        Subject partly =
                mapped(later, at -> later.image().values()[at] * (at < 2 * clean.voxels() || at % 26 > 6 ? 1 : 0.7));
        List<String> tables = new ArrayList<>();
        for (int threads : new int[] {1, 5}) {
            assertTrue(Life.defaults()
                            .withOverwrite(true)
                            .withThreads(threads)
                            .change(result, partly.scan(), out)
                            .number("edges_weaker")
                    > 0);
            tables.add(Files.readString(out.resolve("edges.csv")));
        }
        assertEquals(tables.getFirst(), tables.getLast());
    }
}
