package life.connectome;

import java.util.Map;
import java.util.stream.IntStream;
import life.analysis.EdgeIndex;
import life.runtime.Lifetime;

/**
 * The regions, and the edges that streamlines make between them.
 *
 * @param labels in ascending order
 * @param centres of each region in turn, in world space
 */
public record Assignment(int[] labels, double[][] centres, Map<Integer, String> names, Routes routes, EdgeIndex edges) {
    public static final long BYTES_A_STREAMLINE = Routes.BYTES_A_STREAMLINE + EdgeIndex.BYTES_A_STREAMLINE;

    public static Assignment of(Regions regions, Map<Integer, String> names, Routes routes, Lifetime lifetime) {
        lifetime.reserve(BYTES_A_STREAMLINE * routes.count(), "the streamlines' regions");
        var edges = new EdgeIndex(
                routes.count(),
                row -> IntStream.range(0, routes.count())
                        .forEach(i -> row.accept(i, routes.first()[i], routes.last()[i])));
        return new Assignment(regions.labels(), regions.centres(), names, routes, edges);
    }

    /** Its number, if it has no other. */
    public String name(int label) {
        return names.getOrDefault(label, Integer.toString(label));
    }

    long pairs() {
        return (long) labels.length * (labels.length - 1) / 2;
    }
}
