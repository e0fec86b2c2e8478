package life.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import life.report.EdgeLesionsReport.LesionedEdge;
import life.report.draw.Axis;
import life.report.draw.Chart;
import life.report.draw.ColourScale;

/** Draws a value for each edge as a symmetric matrix of the nodes that have any, the lowest at the top left. */
final class EdgeMatrix {
    private static final int MOST_CELLS = 280;
    private static final int MOST_TICKS = 8;

    private final long[] nodes;

    EdgeMatrix(List<LesionedEdge> edges) {
        nodes = edges.stream()
                .flatMapToLong(edge -> LongStream.of(edge.from(), edge.to()))
                .distinct()
                .sorted()
                .toArray();
    }

    String caption() {
        return "Nodes with no streamline are left out."
                + (MOST_CELLS < nodes.length ? " A cell stands for several edges, and shows the largest value." : "");
    }

    String chart(Axis scale, List<LesionedEdge> edges, float[] values) {
        var colours = ColourScale.rising(scale);
        var cells = new SymmetricCells(nodes.length, MOST_CELLS, colours);
        for (int i = 0; i < values.length; i++) {
            LesionedEdge edge = edges.get(i);
            cells.set(Arrays.binarySearch(nodes, edge.from()), Arrays.binarySearch(nodes, edge.to()), values[i]);
        }
        return new Chart(scale.label(), axis(false), axis(true))
                .cells(cells.picture, colours)
                .size(440, 380)
                .svg();
    }

    private Axis axis(boolean downwards) {
        List<Axis.Tick> ticks = new ArrayList<>();
        // Nodes are mostly numbered from 1 without gaps, and the labels are then round.
        int step = Math.ceilDiv(nodes.length, MOST_TICKS);
        step = step > 5 ? 10 * Math.ceilDiv(step - 2, 10) : step > 2 ? 5 : step;
        for (int i = step - 1; i < nodes.length; i += step) {
            ticks.add(new Axis.Tick(downwards ? nodes.length - i - 0.5 : i + 0.5, Long.toString(nodes[i])));
        }
        return Axis.linear("Node").from(0).to(nodes.length).ticksAt(ticks);
    }
}
