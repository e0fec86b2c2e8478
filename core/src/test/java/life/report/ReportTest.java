package life.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import life.analysis.Evidence;
import life.encode.Sample;
import life.option.Choices;
import life.report.EdgeLesionsReport.LesionedEdge;
import life.report.LesionReport.Streamlines;
import life.report.draw.ColourScale;
import life.solve.Iterate;
import life.space.Affine;
import life.space.Grid;
import life.summary.CommandResult;
import life.summary.CompareSummary;
import life.summary.DerivedSettings;
import life.summary.EdgesSummary;
import life.summary.ErrorData;
import life.summary.FitSummary;
import life.summary.Input;
import life.summary.LesionSummary;
import life.summary.ModelSummary;
import life.summary.Origin;
import life.testing.Outside;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    private static final String MARKUP = "<script>\"&</svg>";
    private static final Grid GRID = new Grid(20, 20, 10, Affine.of(2, 0, 0, -19, 0, 2, 0, -19, 0, 0, 4, -18));
    private static final ModelSummary.Size SIZE = new ModelSummary.Size(
            2000,
            50,
            30,
            List.of(new ModelSummary.Shell(1000, 30)),
            9,
            new ModelSummary.Counts(0, 0, 0, 9, 0),
            10,
            100,
            new DerivedSettings(
                    Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty()));
    private static final ScanChart SCAN = new ScanChart(new double[][] {{1, Double.NaN}, {0.2, 9}});
    private static final Anatomy ANATOMY = new Anatomy(GRID, filled(100), null);
    private static final ErrorKind TRAINING = new ErrorKind(ErrorData.TRAINING, false);
    private static final ErrorKind REPEAT = new ErrorKind(ErrorData.REPEAT, true);
    private static final Evidence NO_EVIDENCE = Evidence.of(new double[0], new double[0]);
    private static final float[] LEFT_FRONT_TOP = {-9, 9, 9, -11, 11, 11};
    private static final float[] RIGHT_BACK_BOTTOM = {9, -9, -9, 11, -11, -11};

    /** Decodes a figure's PNGs, and prints where each has colour: its centre, in quarters from the left and top. */
    private static final String COLOURED = """
            import sys, base64, struct, zlib, numpy as np, xml.etree.ElementTree as xml
            page = xml.parse(sys.argv[1])
            figure = next(e for e in page.iter() if e.get('aria-label') == sys.argv[2])
            for image in figure.iter('{http://www.w3.org/2000/svg}image'):
                png, chunks = base64.b64decode(image.get('href').split(',')[1]), {}
                assert png[:8] == b'\\x89PNG\\r\\n\\x1a\\n'
                png = png[8:]
                while png:
                    n = int.from_bytes(png[:4], 'big')
                    assert zlib.crc32(png[4:8 + n]) == int.from_bytes(png[8 + n:12 + n], 'big')
                    chunks[png[4:8]], png = png[8:8 + n], png[12 + n:]
                w, h = struct.unpack('>II', chunks[b'IHDR'][:8])
                rgba = np.frombuffer(zlib.decompress(chunks[b'IDAT']), 'u1').reshape(h, -1)[:, 1:].reshape(h, w, 4)
                red, blue = rgba[..., 0], rgba[..., 2]
                y, x = np.nonzero(dict(any=np.ptp(rgba[..., :3], axis=2), red=red > blue, blue=blue > red)[sys.argv[3]])
                if w > 1 and len(x):
                    print(round(4 * (x.mean() + .5) / w), round(4 * (y.mean() + .5) / h), sep=',', end=' ')
            """;

    @TempDir
    Path folder;

    @Test
    void mapsAndStreamlinesAreOnTheSideThatTheirLabelsSay() throws IOException {
        float[] rmse = filled(Float.NaN);
        rmse[GRID.index(4, 15, 7)] = 3;
        String html = fit(summary(Map.of()), rmse, new float[] {0, 2});
        assertEquals("3,1 1,1 1,1", coloured(html, "RMSE on the fitted scan"));

        assertEquals("1,3 3,3 3,3", coloured(html, "After weighting"));
        assertEquals("1,3 3,3 3,3", coloured(html, "The change that weighting makes", "red"));
        assertEquals("3,1 1,1 1,1", coloured(html, "The change that weighting makes", "blue"));
        assertTrue(html.indexOf(">L<") < html.indexOf(">R<"));
        assertContains(html, "x = −11 mm", "y = 11 mm", "z = 10 mm");
    }

    @Test
    void refusesAGridThatWouldSwapLeftAndRight() {
        var flipped = new Grid(20, 20, 10, Affine.of(-2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0));
        assertThrows(IllegalArgumentException.class, () -> new Anatomy(flipped, filled(1), null));
    }

    @Test
    void aFitOpensWithItsResultAndWarnings() {
        String html = fit(summary(Map.of()), filled(2), new float[] {0, 2});
        assertContains(
                html.substring(0, html.indexOf("class=\"lead\"")),
                "The unfinished fit explains",
                "further from the repeat than the first scan is",
                "explains only 30.0%",
                "stopped before it converged",
                "Rrmse of 1.53",
                "1 warning");
        assertContains(
                html.substring(0, html.indexOf("<figure>")), "1,500 of 2,000 streamlines (75.0%)", "Zero weights");
        assertTrue(html.indexOf("<details>") < html.indexOf("Optimality"));
    }

    @Test
    void whatHasNotChangedIsDarkest() {
        var colours = ColourScale.diverging("", 1, 1);
        for (double value : new double[] {0, 0.5, 0.8, 1.2, 1.5, 2}) {
            assertTrue((colours.rgb(value) >> 8 & 255) > (colours.rgb(1) >> 8 & 255), "at " + value);
        }
    }

    @Test
    void theMethodsFollowTheOptions() {
        String paper = fit(
                summary(Map.of("grid", 90L, "solver", "bb", "weighting", "nodes", "l1", 0.25)),
                filled(2),
                new float[2]);
        assertContains(paper, "30 directions at b = 1,000 s/mm²", "2 × 2 × 4 mm", "tractogram of 2,000 streamlines");
        assertContains(paper, "2° (L = 90)", "Kim D,", "Caiafa CF,", "counted equally", "L1 penalty was set to 0.25");
        String explicit = fit(summary(Map.of("model", "explicit", "signal", "relative")), filled(2), new float[2]);
        assertContains(explicit, "exact orientations", "divided by the unweighted signal");
        assertFalse(explicit.contains("Kim") || explicit.contains("Caiafa") || explicit.contains("penalty"));
    }

    @Test
    void aComparisonCountsOnlyCommonVoxels() {
        float[] a = filled(Float.NaN);
        float[] b = filled(2);
        System.arraycopy(new float[] {1, 3, 3, 3, 2, 1}, 0, a, 0, 6);
        b[5] = Float.NaN;
        assertContains(
                compare(a, b),
                "b.tck predicts the fitted scan better than a.tck in 60.0%",
                "a.tck has the lower mean error",
                "Of 5 common voxels",
                "in 20.0% and b.tck (B)",
                "tie in 1 voxel.",
                "not cross-validated");
    }

    @Test
    void aLesionWithoutARefitCallsNothingNeeded() {
        assertContains(
                lesion(new Evidence(9, 2, 3, 12, 1, 1, 2)), "rises by 50.0%", "does not show that the tract is needed");
        assertContains(lesion(new Evidence(9, 2, 1.9, -0.3, 1, 1, 2)), "falls by 5.0%");
        assertContains(lesion(NO_EVIDENCE), "gives no evidence", "7 streamlines, none with a positive weight");
    }

    @Test
    void aConnectomeListsItsStrongestEdgesFirst() {
        String html = connectome(400);
        assertContains(html, "weight to 399 of 400 edges", "For 398 edges", "several edges");
        assertTrue(html.indexOf("399 – 400") < html.indexOf("380 – 381"));
        assertFalse(html.contains("379 – 380"));
    }

    @Test
    void everyPageIsWellFormedAndSelfContainedWhateverItsData() throws IOException {
        List<String> pages = pages();
        for (int i = 0; i < pages.size(); i++) {
            String html = pages.get(i);
            assertContains(html, "&lt;script&gt;&quot;&amp;&lt;/svg&gt;");
            String visible = html.replaceAll("href=\"data:[^\"]*\"|xmlns=\"[^\"]*\"", "");
            for (String banned : List.of("<script", "href", "src=", "url(", "http", "NaN", "Infinity", "null")) {
                assertFalse(visible.contains(banned), banned + " in page " + i);
            }
            Files.writeString(folder.resolve(i + ".html"), html);
        }
        String parsed = Outside.python("""
                import sys, pathlib, xml.etree.ElementTree as xml
                print(len([xml.parse(page) for page in pathlib.Path(sys.argv[1]).iterdir()]))
                """, folder);
        assertEquals(pages.size(), Integer.parseInt(parsed.strip()));
    }

    @Test
    void pagesAreTheSameInAnyLocale() {
        List<String> expected = pages();
        Locale original = Locale.getDefault();
        try {
            Locale.setDefault(Locale.forLanguageTag("tr-u-nu-arab"));
            assertEquals(expected, pages());
        } finally {
            Locale.setDefault(original);
        }
    }

    private static List<String> pages() {
        var summary = summary(Map.of());

        return List.of(
                fit(summary, filled(2), new float[] {1e-30f, 1e30f}),
                fit(summary, filled(0), new float[2]),
                new FitReport(
                                summary,
                                new Anatomy(GRID, filled(Float.NaN), null),
                                SCAN,
                                REPEAT,
                                filled(Float.NaN),
                                filled(1),
                                filled(Float.POSITIVE_INFINITY),
                                new float[0],
                                new Sample(List.of(), new int[0]),
                                new Convergence(List.of(), 0))
                        .html(),
                compare(filled(1), filled(1)),
                compare(filled(1), filled(Float.NaN)),
                lesion(new Evidence(9, 0, 3, 12, 1, 1, 2)),
                lesion(NO_EVIDENCE),
                connectome(0),
                connectome(2));
    }

    private static Origin origin(Map<String, ?> options) {
        return new Origin(Choices.fromJson(options), Map.of("dwi", new Input(MARKUP, 5, "crc32c:0", Optional.empty())));
    }

    private static <T extends Record> CommandResult<T> result(T findings) {
        return new CommandResult<>(
                "fit", MARKUP, 1, findings, List.of(MARKUP), Optional.empty(), Optional.empty(), Optional.empty());
    }

    private static CommandResult<FitSummary> summary(Map<String, ?> options) {
        var validation = new FitSummary.Validation(
                ErrorData.REPEAT, 3, 1.53, Optional.of(new FitSummary.ValidationBaseline(4, 0.3, 2)));
        return result(new FitSummary(
                SIZE,
                1500,
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                1,
                0.1,
                false,
                3,
                4,
                2,
                Optional.of(new FitSummary.Baseline(4, 0.6)),
                Optional.of(validation),
                MARKUP,
                MARKUP,
                origin(options),
                Optional.empty()));
    }

    private static String fit(CommandResult<FitSummary> summary, float[] rmse, float[] weights) {
        double[] falling = {1, 0.1, 0};
        List<Iterate> steps = IntStream.range(0, 3)
                .mapToObj(i -> new Iterate(i, i, i, falling[i], falling[i], 1, true))
                .toList();
        var sample = new Sample(List.of(RIGHT_BACK_BOTTOM, LEFT_FRONT_TOP, new float[0]), new int[] {1, 0, 0});
        var history = new Convergence(steps, 1e-5);
        return new FitReport(summary, ANATOMY, SCAN, TRAINING, rmse, null, null, weights, sample, history).html();
    }

    private static String compare(float[] a, float[] b) {
        var first = new CompareSummary.Side(MARKUP, "/data/a.tck", 9, 3, 50, Choices.NONE);
        var second = new CompareSummary.Side("b", "/data/b.tck", 9, 3, 50, Choices.NONE);
        var summary = new CompareSummary(
                0.2,
                0.6,
                ErrorData.TRAINING,
                1,
                2,
                3,
                0.5,
                Double.NaN,
                NO_EVIDENCE.summary(),
                first,
                second,
                origin(Map.of()));
        return new CompareReport(result(summary), SIZE, ANATOMY, TRAINING, a, b, NO_EVIDENCE).html();
    }

    private static String lesion(Evidence evidence) {
        var tract = new Streamlines(
                Math.min(1, evidence.voxels()),
                List.of(LEFT_FRONT_TOP, new float[] {-1e9f, 0, 0, 1e9f, 1e9f, 0}),
                false);
        var none = new Streamlines(0, List.of(), true);
        return new LesionReport(
                        result(new LesionSummary(
                                Optional.empty(),
                                ErrorData.REPEAT,
                                evidence.summary(),
                                evidence.meanBefore(),
                                evidence.meanAfter(),
                                4,
                                0.7,
                                0.4,
                                Optional.of(7),
                                (int) tract.count(),
                                1,
                                0,
                                Optional.empty(),
                                origin(Map.of()))),
                        SIZE,
                        ANATOMY,
                        REPEAT,
                        filled(2),
                        filled(3),
                        evidence,
                        tract,
                        none)
                .html();
    }

    private static String connectome(int edges) {
        return new EdgeLesionsReport(
                        result(new EdgesSummary(ErrorData.REPEAT, 50, edges, edges - 1, 9, 0, 0, origin(Map.of()))),
                        SIZE,
                        GRID,
                        REPEAT,
                        IntStream.range(0, edges)
                                .mapToObj(i -> new LesionedEdge(i, i + 1, 5, i, new Evidence(3, 1, 2, i, 1, 1, 2)))
                                .toList(),
                        Integer::toString)
                .html();
    }

    private String coloured(String html, String figure) throws IOException {
        return coloured(html, figure, "any");
    }

    private String coloured(String html, String figure, String hue) throws IOException {
        return Outside.python(COLOURED, Files.writeString(folder.resolve("page.html"), html), figure, hue)
                .strip();
    }

    private static float[] filled(float value) {
        float[] map = new float[GRID.voxels()];
        Arrays.fill(map, value);
        return map;
    }

    private static void assertContains(String html, String... phrases) {
        for (String phrase : phrases) {
            assertTrue(html.contains(phrase), phrase);
        }
    }
}
