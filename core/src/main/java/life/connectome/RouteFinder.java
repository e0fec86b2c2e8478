package life.connectome;

import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import life.encode.Selection;
import life.encode.Smoother;
import life.io.tracks.TrackBatch;

/** Notes where the streamlines go while they are encoded. */
public final class RouteFinder implements Selection {
    private final Regions regions;
    private final Supplier<Smoother> smoothers;
    private final boolean connectingOnly;
    private final Consumer<Routes> check;
    private final SortedMap<Integer, Routes> batches = new TreeMap<>();
    private final long[] middles;
    private Routes all;

    /** Kinks are measured after smoothing. {@code check} sees the routes of all streamlines. */
    public RouteFinder(Regions regions, Supplier<Smoother> smoothers, boolean connectingOnly, Consumer<Routes> check) {
        this.regions = regions;
        this.smoothers = smoothers;
        this.connectingOnly = connectingOnly;
        this.check = check;
        middles = new long[1 + IntStream.of(regions.labels()).max().orElseThrow()];
        all = new Routes(0, middles);
    }

    /** Once all are encoded. */
    public Routes routes() {
        return all;
    }

    @Override
    public IntPredicate in(TrackBatch batch, int first) {
        var routes = new Routes(batch.streamlines(), new long[middles.length]);
        Smoother smoother = smoothers.get();
        float[] xyz = batch.coordinates();
        for (int i = 0; i < batch.streamlines(); i++) {
            int from = batch.start(i);
            int to = batch.start(i + 1);
            if (to > from) {
                routes.first()[i] = (char) regions.near(xyz, from);
                routes.last()[i] = (char) regions.near(xyz, to - 1);
            }
            int points = smoother.smooth(xyz, from, to);
            if (points > 0) {
                routes.lengths()[i] = (float) smoother.originalLength();
                routes.kinks()[i] = (float) Kinks.of(smoother.points(), points);
                routes.middles()[points > 2 ? regions.at(smoother.points(), points / 2) : 0]++;
            }
        }
        synchronized (batches) {
            Arrays.setAll(middles, label -> middles[label] + routes.middles()[label]);
            batches.put(first, new Routes(routes.first(), routes.last(), routes.lengths(), routes.kinks(), middles));
        }
        return connectingOnly ? routes::connects : _ -> true;
    }

    @Override
    public void ended() {
        all = new Routes(batches.values().stream().mapToInt(Routes::count).sum(), middles);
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
