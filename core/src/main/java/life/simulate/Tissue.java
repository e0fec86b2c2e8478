package life.simulate;

import java.util.Arrays;
import java.util.Iterator;
import java.util.stream.Stream;
import life.io.gradients.GradientTable;
import life.settings.Phantom;

/**
 * The phantom's noise-free signal: in each voxel, a stick for every node and isotropic diffusion in the space left.
 *
 * <p>It shares no code with the fitter, so that each checks the other.
 */
final class Tissue {
    private static final double STICK_DIFFUSIVITY = 1e-3;
    private static final double ISOTROPIC_DIFFUSIVITY = 0.7e-3;
    private static final double FULLEST_VOXEL = 0.95;
    private static final int DECAY_STEPS = 512;

    private final Brain brain;
    private final GradientTable table;
    private final float[] s0;
    private final float[] mask;
    private final float[] weights;
    private final double[] fibreFraction;
    private final double[][] sticks;
    private final double[] decays;

    Tissue(Phantom phantom, GradientTable table) {
        this.table = table;
        brain = new Brain(phantom.size());
        s0 = brain.s0();
        mask = new float[s0.length];
        weights = new float[phantom.streamlines()];
        fibreFraction = new double[s0.length];
        sticks = new double[s0.length][];
        double steepest = STICK_DIFFUSIVITY * Arrays.stream(table.b()).max().orElseThrow();
        decays = new double[(int) (steepest * DECAY_STEPS) + 2];
        Arrays.setAll(decays, step -> StrictMath.exp((double) -step / DECAY_STEPS));

        double scale = FULLEST_VOXEL / survey(Fibres.of(phantom));
        Iterator<Fibre> fibres = Fibres.of(phantom).iterator();
        for (int i = 0; i < weights.length; i++) {
            Fibre fibre = fibres.next();
            weights[i] = (float) (scale * fibre.relativeWeight());
            if (weights[i] > 0) {
                add(fibre, weights[i]);
            }
        }
    }

    /** Marks the mask, and returns the largest sum of relative weight times length in any voxel. */
    private double survey(Stream<Fibre> fibres) {
        double[] density = new double[s0.length];
        fibres.forEach(fibre -> {
            for (int node = 0; node < fibre.nodes(); node++) {
                int voxel = brain.voxelOf(fibre.points(), node);
                density[voxel] += fibre.relativeWeight() * fibre.lengthAt(node);
                mask[voxel] = s0[voxel] > 0 ? 1 : 0;
            }
        });
        return Arrays.stream(density).max().orElseThrow();
    }

    private void add(Fibre fibre, double weight) {
        double[] b = table.b();
        double[] directions = table.directions();
        double[] tangent = new double[3];
        for (int node = 0; node < fibre.nodes(); node++) {
            int voxel = brain.voxelOf(fibre.points(), node);
            double amount = weight * fibre.lengthAt(node);
            fibreFraction[voxel] += amount;
            if (sticks[voxel] == null) {
                sticks[voxel] = new double[b.length];
            }
            double[] signal = sticks[voxel];
            fibre.tangentAt(node, tangent);
            for (int volume = 0; volume < b.length; volume++) {
                double cosine = directions[3 * volume] * tangent[0]
                        + directions[3 * volume + 1] * tangent[1]
                        + directions[3 * volume + 2] * tangent[2];
                signal[volume] += amount * decay(b[volume] * STICK_DIFFUSIVITY * cosine * cosine);
            }
        }
    }

    /** exp(−x) to 2e-9. Math.exp differs between machines, and StrictMath.exp is several times slower. */
    private double decay(double x) {
        int step = (int) (x * DECAY_STEPS);
        double rest = x - (double) step / DECAY_STEPS;
        return decays[step] * (1 - rest * (1 - rest / 2));
    }

    /** 1 in the voxels of the head that any streamline reaches, true or false. */
    float[] mask() {
        return mask;
    }

    float[] weights() {
        return weights;
    }

    float[] volume(int volume) {
        double isotropic = StrictMath.exp(-table.b()[volume] * ISOTROPIC_DIFFUSIVITY);
        float[] signal = new float[s0.length];
        for (int voxel = 0; voxel < signal.length; voxel++) {
            double fibres = sticks[voxel] == null ? 0 : sticks[voxel][volume];
            signal[voxel] = (float) (s0[voxel] * (fibres + (1 - fibreFraction[voxel]) * isotropic));
        }
        return signal;
    }
}
