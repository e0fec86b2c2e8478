package life.job;

import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import life.connectome.Connectome;
import life.connectome.Edge;
import life.connectome.Routes;
import life.fit.EvaluatedFit;
import life.model.Decomposition;
import life.report.Anatomy;
import life.report.ConnectomeReport;
import life.summary.CommandResult;
import life.summary.FitSummary;

/** The files that a connectome adds to a fit's folder. */
record ConnectomeFiles(Connectome connectome, EvaluatedFit outcome) {
    private static final String MATRIX = "connectome.csv";
    private static final String ASSIGNMENTS = "assignments.txt";
    private static final String EDGES = "edges.csv";
    static final Set<String> NAMES = Stream.concat(FitFiles.NAMES.stream(), Stream.of(MATRIX, ASSIGNMENTS, EDGES))
            .collect(Collectors.toUnmodifiableSet());

    List<Runnable> tasks(CommandResult<FitSummary> summary, OutputFolder results) {
        Decomposition model = outcome.support();
        var report = new ConnectomeReport(
                summary,
                connectome.assignment(),
                connectome.edges(),
                Anatomy.of(model),
                FitFiles.errorKind(outcome),
                model.voxels().toVolume(outcome.fitted().rmse(), Float.NaN),
                model.sample(),
                outcome.fitted().weights());
        return List.of(
                () -> results.writeText(OutputFolder.REPORT, report.html()),
                () -> results.writeText(ASSIGNMENTS, this::writeAssignments),
                () -> results.writeText(MATRIX, this::writeMatrix),
                () -> results.writeText(EDGES, this::writeEdges));
    }

    private void writeAssignments(Writer out) throws IOException {
        Routes routes = connectome.assignment().routes();
        out.write("# life connectome: the regions at the first and the last point of each streamline\n");
        for (int i = 0; i < routes.count(); i++) {
            out.write((int) routes.first()[i] + " " + (int) routes.last()[i] + "\n");
        }
    }

    /** As MRtrix's, it has a row for every label up to the largest. */
    private void writeMatrix(Writer out) throws IOException {
        Map<Integer, List<Edge>> byLower =
                connectome.edges().stream().filter(Edge::kept).collect(Collectors.groupingBy(Edge::lower));
        Map<Integer, List<Edge>> byHigher =
                connectome.edges().stream().filter(Edge::kept).collect(Collectors.groupingBy(Edge::higher));
        String[] row = new String
                [connectome.assignment().labels()[connectome.assignment().labels().length - 1]];
        for (int label = 1; label <= row.length; label++) {
            Arrays.fill(row, "0");
            byLower.getOrDefault(label, List.of())
                    .forEach(edge -> row[edge.higher() - 1] = Double.toString(edge.weight()));
            byHigher.getOrDefault(label, List.of())
                    .forEach(edge -> row[edge.lower() - 1] = Double.toString(edge.weight()));
            out.write(String.join(",", row) + "\n");
        }
    }

    private void writeEdges(Writer out) throws IOException {
        out.write("node_a,node_b,name_a,name_b,kept,streamlines,nonzero,weight,mean_length,strength,confidence\n");
        for (Edge edge : connectome.edges()) {
            out.write(Stream.of(
                            edge.lower(),
                            edge.higher(),
                            cell(connectome.assignment().name(edge.lower())),
                            cell(connectome.assignment().name(edge.higher())),
                            edge.kept() ? 1 : 0,
                            edge.streamlines(),
                            edge.nonzero(),
                            edge.weight(),
                            (float) edge.meanLength(),
                            (float) edge.strength(),
                            (float) edge.confidence())
                    .map(String::valueOf)
                    .collect(Collectors.joining(",", "", "\n")));
        }
    }

    /** A spreadsheet would run a name that begins like a formula, even in quotes. */
    private static String cell(String name) {
        String text = name.matches("(?s)[-=+@].*") ? "'" + name : name;
        return text.matches("(?s).*[\",;\\t].*") ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }
}
