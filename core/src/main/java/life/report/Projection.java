package life.report;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import life.report.draw.ColourScale;
import life.report.draw.Picture;
import life.report.draw.Svg;
import life.space.Affine;

/** Streamlines seen through the whole head in the three planes, coloured by their direction. */
final class Projection {
    private static final int MOST_DRAWN = 6000;
    private static final double SHORTEST_SEGMENT_PIXELS = 5;
    private static final double FINE = 1.3;
    private static final double SMALL = 0.5;

    /** A ratio of densities needs pixels that many streamlines cross. */
    private static final double COARSE = 0.15;

    private static final Plane[] PLANES = Plane.values();
    private static final String[] KEY_COLOURS = {"#e02020", "#14a814", "#336bff"};
    private static final String[] KEY_NAMES = {"L–R", "P–A", "I–S"};

    private final Views views;
    private final Affine worldToPixel;
    private final double shortestSegmentMm;
    private final Exposure[] exposures = new Exposure[PLANES.length];

    /** Each streamline counts in proportion to its weight; the weights' scale does not matter. */
    Projection(Views views, List<float[]> streamlines, double[] weights) {
        this(views, streamlines, weights, FINE, MOST_DRAWN);
    }

    private Projection(Views views, List<float[]> streamlines, double[] weights, double resolution, int lots) {
        this.views = views;
        int[] size = new int[3];
        double[] voxelToPixel = new double[12];
        for (int axis = 0; axis < 3; axis++) {
            size[axis] = (int) Math.ceil(resolution * views.pixels(axis));
            double scale = (double) size[axis] / views.count(axis);
            voxelToPixel[5 * axis] = scale;
            voxelToPixel[4 * axis + 3] = scale * (0.5 - views.first(axis)) - 0.5;
        }
        worldToPixel = Affine.of(voxelToPixel).after(views.grid().voxelToWorld().inverse());
        shortestSegmentMm = SHORTEST_SEGMENT_PIXELS
                * views.count(0)
                / views.pixels(0)
                * views.grid().voxelToWorld().columnLength(0);
        for (Plane plane : PLANES) {
            exposures[plane.through] = new Exposure(size[plane.across], size[plane.up]);
        }
        expose(streamlines, weights, lots);
    }

    /** Three small pictures, for a page that has many. */
    static List<String> thumbnails(Views views, List<float[]> streamlines) {
        var small = new Projection(views, streamlines, ones(streamlines.size()), SMALL, MOST_DRAWN);
        return Stream.of(PLANES).map(small::panel).toList();
    }

    private String panel(Plane plane) {
        return views.panel(plane, "", true, backdrop(plane), exposures[plane.through].develop());
    }

    /** Each streamline counts the same. */
    static Projection of(Views views, List<float[]> streamlines) {
        return new Projection(views, streamlines, ones(streamlines.size()));
    }

    private static double[] ones(int count) {
        return DoubleStream.generate(() -> 1).limit(count).toArray();
    }

    /** Where weighting thickens and thins the streamlines. All are drawn, since drawing lots would show as change. */
    static String change(String title, Views views, List<float[]> streamlines, double[] weights) {
        var before = new Projection(views, streamlines, ones(weights.length), COARSE, Integer.MAX_VALUE);
        var after = new Projection(views, streamlines, weights, COARSE, Integer.MAX_VALUE);
        var colours = ColourScale.diverging("Density after ÷ before (log₂: −1 is half, 1 is double)", 0, 1);
        return views.figure(
                title,
                plane -> views.panel(
                        plane,
                        "",
                        true,
                        after.backdrop(plane),
                        after.exposures[plane.through].changeFrom(before.exposures[plane.through], colours)),
                colours.key());
    }

    /** Deals a fixed number of lots in proportion to the weights, which bounds the work and fixes the total light. */
    private void expose(List<float[]> streamlines, double[] weights, int lots) {
        double total = DoubleStream.of(weights).sum();
        double sum = 0;
        long dealt = 0;
        for (int i = 0; i < weights.length && total > 0; i++) {
            sum += weights[i];
            long due = Math.round(sum / total * lots);
            if (due > dealt) {
                // One too light for a lot of its own stands in for the others that it was drawn from.
                expose(streamlines.get(i), (float) Math.max(1, weights[i] / total * lots));
            }
            dealt = due;
        }
    }

    /** Passes over points that are too close together to tell apart. */
    private void expose(float[] points, float brightness) {
        float[] from = new float[3];
        float[] to = new float[3];
        float[] rgb = new float[3];
        for (int start = 0, end = 3; end < points.length; end += 3) {
            float x = points[end] - points[start];
            float y = points[end + 1] - points[start + 1];
            float z = points[end + 2] - points[start + 2];
            float squaredLength = x * x + y * y + z * z;
            if (squaredLength > (end + 3 < points.length ? shortestSegmentMm * shortestSegmentMm : 0)) {
                rgb[0] = brightness * x * x / squaredLength;
                rgb[1] = brightness * y * y / squaredLength;
                rgb[2] = brightness * z * z / squaredLength;
                toPixels(points, start, from);
                toPixels(points, end, to);
                for (Plane plane : PLANES) {
                    exposures[plane.through].line(
                            from[plane.across], from[plane.up], to[plane.across], to[plane.up], rgb);
                }
                start = end;
            }
        }
    }

    private void toPixels(float[] points, int at, float[] pixels) {
        for (int axis = 0; axis < 3; axis++) {
            pixels[axis] = (float) worldToPixel.apply(axis, points[at], points[at + 1], points[at + 2]);
        }
    }

    String figure(String title) {
        var key = new Svg(240, 24, "The colours of directions");
        for (int axis = 0; axis < 3; axis++) {
            key.line(80.0 * axis + 8, 13, 80.0 * axis + 26, 13, KEY_COLOURS[axis], "stroke-width", 4);
            key.text(80.0 * axis + 32, 17, "start", KEY_NAMES[axis]);
        }
        return views.figure(title, this::panel, key.finish());
    }

    /** The middle slice, dimmed. */
    private Picture backdrop(Plane plane) {
        return views.slice(plane, views.middle(plane.through), voxel -> views.grey(voxel, 52));
    }
}
