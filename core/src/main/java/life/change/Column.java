package life.change;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import life.analysis.Groups;
import life.kernel.GroupSignals;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.PerWorker;
import life.settings.Fitting;
import life.signal.Bricks;
import life.signal.Orthonormal;

/** The signal x that one group predicts, in a pair's {@link HarmonicBasis}: a column of the regression on the scans' difference. */
final class Column {
    /** Beside their contents, a run's objects and its place in a list. */
    private static final int RUN_BYTES = 72;

    /** The group's voxels in one brick. */
    private record Run(int[] voxels, float[] values) {}

    /** Hears of a voxel, whose coefficients begin at {@code from}. */
    interface Visitor {
        void visit(int voxel, float[] values, int from);
    }

    final int group;
    private final int harmonics;
    private final List<Run> runs = new ArrayList<>();

    private Column(int group, int harmonics) {
        this.group = group;
        this.harmonics = harmonics;
    }

    /** Those that have a signal in the measured voxels, in the groups' order. */
    static List<Column> of(ScanPair pair, float[] weights, Groups groups, Context context, Lifetime lifetime) {
        List<Column> columns = IntStream.range(0, groups.count())
                .mapToObj(group -> new Column(group, pair.harmonics))
                .toList();
        var collectors = new PerWorker<>(context.workers(), () -> new Collector(pair, columns, lifetime));
        long before = context.budget().available();
        GroupSignals.forEach(
                pair.model.design(pair.model.directions(), Fitting.defaults().kernel()),
                weights,
                groups::of,
                (worker, group, voxel, signal) -> collectors.get(worker).add(group, voxel, signal),
                context);
        long refused = 0;
        for (Collector collector : collectors.all()) {
            collector.flush();
            refused += collector.refused;
        }
        if (refused > 0) {
            long reserved = Math.max(0, before - context.budget().available());
            throw context.budget().refusal(refused + reserved / 8, "the signals of " + groups.count() + " edges");
        }
        columns.forEach(column -> column.runs.sort(Comparator.comparingInt(run -> run.voxels[0])));
        return columns.stream().filter(column -> column.norm() > 0).toList();
    }

    /** Gathers one thread's rows into runs. */
    private static final class Collector {
        private final ScanPair pair;
        private final List<Column> columns;
        private final Lifetime lifetime;
        private final int[] voxels = new int[Bricks.CELLS];
        private final float[] values;
        private int current;
        private int count;
        private long refused;

        Collector(ScanPair pair, List<Column> columns, Lifetime lifetime) {
            this.pair = pair;
            this.columns = columns;
            this.lifetime = lifetime;
            values = new float[Bricks.CELLS * pair.harmonics];
        }

        void add(int group, int voxel, double[] signal) {
            int[] places = pair.model.voxels().places();
            if (group != current || places[voxel] / Bricks.CELLS != places[voxels[0]] / Bricks.CELLS) {
                flush();
            }
            if (pair.gain.measured[voxel]) {
                current = group;
                HarmonicBasis.project(pair.basis.first(), signal, values, count * pair.harmonics);
                voxels[count++] = voxel;
            }
        }

        /** Past the budget it only counts, so that the refusal can name the whole amount. */
        void flush() {
            if (count == 0) {
                return;
            }
            long bytes = RUN_BYTES + 4L * count * (pair.harmonics + 1);
            if (lifetime.tryReserve(bytes)) {
                var run = new Run(Arrays.copyOf(voxels, count), Arrays.copyOf(values, count * pair.harmonics));
                synchronized (columns) {
                    columns.get(current).runs.add(run);
                }
            } else {
                refused += bytes;
            }
            count = 0;
        }
    }

    double norm() {
        return Math.sqrt(runs.stream()
                .mapToDouble(run -> ScanPair.dot(run.values, run.values))
                .sum());
    }

    double dot(float[] field) {
        double sum = 0;
        for (Run run : runs) {
            for (int i = 0; i < run.voxels.length; i++) {
                sum += ScanPair.dot(run.values, i * harmonics, field, run.voxels[i] * harmonics, harmonics);
            }
        }
        return sum;
    }

    void forEach(Visitor visitor) {
        for (Run run : runs) {
            for (int i = 0; i < run.voxels.length; i++) {
                visitor.visit(run.voxels[i], run.values, i * harmonics);
            }
        }
    }

    void addTo(float[] field, double factor) {
        if (factor != 0) {
            forEach((voxel, values, from) -> {
                for (int k = 0; k < harmonics; k++) {
                    field[voxel * harmonics + k] += (float) factor * values[from + k];
                }
            });
        }
    }

    /** Each of its coefficients times each of the field's, summed over the voxels. The trace is {@link #dot}. */
    double[][] crossProducts(float[] field) {
        double[][] sums = new double[harmonics][harmonics];
        double[] here = new double[harmonics];
        forEach((voxel, values, from) -> {
            for (int k = 0; k < harmonics; k++) {
                here[k] = field[voxel * harmonics + k];
            }
            for (int k = 0; k < harmonics; k++) {
                Orthonormal.addScaled(sums[k], values[from + k], here);
            }
        });
        return sums;
    }
}
