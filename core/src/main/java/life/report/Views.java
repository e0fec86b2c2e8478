package life.report;

import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import life.report.draw.Picture;
import life.report.draw.Svg;
import life.report.draw.Text;
import life.space.Grid;

/**
 * Lays out the three planes at one scale, side by side where the page is wide enough,
 * cropped to the head, the subject's left on the left.
 */
final class Views {
    private static final double WIDTH = 850;

    private static final double PADDING = 18;
    private static final double TALLEST = 340;
    private static final String LABEL = "#e8e8e8";
    private static final String[] LOW_ENDS = {"L", "P", "I"};
    private static final String[] HIGH_ENDS = {"R", "A", "S"};

    private final Grid grid;
    private final float[] s0;
    private final float white;
    private final int[] first = new int[3];
    private final int[] count = new int[3];
    private final double pixelsPerMm;

    /** The crop takes in every finite voxel of {@code map}. */
    Views(Anatomy anatomy, float[] map) {
        grid = anatomy.grid();
        s0 = anatomy.s0();
        white = Math.max(Float.MIN_NORMAL, (float) new MapValues(scattered(s0)).roughQuantile(0.995));
        crop(map);
        double across = 2 * millimetres(0) + millimetres(1);
        pixelsPerMm = Math.min((WIDTH - 6 * PADDING) / across, TALLEST / Math.max(millimetres(1), millimetres(2)));
    }

    /** Some voxels from all over the image. An even stride could keep to one side of it. */
    private static float[] scattered(float[] image) {
        float[] some = new float[2000];
        for (int i = 0; i < some.length; i++) {
            some[i] = image[(int) (i * 2_654_435_761L % image.length)];
        }
        return some;
    }

    /** Keeps the slices that hold the map or a fair part of the head, so that specks of noise do not count. */
    private void crop(float[] map) {
        int[][] filled = {new int[grid.nx()], new int[grid.ny()], new int[grid.nz()]};
        for (int row = 0; row < grid.ny() * grid.nz(); row++) {
            int sum = countRow(map, row, filled[0]);
            filled[1][row % grid.ny()] += sum;
            filled[2][row / grid.ny()] += sum;
        }
        for (int axis = 0; axis < 3; axis++) {
            int enough = Math.min(grid.voxels() / grid.size(axis) / 200 + 1, grid.nx());
            int low = 0;
            int high = grid.size(axis) - 1;
            while (low < high && filled[axis][low] < enough) {
                low++;
            }
            while (high > low && filled[axis][high] < enough) {
                high--;
            }
            first[axis] = Math.max(0, low - 1);
            count[axis] = Math.min(grid.size(axis), high + 2) - first[axis];
        }
    }

    private int countRow(float[] map, int row, int[] filled) {
        int sum = 0;
        for (int i = 0, voxel = row * filled.length; i < filled.length; i++, voxel++) {
            int amount = Float.isFinite(map[voxel]) ? filled.length : s0[voxel] > 0.15f * white ? 1 : 0;
            filled[i] += amount;
            sum += amount;
        }
        return sum;
    }

    Grid grid() {
        return grid;
    }

    /** The crop's first voxel along an axis. */
    int first(int axis) {
        return first[axis];
    }

    /** The crop's size in voxels. */
    int count(int axis) {
        return count[axis];
    }

    /** The crop's size on the page. */
    double pixels(int axis) {
        return pixelsPerMm * millimetres(axis);
    }

    private double millimetres(int axis) {
        return count[axis] * grid.voxelToWorld().columnLength(axis);
    }

    /** The crop's middle slice along an axis. */
    int middle(int axis) {
        return first[axis] + count[axis] / 2;
    }

    /** The crop in one slice, with the colour that {@code rgb} gives each voxel. */
    Picture slice(Plane plane, int slice, IntUnaryOperator rgb) {
        var picture = new Picture(count[plane.across], count[plane.up]);
        int[] at = new int[3];
        at[plane.through] = slice;
        for (int row = 0; row < count[plane.up]; row++) {
            for (int column = 0; column < count[plane.across]; column++) {
                at[plane.across] = first[plane.across] + column;
                at[plane.up] = first[plane.up] + row;
                picture.set(column, row, rgb.applyAsInt(grid.index(at[0], at[1], at[2])));
            }
        }
        return picture;
    }

    /** The anatomy's colour at a voxel, from black up to the level given. */
    int grey(int voxel, int brightest) {
        float share = s0[voxel] > 0 ? Math.min(1, s0[voxel] / white) : 0;
        return 0x010101 * (int) (brightest * Math.pow(share, 0.8));
    }

    /** The three panels under a title and above a key. Each is a drawing of its own, so a narrow page stacks them. */
    String figure(String title, Function<Plane, String> panel, String key) {
        String name = Text.escape(title);
        return "<h3>" + name + "</h3><div class=\"panels\" role=\"group\" aria-label=\"" + name + "\">"
                + Stream.of(Plane.values()).map(panel).collect(Collectors.joining()) + "</div><div class=\"key\">" + key
                + "</div>";
    }

    /** Pictures of the crop, one over another, with its sides marked and a note under it. */
    String panel(Plane plane, String note, boolean smooth, Picture... layers) {
        double width = Math.rint(pixels(plane.across) + 2 * PADDING);
        double height = Math.rint(pixels(plane.up) + 2 * PADDING);
        var svg = new Svg(width, height, plane.name().toLowerCase(Locale.ROOT) + " view", "#000");
        for (Picture layer : layers) {
            svg.picture(layer, PADDING, PADDING, pixels(plane.across), pixels(plane.up), smooth);
        }
        Object[] bold = {"fill", LABEL, "font-weight", "bold"};
        svg.text(PADDING - 2, height / 2 + 4, "end", LOW_ENDS[plane.across], bold);
        svg.text(width - PADDING + 2, height / 2 + 4, "start", HIGH_ENDS[plane.across], bold);
        svg.text(width / 2, PADDING - 3, "middle", HIGH_ENDS[plane.up], bold);
        svg.text(width / 2, height - 5, "middle", note, "fill", LABEL, "font-size", 12);
        return svg.finish();
    }

    /** Where a slice's centre is in world space, such as "z = 12 mm". */
    String position(Plane plane, int slice) {
        double[] centre = new double[3];
        for (int axis = 0; axis < 3; axis++) {
            centre[axis] = axis == plane.through ? slice : first[axis] + (count[axis] - 1) / 2.0;
        }
        double mm = grid.voxelToWorld().apply(plane.through, centre[0], centre[1], centre[2]);
        return "xyz".charAt(plane.through) + " = " + Text.number(Math.rint(10 * mm) / 10, 5) + " mm";
    }
}
