package life.connectome;

import java.nio.file.Path;
import life.io.image.Volume;
import life.space.Affine;
import life.space.Grid;

/** A named image, such as FA, that is averaged along streamlines. */
public final class ScalarMap {
    /** Over some streamlines: the places that were sampled, and those of them that had no value. */
    static final class Coverage {
        long places;
        long missing;
    }

    final String name;
    final Path file;
    final Grid grid;
    private final float[] values;
    private final Affine toVoxels;

    public ScalarMap(String name, Volume image) {
        this.name = name;
        file = image.file();
        grid = image.grid();
        values = image.values();
        toVoxels = grid.voxelToWorld().inverse();
    }

    /**
     * By the trapezoid rule, as in {@code tcksample}, over the places that have a value; NaN if none has. Segments beyond
     * {@code longest}, as compressed tractograms have, are sampled between their ends too.
     */
    float meanAlong(float[] xyz, int from, int to, double longest, Coverage coverage) {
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
        coverage.places += places;
        coverage.missing += missing;
        return (float) (sum / covered);
    }

    /** Trilinear. NaN outside the image, and where voxels that are not finite would give most of the value. */
    private double at(double x, double y, double z) {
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
