package life.connectome;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import life.encode.Sample;

/**
 * Seeks a shift of the regions that suits the streamlines clearly better. Regions that are in place hold the streamlines'
 * ends more often than their inner parts; the correlation of "is an end" with "is in a region" measures that.
 */
final class Displacement {
    private static final int MOST_STREAMLINES = 2000;

    /** A few regions reach less than this wherever they lie, and so cannot be judged. */
    private static final double LEAST_CORRELATION = 0.15;

    private static final double CERTAIN = 4;

    /** The regions moved by {@code shift}, with the shares of the ends and of the inner points that they then hold. */
    record Trial(double[] shift, double ends, double inner) {
        double correlation() {
            double both = (ends + inner) / 2;
            return (ends - inner) / 2 / Math.sqrt(both * (1 - both) + 1e-9);
        }

        double distance() {
            return Math.hypot(Math.hypot(shift[0], shift[1]), shift[2]);
        }
    }

    private final Regions regions;
    private final List<double[]> ends = new ArrayList<>();
    private final List<double[]> inner = new ArrayList<>();

    /** Where the streamlines begin and end, coarsely: those of one bundle say no more than a few of them do. */
    private final Set<List<Long>> courses = new HashSet<>();

    /** The ends' root mean square distance from their centre. It sets every length, so any species will do. */
    private final double size;

    Displacement(Regions regions, Sample sample) {
        this.regions = regions;
        int stride = Math.max(1, Math.ceilDiv(sample.streamlines().size(), MOST_STREAMLINES));
        List<float[]> lines = IntStream.iterate(0, i -> i < sample.streamlines().size(), i -> i + stride)
                .mapToObj(sample.streamlines()::get)
                .filter(line -> line.length >= 3 * 4)
                .toList();
        size = spread(lines);
        for (float[] line : lines) {
            int last = line.length / 3 - 1;
            ends.add(beyond(line, 0, 1));
            ends.add(beyond(line, last, last - 1));
            inner.add(point(line, (last + 1) / 3));
            inner.add(point(line, last - (last + 1) / 3));
            courses.add(IntStream.range(0, 6)
                    .mapToObj(at -> Math.round(line[at < 3 ? at : line.length - 6 + at] * 2 / size))
                    .toList());
        }
    }

    private static double spread(List<float[]> lines) {
        double variance = 0;
        for (int axis = 0; axis < 3; axis++) {
            double sum = 0;
            double squares = 0;
            for (float[] line : lines) {
                for (double end : new double[] {line[axis], line[line.length - 3 + axis]}) {
                    sum += end / (2 * lines.size());
                    squares += end * end / (2 * lines.size());
                }
            }
            variance += squares - sum * sum;
        }
        return Math.sqrt(Math.max(variance, 1e-12));
    }

    private static double[] point(float[] line, int point) {
        return new double[] {line[3 * point], line[3 * point + 1], line[3 * point + 2]};
    }

    /** A little past the end, since tracking often stops just short of the grey matter. */
    private double[] beyond(float[] line, int end, int before) {
        double[] to = point(line, end);
        double[] from = point(line, before);
        double length = Math.hypot(Math.hypot(to[0] - from[0], to[1] - from[1]), to[2] - from[2]);
        for (int axis = 0; axis < 3 && length > 0; axis++) {
            to[axis] += (to[axis] - from[axis]) / length * size / 40;
        }
        return to;
    }

    Trial asGiven() {
        return trial(new double[3]);
    }

    Optional<Trial> better() {
        Trial given = asGiven();
        Trial best = around(given, given, size / 6, 3);
        for (double step = size / 12; step > size / 60; step /= 2) {
            best = around(best, given, step, 1);
        }
        double gain = best.correlation() - given.correlation();
        return Optional.of(best)
                .filter(found -> found.correlation() >= Math.max(LEAST_CORRELATION, 2 * given.correlation())
                        && gain * Math.sqrt(courses.size()) >= CERTAIN
                        && found.distance() > Math.max(regions.radius(), size / 12));
    }

    private Trial around(Trial centre, Trial given, double step, int reach) {
        Trial best = centre;
        int side = 2 * reach + 1;
        for (int place = 0; place < side * side * side; place++) {
            double[] shift = centre.shift.clone();
            for (int axis = 0, rest = place; axis < 3; axis++, rest /= side) {
                shift[axis] += step * (rest % side - reach);
            }
            Trial tried = trial(shift);
            // Regions that fill the white matter too would gain by leaving the brain.
            if (tried.correlation() > best.correlation() && tried.ends >= 0.9 * given.ends) {
                best = tried;
            }
        }
        return best;
    }

    private Trial trial(double[] shift) {
        return new Trial(shift, shareHeld(ends, shift), shareHeld(inner, shift));
    }

    private double shareHeld(List<double[]> points, double[] shift) {
        int held = 0;
        for (double[] point : points) {
            held += regions.at(point[0] - shift[0], point[1] - shift[1], point[2] - shift[2]) == 0 ? 0 : 1;
        }
        return (double) held / points.size();
    }
}
