package life.space;

import java.util.BitSet;

/** Carries a set of voxels from one grid to another in the same world space. */
public final class Resampler {
    /** Odd, as every number of samples is, so that no vote is tied. */
    private static final int MOST_SAMPLES = 5;

    /** In voxels of the new grid. It settles points on a face alike for any order of the old grid's axes. */
    private static final double NUDGE = 1e-3;

    private final Grid from;
    private final Grid to;
    private final Affine back;
    private final Affine forth;
    private final boolean exact;

    public Resampler(Grid from, Grid to) {
        this.from = from;
        this.to = to;
        exact = from.sameVoxelsAs(to);
        back = from.voxelToWorld()
                .inverse()
                .after(to.voxelToWorld())
                .after(Affine.IDENTITY.movedTo(NUDGE, 1.3 * NUDGE, 1.7 * NUDGE));
        forth = back.inverse();
    }

    public Grid to() {
        return to;
    }

    /** Whether the grids have the same voxels, so that a set is only numbered anew. */
    public boolean isExact() {
        return exact;
    }

    /** The new voxels that lie in the set with most of their volume. */
    public BitSet mostlyIn(BitSet set) {
        if (exact) {
            return holdingCentresOf(set);
        }
        int[] samples = new int[3];
        for (int axis = 0; axis < 3; axis++) {
            samples[axis] = Math.min(MOST_SAMPLES, (int) Math.ceil(back.columnLength(axis) - 0.01) | 1);
        }
        return voted(set, samples);
    }

    /** The new voxels whose centre lies in the set, or that hold the centre of one of its voxels. */
    public BitSet reachedBy(BitSet set) {
        BitSet reached = holdingCentresOf(set);
        if (!exact) {
            reached.or(voted(set, new int[] {1, 1, 1}));
        }
        return reached;
    }

    /** The share of the set's voxels whose centres miss the new grid. */
    public double shareOutside(BitSet set) {
        return (double) set.stream().filter(voxel -> landing(voxel) < 0).count() / set.cardinality();
    }

    private BitSet holdingCentresOf(BitSet set) {
        var holding = new BitSet(to.voxels());
        set.stream().map(this::landing).filter(voxel -> voxel >= 0).forEach(holding::set);
        return holding;
    }

    private int landing(int voxel) {
        int row = voxel / from.nx();
        int slice = row / from.ny();
        return to.indexNear(forth, voxel % from.nx(), row % from.ny(), slice);
    }

    private BitSet voted(BitSet set, int[] samples) {
        int count = samples[0] * samples[1] * samples[2];
        double[] offsets = new double[3 * count];
        for (int sample = 0; sample < count; sample++) {
            for (int axis = 0, rest = sample; axis < 3; rest /= samples[axis++]) {
                offsets[3 * sample + axis] = (rest % samples[axis] + 0.5) / samples[axis] - 0.5;
            }
        }
        var inside = new BitSet(to.voxels());
        for (int k = 0; k < to.nz(); k++) {
            for (int j = 0; j < to.ny(); j++) {
                for (int i = 0; i < to.nx(); i++) {
                    inside.set(to.index(i, j, k), 2 * votes(set, i, j, k, offsets) > count);
                }
            }
        }
        return inside;
    }

    private int votes(BitSet set, int i, int j, int k, double[] offsets) {
        int votes = 0;
        for (int at = 0; at < offsets.length; at += 3) {
            int voxel = from.indexNear(back, i + offsets[at], j + offsets[at + 1], k + offsets[at + 2]);
            votes += voxel >= 0 && set.get(voxel) ? 1 : 0;
        }
        return votes;
    }
}
