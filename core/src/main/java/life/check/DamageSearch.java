package life.check;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.io.gradients.GradientTable;
import life.runtime.Workers;
import life.signal.HarmonicFit;
import life.signal.Robust;
import life.signal.Signal;
import life.space.Grid;

/**
 * Finds the values, slices and volumes that depart from the scan's other volumes. A fibre changes the signal smoothly with the
 * direction, and damage does not.
 */
final class DamageSearch {

    /** A slice or a volume is dark or bright from this share of its signal on, and so many robust standard deviations. */
    private static final double LEAST_CHANGE = 0.12;

    private static final double DEVIATIONS = 5;

    /** A slice is noisy, as from a spike, where its residual has this many times the variance of the other volumes'. */
    private static final double NOISY = 10;

    private static final int SAMPLE_A_SLICE = 100;
    private static final double WILD_DEVIATIONS = 8;

    /** What one axis shows: for each slice, its damaged volumes; and the squared signal that they are off by. */
    record Slices(int axis, SliceBrightness brightness, BitSet[] damaged, double squares) {}

    /** The damaged volumes of each voxel that has values of its own which no tissue could give. */
    final Map<Integer, BitSet> wild = new TreeMap<>();

    /** The voxels that are not finite. */
    final BitSet unmeasured = new BitSet();

    final Slices slices;
    final BitSet volumes = new BitSet();
    final List<int[]> shells;
    private final Signal signal;

    DamageSearch(Signal signal, Grid stored, Workers workers) {
        this.signal = signal;
        shells = HarmonicFit.shells(signal.table());
        findWild();
        var leftOut = (BitSet) unmeasured.clone();
        wild.keySet().forEach(leftOut::set);
        Slices[] byAxis = new Slices[3];
        workers.forEach(3, (_, axis) -> byAxis[axis] = along(axis, new SliceBrightness(signal, stored, axis, leftOut)));
        // Dark slices also dim every slice that crosses them, but by less. Most scanners' slices are along the last
        // axis.
        slices = Stream.of(byAxis[2], byAxis[1], byAxis[0])
                .max(Comparator.comparingDouble(found -> found.squares * (found.axis == 2 ? 1.5 : 1)))
                .orElseThrow();
        shells.forEach(this::findVolumes);
    }

    /** A weighted signal lies between 0 and S0, so a value that is further than S0 from the voxel's median is none. */
    private void findWild() {
        GradientTable table = signal.table();
        float[] values = new float[signal.voxels().count()];
        float[] s0 = new float[values.length];
        float[] least = new float[values.length];
        float[] most = new float[values.length];
        for (int volume = 0; volume < table.volumes(); volume++) {
            signal.readVolume(volume, values);
            if (table.isUnweighted(volume)) {
                widen(values, new float[values.length], s0);
            } else if (table.isFitted(volume)) {
                widen(values, least, most);
            }
        }
        double[] some = IntStream.iterate(0, voxel -> voxel < s0.length, voxel -> voxel + 1 + s0.length / 5000)
                .mapToDouble(voxel -> Float.isFinite(s0[voxel]) ? s0[voxel] : 0)
                .sorted()
                .toArray();
        // The upper quartile, since a generous mask holds much background.
        double typical = some.length == 0 ? 0 : some[3 * some.length / 4];
        for (int voxel = 0; voxel < values.length; voxel++) {
            double limit = Math.max(s0[voxel], typical);
            if (!Double.isFinite(limit + most[voxel] - least[voxel])) {
                unmeasured.set(voxel);
            } else if (most[voxel] - least[voxel] > limit) {
                findWild(voxel, limit);
            }
        }
    }

    private static void widen(float[] values, float[] least, float[] most) {
        for (int voxel = 0; voxel < values.length; voxel++) {
            least[voxel] = Math.min(least[voxel], values[voxel]);
            most[voxel] = Math.max(most[voxel], values[voxel]);
        }
    }

    private void findWild(int voxel, double limit) {
        for (int[] shell : shells) {
            Robust usual = Robust.of(signal.get(shell, voxel));
            IntStream.of(shell)
                    .filter(volume -> usual.isOutlier(signal.get(volume, voxel), WILD_DEVIATIONS, limit))
                    .forEach(volume ->
                            wild.computeIfAbsent(voxel, _ -> new BitSet()).set(volume));
        }
    }

    private Slices along(int axis, SliceBrightness brightness) {
        BitSet[] damaged =
                Stream.generate(BitSet::new).limit(brightness.members.length).toArray(BitSet[]::new);
        List<HarmonicFit> fits =
                shells.stream().map(shell -> fitWithout(shell, new BitSet())).toList();
        // A few volumes tell a slice's deviation roughly, so it counts as no less than all slices suggest for its size.
        double[] ofAVoxel = shells.stream()
                .mapToDouble(shell -> Robust.median(IntStream.range(0, damaged.length)
                        .filter(brightness::isLarge)
                        .mapToDouble(slice -> Robust.of(SliceBrightness.in(brightness.relative, shell, slice))
                                        .deviation()
                                * Math.sqrt(brightness.members[slice].length))
                        .toArray()))
                .toArray();
        double squares = 0;
        for (int slice = 0; slice < damaged.length; slice++) {
            if (!brightness.isLarge(slice)) {
                continue;
            }
            for (int shell = 0; shell < fits.size(); shell++) {
                double[] relative = SliceBrightness.in(brightness.relative, shells.get(shell), slice);
                damaged[slice].or(outliers(
                        fits.get(shell), relative, ofAVoxel[shell] / Math.sqrt(brightness.members[slice].length)));
            }
            double off = 0;
            for (int volume = 0; volume < brightness.relative.length; volume++) {
                double relative = brightness.relative[volume][slice];
                if (signal.table().isUnweighted(volume) && relative < SliceBrightness.DARK_UNWEIGHTED) {
                    damaged[slice].set(volume);
                }
                off += damaged[slice].get(volume) ? Math.min(1, (relative - 1) * (relative - 1)) : 0;
            }
            for (HarmonicFit fit : fits) {
                off += addNoisy(fit, brightness, slice, damaged[slice]);
            }
            squares += off * brightness.members[slice].length;
        }
        return new Slices(axis, brightness, damaged, squares);
    }

    HarmonicFit fitWithout(int[] shell, BitSet damaged) {
        return new HarmonicFit(signal.table(), shell, volume -> !damaged.get(volume), HarmonicFit.USUAL_SHARE);
    }

    /** The volumes whose brightness stands out, and that the volumes of like directions do not predict. */
    private static BitSet outliers(HarmonicFit fit, double[] relative, double leastDeviation) {
        var found = new BitSet();
        Robust usual = Robust.of(relative);
        double[] residuals = fit.subtract(relative.clone());
        for (int i = 0; i < relative.length; i++) {
            double leaveOneOut = residuals[i] / fit.freedom(i);
            // A shell that is too small for harmonics cannot tell a phantom's fibres from anything but a deep loss.
            boolean judged = fit.terms() > 1 || relative[i] < usual.median() - 3 * LEAST_CHANGE;
            if (judged
                    && usual.isOutlier(relative[i], DEVIATIONS, Math.max(LEAST_CHANGE, DEVIATIONS * leastDeviation))
                    && leaveOneOut / (relative[i] - usual.median()) > 0.5) {
                found.set(fit.volumes[i]);
            }
        }
        return found;
    }

    /** Adds a slice's noisy volumes to the {@code damaged}, the worst first. Returns their variance over the squared signal. */
    private double addNoisy(HarmonicFit whole, SliceBrightness brightness, int slice, BitSet damaged) {
        int[] shell = whole.volumes;
        HarmonicFit fit = IntStream.of(shell).anyMatch(damaged::get) ? fitWithout(shell, damaged) : whole;
        int[] members = brightness.members[slice];
        int taken = Math.min(members.length, SAMPLE_A_SLICE);
        double[] sums = new double[shell.length];
        double[] variances = new double[shell.length];
        for (int next = 0; next < taken; next++) {
            double[] residuals = fit.residuals(signal, members[(int) ((long) next * members.length / taken)]);
            for (int i = 0; i < shell.length; i++) {
                sums[i] += residuals[i] / taken;
                variances[i] += residuals[i] * residuals[i] / taken;
            }
        }
        int worst = 0;
        for (int i = 0; i < shell.length; i++) {
            variances[i] = damaged.get(shell[i]) ? 0 : (variances[i] - sums[i] * sums[i]) / fit.freedom(i);
            worst = variances[i] > variances[worst] ? i : worst;
        }
        double share =
                variances[worst] / Math.pow(Robust.median(SliceBrightness.in(brightness.means, shell, slice)), 2);
        if (!(variances[worst] > NOISY * Robust.median(variances) && share > 4 * LEAST_CHANGE * LEAST_CHANGE)
                || 3 * IntStream.of(shell).filter(damaged::get).count() >= shell.length) {
            return 0;
        }
        damaged.set(shell[worst]);
        return Math.min(1, share) + addNoisy(whole, brightness, slice, damaged);
    }

    /** A volume is damaged as a whole if most of it is, or if what its damaged slices leave stands out too. */
    private void findVolumes(int[] shell) {
        SliceBrightness brightness = slices.brightness;
        double[] rest = new double[shell.length];
        for (int i = 0; i < shell.length; i++) {
            double sound = 0;
            for (int slice = 0; slice < brightness.members.length; slice++) {
                double relative = brightness.relative[shell[i]][slice];
                if (!slices.damaged[slice].get(shell[i]) && Double.isFinite(relative)) {
                    sound += brightness.members[slice].length;
                    rest[i] += brightness.members[slice].length * relative;
                }
            }
            rest[i] = sound > 0 ? rest[i] / sound : 1;
            volumes.set(shell[i], shareOf(shell[i]) > 0.6);
        }
        if (signal.voxels().count() >= SliceBrightness.FEWEST_VOXELS) {
            volumes.or(outliers(fitWithout(shell, new BitSet()), rest, 0));
        }
    }

    /** The share of the voxels that lie in a volume's damaged slices. */
    double shareOf(int volume) {
        return IntStream.range(0, slices.damaged.length)
                        .filter(slice -> slices.damaged[slice].get(volume))
                        .mapToDouble(slice -> slices.brightness.members[slice].length)
                        .sum()
                / signal.voxels().count();
    }
}
