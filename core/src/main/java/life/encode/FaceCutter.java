package life.encode;

import life.signal.Bricks;
import life.space.Affine;
import life.space.Box;
import life.space.Grid;

/**
 * Cuts streamlines at the voxels' faces. Each visit becomes one node, with its true length and the direction from
 * where it enters to where it leaves, so the nodes depend on the path alone and not on its points.
 *
 * <p>Whether a segment crosses a face cannot be predicted, so one pass lists those that do, and another cuts them.
 */
final class FaceCutter implements NodeMaker {
    /** As a share of a voxel. Less is the rounding of a point that lies on a face, and no visit. */
    private static final double SHORTEST_VISIT = 1e-4;

    private final Grid grid;
    private final Bricks bricks;
    private final double[] toVoxel;
    private final double shortest;
    private final double longest;
    private Box bounds = Box.EMPTY;
    private int pointsOffImage;

    /** The points in voxels, i, j and k in turn. */
    private double[] inVoxels = {};

    /** Their voxels. Along each axis, −1 and the grid's size stand for all that lies beyond the image. */
    private int[] indices = {};

    /** The length of the segment that ends at each point. */
    private double[] steps = {};

    /** The ends of the segments that cross a face, and for each the length since the end of the one before. */
    private int[] crossing = {};

    private double[] lengthsBetween = {};

    /** That those segments cross in all. */
    private int faces;

    FaceCutter(Grid grid) {
        this.grid = grid;
        bricks = Bricks.of(grid);
        Affine toWorld = grid.voxelToWorld();
        toVoxel = Locator.toVoxel(grid).toArray();
        shortest = SHORTEST_VISIT * grid.smallestEdge();
        longest = toWorld.columnLength(0) + toWorld.columnLength(1) + toWorld.columnLength(2);
    }

    @Override
    public int append(float[] xyz, int from, int to, Nodes nodes) {
        int points = to - from;
        if (points < 2) {
            return points;
        }
        if (steps.length < points) {
            steps = new double[2 * points];
            lengthsBetween = new double[steps.length];
            crossing = new int[steps.length];
            inVoxels = new double[3 * steps.length];
            indices = new int[inVoxels.length];
        }
        measure(xyz, 3 * from, points);
        int distinct = index(points);
        int first = nodes.count;
        int crossings = listCrossings(points);
        nodes.makeRoom(faces + 1);
        cut(xyz, 3 * from, crossings, nodes);
        tidy(first, nodes);
        return distinct;
    }

    private void measure(float[] xyz, int first, int points) {
        double[] m = toVoxel;
        Box box = bounds;
        double lastX = xyz[first];
        double lastY = xyz[first + 1];
        double lastZ = xyz[first + 2];
        for (int point = 0; point < points; point++) {
            double x = xyz[first + 3 * point];
            double y = xyz[first + 3 * point + 1];
            double z = xyz[first + 3 * point + 2];
            // Asked here first, since that call is too long to be inlined.
            if (x < box.minX()
                    || y < box.minY()
                    || z < box.minZ()
                    || x > box.maxX()
                    || y > box.maxY()
                    || z > box.maxZ()) {
                box = box.including(x, y, z);
            }
            steps[point] = Math.sqrt((x - lastX) * (x - lastX) + (y - lastY) * (y - lastY) + (z - lastZ) * (z - lastZ));
            inVoxels[3 * point] = m[0] * x + m[1] * y + m[2] * z + m[3];
            inVoxels[3 * point + 1] = m[4] * x + m[5] * y + m[6] * z + m[7];
            inVoxels[3 * point + 2] = m[8] * x + m[9] * y + m[10] * z + m[11];
            lastX = x;
            lastY = y;
            lastZ = z;
        }
        bounds = box;
    }

    /** Finds the points' voxels, and returns how many points are not repeats. */
    private int index(int points) {
        for (int at = 0; at < 3 * points; at++) {
            indices[at] = (int) Math.floor(inVoxels[at]);
        }
        int distinct = 0;
        int outside = 0;
        for (int point = 0; point < points; point++) {
            int isNew = point == 0 || steps[point] > 0 ? 1 : 0;
            distinct += isNew;
            if (offImage(indices[3 * point], indices[3 * point + 1], indices[3 * point + 2]) < 0) {
                outside += isNew;
                for (int axis = 0; axis < 3; axis++) {
                    indices[3 * point + axis] = Math.clamp(indices[3 * point + axis], -1, grid.size(axis));
                }
            }
        }
        pointsOffImage += distinct < 2 ? 0 : outside;
        return distinct;
    }

    /** −1 if so, and otherwise 0. */
    private int offImage(int i, int j, int k) {
        return (i | j | k | (grid.nx() - 1 - i) | (grid.ny() - 1 - j) | (grid.nz() - 1 - k)) >> 31;
    }

    /** Returns how many. The list goes on with the number of points, and the length that is left. */
    private int listCrossings(int points) {
        int count = 0;
        int crossed = 0;
        double length = 0;
        for (int point = 1, at = 3; point < points; point++, at += 3) {
            int change = Math.abs(indices[at] - indices[at - 3])
                    + Math.abs(indices[at + 1] - indices[at - 2])
                    + Math.abs(indices[at + 2] - indices[at - 1]);
            int crosses = -change >>> 31;
            crossed += change;
            crossing[count] = point;
            lengthsBetween[count] = length;
            length = (length + steps[point]) * (1 - crosses);
            count += crosses;
        }
        crossing[count] = points;
        lengthsBetween[count] = length;
        faces = crossed;
        return count;
    }

    /** Appends every visit, however short, and with a negative place if it is off the image. */
    private void cut(float[] xyz, int first, int crossings, Nodes nodes) {
        int node = nodes.count;
        double length = 0;
        double chordX = 0;
        double chordY = 0;
        double chordZ = 0;
        for (int listed = 0, since = 0; ; listed++) {
            int end = 3 * crossing[listed];
            int start = end - 3;
            length += lengthsBetween[listed];
            chordX += (double) xyz[first + start] - xyz[first + since];
            chordY += (double) xyz[first + start + 1] - xyz[first + since + 1];
            chordZ += (double) xyz[first + start + 2] - xyz[first + since + 2];
            int i = indices[start];
            int j = indices[start + 1];
            int k = indices[start + 2];
            if (listed == crossings) {
                nodes.place[node] = bricks.place(i, j, k) | offImage(i, j, k);
                nodes.set(node, 0, 0, 0, chordX, chordY, chordZ, length);
                nodes.count = node + 1;
                return;
            }
            since = end;
            double x = (double) xyz[first + end] - xyz[first + start];
            double y = (double) xyz[first + end + 1] - xyz[first + start + 1];
            double z = (double) xyz[first + end + 2] - xyz[first + start + 2];
            double step = steps[crossing[listed]];
            // The bound matters only to a segment so long that its shares are rounding.
            double most = step > longest ? longest / step : 1;
            double done = 0;
            int left = Math.abs(indices[end] - i) + Math.abs(indices[end + 1] - j) + Math.abs(indices[end + 2] - k);
            do {
                long acrossI = share(i, indices[end], inVoxels[start], inVoxels[end]);
                long acrossJ = share(j, indices[end + 1], inVoxels[start + 1], inVoxels[end + 1]);
                long acrossK = share(k, indices[end + 2], inVoxels[start + 2], inVoxels[end + 2]);
                // Bits stand in for branches, since the axis that is crossed cannot be predicted.
                long notI = ((acrossJ - acrossI) | (acrossK - acrossI)) >> 63;
                long isK = notI & ((acrossK - acrossJ) >> 63);
                double next = Double.longBitsToDouble((acrossI & ~notI) | (acrossJ & notI & ~isK) | (acrossK & isK));
                double part = next - done < most ? next - done : most;
                // Written out, since a call would have every register saved.
                nodes.place[node] = bricks.place(i, j, k) | offImage(i, j, k);
                nodes.x[node] = (float) (chordX + part * x);
                nodes.y[node] = (float) (chordY + part * y);
                nodes.z[node] = (float) (chordZ + part * z);
                nodes.coefficient[node++] = (float) (length + part * step);
                length = chordX = chordY = chordZ = 0;
                i += Integer.signum(indices[end] - i) & (int) ~notI;
                j += Integer.signum(indices[end + 1] - j) & (int) (notI & ~isK);
                k += Integer.signum(indices[end + 2] - k) & (int) isK;
                done = next;
            } while (--left > 0);
            double rest = 1 - done < most ? 1 - done : most;
            length = rest * step;
            chordX = rest * x;
            chordY = rest * y;
            chordZ = rest * z;
        }
    }

    /** The share of the segment before the next face along one axis, as bits that sort as it does; huge if none. */
    private static long share(int index, int last, double start, double end) {
        double share = (index + ((index - last) >>> 31) - start) / (end - start);
        long none = (Math.abs(last - index) - 1L) >> 63;
        return (Double.doubleToRawLongBits(share) | none) & Long.MAX_VALUE;
    }

    /** Drops the visits that are too short or off the image, and joins those that only a short one parted. */
    private void tidy(int first, Nodes nodes) {
        int kept = first;
        for (int node = first, last = -1; node < nodes.count; node++) {
            int place = nodes.place[node];
            if (!(nodes.coefficient[node] >= shortest)) {
                continue;
            }
            if (place >= 0 && place == last) {
                nodes.coefficient[kept - 1] += nodes.coefficient[node];
                nodes.x[kept - 1] += nodes.x[node];
                nodes.y[kept - 1] += nodes.y[node];
                nodes.z[kept - 1] += nodes.z[node];
            } else if (place >= 0 && kept++ != node) {
                nodes.move(node, kept - 1);
            }
            last = place;
        }
        nodes.count = kept;
    }

    @Override
    public int locate(Nodes nodes) {
        int missing = pointsOffImage;
        pointsOffImage = 0;
        return missing;
    }

    @Override
    public Box bounds() {
        return bounds;
    }
}
