package life.cli;

import static life.cli.ManualTest.blocks;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import life.io.Json;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's commands, run as they are written, and the examples that they call. */
class ExamplesIT {
    @TempDir
    Path folder;

    private Shell shell;

    @BeforeEach
    void copyWhatTheManualNames() throws Exception {
        shell = new Shell(folder);
        shell.run("cp -r \"$ROOT\"/{docs,testdata} .").done();
    }

    private Facts summaryOf(String result) throws IOException {
        return new Facts(Json.parse(Files.readString(folder.resolve(result).resolve("summary.json"))));
    }

    private static String block(String page, String word) throws IOException {
        return blocks(page, "sh").stream()
                .filter(block -> block.contains(word))
                .findFirst()
                .orElseThrow();
    }

    private Ran follow(String page) throws Exception {
        return shell.run(String.join("", blocks(page, "sh"))).done();
    }

    @Test
    void theWalkThroughAndThenThePipelinesFindWhatTheySay() throws Exception {
        Ran ran = follow("docs/walkthrough.md");
        assertFalse(ran.out().contains("undefined") || ran.out().contains("null"), ran.out());
        List<String[]> edges = rows(folder.resolve("demo/network/edges.csv"), ",");
        assertEquals(
                List.of("1", "3", "5", "7", "9", "11", "13"),
                edges.stream()
                        .filter(edge -> edge[4].equals("1"))
                        .map(edge -> edge[0])
                        .toList());
        assertEquals(
                List.of("false"),
                rows(folder.resolve("demo/tracts/bundles.csv"), ",").stream()
                        .filter(row -> row[8].equals("0"))
                        .map(row -> row[0])
                        .toList());
        assertTrue(summaryOf("demo/comparison").number("share_a_better") > 0.5);
        assertTrue(summaryOf("demo/callosal").number("strength_of_evidence") > 5);
        assertTrue(summaryOf("demo/false").number("strength_of_evidence") < 1);

        follow("docs/pipelines.md");
        assertSciPyReachesOurObjective();
        assertMrtrixSumsTheSameWeightsOverEachEdge();
    }

    @Test
    void theHelpsExamplesRun() throws Exception {
        shell.run("life simulate small --size 16 --streamlines 100").done();
        for (String examples : blocks("docs/commands.md", "sh")) {
            shell.run("rm -rf demo && cp -r small demo && cd demo\n" + examples).done();
        }
    }

    private void assertSciPyReachesOurObjective() throws Exception {
        Files.writeString(
                folder.resolve("solve.py"),
                blocks("docs/pipelines.md", "python").getFirst());
        double ours = summaryOf("pipeline-demo/ours").number("objective");
        assertEquals(
                ours,
                shell.run("cd pipeline-demo && /usr/bin/python3 ../solve.py").number("objective"),
                1e-3 * ours);
    }

    private void assertMrtrixSumsTheSameWeightsOverEachEdge() throws Exception {
        Path out = folder.resolve("pipeline-demo/mrtrix");
        List<String[]> matrix = rows(out.resolve("connectome.csv"), ",");
        List<String[]> edges = rows(out.resolve("fit/edges.csv"), ",");
        double total = 0;
        for (String[] edge : edges.subList(1, edges.size())) {
            double theirs =
                    Double.parseDouble(matrix.get(Integer.parseInt(edge[0]) - 1)[Integer.parseInt(edge[1]) - 1]);
            assertEquals(theirs, Double.parseDouble(edge[7]), 1e-4 * theirs);
            total += theirs;
        }
        assertTrue(edges.size() > 5 && total > 0);
    }

    private static List<String[]> rows(Path file, String separator) throws IOException {
        return Files.readAllLines(file).stream()
                .map(line -> line.split(separator, -1))
                .toList();
    }

    @Test
    void aSeparateMavenProjectUsesTheInstalledLibrary() throws Exception {
        double optimum = shell.run(block("docs/dev/java-api.md", "FromFiles")).number("objective");
        Map<?, ?> byCommand =
                shell.run("life fit \"$DWI\" \"$TRACKS\" out --json").summary().values();
        assertEquals(byCommand.get("objective"), optimum);

        Ran arrays = example("FromArrays");
        assertEquals(0.6, arrays.number("x"), 0.005);
        assertEquals(0, arrays.number("y"), 0.005);
        assertFalse(example("Cancelling").says("encode 1.0", "cancelled").out().contains("evaluate"));
        double response = example("OwnResponse").number("objective");
        assertNotEquals(optimum, response, 0.01 * optimum);
        assertEquals(optimum, response, optimum);
        assertEquals(optimum, example("OwnSolver").number("objective"), 0.01 * optimum);
    }

    /** On the module path, where only the exported packages can be reached. */
    private Ran example(String name) throws Exception {
        Ran ran = shell.run("""
                cd docs/examples/java/target
                "$JAVA_HOME/bin/java" -p dependency --add-modules life.core,jdk.incubator.vector \\
                  --enable-native-access=life.blas -cp classes example.%s "$DWI" "$TRACKS"
                """.formatted(name));
        assertEquals(
                "WARNING: Using incubator modules: jdk.incubator.vector\n",
                ran.done().err());
        return ran;
    }
}
