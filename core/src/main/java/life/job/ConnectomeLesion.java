package life.job;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import life.analysis.EdgeIndex;
import life.analysis.Evidence;
import life.analysis.GroupLesions;
import life.analysis.Groups;
import life.analysis.Lesions;
import life.error.BadInputException;
import life.io.text.Csv;
import life.job.SavedFit.Contents;
import life.model.Decomposition;
import life.model.Extent;
import life.report.EdgeLesionsReport;
import life.report.EdgeLesionsReport.LesionedEdge;
import life.report.ErrorKind;
import life.report.Report;
import life.summary.EdgesSummary;
import life.summary.Origin;
import life.summary.Records;
import life.text.WarningCode;

/** The lesion of every edge of a connectome in turn. */
record ConnectomeLesion(Path assignments, SavedFit saved, Job job) implements LesionJob.Subject {
    static final String EDGES = "edges.csv";

    private static final String HEADER = "node_a,node_b,streamlines,nonzero,weight,voxels,strength_of_evidence,"
            + "earth_movers_distance,kullback_leibler,jeffreys";

    /** Its nodes, totals and room for errors, its evidence, and its row in the report. */
    private static final long BYTES_AN_EDGE = 192;

    ConnectomeLesion {
        job.inputs.addFile("assignments", assignments);
    }

    /** The edges aside, which are not known until the file is read. */
    @Override
    public long memoryNeeded(Extent extent) {
        return EdgeIndex.BYTES_A_STREAMLINE * extent.streamlines() + GroupLesions.memoryNeeded(extent, job.context);
    }

    @Override
    public Report lesion(Contents fit, ErrorKind kind, Origin origin, OutputFolder results) {
        Decomposition model = fit.model();
        job.lifetime.reserve(EdgeIndex.BYTES_A_STREAMLINE * model.streamlines(), "the assignments");
        var connectome = new EdgeIndex(assignments, model.streamlines());
        if (connectome.edges() == 0) {
            throw new BadInputException(
                    assignments,
                    "assigns no streamline to two different nodes. Check that the parcellation lies in the tractogram's space.");
        }
        if (connectome.contradicts(model.sample())) {
            job.monitor.warn(
                    WarningCode.ASSIGNMENTS_MISMATCH,
                    assignments
                            + ": the streamlines of one edge end no nearer each other than any others, so this"
                            + " seems to be another tractogram's file, and the edges mean nothing. Run tck2connectome -out_assignments on the tractogram that was fitted.");
        }
        var lesions = new Lesions(model, fit.fitted(), job.context, job.lifetime);
        long edgeBytes = BYTES_AN_EDGE * connectome.edges();
        long errorBytes = GroupLesions.memoryNeeded(Extent.of(model), job.context);
        job.context.budget().require(edgeBytes + errorBytes, connectome.edges() + " edges");
        job.lifetime.reserve(edgeBytes, "the edges");
        Groups.Totals totals = connectome.groups().totals(fit.fitted().weights());
        Evidence[] evidence = GroupLesions.of(lesions, model.tensor(), connectome.groups(), job.context);
        List<LesionedEdge> edges = IntStream.range(0, connectome.edges())
                .mapToObj(edge -> new LesionedEdge(
                        connectome.lowerNode(edge),
                        connectome.higherNode(edge),
                        totals.streamlines()[edge],
                        totals.weight()[edge],
                        evidence[edge]))
                .toList();

        var summary = new EdgesSummary(
                kind.validation(),
                model.voxels().count(),
                edges.size(),
                edges.stream().filter(edge -> edge.weight() > 0).count(),
                model.streamlines(),
                model.streamlines() - IntStream.of(totals.streamlines()).sum(),
                connectome.selfConnected(),
                origin);
        job.monitor.begin("write");
        Optional<IntFunction<String>> names =
                SavedRegions.matching(saved, assignments, connectome).map(regions -> regions::name);
        results.writeText(EDGES, out -> write(edges, totals.positive(), names, out));
        return new EdgeLesionsReport(
                job.result(summary),
                saved.summary().size(),
                model.voxels().grid(),
                kind,
                edges,
                names.orElse(Integer::toString));
    }

    /** The names come last, so that the other columns have the same places with and without them. */
    private static void write(List<LesionedEdge> edges, int[] positive, Optional<IntFunction<String>> names, Writer out)
            throws IOException {
        out.write(HEADER + (names.isPresent() ? ",name_a,name_b\n" : "\n"));
        for (int i = 0; i < edges.size(); i++) {
            LesionedEdge edge = edges.get(i);
            List<Object> last =
                    new ArrayList<>(Records.toMap(edge.evidence().summary()).values());
            names.ifPresent(name ->
                    IntStream.of(edge.from(), edge.to()).forEach(label -> last.add(Csv.cell(name.apply(label)))));
            Csv.writeRow(out, last, edge.from(), edge.to(), edge.streamlines(), positive[i], edge.weight());
        }
    }
}
