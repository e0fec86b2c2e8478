package life.change;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import life.runtime.Monitor;

/**
 * Shares the scans' difference d out among the groups with a clear marginal change m. It is an elastic net: it minimises
 * ½‖d − Σ βx‖² + Σ (λ‖x‖|β| + ½ρ(β − m)² − oβ), with each β of m's sign. The L1 penalty λ favours few and strong groups.
 * The ridge ρ holds a weak group near m, since the data cannot tell it from its neighbours.
 *
 * @param changes β, in the order of the marginal fits
 * @param signal Σ βx
 */
record JointFit(double[] changes, float[] signal) {
    /** As a share of the L1 penalty that would leave no group. */
    private static final double L1_PENALTY = 0.2;

    private static final double RIDGE = 0.04;

    /** A group takes part from this share of the largest changes on. */
    private static final double LEAST_CHANGE = 0.1;

    /** The largest step of a sweep, as a share of the largest changes. */
    private static final double TOLERANCE = 1e-5;

    private static final int MOST_SWEEPS = 1000;

    static JointFit of(List<MarginalFit> fits, float[] difference, CommonChange common, Monitor monitor) {
        double[] changes = elasticNet(fits, difference, common, monitor);
        float[] signal = new float[difference.length];
        double overfit = 0;
        for (int i = 0; i < changes.length; i++) {
            fits.get(i).column().addTo(signal, changes[i]);
            overfit += changes[i] * fits.get(i).overfit();
        }
        // Rescale the lasso solution to undo its shrinkage.
        double squares = ScanPair.dot(signal, signal);
        double debiasing = squares == 0 ? 0 : (ScanPair.dot(signal, difference) + overfit) / squares;
        IntStream.range(0, changes.length).forEach(i -> changes[i] *= debiasing);
        IntStream.range(0, signal.length).forEach(at -> signal[at] *= (float) debiasing);
        return new JointFit(changes, signal);
    }

    /** By cyclic coordinate descent. */
    private static double[] elasticNet(
            List<MarginalFit> fits, float[] difference, CommonChange common, Monitor monitor) {
        double peak = MarginalFit.peak(fits);
        int[] active = IntStream.range(0, fits.size())
                .filter(i -> fits.get(i).clearSize() > common.raise(LEAST_CHANGE * peak))
                .toArray();
        MarginalFit leading = IntStream.of(active)
                .mapToObj(fits::get)
                .max(Comparator.comparingDouble(JointFit::penaltyThatExcludes))
                .orElse(fits.getFirst());
        double[] changes = new double[fits.size()];
        float[] residual = difference.clone();
        double largestStep = Double.POSITIVE_INFINITY;
        for (int sweep = 0; sweep < MOST_SWEEPS && largestStep > TOLERANCE * peak; sweep++) {
            monitor.checkCancelled();
            largestStep = 0;
            for (int i : active) {
                MarginalFit fit = fits.get(i);
                double squares = fit.norm() * fit.norm();
                double ridge = RIDGE * Math.sqrt(fit.denominator() * leading.denominator());
                double pull = fit.column().dot(residual) + squares * changes[i] + fit.overfit() + ridge * fit.change();
                double threshold = L1_PENALTY * penaltyThatExcludes(leading) * fit.norm();
                double sign = Math.signum(fit.change());
                double step = sign * Math.max(0, sign * pull - threshold) / (squares + ridge) - changes[i];
                fit.column().addTo(residual, -step);
                changes[i] += step;
                largestStep = Math.max(largestStep, Math.abs(step));
            }
        }
        return changes;
    }

    private static double penaltyThatExcludes(MarginalFit fit) {
        return Math.abs(fit.change()) * fit.denominator() / fit.norm();
    }
}
