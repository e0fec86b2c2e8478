package life.job;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.Stream;
import life.connectome.Assignment;
import life.connectome.Atlas;
import life.connectome.Connectome;
import life.connectome.Edge;
import life.connectome.Region;
import life.io.text.Csv;
import life.option.Names;

/** The tables of one atlas's connectome. */
record AtlasTables(Connectome connectome) {
    static final String ASSIGNMENTS = "assignments.txt";
    static final String EDGES = "edges.csv";
    static final String NODES = "nodes.csv";
    static final String EDGE_COLUMNS =
            "node_a,node_b,name_a,name_b,kept,streamlines,nonzero,weight,mean_length,strength";
    private static final List<String> MEASURES = List.of("strength", "streamlines", "mean_length");

    /** Where an atlas's tables lie in the result. The one that steers the fit has no name. */
    static String folderOf(String atlas) {
        return atlas.isEmpty() ? "" : "atlases/" + atlas + "/";
    }

    static String matrixOf(String measure) {
        return "matrices/" + measure + ".csv";
    }

    static Stream<String> names(String atlas, Collection<String> scalars) {
        Stream<String> matrices = Stream.concat(MEASURES.stream(), scalars.stream())
                .filter(Names::isPlain)
                .map(AtlasTables::matrixOf);
        return Stream.concat(Stream.of(ASSIGNMENTS, EDGES, NODES), matrices).map(name -> folderOf(atlas) + name);
    }

    /** By their names in the result. */
    Map<String, OutputFolder.Lines> texts() {
        String folder = folderOf(connectome.assignment().atlas().name);
        Map<String, OutputFolder.Lines> texts = new LinkedHashMap<>();
        texts.put(folder + ASSIGNMENTS, this::writeAssignments);
        texts.put(folder + EDGES, this::writeEdges);
        texts.put(folder + NODES, this::writeNodes);
        // An edge without weight has no mean, and gets 0 as in MRtrix; but it still has its streamlines.
        texts.put(folder + matrixOf("streamlines"), matrix(_ -> true, Edge::streamlines));
        texts.put(folder + matrixOf("strength"), strengths(Edge::kept));
        texts.put(folder + matrixOf("mean_length"), matrix(Edge::kept, edge -> (float) edge.meanLength()));
        for (String scalar : connectome.scalars()) {
            int index = connectome.scalars().indexOf(scalar);
            texts.put(
                    folder + matrixOf(scalar),
                    matrix(Edge::kept, edge -> edge.scalars().get(index).floatValue()));
        }
        return texts;
    }

    OutputFolder.Lines strengths(Predicate<Edge> shown) {
        return matrix(shown, edge -> (float) edge.strength());
    }

    private OutputFolder.Lines matrix(Predicate<Edge> shown, Function<Edge, Number> value) {
        Atlas atlas = connectome.assignment().atlas();
        return matrix(atlas.rows().size(), atlas::row, shown, value);
    }

    /** As MRtrix's, it has a row for every label up to the largest. */
    OutputFolder.Lines weightsByLabel(Predicate<Edge> shown) {
        int[] labels = connectome.assignment().atlas().regions().labels();
        return matrix(labels[labels.length - 1], label -> label - 1, shown, Edge::weight);
    }

    private OutputFolder.Lines matrix(
            int size, IntUnaryOperator rowOf, Predicate<Edge> shown, Function<Edge, Number> value) {
        return out -> Csv.writeSymmetric(
                out,
                size,
                connectome.edges().stream()
                        .filter(shown)
                        .map(edge -> new Csv.Pair(
                                rowOf.applyAsInt(edge.lower()), rowOf.applyAsInt(edge.higher()), value.apply(edge))));
    }

    private void writeAssignments(Writer out) throws IOException {
        Assignment ends = connectome.assignment();
        out.write("# life connectome: the regions at the first and the last point of each streamline\n");
        for (int i = 0; i < ends.first().length; i++) {
            out.write((int) ends.first()[i] + " " + (int) ends.last()[i] + "\n");
        }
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
        boolean ranked = connectome.assignment().atlas().name.isEmpty();
        Csv.writeRow(out, connectome.scalars(), EDGE_COLUMNS + (ranked ? ",confidence,supported" : ""));
        for (Edge edge : connectome.edges()) {
            List<Number> last =
                    new ArrayList<>(ranked ? List.of((float) edge.confidence(), edge.supported() ? 1 : 0) : List.of());
            edge.scalars().forEach(mean -> last.add(mean.floatValue()));
            Csv.writeRow(
                    out,
                    last,
                    edge.lower(),
                    edge.higher(),
                    Csv.cell(connectome.assignment().name(edge.lower())),
                    Csv.cell(connectome.assignment().name(edge.higher())),
                    edge.kept() ? 1 : 0,
                    edge.streamlines(),
                    edge.nonzero(),
                    edge.weight(),
                    (float) edge.meanLength(),
                    (float) edge.strength());
        }
    }
}
