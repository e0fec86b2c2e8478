package life.summary;

import java.util.List;
import java.util.Optional;

/**
 * The findings of {@code life change}. Its options are the connectome's.
 *
 * @param groups what the counts of edges are of
 * @param edges those with weight that the later scan reaches
 * @param edgesWeaker those with a q below 0.05 and a negative change
 * @param pairTrusted whether no check found fault with the two scans
 * @param volumesExcluded of the later scan
 */
public record ChangeSummary(
        GroupKind groups,
        int edges,
        int edgesWeaker,
        int edgesStronger,
        int edgesUnmeasured,
        boolean pairTrusted,
        Optional<List<Integer>> volumesExcluded,
        @Flat Pair pair,
        @Flat Origin origin) {
    /**
     * How the two scans compare.
     *
     * @param gain the later scan's, at the centre
     * @param misregistration in mm
     * @param blur of the later scan in mm, or if negative of the first; 0 unless it is clear
     * @param commonChange what most edges share, which no edge's change includes
     * @param leak the change along an edge that its p-value allows for
     * @param excessSpread what the changes leave along the edges, over what noise would
     */
    public record Pair(
            int voxels,
            double gain,
            double misregistration,
            double blur,
            double commonChange,
            double leak,
            double excessSpread) {}
}
