package life.connectome;

import java.util.stream.IntStream;
import life.analysis.EdgeIndex;
import life.group.Measures;
import life.runtime.Context;
import life.runtime.Lifetime;

/**
 * The edges that streamlines make between an atlas's regions.
 *
 * @param first the region at each streamline's first point, or 0
 */
public record Assignment(Atlas atlas, char[] first, char[] last, EdgeIndex edges) {
    public static final long BYTES_A_STREAMLINE = 2 * Character.BYTES + EdgeIndex.BYTES_A_STREAMLINE;

    public static Assignment of(Atlas atlas, Measures measures, Context context, Lifetime lifetime) {
        lifetime.reserve(BYTES_A_STREAMLINE * measures.count(), "the streamlines' regions");
        char[] first = new char[measures.count()];
        char[] last = new char[first.length];
        measures.knots().forEach(context.workers(), () -> (streamline, xyz, at) -> {
            first[streamline] = (char) atlas.regions().near(xyz, at);
            last[streamline] = (char) atlas.regions().near(xyz, at + 1);
        });
        var edges = new EdgeIndex(
                first.length, row -> IntStream.range(0, first.length).forEach(i -> row.accept(i, first[i], last[i])));
        return new Assignment(atlas, first, last, edges);
    }

    /** Whether these labels are of two different regions. */
    public static boolean isEdge(int a, int b) {
        return a != 0 && b != 0 && a != b;
    }

    IntStream connecting() {
        return IntStream.range(0, first.length).filter(i -> edges.groups().of(i) >= 0);
    }

    /** Its number, if it has no other. */
    public String name(int label) {
        return atlas.region(label).name();
    }
}
