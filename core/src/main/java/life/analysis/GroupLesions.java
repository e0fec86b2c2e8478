package life.analysis;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerArray;
import life.kernel.GroupSignals;
import life.model.Extent;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.tensor.Tensor;
import life.tensor.Tile;

/**
 * The lesion of every group in turn, with each entry of the model evaluated once. The groups go in batches whose
 * errors fit in one array.
 */
public final class GroupLesions {
    /** Fixed, since the dense multiply's rounding depends on the batch and results must not depend on the budget. */
    private static final long PAIRS_A_BATCH = 1 << 24;

    /** An intact and a lesioned error. */
    private static final long PAIR_BYTES = 2 * Float.BYTES;

    /** Both samples in double precision, and their sorted copies. */
    private static final long SAMPLE_BYTES = 4 * Double.BYTES;

    private final Lesions lesions;
    private final Groups groups;
    private final Context context;

    /** Where each group's room begins, in pairs of errors. */
    private final long[] starts;

    private final AtomicIntegerArray filled;
    private final Evidence[] evidence;

    GroupLesions(Lesions lesions, Tensor tensor, Groups groups, Context context) {
        this.lesions = lesions;
        this.groups = groups;
        this.context = context;
        starts = starts(tensor, groups, lesions.intact().length);
        filled = new AtomicIntegerArray(groups.count());
        evidence = new Evidence[groups.count()];
    }

    /** What {@link #of} needs, the groups themselves aside. */
    public static long memoryNeeded(Extent extent, Context context) {
        return PAIR_BYTES * Math.min(extent.entries(), Math.max(extent.voxels(), PAIRS_A_BATCH))
                + SAMPLE_BYTES * extent.voxels() * context.workers().count();
    }

    /** Each group's evidence. It does not depend on the order in which voxels arrive. */
    public static Evidence[] of(Lesions lesions, Tensor tensor, Groups groups, Context context) {
        return new GroupLesions(lesions, tensor, groups, context).run(PAIRS_A_BATCH);
    }

    /** A group reaches no more voxels than it has entries. */
    private static long[] starts(Tensor tensor, Groups groups, int voxels) {
        long[] starts = new long[groups.count() + 1];
        if ((long) groups.count() * voxels <= Math.min(tensor.entries(), PAIRS_A_BATCH)) {
            // A few large groups can have room for all voxels, which spares a pass.
            Arrays.setAll(starts, group -> (long) group * voxels);
            return starts;
        }
        for (Tile stored : tensor.tiles()) {
            Tile tile = tensor.read(stored);
            for (int rank = 0; rank < tile.shape().fascicles(); rank++) {
                int group = groups.of(tile.fascicle(rank));
                if (group >= 0) {
                    starts[group + 1] += tile.firstEntry(rank + 1) - tile.firstEntry(rank);
                }
            }
        }
        for (int group = 0; group < groups.count(); group++) {
            starts[group + 1] = starts[group] + Math.min(voxels, starts[group + 1]);
        }
        return starts;
    }

    Evidence[] run(long pairsABatch) {
        int voxels = lesions.intact().length;
        long total = starts[evidence.length];
        try (Lifetime lifetime = context.newLifetime()) {
            lifetime.reserve(SAMPLE_BYTES * voxels * context.workers().count(), "the groups' errors");
            long room = Math.min(total, Math.max(voxels, pairsABatch));
            MemorySegment errors = lifetime.allocate(room * PAIR_BYTES, "the groups' errors");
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
                    int group = groups.of(streamline);
                    return group >= first && group < end ? group : GroupSignals.NONE;
                },
                (group, voxel, lesioned) -> {
                    long pair = starts[group] - starts[first] + filled.getAndIncrement(group);
                    errors.setAtIndex(JAVA_FLOAT, 2 * pair, lesions.intact()[voxel]);
                    errors.setAtIndex(JAVA_FLOAT, 2 * pair + 1, lesioned);
                });
        context.workers().forEach(end - first, (_, i) -> {
            int group = first + i;
            double[] intact = new double[filled.get(group)];
            double[] lesioned = new double[intact.length];
            for (int k = 0; k < intact.length; k++) {
                long pair = starts[group] - starts[first] + k;
                intact[k] = errors.getAtIndex(JAVA_FLOAT, 2 * pair);
                lesioned[k] = errors.getAtIndex(JAVA_FLOAT, 2 * pair + 1);
            }
            evidence[group] = Evidence.of(intact, lesioned);
        });
    }
}
