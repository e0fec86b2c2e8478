package life.report;

import java.util.List;
import java.util.function.ToDoubleFunction;
import life.connectome.Atlas;
import life.connectome.Edge;
import life.report.draw.ColourScale;
import life.report.draw.Svg;
import life.report.draw.Text;

/** Draws a value for each edge as a symmetric matrix, with the regions' names along its sides. */
final class RegionMatrix {
    private static final double SIDE = 690;
    private static final double SMALLEST_TEXT = 7.5;
    private static final double LARGEST_TEXT = 13;
    private static final int LONGEST_NAME = 34;

    static final int MOST_CELLS = 690;

    private RegionMatrix() {}

    static String of(String title, Atlas atlas, List<Edge> edges, ToDoubleFunction<Edge> value, ColourScale colours) {
        int rows = atlas.rows().size();

        var cells = new SymmetricCells(rows, MOST_CELLS, colours);
        edges.forEach(edge -> cells.set(atlas.row(edge.lower()), atlas.row(edge.higher()), value.applyAsDouble(edge)));
        double pitch = Math.min(40, SIDE / rows);
        double side = pitch * rows;
        double font = Math.clamp(0.92 * pitch, SMALLEST_TEXT, LARGEST_TEXT);
        List<String> names =
                atlas.rows().stream().map(region -> shortened(region.name())).toList();
        double margin = Math.rint(
                12 + 0.58 * font * names.stream().mapToInt(String::length).max().orElse(0));
        var svg = new Svg(margin + side + 2, margin + side + 2, title);
        svg.rectangle(margin, margin, side, side, "fill", "#f0f2f4", "stroke", "#9aa5b1");
        svg.picture(cells.picture, margin, margin, side, side, false);
        for (int i = 0; i < rows; i += (int) Math.ceil(SMALLEST_TEXT / pitch)) {
            double along = margin + (i + 0.5) * pitch + 0.35 * font;
            svg.text(margin - 4, along, "end", names.get(i), "font-size", font);
            svg.text(4 - margin, along, "start", names.get(i), "font-size", font, "transform", "rotate(-90)");
        }
        return "<h3>" + Text.escape(title) + "</h3><div class=\"matrix\">" + svg.finish() + "</div><div class=\"key\">"
                + colours.key() + "</div>";
    }

    private static String shortened(String name) {
        return name.codePointCount(0, name.length()) <= LONGEST_NAME
                ? name
                : name.substring(0, name.offsetByCodePoints(0, LONGEST_NAME - 1)) + "…";
    }
}
