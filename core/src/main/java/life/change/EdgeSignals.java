package life.change;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import life.analysis.EdgeIndex;
import life.kernel.GroupSignals;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.PerWorker;
import life.runtime.Workers;
import life.settings.Fitting;
import life.signal.Bricks;
import life.signal.Orthonormal;

/** The signal that each edge predicts in each voxel that it reaches, in a pair's channels: the columns that a change is fitted with. */
final class EdgeSignals {
    /** Beside their contents, a run's objects and its place in a list. */
    private static final int RUN_BYTES = 72;

    /** An edge's voxels in one brick. */
    private record Run(int[] voxels, float[] values) {}

    private final int width;
    private final List<List<Run>> runs;
    private final Workers workers;
    private final AtomicLong refused = new AtomicLong();

    EdgeSignals(ScanPair pair, float[] weights, EdgeIndex edges, Context context, Lifetime lifetime) {
        width = pair.width;
        workers = context.workers();
        runs = Stream.<List<Run>>generate(ArrayList::new).limit(edges.edges()).toList();
        var collectors = new PerWorker<>(workers, () -> new Collector(pair, lifetime));
        long before = context.budget().available();
        GroupSignals.forEach(
                pair.model.design(pair.model.directions(), Fitting.defaults().kernel()),
                weights,
                edges.groups()::of,
                (worker, edge, voxel, signal) -> collectors.get(worker).add(edge, voxel, signal),
                context);
        collectors.all().forEach(Collector::flush);
        if (refused.get() > 0) {
            throw context.budget()
                    .refusal(
                            refused.get()
                                    + Math.max(0, before - context.budget().available()) / 8,
                            "the signals of " + edges.edges() + " edges");
        }
        runs.forEach(ofEdge -> ofEdge.sort(Comparator.comparingInt(run -> run.voxels[0])));
    }

    /** Gathers one thread's rows into runs. */
    private final class Collector {
        private final ScanPair pair;
        private final Lifetime lifetime;
        private final int[] voxels = new int[Bricks.CELLS];
        private final float[] values = new float[Bricks.CELLS * width];
        private int edge;
        private int count;

        Collector(ScanPair pair, Lifetime lifetime) {
            this.pair = pair;
            this.lifetime = lifetime;
        }

        void add(int group, int voxel, double[] signal) {
            int[] places = pair.model.voxels().places();
            if (group != edge || places[voxel] / Bricks.CELLS != places[voxels[0]] / Bricks.CELLS) {
                flush();
            }
            if (pair.measured[voxel]) {
                edge = group;
                Channels.reduce(pair.channels.first(), signal, values, count * width);
                voxels[count++] = voxel;
            }
        }

        /** Past the budget it only counts, so that the refusal can name the whole amount. */
        void flush() {
            if (count == 0) {
                return;
            }
            long bytes = RUN_BYTES + 4L * count * (width + 1);
            if (lifetime.tryReserve(bytes)) {
                var run = new Run(Arrays.copyOf(voxels, count), Arrays.copyOf(values, count * width));
                synchronized (runs) {
                    runs.get(edge).add(run);
                }
            } else {
                refused.addAndGet(bytes);
            }
            count = 0;
        }
    }

    int count() {
        return runs.size();
    }

    /** A value for each of these edges, worked out in parallel. */
    double[] each(int[] edges, IntToDoubleFunction value) {
        double[] values = new double[edges.length];
        forEach(edges.length, i -> values[i] = value.applyAsDouble(edges[i]));
        return values;
    }

    void forEach(int count, IntConsumer task) {
        workers.forEach(count, (_, i) -> task.accept(i));
    }

    double norm(int edge) {
        return Math.sqrt(runs.get(edge).stream()
                .mapToDouble(run -> ScanPair.dot(run.values, 0, run.values, 0, run.values.length))
                .sum());
    }

    double dot(int edge, float[] field) {
        double sum = 0;
        for (Run run : runs.get(edge)) {
            for (int i = 0; i < run.voxels.length; i++) {
                sum += ScanPair.dot(run.values, i * width, field, run.voxels[i] * width, width);
            }
        }
        return sum;
    }

    void addTo(float[] field, int edge, float factor) {
        for (int r = 0; factor != 0 && r < runs.get(edge).size(); r++) {
            Run run = runs.get(edge).get(r);
            for (int i = 0; i < run.voxels.length; i++) {
                for (int k = 0; k < width; k++) {
                    field[run.voxels[i] * width + k] += factor * run.values[i * width + k];
                }
            }
        }
    }

    /** Each of the edge's channels times each of the field's, summed over the voxels. Its trace is {@link #dot}. */
    double[][] crossed(int edge, float[] field) {
        double[][] sums = new double[width][width];
        double[] here = new double[width];
        for (Run run : runs.get(edge)) {
            for (int i = 0; i < run.voxels.length; i++) {
                for (int k = 0; k < width; k++) {
                    here[k] = field[run.voxels[i] * width + k];
                }
                for (int k = 0; k < width; k++) {
                    Orthonormal.addScaled(sums[k], run.values[i * width + k], here);
                }
            }
        }
        return sums;
    }
}
