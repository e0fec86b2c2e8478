package life.group;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.concurrent.atomic.LongAdder;
import life.error.BadInputException;
import life.io.image.Volume;
import life.io.tracks.TrackBatch;
import life.runtime.Monitor;
import life.space.Affine;
import life.space.Grid;
import life.summary.Verdict;
import life.text.WarningCode;

/** A named image, such as FA, that is averaged along streamlines. */
public final class ScalarMap {
    private static final double MOST_MISSING = 0.05;

    final String name;
    private final Path file;
    private final Grid grid;

    /** The places that were sampled so far, and those of them that had no value. */
    private final LongAdder allPlaces = new LongAdder();

    private final LongAdder allMissing = new LongAdder();

    private final float[] values;
    private final Affine toVoxels;

    public ScalarMap(String name, Volume image) {
        this.name = name;
        file = image.file();
        grid = image.grid();
        values = image.values();
        toVoxels = grid.voxelToWorld().inverse();
    }

    /** Of the {@code chosen} streamlines of a batch, and NaN for the others. */
    float[] meansAlong(TrackBatch batch, BitSet chosen, double longest) {
        float[] means = new float[batch.streamlines()];
        for (int i = 0; i < means.length; i++) {
            means[i] = chosen.get(i)
                    ? meanAlong(batch.coordinates(), batch.start(i), batch.start(i + 1), longest)
                    : Float.NaN;
        }
        return means;
    }

    /** Refuses a map that the streamlines miss, and warns of one that they miss in part. */
    void checkCoverage(Monitor monitor) {
        double missing = allMissing.doubleValue() / allPlaces.doubleValue();
        String cause = " of the streamlines' points lie outside it or where it is not finite";
        String remedy = " It spans " + grid.bounds().describe() + ". Check that it is registered to the scan.";
        if (missing == 1) {
            throw new BadInputException(file, "all" + cause + "." + remedy);
        }
        if (missing > MOST_MISSING) {
            monitor.warn(
                    WarningCode.SCALAR_COVERAGE,
                    file + ": " + Verdict.percent(missing) + cause + ", and are left out of the means of " + name + "."
                            + remedy);
        }
    }

    /**
     * By the trapezoid rule, as in {@code tcksample}, over the places that have a value; NaN if none has. Segments beyond
     * {@code longest}, as compressed tractograms have, are sampled between their ends too.
     */
    private float meanAlong(float[] xyz, int from, int to, double longest) {
        double sum = 0;
        double covered = 0;
        double before = 0;
        int places = 0;
        int missing = 0;
        for (int at = 3 * from; at < 3 * to; at += 3) {
            int next = at + 3 < 3 * to ? at + 3 : at;
            double x = xyz[next] - xyz[at];
            double y = xyz[next + 1] - xyz[at + 1];
            double z = xyz[next + 2] - xyz[at + 2];
            double length = Math.sqrt(x * x + y * y + z * z);
            int parts = length <= longest ? 1 : (int) Math.min(1000, Math.ceil(2 * length / longest));
            double share = parts == 1 ? 1 : 1.0 / parts;
            for (int part = 0; part < parts; part++) {
                double along = part * share;
                double value = at(xyz[at] + along * x, xyz[at + 1] + along * y, xyz[at + 2] + along * z);
                double weight = before + length * share;
                before = length * share;
                places++;
                if (Double.isNaN(value)) {
                    missing++;
                } else {
                    sum += weight * value;
                    covered += weight;
                }
            }
        }
        allPlaces.add(places);
        allMissing.add(missing);
        return (float) (sum / covered);
    }

    /** Trilinear. NaN outside the image, and where voxels that are not finite would give most of the value. */
    public double at(double x, double y, double z) {
        double i = toVoxels.apply(0, x, y, z);
        double j = toVoxels.apply(1, x, y, z);
        double k = toVoxels.apply(2, x, y, z);
        int nx = grid.nx();
        int ny = grid.ny();
        int nz = grid.nz();
        if (i >= 0 && j >= 0 && k >= 0 && i < nx - 1 && j < ny - 1 && k < nz - 1) {
            int voxel = grid.index((int) i, (int) j, (int) k);
            double across = i - (int) i;
            double up = j - (int) j;
            double near = inSlice(voxel, across, up);
            double value = near + (k - (int) k) * (inSlice(voxel + nx * ny, across, up) - near);
            if (Double.isFinite(value)) {
                return value;
            }
        }
        return i >= -0.5 && j >= -0.5 && k >= -0.5 && i <= nx - 0.5 && j <= ny - 0.5 && k <= nz - 0.5
                ? atBorder(Math.clamp(i, 0, nx - 1), Math.clamp(j, 0, ny - 1), Math.clamp(k, 0, nz - 1))
                : Double.NaN;
    }

    private double inSlice(int voxel, double across, double up) {
        int above = voxel + grid.nx();
        double low = values[voxel] + across * ((double) values[voxel + 1] - values[voxel]);
        return low + up * (values[above] + across * ((double) values[above + 1] - values[above]) - low);
    }

    /** From those of the eight neighbours that exist and are finite. */
    private double atBorder(double i, double j, double k) {
        double sum = 0;
        double total = 0;
        for (int corner = 0; corner < 8; corner++) {
            int a = (int) i + (corner & 1);
            int b = (int) j + (corner >> 1 & 1);
            int c = (int) k + (corner >> 2);
            double weight = (1 - Math.abs(i - a)) * (1 - Math.abs(j - b)) * (1 - Math.abs(k - c));
            if (weight > 0 && Float.isFinite(values[grid.index(a, b, c)])) {
                sum += weight * values[grid.index(a, b, c)];
                total += weight;
            }
        }
        return total >= 0.5 ? sum / total : Double.NaN;
    }
}
