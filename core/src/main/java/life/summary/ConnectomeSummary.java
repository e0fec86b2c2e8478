package life.summary;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What {@code life connectome} adds to a fit's findings.
 *
 * @param rule the one that ran, which is 1 where rule 2 handed over to it
 * @param streamlinesShortlisted those that ranked the edges
 * @param shift in mm, of the streamlines' copies; 0 if there were none
 * @param loss the share of the explained variance that removing edges cost
 * @param edgesSupported those that the scan needs
 * @param ridge the L2 penalty, as a share of the mean squared column norm. In rule 2 it is about a common weight
 * @param subsets how many were fitted in turn, if more than one
 * @param atlases the further ones, by name. Only results before release 1.3 lack the key
 */
public record ConnectomeSummary(
        @Flat Counts counts,
        Optional<Integer> rule,
        int streamlinesShortlisted,
        double shift,
        double loss,
        List<Step> path,
        Optional<Integer> edgesSupported,
        Optional<Double> ridge,
        Optional<Integer> streamlinesSampled,
        Optional<Integer> subsets,
        Optional<Map<String, Counts>> atlases) {

    /**
     * Of one atlas.
     *
     * @param edges the pairs of regions that any streamline joins
     * @param edgesKept those with a positive weight
     * @param density the same as a share of all pairs of regions
     * @param streamlinesUnassigned those with an end in no region
     */
    public record Counts(
            int regions,
            int edges,
            int edgesKept,
            double density,
            long streamlinesConnecting,
            long streamlinesWithinRegion,
            long streamlinesUnassigned,
            @Flat Optional<Matrices> matrices) {}

    /**
     * The rows of the files in {@code matrices}.
     *
     * @param matrixRows "table" for a row for each entry of the table, or "image" for each label that occurs
     * @param regionsAbsent the labels of the table that the image lacks
     * @param regionsIsolated the labels of the image that end with no edge
     */
    public record Matrices(
            int matrixSize,
            String matrixRows,
            List<String> scalars,
            List<Integer> regionsAbsent,
            List<Integer> regionsIsolated) {}

    /** One value of the penalty on edges, with the edges that withstand it and the error of their fit. */
    public record Step(double penalty, int edges, double squaredError, double loss) {}
}
