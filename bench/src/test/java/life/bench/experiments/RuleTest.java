package life.bench.experiments;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import life.connectome.DenseRule;
import life.connectome.Rule;
import life.error.BadInputException;
import life.job.ConnectomeJob;
import life.job.Setup;
import life.option.Choices;
import life.settings.Connecting;
import life.settings.FitOutput;
import life.settings.Listener;
import life.settings.Tractogram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each rule finds a phantom's connectome, and misses the same limit without any one of its stages. */
class RuleTest {
    private static final Weave FEW_BUNDLES = new Weave(1, 24, 14, 4000);
    private static final Weave MANY_BUNDLES = new Weave(1, 16, 45, 4000);

    @TempDir
    Path folder;

    @Test
    void pruningFindsSeparateBundles() throws IOException {
        // Counts misplace 0.37. A small shift leaves the copies where their streamlines are.
        assertNeeds(
                FEW_BUNDLES,
                1,
                0.006,
                "largestShift=0.01,smoothingInShifts=300",
                "smoothingInShifts=0.01",
                "kinkPrice=0");
        assertEquals(FEW_BUNDLES.truth.keySet(), edges(FEW_BUNDLES, 1, "").keySet());
        assertTrue(edges(FEW_BUNDLES, 1, "leastPenalty=0,mostPenalty=0").size() > FEW_BUNDLES.truth.size());
    }

    @Test
    void theDenseRuleFindsOverlappingBundles() throws IOException {
        // Counts misplace 0.32.
        assertNeeds(MANY_BUNDLES, 2, 0.07, "widestSmoothing=0.01", "kinkPrice=0");
        Map<String, Double> found = edges(MANY_BUNDLES, 2, "");
        assertTrue(found.keySet().containsAll(MANY_BUNDLES.truth.keySet()));
        assertTrue(found.size() < edges(MANY_BUNDLES, 2, "mostPenalty=0").size());
        assertTrue(total(found) > 1.003 * total(edges(MANY_BUNDLES, 2, "loosePrice=0")));
        assertEquals(0, misplaced(edges(MANY_BUNDLES, 2, "largestSample=1500"), found), 0.01);
    }

    @Test
    void aSampleStandsForALargeTractogram() throws IOException {
        Map<String, Double> sampled = edges(MANY_BUNDLES, 2, "largestFit=2000");
        assertEquals(0, misplaced(sampled, MANY_BUNDLES.truth), 0.11);
        try (Stream<Path> results = Files.list(folder)) {
            Path out = results.findFirst().orElseThrow();
            assertTrue(Files.readString(out.resolve("report.html")).contains("An even sample of 2,000 of all"));
            assertEquals(
                    4000,
                    Files.readAllLines(out.resolve("assignments.txt")).stream()
                            .filter(line -> !line.startsWith("#"))
                            .count());
        }
    }

    @Test
    void theDenseRuleLeavesSeparateBundlesToPruning() throws IOException {
        assertNeeds(FEW_BUNDLES, 2, 0.006, "sparseEdges=0");
    }

    @ParameterizedTest
    @CsvSource({"1, ridge=0.00001", "1, averagedLoss=0", "2, ridge=0.000001"})
    void twoTractogramsAgreeBetterWithTheStagesThatSteady(int rule, String without) throws IOException {
        assertTrue(1.01 * betweenHalves(rule, "") < betweenHalves(rule, without));
    }

    @Test
    void onlyARulesOwnConstantsCanBeChanged() {
        for (String change : List.of("largestShift=1", "ridge", "rounds=1.5")) {
            assertThrows(BadInputException.class, () -> ConnectomeCommand.changed(DenseRule.DEFAULT, change));
        }
    }

    private void assertNeeds(Weave weave, int rule, double limit, String... disablings) throws IOException {
        assertEquals(0, misplaced(edges(weave, rule, ""), weave.truth), limit);
        for (String without : disablings) {
            assertTrue(misplaced(edges(weave, rule, without), weave.truth) > limit, without);
        }
    }

    private double betweenHalves(int rule, String changes) throws IOException {
        List<float[]> all = MANY_BUNDLES.streamlines;
        return misplaced(
                edges(MANY_BUNDLES, all.subList(0, all.size() / 2), rule, changes),
                edges(MANY_BUNDLES, all.subList(all.size() / 2, all.size()), rule, changes));
    }

    private Map<String, Double> edges(Weave weave, int rule, String changes) throws IOException {
        return edges(weave, weave.streamlines, rule, changes);
    }

    /** Strengths above 0, by "a-b". */
    private Map<String, Double> edges(Weave weave, List<float[]> streamlines, int rule, String changes)
            throws IOException {
        Connecting choices = Connecting.of(weave.regions()).withRule(rule);
        Path out = Files.createTempDirectory(folder, "");
        ConnectomeJob.run(
                weave.scan(),
                new Tractogram.Points(streamlines),
                choices,
                changes.isEmpty() ? Rule.of(choices) : ConnectomeCommand.changed(Rule.of(choices), changes),
                FitOutput.in(out),
                new Setup(Choices.NONE, new Listener() {}, () -> false));
        List<List<String>> rows = Files.readAllLines(out.resolve("edges.csv")).stream()
                .map(line -> List.of(line.split(",", -1)))
                .toList();
        int strength = rows.getFirst().indexOf("strength");
        Map<String, Double> edges = new HashMap<>();
        rows.stream()
                .skip(1)
                .forEach(row -> edges.put(row.get(0) + "-" + row.get(1), Double.valueOf(row.get(strength))));
        edges.values().removeIf(value -> value == 0);
        return edges;
    }

    /** The share of the weight that would have to move to another edge. */
    private static double misplaced(Map<String, Double> found, Map<String, Double> truth) {
        return 1
                - truth.entrySet().stream()
                        .mapToDouble(edge -> Math.min(
                                edge.getValue() / total(truth), found.getOrDefault(edge.getKey(), 0.0) / total(found)))
                        .sum();
    }

    private static double total(Map<String, Double> edges) {
        return edges.values().stream().mapToDouble(Double::doubleValue).sum();
    }
}
