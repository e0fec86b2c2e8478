package life.job;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import life.connectome.Atlas;
import life.connectome.Connectome;
import life.connectome.Edge;
import life.connectome.Region;
import life.connectome.Routes;
import life.fit.EvaluatedFit;
import life.io.text.Csv;
import life.model.Decomposition;
import life.option.ScalarNames;
import life.report.Anatomy;
import life.report.ConnectomeReport;
import life.summary.CommandResult;
import life.summary.ConnectomeSummary;
import life.summary.FitSummary;

/** The files that a connectome adds to a fit's folder. */
record ConnectomeFiles(Connectome connectome, EvaluatedFit outcome) {
    private static final String MATRIX = "connectome.csv";
    private static final String SUPPORTED = "supported.csv";
    static final String ASSIGNMENTS = "assignments.txt";
    static final String EDGES = "edges.csv";
    static final String NODES = "nodes.csv";
    private static final String MATRICES = "matrices/";
    private static final List<String> MEASURES = List.of("strength", "streamlines", "mean_length");

    /** With the scalars of the result that the folder holds, so that replacing it leaves no stale matrix. */
    static Set<String> names(Collection<String> scalars, Path folder) {
        List<String> earlier = OutputFolder.fitIn(folder)
                .flatMap(fit -> fit.findings().connectome())
                .flatMap(ConnectomeSummary::matrices)
                .map(ConnectomeSummary.Matrices::scalars)
                .orElse(List.of());
        Set<String> names = new HashSet<>(FitFiles.NAMES);
        names.addAll(List.of(MATRIX, SUPPORTED, ASSIGNMENTS, EDGES, NODES));
        Stream.of(MEASURES, scalars, earlier)
                .flatMap(Collection::stream)
                .filter(ScalarNames::isPlain)
                .forEach(name -> names.add(matrixOf(name)));
        return names;
    }

    /** Whether a finished result was written with this file, which those of release 1.1 were not with all. */
    static boolean hadFile(FitSummary fit, String name) {
        return fit.connectome().flatMap(ConnectomeSummary::matrices).isPresent()
                || !(name.equals(NODES) || name.equals(SUPPORTED) || name.startsWith(MATRICES));
    }

    private static String matrixOf(String measure) {
        return MATRICES + measure + ".csv";
    }

    List<Runnable> tasks(CommandResult<FitSummary> summary, OutputFolder results) {
        Decomposition model = outcome.support();
        var report = new ConnectomeReport(
                summary,
                connectome,
                Anatomy.of(model),
                FitFiles.errorKind(outcome),
                model.voxels().toVolume(outcome.fitted().rmse(), Float.NaN),
                model.sample(),
                outcome.fitted().weights());
        return List.of(
                () -> results.writeText(OutputFolder.REPORT, report.html()),
                () -> results.writeText(ASSIGNMENTS, this::writeAssignments),
                () -> results.writeText(MATRIX, out -> writeMatrix(out, kept())),
                () -> results.writeText(SUPPORTED, out -> writeMatrix(out, kept().filter(Edge::supported))),
                () -> results.writeText(EDGES, this::writeEdges),
                () -> results.writeText(NODES, this::writeNodes),
                () -> writeMatrices(results));
    }

    private void writeMatrices(OutputFolder results) {
        List<Function<Edge, Number>> values = new ArrayList<>(
                List.of(edge -> (float) edge.strength(), Edge::streamlines, edge -> (float) edge.meanLength()));
        List<String> names = new ArrayList<>(MEASURES);
        for (String scalar : connectome.scalars()) {
            int index = connectome.scalars().indexOf(scalar);
            values.add(edge -> edge.scalars().get(index).floatValue());
            names.add(scalar);
        }
        Atlas atlas = connectome.assignment().atlas();
        for (int i = 0; i < names.size(); i++) {
            Function<Edge, Number> value = values.get(i);
            // An edge without weight has no mean, and gets 0 as in MRtrix; but it still has its streamlines.
            Stream<Edge> edges = names.get(i).equals("streamlines") ? connectome.edges().stream() : kept();
            results.writeText(
                    matrixOf(names.get(i)),
                    out -> writeSymmetric(out, atlas.rows().size(), atlas::row, edges, value));
        }
    }

    private Stream<Edge> kept() {
        return connectome.edges().stream().filter(Edge::kept);
    }

    private void writeAssignments(Writer out) throws IOException {
        Routes routes = connectome.assignment().routes();
        out.write("# life connectome: the regions at the first and the last point of each streamline\n");
        for (int i = 0; i < routes.count(); i++) {
            out.write((int) routes.first()[i] + " " + (int) routes.last()[i] + "\n");
        }
    }

    /** As MRtrix's, it has a row for every label up to the largest. */
    private void writeMatrix(Writer out, Stream<Edge> edges) throws IOException {
        int[] labels = connectome.assignment().atlas().regions().labels();
        writeSymmetric(out, labels[labels.length - 1], label -> label - 1, edges, Edge::weight);
    }

    private static void writeSymmetric(
            Writer out, int size, IntUnaryOperator rowOf, Stream<Edge> edges, Function<Edge, Number> value)
            throws IOException {
        Csv.writeSymmetric(
                out,
                size,
                edges.map(edge -> new Csv.Pair(
                        rowOf.applyAsInt(edge.lower()), rowOf.applyAsInt(edge.higher()), value.apply(edge))));
    }

    private void writeNodes(Writer out) throws IOException {
        out.write("row,label,name,volume,x,y,z,streamlines,degree,strength\n");
        int row = 0;
        for (Connectome.Node node : connectome.nodes()) {
            Region region = node.region();
            Csv.writeRow(
                    out,
                    List.of(),
                    ++row,
                    region.label(),
                    Csv.cell(region.name()),
                    (float) region.volume(),
                    (float) region.centre()[0],
                    (float) region.centre()[1],
                    (float) region.centre()[2],
                    node.streamlines(),
                    node.degree(),
                    (float) node.strength());
        }
    }

    private void writeEdges(Writer out) throws IOException {
        Csv.writeRow(
                out,
                connectome.scalars(),
                "node_a,node_b,name_a,name_b,kept,streamlines,nonzero,weight,mean_length,strength,confidence,supported");
        for (Edge edge : connectome.edges()) {
            Csv.writeRow(
                    out,
                    edge.scalars().stream().map(Double::floatValue).toList(),
                    edge.lower(),
                    edge.higher(),
                    Csv.cell(connectome.assignment().name(edge.lower())),
                    Csv.cell(connectome.assignment().name(edge.higher())),
                    edge.kept() ? 1 : 0,
                    edge.streamlines(),
                    edge.nonzero(),
                    edge.weight(),
                    (float) edge.meanLength(),
                    (float) edge.strength(),
                    (float) edge.confidence(),
                    edge.supported() ? 1 : 0);
        }
    }
}
