package life.group;

import java.util.List;
import java.util.stream.DoubleStream;
import life.fit.Rows;
import life.model.Decomposition;
import life.runtime.Workers;
import life.signal.Directions;
import life.signal.HarmonicFit;
import life.signal.Orthonormal;
import life.signal.Robust;
import life.signal.Signal;
import life.signal.Voxels;

/**
 * A scan's noise, as the residual of spherical harmonics in each voxel, which no tractogram affects. It is 0 in a scan whose shells
 * are too small for that.
 *
 * @param factors of each voxel's residuals, which hold a noisy voxel's variance at a multiple of the median
 * @param deviation in the median voxel
 * @param ratio the noise's variance over a voxel's squared anisotropic signal, both with those factors
 */
record ScanNoise(float[] factors, double deviation, double ratio) {
    private static final double FITTED_SHARE = 0.55;

    static ScanNoise of(Decomposition model, double noisyFrom, Workers workers) {
        Signal signal = model.signal();
        Voxels voxels = model.voxels();
        List<HarmonicFit> fits = HarmonicFit.shells(signal.table()).stream()
                .map(shell -> new HarmonicFit(signal.table(), shell, _ -> true, FITTED_SHARE))
                .filter(fit -> fit.terms() > 1)
                .toList();
        int freedom =
                fits.stream().mapToInt(fit -> fit.volumes.length - fit.terms()).sum();
        int terms = fits.stream().mapToInt(fit -> fit.terms() - 1).sum();
        double[] variances = new double[voxels.count()];
        double[] explained = new double[voxels.count()];
        workers.forEach(voxels.bricks().count(), (_, brick) -> {
            for (int voxel = voxels.first(brick); voxel < voxels.first(brick) + voxels.countIn(brick); voxel++) {
                double unit = Math.pow(model.signalUnit(voxel), 2);
                for (HarmonicFit fit : fits) {
                    double[] y = signal.get(fit.volumes, voxel);
                    double all =
                            Orthonormal.dot(y, y) - Math.pow(DoubleStream.of(y).sum(), 2) / y.length;
                    double left = Orthonormal.dot(fit.subtract(y), y);
                    variances[voxel] += left / freedom / unit;
                    explained[voxel] += (all - left) / unit;
                }
            }
        });
        double median = Robust.median(variances);
        double most = median > 0 ? noisyFrom * median : Double.POSITIVE_INFINITY;
        float[] factors = model.perVoxel(voxel -> variances[voxel] > most ? Math.sqrt(most / variances[voxel]) : 1);
        double noise = 0;
        double anisotropy = 0;
        for (int voxel = 0; voxel < factors.length; voxel++) {
            double weight = (double) factors[voxel] * factors[voxel];
            noise += weight * variances[voxel];
            anisotropy += weight * (explained[voxel] - terms * variances[voxel]);
        }
        // In a scan of noise alone the estimate of the signal may be 0 or less.
        return new ScanNoise(factors, Math.sqrt(median), noise > 0 ? noise / Math.max(noise, anisotropy) : 0);
    }

    Rows rows(Decomposition model) {
        Directions directions = model.directions();
        return new Rows(directions, model.observed(model.signal(), directions), voxel -> factors[voxel]);
    }
}
