package life.analysis;

import java.util.Optional;
import life.io.gradients.GradientTable;
import life.model.Decomposition;
import life.signal.Directions;
import life.signal.Signal;

/** Rrmse: the cross-validated error relative to the difference between the two scans themselves. */
public final class Retest {
    /** Motion correction rotates directions by a few degrees; beyond this they measure something else. */
    private static final double SAME_DIRECTION = Math.cos(Math.toRadians(10));

    private Retest() {}

    /** Empty if the repeat has a direction that the first scan lacks. NaN where the two scans are the same. */
    public static Optional<float[]> rrmse(Decomposition model, Signal repeat, float[] cvRmse) {
        Directions first = model.directions();
        Directions second = Directions.of(repeat.table());
        double[] difference = new double[second.count()];
        return partners(first, second)
                .map(partners -> model.perVoxel(voxel -> {
                    for (int d = 0; d < difference.length; d++) {
                        difference[d] = (double) model.signal().get(first.volume(partners[d]), voxel)
                                - repeat.get(second.volume(d), voxel);
                    }
                    second.demean(difference);
                    double retest = Errors.rms(difference) / model.signalUnit(voxel);
                    return retest > 0 ? cvRmse[voxel] / retest : Double.NaN;
                }));
    }

    /** For each of the second scan's directions, the first scan's nearest at the same b. Unused ones go first. */
    private static Optional<int[]> partners(Directions first, Directions second) {
        int[] partners = new int[second.count()];
        boolean[] used = new boolean[first.count()];
        for (int d = 0; d < partners.length; d++) {
            double best = 0;
            for (int candidate = 0; candidate < first.count(); candidate++) {
                double cosine = first.cosine(candidate, second, d);
                double merit = cosine + (used[candidate] ? 0 : 1);
                boolean sameShell = Math.abs(first.b(candidate) - second.b(d)) <= GradientTable.SHELL_GAP;
                if (sameShell && cosine >= SAME_DIRECTION && merit > best) {
                    best = merit;
                    partners[d] = candidate;
                }
            }
            if (best == 0) {
                return Optional.empty();
            }
            used[partners[d]] = true;
        }
        return Optional.of(partners);
    }
}
