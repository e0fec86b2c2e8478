package life.connectome;

import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import life.encode.Sampling;
import life.encode.Selection;
import life.encode.Smoother;
import life.io.tracks.TrackBatch;
import life.model.ModelBuilder;
import life.settings.Connecting;
import life.space.Grid;

/** Notes where the streamlines go while they are encoded, and chooses those that a rule fits. */
public final class RouteFinder implements Selection {
    private final Regions regions;
    private final Supplier<Smoother> smoothers;
    private final boolean encoderSmoothsAlike;
    private final boolean connectingOnly;
    private final int largestFit;
    private final Consumer<Routes> check;
    private final SortedMap<Integer, Routes> batches = new TreeMap<>();
    private final AtomicLongArray middles;
    private IntPredicate sampled = _ -> true;
    private Routes all = new Routes(0, new long[0], 0);

    /** Has the {@code builder} smooth as the rule does. {@code check} sees the routes of all streamlines. */
    public RouteFinder(Regions regions, Rule rule, Connecting choices, ModelBuilder builder, Consumer<Routes> check) {
        this.regions = regions;
        this.check = check;
        Grid grid = builder.scan().grid();
        double smoothing = rule.smoothing(grid);
        smoothers = () -> new Smoother(smoothing, grid);
        encoderSmoothsAlike = builder.smoothRoughBy(smoothing) == smoothing;
        connectingOnly = !Rule.fitsUnassigned(choices);
        largestFit = rule.largestFit();
        middles = new AtomicLongArray(1 + IntStream.of(regions.labels()).max().orElseThrow());
    }

    /** Once all are encoded. */
    public Routes routes() {
        return all;
    }

    /** One in a whole number, so that the sample seldom depends on how well a format tells its size. */
    @Override
    public double plan(long streamlines) {
        double share = 1.0 / Math.max(1, Math.round((double) streamlines / largestFit));
        sampled = Sampling.share(share);
        return share;
    }

    @Override
    public Wanted in(TrackBatch batch, int first) {
        var routes = new Routes(batch.streamlines(), new long[0], 0);
        var wanted = new Wanted() {
            @Override
            public boolean test(int rank) {
                return sampled.test(first + rank) && (!connectingOnly || routes.connects(rank));
            }

            @Override
            public void smoothed(int rank, Smoother smoother, int points) {
                if (encoderSmoothsAlike) {
                    measure(routes, rank, smoother, points);
                }
            }
        };
        Smoother smoother = smoothers.get();
        float[] xyz = batch.coordinates();
        for (int i = 0; i < batch.streamlines(); i++) {
            int from = batch.start(i);
            int to = batch.start(i + 1);
            if (to > from) {
                routes.first()[i] = (char) regions.near(xyz, from);
                routes.last()[i] = (char) regions.near(xyz, to - 1);
            }
            if (sampled.test(first + i) && !(encoderSmoothsAlike && wanted.test(i))) {
                measure(routes, i, smoother, smoother.smooth(xyz, from, to));
            }
        }
        synchronized (batches) {
            batches.put(first, routes);
        }
        return wanted;
    }

    private void measure(Routes routes, int rank, Smoother smoother, int points) {
        if (points > 0) {
            routes.lengths()[rank] = (float) smoother.originalLength();
            routes.kinks()[rank] = (float) Kinks.of(smoother.points(), points);
            middles.incrementAndGet(points > 2 ? regions.at(smoother.points(), points / 2) : 0);
        }
    }

    @Override
    public void ended() {
        int count = batches.values().stream().mapToInt(Routes::count).sum();
        all = new Routes(
                count,
                IntStream.range(0, middles.length()).mapToLong(middles::get).toArray(),
                (int) IntStream.range(0, count).filter(sampled).count());
        batches.forEach((at, batch) -> {
            System.arraycopy(batch.first(), 0, all.first(), at, batch.count());
            System.arraycopy(batch.last(), 0, all.last(), at, batch.count());
            System.arraycopy(batch.lengths(), 0, all.lengths(), at, batch.count());
            System.arraycopy(batch.kinks(), 0, all.kinks(), at, batch.count());
        });
        batches.clear();
        check.accept(all);
    }
}
