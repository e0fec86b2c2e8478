package life.report;

import java.util.Arrays;
import life.report.draw.ColourScale;
import life.report.draw.Picture;

/** A picture of a symmetric matrix, with the first row at the top. A cell that stands for several values shows the largest. */
final class SymmetricCells {
    final Picture picture;
    private final int rows;
    private final int cells;
    private final ColourScale colours;
    private final double[] largest;

    SymmetricCells(int rows, int mostCells, ColourScale colours) {
        this.rows = rows;
        this.colours = colours;
        cells = Math.min(rows, mostCells);
        picture = new Picture(cells, cells);
        largest = new double[cells * cells];
        Arrays.fill(largest, Double.NEGATIVE_INFINITY);
    }

    void set(int row, int column, double value) {
        int low = (int) ((long) Math.min(row, column) * cells / rows);
        int high = (int) ((long) Math.max(row, column) * cells / rows);
        if (value > largest[low * cells + high]) {
            largest[low * cells + high] = value;
            picture.set(low, cells - 1 - high, colours.rgb(value));
            picture.set(high, cells - 1 - low, colours.rgb(value));
        }
    }
}
