package life.connectome;

import java.util.stream.IntStream;
import life.analysis.EdgeIndex;
import life.runtime.Lifetime;

/** The regions, and the edges that streamlines make between them. */
public record Assignment(Atlas atlas, Routes routes, EdgeIndex edges) {
    public static final long BYTES_A_STREAMLINE = Routes.BYTES_A_STREAMLINE + EdgeIndex.BYTES_A_STREAMLINE;

    public static Assignment of(Atlas atlas, Routes routes, Lifetime lifetime) {
        lifetime.reserve(BYTES_A_STREAMLINE * routes.count(), "the streamlines' regions");
        var edges = new EdgeIndex(
                routes.count(),
                row -> IntStream.range(0, routes.count())
                        .forEach(i -> row.accept(i, routes.first()[i], routes.last()[i])));
        return new Assignment(atlas, routes, edges);
    }

    /** Its number, if it has no other. */
    public String name(int label) {
        return atlas.region(label).name();
    }

    /** Of the matrices' rows, so that a density means as many edges in every subject. */
    long pairs() {
        return (long) atlas.rows().size() * (atlas.rows().size() - 1) / 2;
    }
}
