package life.encode;

import life.signal.Bricks;
import life.space.Affine;
import life.space.Box;
import life.space.Grid;

/**
 * Cuts streamlines at the voxels' faces. Each visit becomes one node, with its true length and the direction from
 * where it enters to where it leaves, so the nodes depend on the path alone and not on its points.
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

    /** The voxel at hand. Along each axis, −1 and the grid's size stand for all that lies beyond the image. */
    private int i;

    private int j;
    private int k;

    /** Where the segment at hand starts, in voxels. */
    private double startI;

    private double startJ;
    private double startK;

    /** The first node since the streamline entered the image. */
    private int firstNode;

    private double length;
    private double chordX;
    private double chordY;
    private double chordZ;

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
        if (to - from < 2) {
            return to - from;
        }
        firstNode = nodes.count;
        int missingBefore = pointsOffImage;
        double[] m = toVoxel;
        Box box = bounds;
        int distinct = 0;
        for (int at = 3 * from; at < 3 * to; at += 3) {
            int before = Math.max(3 * from, at - 3);
            double x = (double) xyz[at] - xyz[before];
            double y = (double) xyz[at + 1] - xyz[before + 1];
            double z = (double) xyz[at + 2] - xyz[before + 2];
            double step = Math.sqrt(x * x + y * y + z * z);
            if (step > 0 || distinct == 0) {
                box = box.including(xyz[at], xyz[at + 1], xyz[at + 2]);
                double endI = m[0] * xyz[at] + m[1] * xyz[at + 1] + m[2] * xyz[at + 2] + m[3];
                double endJ = m[4] * xyz[at] + m[5] * xyz[at + 1] + m[6] * xyz[at + 2] + m[7];
                double endK = m[8] * xyz[at] + m[9] * xyz[at + 1] + m[10] * xyz[at + 2] + m[11];
                if (distinct++ == 0) {
                    i = index(endI, grid.nx());
                    j = index(endJ, grid.ny());
                    k = index(endK, grid.nz());
                } else if (Math.abs(Math.floor(endI) - i)
                                + Math.abs(Math.floor(endJ) - j)
                                + Math.abs(Math.floor(endK) - k)
                        == 0) {
                    add(1, x, y, z, step);
                } else {
                    follow(endI, endJ, endK, x, y, z, step, nodes);
                }
                pointsOffImage += isInImage() ? 0 : 1;
                startI = endI;
                startJ = endJ;
                startK = endK;
            }
        }
        bounds = box;
        endVisit(nodes);
        pointsOffImage = distinct < 2 ? missingBefore : pointsOffImage;
        return distinct;
    }

    private static int index(double coordinate, int size) {
        return Math.max(-1, Math.min(size, (int) Math.floor(coordinate)));
    }

    /** Shares a segment out among the voxels that it crosses. */
    private void follow(double endI, double endJ, double endK, double x, double y, double z, double step, Nodes nodes) {
        int lastI = index(endI, grid.nx());
        int lastJ = index(endJ, grid.ny());
        int lastK = index(endK, grid.nz());
        // The bound matters only to a segment so long that its shares are rounding.
        double most = longest / step;
        double done = 0;
        while (((i ^ lastI) | (j ^ lastJ) | (k ^ lastK)) != 0) {
            long acrossI = crossing(i, lastI, startI, endI);
            long acrossJ = crossing(j, lastJ, startJ, endJ);
            long acrossK = crossing(k, lastK, startK, endK);
            // Bits stand in for branches, since the axis that is crossed cannot be predicted.
            long notI = ((acrossJ - acrossI) | (acrossK - acrossI)) >> 63;
            long isK = notI & ((acrossK - acrossJ) >> 63);
            double next = Double.longBitsToDouble((acrossI & ~notI) | (acrossJ & notI & ~isK) | (acrossK & isK));
            add(next - done < most ? next - done : most, x, y, z, step);
            endVisit(nodes);
            i += Integer.signum(lastI - i) & (int) ~notI;
            j += Integer.signum(lastJ - j) & (int) (notI & ~isK);
            k += Integer.signum(lastK - k) & (int) isK;
            done = next;
        }
        add(1 - done < most ? 1 - done : most, x, y, z, step);
    }

    /** The share of the segment before the next face along one axis, as bits that sort as it does; huge if none. */
    private static long crossing(int index, int last, double start, double end) {
        double share = (index + ((index - last) >>> 31) - start) / (end - start);
        long none = (Math.abs(last - index) - 1L) >> 63;
        return (Double.doubleToRawLongBits(share) | none) & Long.MAX_VALUE;
    }

    private void add(double share, double x, double y, double z, double step) {
        length += share * step;
        chordX += share * x;
        chordY += share * y;
        chordZ += share * z;
    }

    private void endVisit(Nodes nodes) {
        if (length >= shortest && !isInImage()) {
            firstNode = nodes.count;
        } else if (length >= shortest) {
            int place = bricks.place(i, j, k);
            if (nodes.count == firstNode || nodes.place[nodes.count - 1] != place) {
                nodes.makeRoom(1);
                nodes.place[nodes.count] = place;
                nodes.set(nodes.count++, 0, 0, 0, 0, 0, 0, 0);
            }
            int node = nodes.count - 1;
            nodes.coefficient[node] += (float) length;
            nodes.x[node] += (float) chordX;
            nodes.y[node] += (float) chordY;
            nodes.z[node] += (float) chordZ;
        }
        length = chordX = chordY = chordZ = 0;
    }

    private boolean isInImage() {
        return (i | j | k | (grid.nx() - 1 - i) | (grid.ny() - 1 - j) | (grid.nz() - 1 - k)) >= 0;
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
