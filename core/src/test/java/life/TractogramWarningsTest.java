package life;

import static life.testing.Outputs.phantom;
import static life.testing.Refusals.assertWarned;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.settings.Connecting;
import life.settings.Encoding;
import life.settings.FibreResponse;
import life.settings.FitOutput;
import life.settings.Scan;
import life.settings.Tractogram;
import life.testing.Outputs;
import life.testing.Refusals;
import life.testing.Weave;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tractograms whose weights would mislead are warned of, and a choice does not depend on the order of a file. */
class TractogramWarningsTest {
    private static final Weave WEAVE = new Weave(1, 16, 45, 4000);
    private static final Path ARRAYS = Path.of("(arrays)");

    @TempDir
    Path folder;

    private static Summary encode(List<float[]> streamlines, Encoding encoding) {
        try (Model model = Life.defaults().encode(WEAVE.scan(), new Tractogram.Points(streamlines), encoding)) {
            return model.summary();
        }
    }

    private static List<String> warnings(List<float[]> streamlines) {
        return encode(streamlines, Encoding.defaults()).warnings();
    }

    @Test
    void aFewBundlesAreWarnedOfButAThinTractogramIsNot() {
        List<float[]> inABand = WEAVE.streamlines.stream()
                .filter(line ->
                        IntStream.range(0, line.length / 3).allMatch(point -> Math.abs(line[3 * point + 1]) < 15))
                .toList();
        assertTrue(inABand.size() > 100);
        assertWarned(ARRAYS, warnings(inABand), "only a part of the brain");
        for (int count : new int[] {10, 30, 100, 4000}) {
            assertEquals(List.of(), warnings(WEAVE.streamlines.subList(0, count)));
        }
    }

    @Test
    void duplicatesAreCountedEitherWayRound() {
        List<float[]> all = new ArrayList<>(WEAVE.streamlines);
        all.addAll(WEAVE.streamlines.subList(0, 30));
        for (float[] line : WEAVE.streamlines.subList(100, 170)) {
            float[] reversed = new float[line.length];
            IntStream.range(0, line.length).forEach(at -> reversed[at] = line[line.length - 3 - at / 3 * 3 + at % 3]);
            all.add(reversed);
        }
        assertWarned(ARRAYS, warnings(all), "about 100 of the 4100 streamlines are duplicates");
    }

    @Test
    void roughStreamlinesAreFoundAfterAnyNumberOfSmoothOnes() {
        var random = new SplittableRandom(1);
        List<float[]> arcs = Stream.generate(() -> {
                    double radius = random.nextDouble(10, 30);
                    double start = random.nextDouble(7);
                    float[] arc = new float[3 * 60];
                    for (int i = 0; i < 60; i++) {
                        arc[3 * i] = (float) (radius * Math.cos(start + i / radius));
                        arc[3 * i + 1] = (float) (radius * Math.sin(start + i / radius));
                    }
                    return arc;
                })
                .limit(4000)
                .toList();
        Encoding automatic = Encoding.automatic().withResponse(FibreResponse.Tensor.STICK);
        assertEquals(0, encode(arcs, automatic).number("smooth_chosen"));
        assertEquals(
                1,
                encode(Stream.concat(arcs.stream(), WEAVE.streamlines.stream()).toList(), automatic)
                        .number("smooth_chosen"));
    }

    @Test
    void unequalCountsAndEditedWeightsAreWarnedOf() throws IOException {
        Path all = Outputs.fitPhantom("tracks.tck", folder.resolve("all"));
        Path part = Outputs.fitPhantom("partial.tck", folder.resolve("part"));
        assertTrue(Life.defaults()
                .compare(all, part, folder.resolve("both"))
                .warnings()
                .toString()
                .contains("favours the larger tractogram"));

        Life life = Life.defaults().withOverwrite(true);
        Path weights = all.resolve("weights.txt");
        List<String> lines = Outputs.lines(weights);
        Files.writeString(weights, String.join("\r\n", lines));
        assertEquals(List.of(), life.predict(all, folder.resolve("p.nii")).warnings());
        for (List<String> edited : List.of(lines.reversed(), lines.subList(1, lines.size()), List.of("none"))) {
            Files.write(weights, edited);
            assertWarned(weights, life.predict(all, folder.resolve("p.nii")).warnings(), "has no effect");
        }
    }

    @Test
    void changeRefusesAnotherRunsAssignments() throws IOException {
        Life.defaults()
                .connectome(
                        Scan.of(phantom("dwi.nii.gz")),
                        Tractogram.of(phantom("tracks.tck")),
                        Connecting.of(phantom("nodes.nii.gz")).withKeepAll(true),
                        FitOutput.in(folder.resolve("first")));
        // Two edges swap their streamlines, which leaves every count of edges as it was.
        Path file = folder.resolve("first/assignments.txt");
        Map<String, Double> weights = Outputs.byEdge(folder.resolve("first/edges.csv"), "weight");
        List<String> strong = weights.keySet().stream()
                .sorted(Comparator.comparing(weights::get).reversed())
                .map(edge -> edge.replace('-', ' '))
                .toList();
        Files.write(
                file,
                Outputs.lines(file).stream()
                        .map(line -> line.equals(strong.get(0))
                                ? strong.get(1)
                                : line.equals(strong.get(1)) ? strong.get(0) : line)
                        .toList());
        Refusals.assertRefused(
                file,
                () -> Life.defaults()
                        .change(folder.resolve("first"), Scan.of(phantom("repeat.nii.gz")), folder.resolve("changed")),
                "is not as");
    }
}
