package life.check;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import life.encode.Sample;
import life.signal.HarmonicFit;
import life.signal.Orthonormal;
import life.space.Affine;
import life.space.Grid;
import life.summary.Verdict;

/** Notices a tractogram of a few bundles, whose streamlines then take the signal of all the fibres that run beside them. */
public final class CoverageCheck {
    /** Of the anisotropic signal. A tractogram of a whole brain reaches about 0.9. */
    private static final double LEAST_COVERAGE = 0.75;

    /** A block's anisotropy counts from this F statistic on. */
    private static final double SIGNIFICANT = 10;

    /** Noise alone makes fewer blocks significant. */
    private static final int FEWEST_BLOCKS = 50;

    private CoverageCheck() {}

    public static Optional<String> warning(CoarseScan scan, Sample sample, Path tracks) {
        int[] visits = visits(scan.grid, sample);
        double[] blocksWith = new double[4];
        IntStream.of(visits).forEach(count -> blocksWith[Math.min(count, 3)]++);
        double reached = visits.length - blocksWith[0];
        double[] anisotropy = anisotropy(scan);
        double share = IntStream.range(0, visits.length)
                        .mapToDouble(at -> visits[at] > 0 ? anisotropy[at] : 0)
                        .sum()
                / DoubleStream.of(anisotropy).sum();
        // Chao's estimator tells how many more blocks further streamlines of this kind would reach, so a thin
        // tractogram passes.
        double unseen = blocksWith[1] * blocksWith[1] / (2 * blocksWith[2] + 1);

        return Optional.of(
                        tracks + ": the streamlines cover only a part of the brain, with " + Verdict.percent(share)
                                + " of its anisotropic signal. They take the signal of the missing fibres beside them, so their weights can be several times too high. Fit a whole-brain tractogram, and select bundles from it afterwards.")
                .filter(_ -> DoubleStream.of(anisotropy)
                                .filter(squares -> squares > 0)
                                .count()
                        >= FEWEST_BLOCKS)
                .filter(_ -> 2 * blocksWith[1] < reached && share * (1 + unseen / reached) < LEAST_COVERAGE);
    }

    /** How many of the streamlines pass through each block. */
    private static int[] visits(Grid grid, Sample sample) {
        int[] visits = new int[grid.voxels()];
        int[] lastVisitor = new int[visits.length];
        Affine toVoxels = grid.voxelToWorld().inverse();
        double edge = grid.smallestEdge();
        int visitor = 0;
        for (float[] line : sample.streamlines()) {
            visitor++;
            for (int at = 0; at + 3 < line.length; at += 3) {
                double x = line[at + 3] - line[at];
                double y = line[at + 4] - line[at + 1];
                double z = line[at + 5] - line[at + 2];
                double parts = Math.clamp(Math.ceil(1.5 * Math.sqrt(x * x + y * y + z * z) / edge), 1, 100);
                for (double part = 0.5; part < parts; part++) {
                    double along = part / parts;
                    int block = grid.indexNear(
                            toVoxels, line[at] + along * x, line[at + 1] + along * y, line[at + 2] + along * z);
                    if (block >= 0 && lastVisitor[block] != visitor) {
                        lastVisitor[block] = visitor;
                        visits[block]++;
                    }
                }
            }
        }
        return visits;
    }

    /** For each block, the squares that a tensor explains in the largest shell, where they are clearly more than noise. */
    private static double[] anisotropy(CoarseScan scan) {
        double[] anisotropy = new double[scan.grid.voxels()];
        Optional<int[]> largest =
                HarmonicFit.shells(scan.table).stream().max(Comparator.comparingInt(shell -> shell.length));
        if (largest.isEmpty()) {
            return anisotropy;
        }
        int[] shell = largest.get();
        var fit = new HarmonicFit(scan.table, shell, _ -> true, 6.5 / shell.length);
        double[] sums = scan.sum(shell);
        double dark = DoubleStream.of(sums).average().orElseThrow() / 2;
        double[] values = new double[shell.length];
        for (int at = 0; at < sums.length; at++) {
            if (sums[at] > dark && shell.length > 2 * fit.terms()) {
                for (int i = 0; i < values.length; i++) {
                    values[i] = scan.volumes[shell[i]][at] - sums[at] / values.length;
                }
                double all = Orthonormal.dot(values, values);
                double left = Orthonormal.dot(fit.subtract(values), values);
                boolean clear = (all - left) * (values.length - fit.terms()) > SIGNIFICANT * left * (fit.terms() - 1);
                anisotropy[at] = clear ? all - left : 0;
            }
        }
        return anisotropy;
    }
}
