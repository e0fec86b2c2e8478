package life.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import life.connectome.Assignment;
import life.connectome.Regions;
import life.encode.Sample;
import life.report.draw.Picture;
import life.report.draw.Svg;
import life.space.Affine;

/** Draws the regions over the scan with the streamlines' ends, in the middle of those ends in each plane. */
final class RegionSlices {
    /** No red and no white, which are the ends'. */
    private static final int[] COLOURS = {0x3f97dc, 0x22a884, 0xc9b41e, 0x8d6fe0, 0x7ad151, 0x2fc7d6, 0x4a5fd0};

    private static final int ASSIGNED = 0xffffff;
    private static final int UNASSIGNED = 0xff3b30;
    private static final int MOST_DOTS = 500;
    private static final double PIXELS_A_DOT = 1.5;

    /** In the scan's voxels. */
    private record End(double[] place, boolean assigned) {}

    private final Views views;
    private final Regions regions;
    private final List<End> ends = new ArrayList<>();

    RegionSlices(Views views, Assignment assignment, Sample sample) {
        this.views = views;
        regions = assignment.atlas().regions();
        Affine toVoxels = views.grid().voxelToWorld().inverse();
        for (int i = 0; i < sample.indices().length; i++) {
            float[] line = sample.streamlines().get(i);
            for (int at : line.length == 0 ? new int[0] : new int[] {0, line.length - 3}) {
                char label = (at == 0 ? assignment.first() : assignment.last())[sample.indices()[i]];
                ends.add(new End(toVoxels.apply(line[at], line[at + 1], line[at + 2]), label != 0));
            }
        }
    }

    String figure() {
        var key = new Svg(360, 24, "The colours of ends");
        key.rectangle(8, 7, 10, 10, "fill", "#fff", "stroke", "#52606d");
        key.text(24, 17, "start", "An end with a region");
        key.rectangle(188, 7, 10, 10, "fill", "#%06x".formatted(UNASSIGNED));
        key.text(204, 17, "start", "An end with none");
        return views.figure("Regions and ends", this::panel, key.finish());
    }

    private String panel(Plane plane) {
        int slice = slice(plane.through);
        int width = (int) Math.ceil(views.pixels(plane.across) / PIXELS_A_DOT);
        int height = (int) Math.ceil(views.pixels(plane.up) / PIXELS_A_DOT);
        var overlay = new Picture(width, height);
        double[] place = new double[3];
        place[plane.through] = slice;
        for (int y = 0; y < height; y++) {
            for (int x = 0; x < width; x++) {
                place[plane.across] = views.first(plane.across) - 0.5 + (x + 0.5) * views.count(plane.across) / width;
                place[plane.up] = views.first(plane.up) - 0.5 + (y + 0.5) * views.count(plane.up) / height;
                double[] world = views.grid().voxelToWorld().apply(place[0], place[1], place[2]);
                int label = regions.at(world[0], world[1], world[2]);
                overlay.set(x, y, COLOURS[label % COLOURS.length], label == 0 ? 0 : 120);
            }
        }
        List<End> inSlice = ends.stream()
                .filter(end -> Math.round(end.place[plane.through]) == slice)
                .toList();
        // An odd stride takes first and last ends alike.
        for (int i = 0; i < inSlice.size(); i += Math.ceilDiv(inSlice.size(), MOST_DOTS) | 1) {
            End end = inSlice.get(i);
            double x = width * share(end, plane.across);
            double y = height * share(end, plane.up);
            if (x >= 0 && y >= 0 && x < width && y < height) {
                overlay.set((int) x, (int) y, end.assigned ? ASSIGNED : UNASSIGNED);
            }
        }
        Picture scan = views.slice(plane, slice, voxel -> views.grey(voxel, 170));
        return views.panel(plane, views.position(plane, slice), false, scan, overlay);
    }

    /** The median; from left to right the upper quartile, since the midline lies between the hemispheres. */
    private int slice(int axis) {
        double[] places = ends.stream().mapToDouble(end -> end.place[axis]).toArray();
        Arrays.sort(places);
        return places.length == 0
                ? views.middle(axis)
                : Math.clamp(
                        Math.round(places[axis == 0 ? 3 * places.length / 4 : places.length / 2]),
                        0,
                        views.grid().size(axis) - 1);
    }

    private double share(End end, int axis) {
        return (end.place[axis] + 0.5 - views.first(axis)) / views.count(axis);
    }
}
