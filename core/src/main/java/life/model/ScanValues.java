package life.model;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import life.check.CoarseScan;
import life.error.BadInputException;
import life.io.gradients.GradientTable;
import life.io.image.ImageReader;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.Monitor;
import life.signal.Robust;
import life.signal.Signal;
import life.signal.Voxels;
import life.space.Grid;
import life.store.Block;
import life.store.BlockFile;
import life.store.Mapping;
import life.text.Warning;
import life.text.WarningCode;

/**
 * Reads a scan's voxels. Which of them are evaluated is known only once the tractogram is encoded, so the candidates'
 * values wait in a scratch file, and the scan is decompressed once.
 */
public final class ScanValues {

    /** @param brightness each volume's mean over the whole image, which depends less on the gradient's direction than a mask's does */
    record Whole(OpenScan scan, double[] brightness, CoarseScan coarse) {}

    /** A volume's values in some voxels. */
    private record Stored(Block block, Voxels voxels) {}

    private static final int SAMPLE_VOXELS = 20_000;

    private final GradientTable table;
    private final List<Stored> volumes = new ArrayList<>();
    private final MemorySegment buffer;
    private final Mapping mapping;
    private final float[] anatomy;
    private final Whole whole;

    ScanValues(OpenScan scan, Voxels candidates, Context context, Lifetime lifetime) {
        table = scan.table();
        lifetime.reserve(memoryNeeded(candidates.grid()), "reading the scan");
        BlockFile file = BlockFile.scratch(context.scratch(), lifetime);
        double[] sums = new double[candidates.grid().voxels()];
        float[] poison = new float[sums.length];
        float[] picked = new float[candidates.count()];
        buffer = lifetime.arena().allocate(JAVA_FLOAT, picked.length);
        int[] unweighted =
                IntStream.range(0, table.volumes()).filter(table::isUnweighted).toArray();
        whole = forEachVolume(scan, "scan", candidates.grid(), context, lifetime, (values, volume) -> {
            poison(values, poison);
            Voxels wanted = volumes.isEmpty() ? candidates : volumes.getLast().voxels();
            if (table.isUnweighted(volume)) {
                add(values, sums);
            }
            if (volume == unweighted[unweighted.length - 1]) {
                // S0 is now known, and a scan's background is often zero.
                wanted = candidates.where(voxel -> sums[candidates.gridIndex(voxel)] > 0);
            }
            wanted.fromVolume(values, picked);
            MemorySegment.copy(picked, 0, buffer, JAVA_FLOAT, 0, wanted.count());
            volumes.add(new Stored(file.append(buffer.asSlice(0, Signal.bytes(wanted.count(), 1)), 0), wanted));
        });
        mapping = file.map();
        anatomy = poison;
        for (int voxel = 0; voxel < sums.length; voxel++) {
            float s0 = (float) (sums[voxel] / unweighted.length) + poison[voxel];
            anatomy[voxel] = s0 >= Float.MIN_NORMAL ? s0 : 0;
        }
    }

    /** The sums, five volumes of floats here and one in the reader, and two sets of voxels. */
    static long memoryNeeded(Grid grid) {
        return (Double.BYTES + 6L * Float.BYTES) * grid.voxels() + 2 * Voxels.bytes(grid.voxels());
    }

    /** Zero times a value is NaN exactly when the value is not finite. */
    private static void poison(float[] values, float[] poison) {
        for (int voxel = 0; voxel < values.length; voxel++) {
            poison[voxel] += 0 * values[voxel];
        }
    }

    private static void add(float[] values, double[] sums) {
        for (int voxel = 0; voxel < values.length; voxel++) {
            sums[voxel] += values[voxel];
        }
    }

    /** One thread reads a volume while another acts on the one before. What it returns lives for {@code lifetime}. */
    private static Whole forEachVolume(
            OpenScan scan, String role, Grid grid, Context context, Lifetime lifetime, ObjIntConsumer<float[]> action) {
        ImageReader image = scan.onto(grid, role);
        List<Integer> excluded = scan.excludedVolumes();
        var coarse = new CoarseScan(grid, scan.table(), lifetime);
        try (Lifetime reading = context.newLifetime()) {
            int voxels = image.grid().voxels();
            float[][] values = {reading.floatBuffer(voxels), reading.floatBuffer(voxels)};
            double[] brightness = new double[image.volumes()];
            for (int next = 0; next <= image.volumes(); next++) {
                int volume = next;
                context.workers().forEach(2, (_, task) -> {
                    if (task == 0 && volume < image.volumes()) {
                        image.readVolume(values[volume % 2]);
                    } else if (task == 1 && volume > 0) {
                        float[] read = values[(volume - 1) % 2];
                        if (excluded.contains(volume - 1)) {
                            zeroWhereNotFinite(read);
                        }
                        brightness[volume - 1] = sampledMean(read);
                        coarse.add(volume - 1, read);
                        action.accept(read, volume - 1);
                    }
                });
                context.monitor().advance((double) volume / image.volumes());
            }
            return new Whole(scan, brightness, coarse);
        }
    }

    private static void zeroWhereNotFinite(float[] values) {
        for (int voxel = 0; voxel < values.length; voxel++) {
            values[voxel] = Float.isFinite(values[voxel]) ? values[voxel] : 0;
        }
    }

    private static double sampledMean(float[] values) {
        double sum = 0;
        int finite = 0;
        for (int voxel = 0; voxel < values.length; voxel += Math.ceilDiv(values.length, SAMPLE_VOXELS) | 1) {
            if (Float.isFinite(values[voxel])) {
                sum += values[voxel];
                finite++;
            }
        }
        return sum / finite;
    }

    /** The volumes that have more values which are not finite than the median volume has, as in a background of NaN. */
    List<Integer> unusuallyNotFinite() {
        double[] counts = volumes.stream()
                .mapToDouble(stored -> {
                    MemorySegment values = buffer.asSlice(0, stored.block().bytes());
                    mapping.read(stored.block().offset(), values);
                    return IntStream.range(0, stored.voxels().count())
                            .filter(voxel -> !Float.isFinite(values.getAtIndex(JAVA_FLOAT, voxel)))
                            .count();
                })
                .toArray();
        double usual = Robust.median(counts);
        return IntStream.range(0, counts.length)
                .filter(volume -> counts[volume] > usual && table.isFitted(volume))
                .boxed()
                .toList();
    }

    Whole whole() {
        return whole;
    }

    /**
     * Reads a second scan's values in voxels that are already settled. Those that it did not measure become NaN.
     *
     * @param doubts hears of the faults that are not mended
     */
    public static Signal readSecond(
            OpenScan repeat,
            String role,
            Voxels voxels,
            boolean mending,
            Consumer<Warning> doubts,
            Context context,
            Lifetime lifetime) {
        Monitor monitor = context.monitor();
        MemorySegment memory =
                lifetime.allocate(Signal.bytes(voxels.count(), repeat.table().volumes()), "the " + role);
        float[] picked = new float[voxels.count()];
        boolean[] hasS0 = new boolean[picked.length];
        boolean[] hasSignal = new boolean[picked.length];
        var leftOut = new BitSet();
        Whole whole = forEachVolume(repeat, role, voxels.grid(), context, lifetime, (values, volume) -> {
            voxels.fromVolume(values, picked);
            noteNonZero(picked, repeat.table().isUnweighted(volume) ? hasS0 : hasSignal);
            for (int voxel = 0; voxel < picked.length; voxel++) {
                if (!Float.isFinite(picked[voxel])) {
                    leftOut.set(voxel);
                }
            }
            MemorySegment.copy(picked, 0, memory, JAVA_FLOAT, Signal.bytes(picked.length, volume), picked.length);
        });
        boolean damaged = !leftOut.isEmpty();
        int measured = 0;
        for (int voxel = 0; voxel < picked.length; voxel++) {
            // Resampling fills what lay outside the field of view with zeros.
            boolean missing = !hasS0[voxel] || !hasSignal[voxel];
            for (int volume = 0; missing && volume < repeat.table().volumes(); volume++) {
                memory.setAtIndex(JAVA_FLOAT, (long) volume * picked.length + voxel, Float.NaN);
            }
            measured += missing ? 0 : 1;
            leftOut.set(voxel, missing || leftOut.get(voxel));
        }
        if (measured == 0) {
            throw new BadInputException(
                    repeat.path(),
                    "is zero in all " + picked.length + " evaluated voxels. Check the step that made it.");
        }
        // Any aligned repeat lacks a few voxels at its edge.
        if (damaged || 20L * measured < 19L * picked.length) {
            monitor.warn(
                    WarningCode.VOXELS_LEFT_OUT,
                    repeat.path()
                            + ": the " + role
                            + " is zero, as outside its field of view, or has a NaN or infinite value in "
                            + leftOut.cardinality() + " voxels, which are left out of the comparison.");
        }
        var signal = new Signal(voxels, repeat.table(), memory);
        ModelChecks.ofVolumes(whole, signal, mending, null, doubts, monitor::warn, context);
        return signal;
    }

    private static void noteNonZero(float[] values, boolean[] nonZero) {
        for (int voxel = 0; voxel < values.length; voxel++) {
            nonZero[voxel] |= values[voxel] != 0;
        }
    }

    /** S0 over the grid; 0 where it is not positive or any of the voxel's values is not finite. */
    float[] anatomy() {
        return anatomy;
    }

    /** The signal of some of the candidates. */
    Signal select(Voxels voxels, Lifetime lifetime) {
        MemorySegment memory = lifetime.allocate(Signal.bytes(voxels.count(), volumes.size()), "the signal");
        Signal.Volumes picker = in(voxels);
        float[] picked = new float[voxels.count()];
        for (int volume = 0; volume < volumes.size(); volume++) {
            picker.read(volume, picked);
            MemorySegment.copy(picked, 0, memory, JAVA_FLOAT, Signal.bytes(picked.length, volume), picked.length);
        }
        return new Signal(voxels, table, memory);
    }

    /** The same a volume at a time. */
    Signal.Volumes in(Voxels voxels) {
        int[] positions = new int[voxels.count()];
        return new Signal.Volumes() {
            private int storedCount = -1;
            private float[] values = {};

            @Override
            public void read(int volume, float[] into) {
                Stored stored = volumes.get(volume);
                if (stored.voxels().count() != storedCount) {
                    storedCount = stored.voxels().count();
                    findPositions(voxels.places(), stored.voxels().places(), positions);
                }
                mapping.read(
                        stored.block().offset(),
                        buffer.asSlice(0, stored.block().bytes()));
                values = values.length < storedCount ? new float[storedCount] : values;
                MemorySegment.copy(buffer, JAVA_FLOAT, 0, values, 0, storedCount);
                pick(values, positions, into);
            }
        };
    }

    private static void findPositions(int[] some, int[] all, int[] positions) {
        for (int i = 0, position = 0; i < some.length; position++) {
            if (all[position] == some[i]) {
                positions[i++] = position;
            }
        }
    }

    private static void pick(float[] values, int[] positions, float[] picked) {
        for (int voxel = 0; voxel < positions.length; voxel++) {
            picked[voxel] = values[positions[voxel]];
        }
    }
}
