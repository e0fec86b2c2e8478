package life.group;

import java.util.List;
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
 */
record ScanNoise(float[] factors, double deviation) {

    static ScanNoise of(Decomposition model, double noisyFrom, Workers workers) {
        Signal signal = model.signal();
        Voxels voxels = model.voxels();
        List<HarmonicFit> fits = HarmonicFit.shells(signal.table()).stream()
                .map(shell -> new HarmonicFit(signal.table(), shell, _ -> true, HarmonicFit.USUAL_SHARE))
                .filter(fit -> fit.terms() > 1)
                .toList();
        int freedom =
                fits.stream().mapToInt(fit -> fit.volumes.length - fit.terms()).sum();

        double[] variances = new double[voxels.count()];

        workers.forEach(voxels.bricks().count(), (_, brick) -> {
            for (int voxel = voxels.first(brick); voxel < voxels.first(brick) + voxels.countIn(brick); voxel++) {
                double unit = Math.pow(model.signalUnit(voxel), 2);
                for (HarmonicFit fit : fits) {
                    double[] residuals = fit.residuals(signal, voxel);
                    variances[voxel] += Orthonormal.dot(residuals, residuals) / freedom / unit;
                }
            }
        });
        double median = Robust.median(variances);
        double most = median > 0 ? noisyFrom * median : Double.POSITIVE_INFINITY;
        float[] factors = model.perVoxel(voxel -> variances[voxel] > most ? Math.sqrt(most / variances[voxel]) : 1);
        return new ScanNoise(factors, Math.sqrt(median));
    }

    Rows rows(Decomposition model) {
        Directions directions = model.directions();
        return new Rows(directions, model.observed(model.signal(), directions), voxel -> factors[voxel]);
    }
}
