package life.simulate;

import java.util.Random;
import life.io.gradients.GradientTable;
import life.settings.Phantom;
import life.space.Affine;

/** The simulated acquisition: its gradient table and its noise. */
final class Scanner {
    private static final int UNWEIGHTED_VOLUMES = 3;
    private static final double GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

    private Scanner() {}

    static int volumes(Phantom phantom) {
        return UNWEIGHTED_VOLUMES + phantom.shells().length * phantom.directions();
    }

    /** The unweighted volumes, then for each shell a spiral over the hemisphere, each rotated from the last. */
    static GradientTable table(Phantom phantom) {
        double[] shells = phantom.shells();
        double[] b = new double[volumes(phantom)];
        double[] directions = new double[3 * b.length];
        int volume = UNWEIGHTED_VOLUMES;
        for (int shell = 0; shell < shells.length; shell++) {
            for (int i = 0; i < phantom.directions(); i++, volume++) {
                double z = 1 - (i + 0.5) / phantom.directions();
                double azimuth = i * GOLDEN_ANGLE + shell;
                b[volume] = shells[shell];
                directions[3 * volume] = Math.sqrt(1 - z * z) * StrictMath.cos(azimuth);
                directions[3 * volume + 1] = Math.sqrt(1 - z * z) * StrictMath.sin(azimuth);
                directions[3 * volume + 2] = z;
            }
        }
        return new GradientTable(directions, b, Affine.IDENTITY);
    }

    /** Adds Rician noise inside the head, in place. Each volume of each scan has noise of its own. */
    static float[] measure(Phantom phantom, int scan, int volume, float[] signal) {
        double sigma = Brain.WHITE_MATTER_S0 / phantom.snr();
        if (sigma == 0) {
            return signal;
        }
        // Rounding far below the noise, as a scanner does, lets the images compress.
        double quantum = Math.scalb(1.0, Math.getExponent(sigma) - 2);
        var random = new Random(phantom.seed() + 0x9E3779B97F4A7C15L * (1 + scan + 2L * volume));
        for (int voxel = 0; voxel < signal.length; voxel++) {
            if (signal[voxel] > 0) {
                double real = signal[voxel] + sigma * random.nextGaussian();
                double imaginary = sigma * random.nextGaussian();
                signal[voxel] = (float) (quantum * Math.rint(Math.sqrt(real * real + imaginary * imaginary) / quantum));
            }
        }
        return signal;
    }
}
