package life.change;

import java.util.List;
import java.util.Optional;
import life.summary.Verdict;

/**
 * The change that most groups share, as the scanner and the processing can give.
 *
 * @param removed the part of it that is taken out of the scans' difference
 */
record CommonChange(double shared, double removed) {
    /** Fewer groups cannot tell a change that they share from changes of their own. */
    private static final int FEWEST = 20;

    /** Only those with a smaller standard error count. */
    private static final double PRECISE = 0.03;

    private static final double MOST_TRUSTED = 0.03;

    static CommonChange of(List<MarginalFit> fits) {
        double[] precise = fits.stream()
                .filter(fit -> fit.error() < PRECISE)
                .mapToDouble(MarginalFit::change)
                .sorted()
                .toArray();
        // Of the middle fifth, the value that is nearest to no change.
        int below = (precise.length - 1) * 2 / 5;
        double middle = precise.length < 3 ? 0 : Math.clamp(0, precise[below], precise[precise.length - 1 - below]);
        double mode = mode(fits, middle);
        return precise.length < FEWEST ? new CommonChange(middle, 0) : new CommonChange(mode, mode);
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

    Optional<String> doubt() {
        return Math.abs(shared) <= MOST_TRUSTED
                ? Optional.empty()
                : Optional.of("most edges have " + Verdict.percent(Math.abs(shared)) + (shared < 0 ? " less" : " more")
                        + " signal than in the first scan, as other settings, processing or a damaged unweighted volume can give. "
                        + (removed == 0
                                ? "With so few edges, that is left in their changes."
                                : "That is taken out of every edge's change.")
                        + " Check that both scans were made alike.");
    }
}
