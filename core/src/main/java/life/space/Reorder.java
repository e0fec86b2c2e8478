package life.space;

/** Copies a volume between two axis orders of the same voxels. */
public final class Reorder {
    private final Grid to;
    private final int[] steps = new int[3];
    private final int first;

    /** The grids must have {@linkplain Grid#sameVoxelsAs the same voxels}. */
    public Reorder(Grid from, Grid to) {
        this.to = to;
        Axes axes = from.axesOnto(to)
                .orElseThrow(() -> new IllegalArgumentException(from.describe() + " is not " + to.describe()));
        int[] strides = {1, from.nx(), from.nx() * from.ny()};
        int start = 0;
        for (int axis = 0; axis < 3; axis++) {
            int stride = strides[axes.source()[axis]];
            steps[axis] = axes.reversed()[axis] ? -stride : stride;
            start += axes.reversed()[axis] ? stride * (to.size(axis) - 1) : 0;
        }
        first = start;
    }

    public boolean isIdentity() {
        return first == 0 && steps[0] == 1 && steps[1] == to.nx() && steps[2] == to.nx() * to.ny();
    }

    /** The arrays must be different ones. */
    public void apply(float[] in, float[] out) {
        int nx = to.nx();
        int step = steps[0];
        for (int k = 0; k < to.nz(); k++) {
            for (int j = 0; j < to.ny(); j++) {
                int source = first + j * steps[1] + k * steps[2];
                int row = to.index(0, j, k);
                if (step == 1) {
                    System.arraycopy(in, source, out, row, nx);
                } else {
                    for (int i = 0; i < nx; i++) {
                        out[row + i] = in[source + i * step];
                    }
                }
            }
        }
    }
}
