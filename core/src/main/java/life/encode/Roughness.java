package life.encode;

import life.io.tracks.TrackBatch;
import life.io.tracks.TrackReader;
import life.signal.Orthonormal;
import life.space.Grid;
import life.text.Wording;

/**
 * Tells streamlines that gain from smoothing, as probabilistic ones do, from those whose true curves it would only cut.
 * A true curve keeps bending the same way from one voxel to the next, and a random wiggle does not.
 */
public final class Roughness {
    /** Successive curvature vectors correlate by about 0.4 in deterministic tractograms, and by under 0.15 in probabilistic ones. */
    private static final double SMOOTH_FROM = 0.25;

    /** Of the points. */
    private static final double ROUGH_SHARE = 0.05;

    /** Of a batch's streamlines. */
    private static final int SAMPLE = 200;

    /** Keeps a stray far point from costing time. */
    private static final int MOST_STEPS = 1000;

    private Roughness() {}

    /** The smoothing of rough streamlines in a plain fit: in mm, to two digits. */
    public static double halfAVoxel(Grid grid) {
        return Double.parseDouble(Wording.digits(Math.min(20, Math.cbrt(grid.voxelVolume()) / 2), 2));
    }

    /** Whether a fair part of it is, wherever in the file that lies. A rough tractogram shows that at its beginning. */
    public static boolean isRough(TrackReader reader, Grid grid, Runnable checkCancelled) {
        var batch = new TrackBatch();
        long points = 0;
        long rough = 0;
        while (rough <= ROUGH_SHARE * reader.estimatedPoints() && reader.read(batch)) {
            checkCancelled.run();
            points += batch.points();
            rough += isRough(batch, Math.cbrt(grid.voxelVolume())) ? batch.points() : 0;
        }
        return rough > ROUGH_SHARE * points;
    }

    private static boolean isRough(TrackBatch batch, double voxel) {
        double products = 0;
        double squares = 0;
        double[] path = new double[3 * MOST_STEPS];
        for (int streamline = 0; streamline < batch.streamlines(); streamline += 1 + batch.streamlines() / SAMPLE) {
            int end = sample(batch, streamline, voxel, path);
            for (int at = 9; at < end; at++) {
                double turn = path[at] - 2 * path[at - 3] + path[at - 6];
                products += turn * (path[at - 3] - 2 * path[at - 6] + path[at - 9]);
                squares += turn * turn;
            }
        }
        return products < SMOOTH_FROM * squares;
    }

    /** Fills {@code path} with points that are {@code step} apart along a streamline, and returns its length. */
    private static int sample(TrackBatch batch, int streamline, double step, double[] path) {
        float[] xyz = batch.coordinates();
        int end = 0;
        double next = 0;
        for (int at = 3 * batch.start(streamline); at < 3 * batch.start(streamline + 1) - 3; at += 3) {
            double[] segment = {
                (double) xyz[at + 3] - xyz[at], (double) xyz[at + 4] - xyz[at + 1], (double) xyz[at + 5] - xyz[at + 2]
            };
            double length = Math.sqrt(Orthonormal.dot(segment, segment));
            for (; next < length && end < path.length; next += step) {
                for (int axis = 0; axis < 3; axis++) {
                    path[end++] = xyz[at + axis] + next / length * segment[axis];
                }
            }
            next -= length;
        }
        return end;
    }
}
