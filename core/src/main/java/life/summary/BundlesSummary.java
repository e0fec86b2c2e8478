package life.summary;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * What {@code life bundles} adds to a fit's findings.
 *
 * @param streamlinesInBundles those that are in at least one
 * @param streamlinesShared those that are in several
 * @param streamlinesShortlisted those that ranked the bundles
 * @param ridge as a connectome's
 * @param subsets how many were fitted in turn, if more than one
 * @param errors those that the virtual lesions compare
 */
public record BundlesSummary(
        int rule,
        int streamlinesInBundles,
        int streamlinesShared,
        int streamlinesShortlisted,
        double ridge,
        Optional<Integer> subsets,
        ErrorData errors,
        List<String> scalars,
        List<Row> table) {

    /** What a bundle's file was taken to hold. */
    public enum Reading {
        MEMBERS,
        EXAMPLES,
        EMPTY;

        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * One bundle.
     *
     * @param given the streamlines of its file or group
     * @param streamlines its members in the tractogram
     * @param strength in mm²
     */
    public record Row(
            String name,
            Reading readAs,
            int given,
            int streamlines,
            int nonzero,
            double weight,
            double strength,
            boolean supported) {}
}
