package life.analysis;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import java.util.concurrent.atomic.AtomicIntegerArray;
import life.kernel.GroupSignals;
import life.model.Extent;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.tensor.Tensor;
import life.tensor.Tile;

/**
 * The lesion of every edge of a connectome, with each entry of the model evaluated once. The edges go in batches whose
 * errors fit in one array.
 */
public final class EdgeLesions {
    /** Fixed, since the dense multiply's rounding depends on the batch and results must not depend on the budget. */
    private static final long PAIRS_A_BATCH = 1 << 24;

    /** An intact and a lesioned error. */
    private static final long PAIR_BYTES = 2 * Float.BYTES;

    /** Both samples in double precision, and their sorted copies. */
    private static final long SAMPLE_BYTES = 4 * Double.BYTES;

    private final Lesions lesions;
    private final EdgeIndex connectome;
    private final Context context;

    /** Where each edge's room begins, in pairs of errors. */
    private final long[] starts;

    private final AtomicIntegerArray filled;
    private final Evidence[] evidence;

    EdgeLesions(Lesions lesions, Tensor tensor, EdgeIndex connectome, Context context) {
        this.lesions = lesions;
        this.connectome = connectome;
        this.context = context;
        starts = starts(tensor, connectome, lesions.intact().length);
        filled = new AtomicIntegerArray(connectome.edges());
        evidence = new Evidence[connectome.edges()];
    }

    /** What {@link #of} needs, the edges themselves aside. */
    public static long memoryNeeded(Extent extent, Context context) {
        return PAIR_BYTES * Math.min(extent.entries(), Math.max(extent.voxels(), PAIRS_A_BATCH))
                + SAMPLE_BYTES * extent.voxels() * context.workers().count();
    }

    /** Each edge's evidence. It does not depend on the order in which voxels arrive. */
    public static Evidence[] of(Lesions lesions, Tensor tensor, EdgeIndex connectome, Context context) {
        return new EdgeLesions(lesions, tensor, connectome, context).run(PAIRS_A_BATCH);
    }

    /** An edge reaches no more voxels than it has entries. */
    private static long[] starts(Tensor tensor, EdgeIndex connectome, int voxels) {
        long[] starts = new long[connectome.edges() + 1];
        for (Tile stored : tensor.tiles()) {
            Tile tile = tensor.read(stored);
            for (int rank = 0; rank < tile.shape().fascicles(); rank++) {
                int edge = connectome.groups().of(tile.fascicle(rank));
                if (edge >= 0) {
                    starts[edge + 1] += tile.firstEntry(rank + 1) - tile.firstEntry(rank);
                }
            }
        }
        for (int edge = 0; edge < connectome.edges(); edge++) {
            starts[edge + 1] = starts[edge] + Math.min(voxels, starts[edge + 1]);
        }
        return starts;
    }

    Evidence[] run(long pairsABatch) {
        int voxels = lesions.intact().length;
        long total = starts[evidence.length];
        try (Lifetime lifetime = context.newLifetime()) {
            lifetime.reserve(SAMPLE_BYTES * voxels * context.workers().count(), "the edges' errors");
            long room = Math.min(total, Math.max(voxels, pairsABatch));
            MemorySegment errors = lifetime.allocate(room * PAIR_BYTES, "the edges' errors");
            for (int first = 0, end = 0; first < evidence.length; first = end) {
                while (end < evidence.length && starts[end + 1] - starts[first] <= room) {
                    end++;
                }
                lesion(first, end, errors);
                context.monitor().advance((double) starts[end] / total);
            }
        }
        return evidence;
    }

    private void lesion(int first, int end, MemorySegment errors) {
        lesions.forEach(
                streamline -> {
                    int edge = connectome.groups().of(streamline);
                    return edge >= first && edge < end ? edge : GroupSignals.NONE;
                },
                (edge, voxel, lesioned) -> {
                    long pair = starts[edge] - starts[first] + filled.getAndIncrement(edge);
                    errors.setAtIndex(JAVA_FLOAT, 2 * pair, lesions.intact()[voxel]);
                    errors.setAtIndex(JAVA_FLOAT, 2 * pair + 1, lesioned);
                });
        context.workers().forEach(end - first, (_, i) -> {
            int edge = first + i;
            double[] intact = new double[filled.get(edge)];
            double[] lesioned = new double[intact.length];
            for (int k = 0; k < intact.length; k++) {
                long pair = starts[edge] - starts[first] + k;
                intact[k] = errors.getAtIndex(JAVA_FLOAT, 2 * pair);
                lesioned[k] = errors.getAtIndex(JAVA_FLOAT, 2 * pair + 1);
            }
            evidence[edge] = Evidence.of(intact, lesioned);
        });
    }
}
