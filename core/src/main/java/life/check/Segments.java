package life.check;

import java.util.List;
import java.util.SplittableRandom;
import life.encode.Sample;
import life.space.Affine;
import life.space.Grid;

/** Short pieces from all over a tractogram, in a random but fixed order, so that the first few are a sample too. */
final class Segments {
    private static final int MOST = 3000;

    private final double[] points = new double[3 * MOST];
    private final double[] tangents = new double[3 * MOST];
    private final double[] centre = new double[3];
    private final double radius;
    private int count;

    Segments(Sample sample) {
        List<float[]> streamlines = sample.streamlines();
        long total = 0;
        for (float[] streamline : streamlines) {
            total += Math.max(0, streamline.length / 3 - 1);
        }
        var random = new SplittableRandom(1);
        double stride = Math.max(1, (double) total / MOST);
        long passed = 0;
        for (int taken = 0, s = 0; taken < Math.min(total, MOST); taken++) {
            long wanted = Math.max(passed, Math.min(total - 1, (long) ((taken + random.nextDouble()) * stride)));
            for (; wanted - passed >= streamlines.get(s).length / 3 - 1; s++) {
                passed += Math.max(0, streamlines.get(s).length / 3 - 1);
            }
            add(streamlines.get(s), 3 * (int) (wanted - passed), random.nextInt(count + 1));
        }
        double squares = 0;
        for (int at = 0; at < 3 * count; at++) {
            centre[at % 3] += points[at] / count;
        }
        for (int at = 0; at < 3 * count; at++) {
            squares += (points[at] - centre[at % 3]) * (points[at] - centre[at % 3]);
        }
        radius = Math.sqrt(squares / count);
    }

    /** Puts it in {@code slot}, whose segment moves to the end. */
    private void add(float[] streamline, int at, int slot) {
        double squares = 0;
        for (int axis = at; axis < at + 3; axis++) {
            squares += ((double) streamline[axis + 3] - streamline[axis]) * (streamline[axis + 3] - streamline[axis]);
        }
        if (squares > 0 && Double.isFinite(squares)) {
            System.arraycopy(points, 3 * slot, points, 3 * count, 3);
            System.arraycopy(tangents, 3 * slot, tangents, 3 * count++, 3);
            for (int axis = 0; axis < 3; axis++) {
                double step = (double) streamline[at + axis + 3] - streamline[at + axis];
                points[3 * slot + axis] = streamline[at + axis] + step / 2;
                tangents[3 * slot + axis] = step / Math.sqrt(squares);
            }
        }
    }

    int count() {
        return count;
    }

    double[] centre() {
        return centre.clone();
    }

    /** The root mean square distance from the centre. */
    double radius() {
        return radius;
    }

    /** The mean agreement of the first few, with {@code unknown} for those where nothing is known. */
    double mean(Anisotropy scan, Affine move, Affine rotation, int few, double unknown) {
        Affine toVoxels = scan.grid().voxelToWorld().inverse().after(move);
        int used = Math.min(few, count);
        double sum = 0;
        for (int segment = 0; segment < used; segment++) {
            double agreement = agreement(scan, toVoxels, rotation, 3 * segment);
            sum += Double.isNaN(agreement) ? unknown : agreement;
        }
        return sum / used;
    }

    /**
     * How each agrees with the scan.
     *
     * @param move applies to their places
     * @param rotation applies to their tangents
     * @param patch the edge, in mm, of the cubes beyond which segments are taken to be independent
     */
    Agreement judge(Anisotropy scan, Affine move, Affine rotation, double patch) {
        Grid grid = scan.grid();
        Affine toVoxels = grid.voxelToWorld().inverse().after(move);
        double[] values = new double[count];
        int[] patches = new int[count];
        for (int segment = 0, at = 0; segment < count; segment++, at += 3) {
            values[segment] = agreement(scan, toVoxels, rotation, at);
            for (int axis = 0; axis < 3; axis++) {
                double place = move.apply(axis, points[at], points[at + 1], points[at + 2]);
                patches[segment] = patches[segment] * Agreement.PATCHES_ACROSS
                        + Math.floorMod((long) Math.floor(place / patch), Agreement.PATCHES_ACROSS);
            }
        }
        return new Agreement(values, patches);
    }

    private double agreement(Anisotropy scan, Affine toVoxels, Affine rotation, int at) {
        double x = tangents[at];
        double y = tangents[at + 1];
        double z = tangents[at + 2];
        return scan.agreement(
                scan.grid().indexNear(toVoxels, points[at], points[at + 1], points[at + 2]),
                rotation.apply(0, x, y, z),
                rotation.apply(1, x, y, z),
                rotation.apply(2, x, y, z));
    }
}
