package life.analysis;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import life.encode.Sample;
import life.io.text.Assignments;

/** The edges that have a streamline: unordered pairs of different nodes, numbered in ascending order. Node 0 is no node. */
public final class EdgeIndex {
    /** Each streamline's pair of nodes, a sorted copy, and its edge. */
    public static final long BYTES_A_STREAMLINE = 20;

    private static final long UNASSIGNED = -1;
    private static final int FEWEST_PAIRS = 50;

    private final long[] pairs;
    private final Groups groups;
    private int selfConnected;

    /** Reads the file that {@code tck2connectome -out_assignments} writes. */
    public EdgeIndex(Path assignments, int streamlines) {
        this(streamlines, row -> Assignments.read(assignments, streamlines, row));
    }

    /** {@code ends} tells its argument of every streamline. */
    public EdgeIndex(int streamlines, Consumer<Assignments.Row> ends) {
        long[] pairOf = new long[streamlines];
        ends.accept((streamline, a, b) -> {
            selfConnected += a == b && a > 0 ? 1 : 0;
            pairOf[streamline] =
                    a == b || Math.min(a, b) == 0 ? UNASSIGNED : ((long) Math.min(a, b) << 32) | Math.max(a, b);
        });
        pairs = distinct(pairOf.clone());
        int[] edgeOf = new int[streamlines];
        Arrays.setAll(edgeOf, i -> pairOf[i] == UNASSIGNED ? Groups.NONE : Arrays.binarySearch(pairs, pairOf[i]));
        groups = new Groups(edgeOf, pairs.length);
    }

    /** In place, since a stream would box ten million pairs. */
    private static long[] distinct(long[] pairs) {
        Arrays.sort(pairs);
        int count = 0;
        for (long pair : pairs) {
            if (pair != UNASSIGNED && (count == 0 || pair != pairs[count - 1])) {
                pairs[count++] = pair;
            }
        }
        return Arrays.copyOf(pairs, count);
    }

    public int edges() {
        return pairs.length;
    }

    /** The edges of each node that has any. */
    public List<int[]> byNode() {
        Map<Integer, IntStream.Builder> byNode = new TreeMap<>();
        for (int edge = 0; edge < edges(); edge++) {
            byNode.computeIfAbsent(lowerNode(edge), _ -> IntStream.builder()).add(edge);
            byNode.computeIfAbsent(higherNode(edge), _ -> IntStream.builder()).add(edge);
        }
        return byNode.values().stream().map(edges -> edges.build().toArray()).toList();
    }

    /** The streamlines that join a node to itself. */
    public int selfConnected() {
        return selfConnected;
    }

    /**
     * Whether these are another tractogram's assignments. A streamline's ends should lie nearer to those of the next in
     * its edge than to those of the one after that, which is in another edge.
     */
    public boolean contradicts(Sample sample) {
        Map<Integer, float[]> lastOfEdge = new HashMap<>();
        double within = 0;
        double between = 0;
        double squares = 0;
        int count = 0;
        for (int i = 0; i + 1 < sample.indices().length; i++) {
            int edge = groups.of(sample.indices()[i]);
            float[] last = lastOfEdge.put(edge, sample.streamlines().get(i));
            if (edge >= 0 && last != null && groups.of(sample.indices()[i + 1]) != edge) {
                double near = distanceOfEnds(last, sample.streamlines().get(i));
                double far = distanceOfEnds(last, sample.streamlines().get(i + 1));
                within += near;
                between += far;
                squares += (far - near) * (far - near);
                count++;
            }
        }
        return count >= FEWEST_PAIRS && within > 0.85 * between && between - within < 4 * Math.sqrt(squares);
    }

    private static double distanceOfEnds(float[] a, float[] b) {
        return Math.min(
                distance(a, 0, b, 0) + distance(a, a.length - 3, b, b.length - 3),
                distance(a, 0, b, b.length - 3) + distance(a, a.length - 3, b, 0));
    }

    private static double distance(float[] a, int i, float[] b, int j) {
        return Math.hypot(Math.hypot(a[i] - b[j], a[i + 1] - b[j + 1]), a[i + 2] - b[j + 2]);
    }

    public int lowerNode(int edge) {
        return (int) (pairs[edge] >>> 32);
    }

    public int higherNode(int edge) {
        return (int) pairs[edge];
    }

    /** The edges' streamlines. */
    public Groups groups() {
        return groups;
    }
}
