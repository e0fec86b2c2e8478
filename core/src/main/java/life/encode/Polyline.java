package life.encode;

import life.settings.Weighting;
import life.space.Affine;
import life.space.Box;
import life.space.Grid;

/** Turns a streamline's points into nodes: drops repeats, cuts long segments, and finds tangents and lengths. */
final class Polyline implements NodeMaker {
    private final Grid grid;
    private final Locator locator;
    private final Affine toVoxel;
    private final double longestStep;
    private final double[] imageCentre;
    private final double imageRadius;
    private Box bounds = Box.EMPTY;

    Polyline(Grid grid, Weighting weighting) {
        this.grid = grid;
        locator = new Locator(grid);
        toVoxel = Locator.toVoxel(grid);
        Affine toWorld = grid.voxelToWorld();
        longestStep = weighting == Weighting.LENGTH ? 1.01 * grid.smallestEdge() : Double.POSITIVE_INFINITY;
        imageCentre = toWorld.apply((grid.nx() - 1) / 2.0, (grid.ny() - 1) / 2.0, (grid.nz() - 1) / 2.0);
        imageRadius = (grid.nx() * toWorld.columnLength(0)
                        + grid.ny() * toWorld.columnLength(1)
                        + grid.nz() * toWorld.columnLength(2))
                / 2;
    }

    @Override
    public int locate(Nodes nodes) {
        locator.locate(nodes);
        int missing = 0;
        for (int node = 0; node < nodes.count; node++) {
            missing += nodes.place[node] >>> 31;
        }
        if (!(isWithin(nodes.atX, nodes.count, bounds.minX(), bounds.maxX())
                && isWithin(nodes.atY, nodes.count, bounds.minY(), bounds.maxY())
                && isWithin(nodes.atZ, nodes.count, bounds.minZ(), bounds.maxZ()))) {
            for (int node = 0; node < nodes.count; node++) {
                bounds = bounds.including(nodes.atX[node], nodes.atY[node], nodes.atZ[node]);
            }
        }
        return missing;
    }

    /** By sign bits, which the compiler vectorises better than a minimum. */
    private static boolean isWithin(double[] values, int count, double least, double most) {
        long outside = 0;
        for (int i = 0; i < count; i++) {
            outside |= Double.doubleToRawLongBits(values[i] - least) | Double.doubleToRawLongBits(most - values[i]);
        }
        return outside >= 0;
    }

    @Override
    public Box bounds() {
        return bounds;
    }

    @Override
    public int append(float[] xyz, int from, int to, Nodes nodes) {
        if (to - from < 2 || appendRegular(xyz, from, to, nodes)) {
            return to - from;
        }
        int end = withoutRepeats(xyz, from, to);
        if (end - from >= 2) {
            appendCutting(xyz, from, end, nodes);
        }
        return end - from;
    }

    /** The usual case, in one tight loop. Appends nothing and returns false if a segment is empty or too long. */
    private boolean appendRegular(float[] xyz, int from, int to, Nodes nodes) {
        nodes.makeRoom(to - from);
        int first = nodes.count;
        double x = xyz[3 * from];
        double y = xyz[3 * from + 1];
        double z = xyz[3 * from + 2];
        double backX = x;
        double backY = y;
        double backZ = z;
        double back = 0;
        for (int i = 1; i < to - from; i++) {
            double nextX = xyz[3 * (from + i)];
            double nextY = xyz[3 * (from + i) + 1];
            double nextZ = xyz[3 * (from + i) + 2];
            double step = length(nextX - x, nextY - y, nextZ - z);
            if (step == 0 || step > longestStep) {
                return false;
            }
            nodes.set(first + i - 1, x, y, z, nextX - backX, nextY - backY, nextZ - backZ, (back + step) / 2);
            backX = x;
            backY = y;
            backZ = z;
            back = step;
            x = nextX;
            y = nextY;
            z = nextZ;
        }
        nodes.count = first + to - from;
        nodes.set(nodes.count - 1, x, y, z, x - backX, y - backY, z - backZ, back / 2);
        return true;
    }

    private static double length(double x, double y, double z) {
        return Math.sqrt(x * x + y * y + z * z);
    }

    /** Closes up repeated points in place, and returns the new end. */
    private static int withoutRepeats(float[] xyz, int from, int to) {
        int kept = 3 * from + 3;
        for (int at = kept; at < 3 * to; at += 3) {
            if (xyz[at] != xyz[kept - 3] || xyz[at + 1] != xyz[kept - 2] || xyz[at + 2] != xyz[kept - 1]) {
                System.arraycopy(xyz, at, xyz, kept, 3);
                kept += 3;
            }
        }
        return kept / 3;
    }

    private void appendCutting(float[] xyz, int from, int to, Nodes nodes) {
        double backX = 0;
        double backY = 0;
        double backZ = 0;
        double back = 0;
        for (int point = from; point < to; point++) {
            int next = Math.min(point + 1, to - 1);
            double x = xyz[3 * point];
            double y = xyz[3 * point + 1];
            double z = xyz[3 * point + 2];
            double whole = length(xyz[3 * next] - x, xyz[3 * next + 1] - y, xyz[3 * next + 2] - z);
            double parts = Math.max(1, Math.ceil(whole / longestStep));
            double stepX = (xyz[3 * next] - x) / parts;
            double stepY = (xyz[3 * next + 1] - y) / parts;
            double stepZ = (xyz[3 * next + 2] - z) / parts;
            double step = whole / parts;
            nodes.makeRoom(1);
            nodes.set(nodes.count++, x, y, z, backX + stepX, backY + stepY, backZ + stepZ, (back + step) / 2);
            if (parts > 1) {
                appendBetween(x, y, z, stepX, stepY, stepZ, parts, nodes);
            }
            backX = stepX;
            backY = stepY;
            backZ = stepZ;
            back = step;
        }
    }

    /** Appends those nodes of a long segment that lie in the image. Few others are tried, however long it is. */
    private void appendBetween(
            double x, double y, double z, double dx, double dy, double dz, double parts, Nodes nodes) {
        double step = length(dx, dy, dz);
        double nearest =
                ((imageCentre[0] - x) * dx + (imageCentre[1] - y) * dy + (imageCentre[2] - z) * dz) / (step * step);
        double reach = imageRadius / step + 1;
        double first = Math.max(1, Math.floor(nearest - reach));
        int count = (int) Math.clamp(parts - first, 0, 2 * reach + 2);
        nodes.makeRoom(count);
        for (int i = 0; i < count; i++) {
            double k = first + i;
            if (isInImage(x + k * dx, y + k * dy, z + k * dz)) {
                nodes.set(nodes.count++, x + k * dx, y + k * dy, z + k * dz, dx, dy, dz, step);
            }
        }
    }

    private boolean isInImage(double x, double y, double z) {
        for (int axis = 0; axis < 3; axis++) {
            double coordinate = toVoxel.apply(axis, x, y, z);
            if (!(coordinate >= 0 && coordinate < grid.size(axis))) {
                return false;
            }
        }
        return true;
    }
}
