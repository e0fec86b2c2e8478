package life.group;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import life.io.Json;
import life.job.ConnectomeJob;
import life.job.Setup;
import life.option.Choices;
import life.settings.Connecting;
import life.settings.Encoding;
import life.settings.FibreResponse;
import life.settings.FitOutput;
import life.settings.Listener;
import life.settings.Scan;
import life.settings.Tractogram;
import life.testing.Outputs;
import life.testing.Weave;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each rule finds a phantom's connectome, and misses the same limit without any one of its stages. */
class RuleTest {
    private static final Weave FEW_BUNDLES = new Weave(1, 24, 14, 4000);
    static final Weave MANY_BUNDLES = new Weave(1, 16, 45, 4000);

    @TempDir
    Path folder;

    private static Rule pruning(Consumer<PruningRule> change) {
        var rule = new PruningRule();
        change.accept(rule);
        return rule;
    }

    private static Rule dense(Consumer<DenseRule> change) {
        var rule = new DenseRule();
        change.accept(rule);
        return rule;
    }

    @Test
    void pruningFindsSeparateBundles() throws IOException {
        // Counts misplace 0.37. A small shift leaves the copies where their streamlines are.
        Map<String, Double> found = assertNeeds(
                FEW_BUNDLES,
                new PruningRule(),
                0.006,
                pruning(rule -> {
                    rule.largestShift = 0.01;
                    rule.smoothingInShifts = 300;
                }),
                pruning(rule -> rule.smoothingInShifts = 0.01),
                pruning(rule -> rule.kinkPenalty = 0));
        assertEquals(FEW_BUNDLES.truth.keySet(), found.keySet());
        assertTrue(strengths(FEW_BUNDLES, pruning(rule -> rule.leastPenalty = rule.mostPenalty = 0))
                        .size()
                > found.size());
    }

    @Test
    void theDenseRuleFindsOverlappingBundles() throws IOException {
        // Counts misplace 0.32.
        Map<String, Double> found = assertNeeds(
                MANY_BUNDLES,
                new DenseRule(),
                0.07,
                dense(rule -> rule.widestSmoothing = 0.01),
                dense(rule -> rule.kinkPenalty = 0));
        assertTrue(found.keySet().containsAll(MANY_BUNDLES.truth.keySet()));
        assertTrue(falseShare(found) < 0.97 * falseShare(strengths(MANY_BUNDLES, dense(rule -> rule.mostPenalty = 0))));
        assertTrue(total(found) > 1.003 * total(strengths(MANY_BUNDLES, dense(rule -> rule.ungroupedPenalty = 0))));
    }

    private static double falseShare(Map<String, Double> edges) {
        return 1 - MANY_BUNDLES.truth.keySet().stream().mapToDouble(edges::get).sum() / total(edges);
    }

    @Test
    void withTheTrueResponseEachOfManyCrossingBundlesHasItsArea() throws IOException {
        Connecting stick = Connecting.of(MANY_BUNDLES.regions())
                .withEncoding(Encoding.automatic().withResponse(FibreResponse.Tensor.STICK));
        Map<String, Double> found =
                strengths(connect(MANY_BUNDLES.scan(), MANY_BUNDLES.streamlines, stick, new DenseRule()));
        // Streamlines that stray from their fibres get less weight. The areas lie between 1 and 6 mm².
        assertEquals(1, total(found) / total(MANY_BUNDLES.truth), 0.1);
        double squares = MANY_BUNDLES.truth.entrySet().stream()
                .mapToDouble(edge -> Math.pow(found.get(edge.getKey()) - edge.getValue(), 2))
                .sum();
        assertEquals(0, Math.sqrt(squares / MANY_BUNDLES.truth.size()), 0.7);
    }

    @Test
    void supportedEdgesAreTheTrueOnes() throws IOException {
        for (Rule rule : List.of(new DenseRule(), dense(small -> small.largestSample = 1500))) {
            Path out = connect(MANY_BUNDLES, MANY_BUNDLES.streamlines, rule);
            Map<String, Double> supported = Outputs.byEdge(out.resolve("edges.csv"), "supported");
            assertTrue(supported.size() > 2 * MANY_BUNDLES.truth.size(), "too few false edges to choose from");
            supported.values().removeIf(value -> value == 0);
            long right = supported.keySet().stream()
                    .filter(MANY_BUNDLES.truth::containsKey)
                    .count();
            assertTrue(right >= 44 && supported.size() - right <= 9, right + " of " + supported.size());
        }
    }

    /** The path of a whole brain, with small limits. */
    @Test
    void samplesGiveWhatAllStreamlinesGive() throws IOException {
        Map<String, Double> ofAll = strengths(MANY_BUNDLES, new DenseRule());
        Map<String, Double> ranked = strengths(MANY_BUNDLES, dense(rule -> rule.largestSample = 1500));
        assertEquals(0, misplaced(ranked, ofAll), 0.01);
        assertEquals(1, total(ranked) / total(ofAll), 0.01);

        DenseRule second = DenseRule.second();
        second.largestFit = 2000;
        second.largestSample = 1000;
        Path out = connect(MANY_BUNDLES, MANY_BUNDLES.streamlines, second);
        assertEquals(0, misplaced(strengths(out), ofAll), 0.06);
        assertEquals(1, total(strengths(out)) / total(ofAll), 0.05);
        assertTrue(Files.readString(out.resolve("report.html")).contains("An even sample of 2,000 of all"));
        assertTrue(DoubleStream.of(Outputs.weights(out))
                        .filter(weight -> weight > 0)
                        .count()
                <= 2000);
        assertEquals(1 + 4000, Outputs.lines(out.resolve("assignments.txt")).size());
    }

    @Test
    void separateBundlesArePrunedByRuleTwoAndNamedByRuleThree() throws IOException {
        Path second = connect(
                FEW_BUNDLES.scan(),
                FEW_BUNDLES.streamlines,
                Connecting.of(FEW_BUNDLES.regions()).withRule(2),
                Rule.numbered(2));
        assertEquals(0, misplaced(strengths(second), FEW_BUNDLES.truth), 0.006);
        assertEquals(1L, found(second).get("rule"));

        Path third = connect(FEW_BUNDLES, FEW_BUNDLES.streamlines, new DenseRule());
        assertEquals(3L, found(third).get("rule"));
        assertEquals(0.0, ((Number) found(third).get("shift")).doubleValue());
        assertTrue(Files.readString(third.resolve("summary.json")).contains("--rule 1 removes those"));
    }

    static Map<?, ?> found(Path out) throws IOException {
        return (Map<?, ?>)
                Json.parse(Files.readString(out.resolve("summary.json"))).get("connectome");
    }

    @Test
    void theOrderOfTheStreamlinesDoesNotMatterEvenToASample() throws IOException {
        Rule rule = dense(small -> small.largestSample = 1000);
        Path forwards = connect(MANY_BUNDLES, MANY_BUNDLES.streamlines, rule);
        Path backwards = connect(MANY_BUNDLES, MANY_BUNDLES.streamlines.reversed(), rule);
        assertEquals(0, misplaced(strengths(forwards), strengths(backwards)), 5e-4);
        assertEquals(
                Outputs.byEdge(forwards.resolve("edges.csv"), "supported"),
                Outputs.byEdge(backwards.resolve("edges.csv"), "supported"));
    }

    @Test
    void noisyVoxelsCountLessAndANoisyScanGetsAStrongerRidge() throws IOException {
        var random = new SplittableRandom(1);
        Scan patchy = MANY_BUNDLES.scan(voxel -> voxel % 10 == 0 ? random.nextGaussian(0, 100) : 0);
        Map<String, Double> sound = strengths(MANY_BUNDLES, new DenseRule());
        double weighted = misplaced(strengths(connect(patchy, new DenseRule())), sound);
        double unweighted = misplaced(strengths(connect(patchy, dense(rule -> rule.noisyFrom = 1e9))), sound);
        assertTrue(weighted < 0.85 * unweighted, weighted + " against " + unweighted);

        // The scan's own noise is 15, so these have 4 and 9 times its variance.
        double[] ridges = new double[2];
        for (int i = 0; i < 2; i++) {
            double added = 15 * Math.sqrt(i == 0 ? 3 : 8);
            ridges[i] = (Double) found(connect(MANY_BUNDLES.scan(_ -> random.nextGaussian(0, added)), new DenseRule()))
                    .get("ridge");
        }
        // What the model misses adds to both, which brings their ratio below 9 / 4.
        assertEquals(1.9, ridges[1] / ridges[0], 0.35);

        // Noise that neighbours share does not average out along a bundle.
        double[] shared = new double[1];
        Scan smooth = MANY_BUNDLES.scan(
                voxel -> shared[0] = voxel == 0 ? random.nextGaussian(0, 15 * Math.sqrt(3)) : shared[0]);
        assertTrue((Double) found(connect(smooth, new DenseRule())).get("ridge") > 1.5 * ridges[0]);
    }

    @Test
    void twoTractogramsAgreeBetterWithTheStagesThatSteady() throws IOException {
        double ofPruning = 1.01 * betweenHalves(new PruningRule());
        assertTrue(ofPruning < betweenHalves(pruning(rule -> rule.ridge = 1e-5)));
        assertTrue(ofPruning < betweenHalves(pruning(rule -> rule.averagedLoss = 0)));
        assertTrue(1.01 * betweenHalves(new DenseRule())
                < betweenHalves(dense(rule -> rule.ridge = rule.ridgePerNoise = 1e-6)));
    }

    private Map<String, Double> assertNeeds(Weave weave, Rule rule, double limit, Rule... disabled) throws IOException {
        Map<String, Double> found = strengths(weave, rule);
        assertEquals(0, misplaced(found, weave.truth), limit);
        for (int i = 0; i < disabled.length; i++) {
            assertTrue(misplaced(strengths(weave, disabled[i]), weave.truth) > limit, "variant " + i);
        }
        return found;
    }

    private double betweenHalves(Rule rule) throws IOException {
        List<float[]> all = MANY_BUNDLES.streamlines;
        return misplaced(
                strengths(connect(MANY_BUNDLES, all.subList(0, all.size() / 2), rule)),
                strengths(connect(MANY_BUNDLES, all.subList(all.size() / 2, all.size()), rule)));
    }

    private Path connect(Weave weave, List<float[]> streamlines, Rule rule) throws IOException {
        return connect(weave.scan(), streamlines, Connecting.of(weave.regions()), rule);
    }

    private Path connect(Scan ofManyBundles, Rule rule) throws IOException {
        return connect(ofManyBundles, MANY_BUNDLES.streamlines, Connecting.of(MANY_BUNDLES.regions()), rule);
    }

    private Path connect(Scan scan, List<float[]> streamlines, Connecting choices, Rule rule) throws IOException {
        Path out = Files.createTempDirectory(folder, "");
        ConnectomeJob.run(
                scan,
                new Tractogram.Points(streamlines),
                rule instanceof PruningRule ? choices.withRule(1) : choices,
                rule,
                FitOutput.in(out),
                new Setup(Choices.NONE, new Listener() {}, () -> false));
        return out;
    }

    private Map<String, Double> strengths(Weave weave, Rule rule) throws IOException {
        return strengths(connect(weave, weave.streamlines, rule));
    }

    /** Those above 0. */
    static Map<String, Double> strengths(Path out) {
        Map<String, Double> edges = Outputs.byEdge(out.resolve("edges.csv"), "strength");
        edges.values().removeIf(value -> value == 0);
        return edges;
    }

    /** The share of the weight that would have to move to another edge. */
    static double misplaced(Map<String, Double> found, Map<String, Double> truth) {
        return 1
                - truth.entrySet().stream()
                        .mapToDouble(edge -> Math.min(
                                edge.getValue() / total(truth), found.getOrDefault(edge.getKey(), 0.0) / total(found)))
                        .sum();
    }

    static double total(Map<String, Double> edges) {
        return edges.values().stream().mapToDouble(Double::doubleValue).sum();
    }
}
