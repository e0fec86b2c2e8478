package life;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import life.error.BadInputException;
import life.settings.Connecting;
import life.settings.Encoding;
import life.settings.FibreResponse;
import life.settings.FitOutput;
import life.settings.Image;
import life.settings.Listener;
import life.settings.Scan;
import life.settings.Tract;
import life.settings.Tractogram;
import life.testing.Crossing;
import life.testing.Outputs;
import life.testing.Outside;
import life.testing.Refusals;
import life.testing.Subject;
import life.testing.SubjectFiles;
import life.testing.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A connectome has the edges and the strengths that made the scan. */
class ConnectomeTest {
    private static final Subject SUBJECT = Crossing.of(1, 2, 300, 1);
    private static final Connecting STICK = Connecting.of(Crossing.regions())
            .withEncoding(Encoding.automatic().withResponse(FibreResponse.Tensor.STICK));

    @TempDir
    Path folder;

    private Summary connect(Life life, Subject subject, Connecting choices, String name) {
        return life.connectome(subject.scan(), subject.tractogram(), choices, FitOutput.in(folder.resolve(name)));
    }

    private Summary connect(Subject subject, Connecting choices) {
        return connect(Life.defaults().withOverwrite(true), subject, choices, "out");
    }

    /** A column of edges.csv, by "a-b". */
    private Map<String, Double> column(String name) {
        return Outputs.byEdge(folder.resolve("out/edges.csv"), name);
    }

    private Set<String> kept() {
        Map<String, Double> kept = column("kept");
        return kept.keySet().stream().filter(edge -> kept.get(edge) == 1).collect(Collectors.toSet());
    }

    @ParameterizedTest
    @CsvSource({"1, 2, 300, 1", "2, 2, 3000, 1", "3, 2, 300, 0.2", "4, 2, 300, 18", "5, 3, 300, 1", "6, 1.2, 600, 1"})
    void strengthIsTheBundlesAreaForAnyCountStepAndVoxel(long seed, double voxel, int streamlines, double step) {
        for (int rule = 1; rule <= 3; rule++) {
            Summary summary = connect(Crossing.of(seed, voxel, streamlines, step), STICK.withRule(rule));
            assertEquals(1, summary.warnings().size(), summary.warnings().toString());
            assertTrue(summary.warnings().getFirst().contains("1 of its 5 regions ends with no edge: 6."));
            assertEquals(Set.of("1-2", "3-4"), kept());
            for (int bundle = 0; bundle < 2; bundle++) {
                String edge = List.of("1-2", "3-4").get(bundle);
                assertEquals(
                        1,
                        column("strength").get(edge) / (Crossing.SHARES.get(bundle) * Crossing.AREA),
                        rule == 1 ? 0.03 : 0.04,
                        edge);
                assertEquals(36, column("mean_length").get(edge), 0.05);
                assertEquals(streamlines / 3.0, column("streamlines").get(edge));
            }
        }
    }

    @Test
    void aMeasuredResponseMakesStrengthTheAreaOfTissueLikeItsVoxels() {
        Map<Double, Double> totals = new HashMap<>();
        for (double voxel : new double[] {1.5, 3}) {
            connect(Crossing.of(7, voxel, 600, 1), Connecting.of(Crossing.regions()));
            assertEquals(
                    Crossing.SHARES.get(0) / Crossing.SHARES.get(1),
                    column("strength").get("1-2") / column("strength").get("3-4"),
                    0.05);
            totals.put(voxel, column("strength").get("1-2") + column("strength").get("3-4"));
        }
        assertEquals(1, totals.get(1.5) / totals.get(3.0), 0.1);
        assertEquals(1, totals.get(3.0) / (2 * Crossing.AREA), 0.2);
    }

    @Test
    void confidenceRanksEveryEdgeAndDensityTakesTheBest() {
        connect(SUBJECT, STICK);
        Map<String, Double> confidence = column("confidence");
        List<String> ranked = confidence.keySet().stream()
                .sorted(Comparator.comparing(confidence::get).reversed())
                .toList();
        assertEquals(List.of("1-2", "3-4"), ranked.subList(0, 2));
        assertEquals(4, Set.copyOf(confidence.values()).size());

        // Five regions make ten pairs.
        assertEquals(0.1, connect(SUBJECT, STICK.withDensity(0.1)).number("connectome", "density"));
        assertEquals(Set.of("1-2"), kept());
        // The weaker bundle's share of the squared signal.
        assertEquals(0.09 / 0.34, connect(SUBJECT, STICK.withDensity(0.1)).number("connectome", "loss"), 0.05);
        assertEquals(confidence, column("confidence"));
        assertTrue(
                connect(SUBJECT, STICK.withDensity(0.9)).warnings().getFirst().contains("asks for 9 edges"));
        assertThrows(BadInputException.class, () -> STICK.withDensity(0.1).withKeepAll(true));
    }

    @Test
    void keepingAllRemovesNoEdgeThatTheSignalAllows() throws IOException {
        Subject subject = Subject.random(5, 12, 3000, Subject.table(5, 12, 1500));
        Connecting octants = Connecting.of(octants(subject)).withRule(1);
        Summary chosen = connect(subject, octants);
        Set<String> fewer = kept();
        Summary all = connect(subject, octants.withKeepAll(true));
        assertTrue(kept().containsAll(fewer) && kept().size() > fewer.size(), fewer + " of " + kept());
        assertTrue(all.number("rmse_mean") < chosen.number("rmse_mean"));
    }

    private static Image.Voxels octants(Subject subject) {
        Image.Voxels image = subject.image();
        float[] labels = new float[subject.voxels()];
        for (int at = 0; at < labels.length; at++) {
            int i = at % image.nx();
            int j = at / image.nx() % image.ny();
            int k = at / image.nx() / image.ny();
            int octant = 2 * i / image.nx() + 2 * (2 * j / image.ny()) + 4 * (2 * k / image.nz());
            labels[at] = at % 11 == 0 ? 1 + octant : 0;
        }
        return subject.onGrid(labels);
    }

    @ParameterizedTest
    @ValueSource(doubles = {4, 2.5})
    void assignmentsAndMatrixAreThoseOfMrtrix(double radius) throws IOException {
        Subject subject = Subject.random(5, 12, 3000, Subject.table(5, 12, 1500));
        SubjectFiles files = SubjectFiles.save(subject, folder);
        Path nodes = SubjectFiles.save(octants(subject), folder.resolve("nodes.nii"));
        Path out = folder.resolve("out");
        Life.defaults()
                .connectome(
                        Scan.of(files.dwi()),
                        Tractogram.of(files.tracks()),
                        Connecting.of(nodes).withRadius(radius),
                        FitOutput.in(out));
        Outside.run(
                "tck2connectome",
                files.tracks(),
                nodes,
                folder.resolve("theirs.csv"),
                "-symmetric",
                "-zero_diagonal",
                "-quiet",
                "-assignment_radial_search",
                radius,
                "-tck_weights_in",
                out.resolve("weights.txt"),
                "-out_assignments",
                folder.resolve("theirs.txt"));

        List<String> assignments = withoutComments(out.resolve("assignments.txt"));
        assertEquals(withoutComments(folder.resolve("theirs.txt")), assignments);
        assertTrue(assignments.stream().anyMatch(line -> line.matches("0 .*|.* 0")));
        double[] theirs = matrix(folder.resolve("theirs.csv"));
        assertTrue(DoubleStream.of(theirs).filter(weight -> weight > 0).count() > 10);
        assertArrayEquals(
                theirs,
                matrix(out.resolve("connectome.csv")),
                1e-7 * DoubleStream.of(theirs).sum());
    }

    private static List<String> withoutComments(Path file) {
        return Outputs.lines(file).stream()
                .filter(line -> !line.startsWith("#"))
                .toList();
    }

    private static double[] matrix(Path file) {
        return withoutComments(file).stream()
                .flatMap(Pattern.compile(",")::splitAsStream)
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    @Test
    void theFolderIsAFitsWithTheModelThatWasSolved() throws IOException {
        Subject repeat = Crossing.of(9, 2, 6, 1);
        Summary summary = connect(SUBJECT, STICK.withRepeat(repeat.scan()));
        Path out = folder.resolve("out");
        assertEquals(36, matrix(out.resolve("connectome.csv")).length);
        // The noise is 10, less the mean that is removed.
        assertEquals(10, summary.number("rmse_mean"), 0.6);
        assertEquals(10, summary.number("cv_rmse_mean"), 0.6);

        Life life = Life.defaults();
        life.verify(out);
        life.residual(out, folder.resolve("residual.nii"));
        double squares = 0;
        for (float[] volume : Outputs.volumes(folder.resolve("residual.nii"))) {
            squares += Vectors.dot(Vectors.doubles(volume), Vectors.doubles(volume));
        }
        assertEquals(10, Math.sqrt(squares / summary.number("voxels") / 30), 0.7);
        assertEquals(
                2,
                life.lesion(out, new Tract.Edges(out.resolve("assignments.txt")), folder.resolve("lesion"))
                        .number("edges_nonzero"));
        connect(life, SUBJECT, STICK.withDensity(0.1).withRepeat(repeat.scan()), "one");
        Summary comparison = life.compare(out, folder.resolve("one"), folder.resolve("comparison"));
        assertTrue(comparison.number("rmse_mean_a") < comparison.number("rmse_mean_b"));
    }

    @Test
    void streamlinesThatJoinNoTwoRegionsAreFittedButByTheFirstRuleOnlyOnRequest() {
        Image.Voxels regions = Crossing.regions();
        for (int at = 0; at < regions.values().length; at++) {
            regions.values()[at] = regions.values()[at] == 4 ? 0 : regions.values()[at];
        }
        Connecting partial = Connecting.of(regions).withEncoding(STICK.encoding());
        Summary without = connect(SUBJECT, partial.withRule(1));
        assertEquals(150, without.number("connectome", "streamlines_unassigned"));
        assertEquals(0, without.number("streamlines_outside") + without.number("streamlines_too_short"));
        for (Connecting fitsThem : List.of(partial, partial.withRule(1).withKeepUnassigned(true))) {
            assertTrue(connect(SUBJECT, fitsThem).number("rmse_mean") < without.number("rmse_mean") / 2);
            assertEquals(Set.of("1-2"), kept());
            assertEquals(1, column("strength").get("1-2") / (Crossing.SHARES.get(0) * Crossing.AREA), 0.03);
        }
    }

    @Test
    void threadsAndSeveralFilesChangeNoBit() {
        Subject subject = Crossing.of(2, 2, 6000, 1);
        connect(Life.defaults().withThreads(1), subject, Connecting.of(Crossing.regions()), "one");
        connect(Life.defaults().withThreads(3), subject, Connecting.of(Crossing.regions()), "three");
        assertSameResult("one", "three");

        connect(SUBJECT, STICK);
        List<float[]> all = SUBJECT.streamlines();
        var halves = new Tractogram.Several(List.of(
                SUBJECT.with(all.subList(0, 101)).tractogram(),
                SUBJECT.with(all.subList(101, all.size())).tractogram()));
        Life.defaults().connectome(SUBJECT.scan(), halves, STICK, FitOutput.in(folder.resolve("halves")));
        assertSameResult("out", "halves");
    }

    private void assertSameResult(String one, String other) {
        for (String name : List.of("weights.txt", "edges.csv", "connectome.csv", "assignments.txt")) {
            assertEquals(
                    Outputs.lines(folder.resolve(one).resolve(name)),
                    Outputs.lines(folder.resolve(other).resolve(name)),
                    name);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void anInterruptedRunResumesBitForBit(int rule) {
        // A density gives the last solve of rule 2 work to do.
        Connecting choices = STICK.withRule(rule).withDensity(0.1);
        FitOutput output = FitOutput.in(folder.resolve("stopped"))
                .withTrace(folder.resolve("trace.csv"))
                .withResume(true);
        var stalled = new AtomicBoolean();
        File states = folder.resolve("stopped/.life-work/state").toFile();
        var stop = new AtomicBoolean();
        Life stalling = Life.defaults()
                .withThreads(1)
                .withCancellation(stop::get)
                .withListener(new Listener() {
                    @Override
                    public void progress(String stage, double fraction, double secondsLeft) {
                        if (stage.equals("solve") && !stalled.getAndSet(true)) {
                            // Only a run that has taken a while saves its state.
                            LockSupport.parkNanos(2_100_000_000);
                        }
                        stop.compareAndSet(
                                false,
                                stage.equals("evaluate")
                                        && states.list((_, name) -> name.endsWith(".state")).length > 0);
                    }
                });
        assertThrows(
                CancellationException.class,
                () -> stalling.connectome(SUBJECT.scan(), SUBJECT.tractogram(), choices, output));
        var refusal = assertThrows(
                BadInputException.class,
                () -> Life.defaults().connectome(SUBJECT.scan(), SUBJECT.tractogram(), choices.withRadius(3), output));
        assertTrue(refusal.getMessage().contains("--radius"), refusal.getMessage());

        Life.defaults().connectome(SUBJECT.scan(), SUBJECT.tractogram(), choices, output);
        Life.defaults()
                .connectome(
                        SUBJECT.scan(),
                        SUBJECT.tractogram(),
                        choices,
                        FitOutput.in(folder.resolve("whole")).withTrace(folder.resolve("whole.csv")));
        assertSameResult("whole", "stopped");
        assertTrue(
                Outputs.lines(folder.resolve("trace.csv")).size()
                        < Outputs.lines(folder.resolve("whole.csv")).size(),
                "it solved everything again");
        Summary again = Life.defaults().connectome(SUBJECT.scan(), SUBJECT.tractogram(), choices, output);
        assertTrue(again.toMap().containsKey("connectome"));
    }

    private Path regionsWith(IntToDoubleFunction label) throws IOException {
        Image.Voxels regions = Crossing.regions();
        float[] values = regions.values();
        for (int at = 0; at < values.length; at++) {
            double other = label.applyAsDouble(at);
            values[at] = other == -9 ? values[at] : (float) other;
        }
        return SubjectFiles.save(regions, folder.resolve("nodes.nii"));
    }

    @Test
    void imagesThatAreNoParcellationAreRefused() throws IOException {
        Map<Double, String> advice =
                Map.of(2.5, "whole numbers", -1.0, "Set such voxels to 0", Double.NaN, "NaN", 3e8, "labelconvert");
        for (Map.Entry<Double, String> fault : advice.entrySet()) {
            Path nodes = regionsWith(at -> at == 500 ? fault.getKey() : -9);
            Refusals.assertRefused(nodes, () -> connect(SUBJECT, Connecting.of(nodes)), fault.getValue());
        }
        Path mask = regionsWith(at -> at % 2);
        Refusals.assertRefused(mask, () -> connect(SUBJECT, Connecting.of(mask)), "only one region");
        Path distant = regionsWith(at -> at < 2 ? at + 1 : 0);
        Refusals.assertRefused(
                distant, () -> connect(SUBJECT, Connecting.of(distant)), "none of the 300 streamlines", "registered");
        assertFalse(Files.exists(folder.resolve("out")));
    }

    @Test
    void misleadingRegionsAreWarnedOf() throws IOException {
        Path white = regionsWith(at -> Math.abs(at % 36 - 17.5) < 8 && Math.abs(at / 36 % 36 - 17.5) < 8 ? 41 : -9);
        Refusals.assertWarned(white, ownWarnings(SUBJECT, white), "label 41 looks like white matter");

        Path sparse = regionsWith(at -> at == 0 ? 5001 : -9);
        Refusals.assertWarned(sparse, ownWarnings(SUBJECT, sparse), "labels up to 5001");

        List<float[]> cut = new ArrayList<>(SUBJECT.streamlines());
        for (int i = 60; i < cut.size(); i++) {
            cut.set(i, Arrays.copyOfRange(cut.get(i), 36, cut.get(i).length - 36));
        }
        Path nodes = regionsWith(_ -> -9);
        Refusals.assertWarned(nodes, ownWarnings(SUBJECT.with(cut), nodes), "end in no region", "80.0%");
    }

    /** The last tells of the region that no streamline reaches. */
    private List<String> ownWarnings(Subject subject, Path nodes) {
        List<String> warnings = connect(subject, Connecting.of(nodes)).warnings();
        return warnings.subList(0, warnings.size() - 1);
    }

    @Test
    void namesStayText() throws IOException {
        Path table = Files.writeString(
                folder.resolve("dseg.tsv"),
                "index\tname\n1\t=SUM(A1)\n2\t<script>a, \"b\"\n3\tLeft-Cerebral-White-Matter\n");
        List<String> warnings = connect(SUBJECT, STICK.withLabels(table)).warnings();
        Refusals.assertWarned(table, warnings.subList(0, 1), "no name for 2 of the 5 regions", "4, 6");
        Refusals.assertWarned(table, warnings.subList(1, 2), "label 3", "white matter");
        assertTrue(Outputs.lines(folder.resolve("out/edges.csv"))
                .get(1)
                .startsWith("1,2,'=SUM(A1),\"<script>a, \"\"b\"\"\",1,100,"));
        String page = Files.readString(folder.resolve("out/report.html"));
        assertTrue(page.contains("&lt;script&gt;a") && !page.contains("<script>"));
    }
}
