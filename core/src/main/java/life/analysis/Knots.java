package life.analysis;

import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Supplier;
import life.io.tracks.TrackBatch;
import life.runtime.Lifetime;
import life.runtime.Monitor;
import life.runtime.Workers;
import life.store.Block;
import life.store.BlockFile;
import life.store.Mapping;

/** A few points of each streamline, evenly spaced from its first to its last. They wait in a scratch file. */
public final class Knots {
    public static final int ENDS = 2;

    /** As many as QuickBundles takes to tell streamlines' shapes apart. */
    public static final int SHAPE = 12;

    /** Hears of one streamline. Its knots are the points from {@code at} on, and NaN if it has no point. */
    public interface Visitor {
        void visit(int streamline, float[] xyz, int at);
    }

    private final int each;
    private final BlockFile file;
    private final NavigableMap<Integer, Block> batches = new ConcurrentSkipListMap<>();

    public Knots(int each, Path scratch, Lifetime lifetime) {
        this.each = each;
        file = BlockFile.scratch(scratch, lifetime);
    }

    /** Keeps those of a batch whose first streamline has this number, and returns them. Any thread may call it. */
    public float[] add(TrackBatch batch, int first) {
        float[] xyz = new float[3 * each * batch.streamlines()];
        for (int i = 0; i < batch.streamlines(); i++) {
            resample(batch, i, each, xyz, each * i);
        }
        batches.put(first, file.append(MemorySegment.ofArray(xyz), 0));
        return xyz;
    }

    /** Writes so many knots of a streamline as the points from {@code at} on. */
    public static void resample(TrackBatch batch, int streamline, int count, float[] into, int at) {
        float[] xyz = batch.coordinates();
        int first = batch.start(streamline);
        int last = batch.start(streamline + 1) - 1;
        if (last < first) {
            Arrays.fill(into, 3 * at, 3 * (at + count), Float.NaN);
            return;
        }
        System.arraycopy(xyz, 3 * first, into, 3 * at, 3);
        System.arraycopy(xyz, 3 * last, into, 3 * (at + count - 1), 3);
        double[] along = new double[count == ENDS ? 1 : last - first + 1];
        for (int i = 1; i < along.length; i++) {
            along[i] = along[i - 1] + step(xyz, first + i - 1);
        }
        for (int knot = 1, i = 0; knot < count - 1; knot++) {
            double due = knot * (along[along.length - 1] / (count - 1));
            while (along[i] < due) {
                i++;
            }
            double back = along[i] > due ? (along[i] - due) / (along[i] - along[i - 1]) : 0;
            for (int axis = 0, end = 3 * (first + i); axis < 3; axis++, end++) {
                into[3 * (at + knot) + axis] =
                        (float) (back > 0 ? xyz[end] + back * (xyz[end - 3] - (double) xyz[end]) : xyz[end]);
            }
        }
    }

    /** Of the path from one point to a later one. */
    static double length(float[] xyz, int first, int last) {
        double length = 0;
        for (int point = first; point < last; point++) {
            length += step(xyz, point);
        }
        return length;
    }

    private static double step(float[] xyz, int point) {
        double x = xyz[3 * point + 3] - xyz[3 * point];
        double y = xyz[3 * point + 4] - xyz[3 * point + 1];
        double z = xyz[3 * point + 5] - xyz[3 * point + 2];
        return Math.sqrt(x * x + y * y + z * z);
    }

    /** In any order. Each batch gets a visitor of its own. */
    public void forEach(Workers workers, Supplier<Visitor> visitors) {
        Mapping mapping = file.map();
        var all = List.copyOf(batches.entrySet());
        workers.forEach(all.size(), (_, index) -> visit(all.get(index), mapping, visitors.get()));
    }

    public void forEachInOrder(Monitor monitor, Visitor visitor) {
        Mapping mapping = file.map();
        for (Map.Entry<Integer, Block> batch : batches.entrySet()) {
            monitor.checkCancelled();
            visit(batch, mapping, visitor);
        }
    }

    private void visit(Map.Entry<Integer, Block> batch, Mapping mapping, Visitor visitor) {
        float[] xyz = new float[(int) (batch.getValue().bytes() / Float.BYTES)];
        mapping.copy(batch.getValue(), MemorySegment.ofArray(xyz));
        for (int i = 0; i < xyz.length / 3 / each; i++) {
            visitor.visit(batch.getKey() + i, xyz, each * i);
        }
    }
}
