package life.change;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import life.summary.Verdict;

/**
 * The change that most groups share, as another brightness of the unweighted volumes or another noise floor gives. Many groups
 * tell it from changes of their own, and it is taken out. Few do not, so their tests allow for it instead.
 *
 * @param shareRemoved from 0 to 1, by the count of precise groups
 * @param isScanners whether there is evidence that the scanner or the processing gave it
 */
record CommonChange(double shared, double shareRemoved, boolean isScanners) {
    /** Only groups with a smaller standard error count, if there are any. */
    private static final double PRECISE = 0.03;

    /** None of it is removed with so few precise groups, and all of it with twice as many. */
    private static final double FEW = 10;

    /** So many precise groups are unlikely to have all changed alike. */
    private static final int FEWEST_TO_AGREE = 3;

    private static final double MOST_TRUSTED = 0.03;

    /** A noise floor takes more from groups with less signal, so a group's part may differ from the rest by this share. */
    private static final double UNEVENNESS = 0.3;

    /**
     * {@code meanChange} is that of the mean weighted signal over S0. A fault of S0 or a noise floor moves it about as far as the
     * anisotropic signal, and a change of fibres much less.
     */
    static CommonChange of(List<MarginalFit> fits, double meanChange) {
        List<MarginalFit> precise =
                fits.stream().filter(fit -> fit.error() < PRECISE).toList();
        double consensus = consensus(precise.isEmpty() ? fits : precise);
        // Among few groups, the many imprecise ones would pull the mode away.
        double shareRemoved = Math.clamp(precise.size() / FEW - 1, 0, 1);
        double shared = consensus + shareRemoved * (mode(fits, consensus) - consensus);
        long agreeing =
                precise.stream().filter(fit -> fit.change() / shared > 0.5).count();
        boolean mostAgree = agreeing >= FEWEST_TO_AGREE && 2 * agreeing > precise.size();
        return new CommonChange(shared, shareRemoved, mostAgree || Math.abs(meanChange) > Math.abs(shared) / 2);
    }

    /** The inverse-variance weighted median, but no further from 0 than three fifths of the groups allow within two standard errors. */
    private static double consensus(List<MarginalFit> fits) {
        double rest = fits.stream().mapToDouble(CommonChange::precision).sum() / 2;
        double median = 0;
        for (MarginalFit fit : fits.stream()
                .sorted(Comparator.comparingDouble(MarginalFit::change))
                .toList()) {
            median = rest > 0 ? fit.change() : median;
            rest -= precision(fit);
        }
        double sign = Math.signum(median);
        double[] bounds = fits.stream()
                .mapToDouble(fit -> sign * fit.change() + 2 * fit.error())
                .sorted()
                .toArray();
        return sign * Math.clamp(bounds[(bounds.length - 1) * 2 / 5], 0, Math.abs(median));
    }

    private static double precision(MarginalFit fit) {
        return 1 / (fit.error() * fit.error());
    }

    /** The mode nearest to {@code start}, by mean shift with each group's standard error as its bandwidth. */
    private static double mode(List<MarginalFit> fits, double start) {
        double mode = start;
        for (int round = 0; round < 30; round++) {
            double above = 0;
            double below = 0;
            for (MarginalFit fit : fits) {
                double share = fit.overlap() / fit.denominator();
                double z = (fit.change() - mode * share) / fit.error();
                double weight = StrictMath.exp(-z * z / 2) / fit.error();
                above += weight * fit.change();
                below += weight * share;
            }
            mode = below > 0 ? above / below : mode;
        }
        return mode;
    }

    double removed() {
        return shareRemoved == 0 ? 0 : shareRemoved * shared;
    }

    /** Raises a threshold for marginal changes by what may be left of this one in a trusted pair. */
    double raise(double threshold) {
        double size = Math.min(Math.abs(shared), MOST_TRUSTED);
        return (1 - shareRemoved) * size + Math.max(threshold, UNEVENNESS * size);
    }

    Optional<String> doubt() {
        return Math.abs(isScanners ? shared : removed()) <= MOST_TRUSTED
                ? Optional.empty()
                : Optional.of("most edges have " + Verdict.percent(Math.abs(shared)) + (shared < 0 ? " less" : " more")
                        + " signal than in the first scan, as other settings, more noise, other processing or a damaged unweighted volume can give. "
                        + (shareRemoved < 1
                                ? "With so few edges, " + (shareRemoved > 0 ? "some of " : "")
                                        + "that is left in their changes."
                                : "That is taken out of every edge's change.")
                        + " Check that both scans were made alike.");
    }
}
