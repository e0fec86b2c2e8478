package life.group;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import life.analysis.Knots;
import life.encode.Duplicates;
import life.encode.Sampling;
import life.encode.Selection;
import life.encode.Smoother;
import life.io.tracks.TrackBatch;
import life.model.Extent;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.Monitor;
import life.space.Grid;

/** Takes the {@link Measures} while the streamlines are encoded, so that they are read once. */
public final class Measurer implements Selection {
    /** Chooses the streamlines to encode by their ends, which are given as to an {@link Knots.Visitor}. */
    public interface Filter {
        Filter ALL = (_, _) -> true;

        boolean accepts(float[] xyz, int at);

        /** Hears that it accepted none of so many. */
        default void refuse(int streamlines) {}
    }

    /** The measures beside the scalars. */
    static final int OWN = 3;

    private final Rule rule;
    private final Filter filter;
    private final List<ScalarMap> maps;
    private final Grid grid;
    private final boolean encoderSmoothsAlike;
    private final Knots knots;
    private final Monitor monitor;

    /** By the number of a batch's first streamline: its lengths, its kinks, its hashes, and its means of each map. */
    private final NavigableMap<Integer, float[][]> batches = new ConcurrentSkipListMap<>();

    private volatile boolean anyAccepted;
    private IntPredicate sampled = _ -> true;
    private int subsets = 1;

    /** {@code smoothing} is the encoder's. The knots are kept for {@code lifetime}. */
    public Measurer(
            Rule rule,
            Filter filter,
            List<ScalarMap> maps,
            Grid grid,
            double smoothing,
            Context context,
            Lifetime lifetime) {
        this.rule = rule;
        this.filter = filter;
        this.maps = maps;
        this.grid = grid;
        encoderSmoothsAlike = smoothing == rule.smoothing(grid);
        knots = new Knots(rule.knots, context.scratch(), lifetime);
        monitor = context.monitor();
    }

    @Override
    public double plan(long streamlines) {
        double share = rule.shareFitted(streamlines);
        sampled = Sampling.share(share);
        subsets = rule.subsets(streamlines);
        return share;
    }

    @Override
    public int subsets() {
        return subsets;
    }

    /** Once planned. It comes on top of what the fit of one subset needs. */
    public long memoryForSubsets(Extent extent) {
        return subsets == 1
                ? 0
                : OrderedSubsets.memoryNeeded(extent, subsets) + 2L * Float.BYTES * extent.streamlines();
    }

    @Override
    public Optional<IntPredicate> representative() {
        IntPredicate first = streamline -> {
            Map.Entry<Integer, float[][]> batch = batches.floorEntry(streamline);
            return Measures.subset(Objects.requireNonNull(batch).getValue()[2][streamline - batch.getKey()], subsets)
                    == 0;
        };
        return Optional.of(first).filter(_ -> rule.samplesByHash);
    }

    @Override
    public double spacing() {
        return rule.spacing;
    }

    @Override
    public Wanted in(TrackBatch batch, int first) {
        float[] atEnds = knots.add(batch, first);
        float[][] values = new float[OWN + maps.size()][batch.streamlines()];
        batches.put(first, values);
        var chosen = new BitSet();
        IntStream.range(0, batch.streamlines())
                .filter(i -> sampled.test(first + i) && filter.accepts(atEnds, rule.knots * i))
                .forEach(chosen::set);
        if (!chosen.isEmpty()) {
            anyAccepted = true;
        }
        for (int map = 0; map < maps.size(); map++) {
            values[OWN + map] = maps.get(map).meansAlong(batch, chosen, 2 * grid.smallestEdge());
        }
        var own = new Smoother(rule.smoothing(grid), grid, rule.spacing);
        for (int i = 0; i < batch.streamlines(); i++) {
            values[2][i] = (Duplicates.hash(batch, i) >>> 40) * 0x1p-24f;
            if (sampled.test(first + i) && !(encoderSmoothsAlike && chosen.get(i))) {
                measure(values, i, own, own.smooth(batch.coordinates(), batch.start(i), batch.start(i + 1)));
            }
        }
        return new Wanted() {
            @Override
            public boolean test(int rank) {
                return chosen.get(rank);
            }

            @Override
            public int subset(int rank) {
                return Measures.subset(values[2][rank], subsets);
            }

            @Override
            public void smoothed(int rank, Smoother smoother, int points) {
                if (encoderSmoothsAlike) {
                    measure(values, rank, smoother, points);
                }
            }
        };
    }

    private static void measure(float[][] values, int rank, Smoother smoother, int points) {
        values[0][rank] = (float) smoother.originalLength();
        values[1][rank] = (float) Kinks.of(smoother.points(), points);
    }

    @Override
    public void ended(int streamlines) {
        if (!anyAccepted) {
            filter.refuse(streamlines);
        }
    }

    /** Once the model of so many streamlines is built. */
    public Measures measures(int streamlines) {
        float[][] all = new float[OWN + maps.size()][streamlines];
        batches.forEach((first, values) -> {
            for (int kind = 0; kind < all.length; kind++) {
                System.arraycopy(values[kind], 0, all[kind], first, values[kind].length);
            }
        });
        batches.clear();
        Map<String, float[]> scalars = new LinkedHashMap<>();
        for (ScalarMap map : maps) {
            map.checkCoverage(monitor);
            scalars.put(map.name, all[OWN + scalars.size()]);
        }
        return new Measures(
                knots,
                all[0],
                all[1],
                all[2],
                scalars,
                (int) IntStream.range(0, streamlines).filter(sampled).count(),
                subsets);
    }
}
