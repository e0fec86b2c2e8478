package life.summary;

import java.util.List;
import java.util.Optional;

/**
 * The findings of {@code life lesion} for one tract. Errors are over the voxels that it reaches, relative to S0.
 *
 * @param bundle its name, if it is one
 * @param tractStreamlines of any weight, where that is known
 */
public record LesionSummary(
        Optional<String> bundle,
        ErrorData errors,
        @Flat EvidenceSummary evidence,
        double rmseMeanIntact,
        double rmseMeanLesioned,
        double rmseMeanZero,
        double explainedVarianceIntact,
        double explainedVarianceLesioned,
        Optional<Integer> tractStreamlines,
        int tractNonzero,
        double tractWeight,
        int neighbourhoodStreamlines,
        Optional<Refitted> refit,
        @Flat Origin origin) {
    /**
     * What is lost when the other streamlines may take over. A rise is that of the squared error in all voxels, as a
     * share of the intact squared error in the tract's.
     *
     * @param margin the standard errors by which the tract's rise exceeds both 0 and every random set's
     * @param folds of held-out directions, or 0 with a repeat
     */
    public record Refitted(boolean needed, double rise, List<Double> randomRises, double margin, int folds) {
        /** In a dense tractogram random sets cost nothing, and a false bundle's trace of signal would be enough. */
        public static final double LEAST_RISE = 0.01;

        public static final double LEAST_MARGIN = 3;

        /** The least rise that would meet both conditions, at this refit's standard error. */
        public double riseNeeded() {
            double rival = randomRises.stream().reduce(0.0, Math::max);
            return Math.max(LEAST_RISE, margin == 0 ? rival : rival + LEAST_MARGIN * (rise - rival) / margin);
        }

        public static Refitted judged(double rise, List<Double> randomRises, double margin, int folds) {
            return new Refitted(rise >= LEAST_RISE && margin >= LEAST_MARGIN, rise, randomRises, margin, folds);
        }
    }
}
