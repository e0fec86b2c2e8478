package life.connectome;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import life.encode.Smoother;
import life.io.Fingerprint;
import life.io.tracks.BatchSource;
import life.io.tracks.TrackBatch;
import life.io.tracks.TrackReader;
import life.model.OpenTracks;
import life.runtime.Context;
import life.runtime.PerWorker;
import life.space.Grid;

/**
 * Where each streamline goes, from one pass over the tractogram.
 *
 * @param first the region at each one's first point, or 0
 * @param lengths in mm, of the paths as they were given
 * @param middles for each label, the streamlines whose middle lies in it
 * @param contents of each tractogram, as it was read
 */
public record Routes(
        char[] first, char[] last, float[] lengths, float[] kinks, long[] middles, List<Fingerprint> contents) {
    public static final long BYTES_A_STREAMLINE = 12;

    private static final int BATCHES_A_ROUND = 256;

    /** Kinks are measured after {@code smoothing}, in mm. */
    public static Routes of(OpenTracks tracks, Regions regions, double smoothing, Grid grid, Context context) {
        List<Routes> batches = new ArrayList<>();
        List<Fingerprint> contents = new ArrayList<>();
        int labels = 1 + IntStream.of(regions.labels()).max().orElseThrow();
        var followers = new PerWorker<>(
                context.workers(), () -> new Follower(regions, new Smoother(smoothing, grid), new long[labels]));
        for (int part = 0, parts = tracks.paths().size(); part < parts; part++) {
            try (TrackReader reader = tracks.open(part)) {
                var source = new BatchSource(reader);
                while (!source.hasEnded()) {
                    context.workers()
                            .forEach(
                                    BATCHES_A_ROUND,
                                    (worker, _) -> followers.get(worker).follow(source, batches));
                    context.monitor().advance((part + reader.progress()) / parts);
                }
                contents.add(reader.fingerprint());
            }
        }
        long[] middles = new long[labels];
        followers.all().forEach(follower -> Arrays.setAll(middles, label -> middles[label] + follower.middles[label]));
        Routes all =
                empty(Math.toIntExact(batches.stream().mapToLong(Routes::count).sum()), middles, contents);
        for (int i = 0, at = 0; i < batches.size(); at += batches.get(i++).count()) {
            Routes batch = batches.get(i);
            System.arraycopy(batch.first, 0, all.first, at, batch.count());
            System.arraycopy(batch.last, 0, all.last, at, batch.count());
            System.arraycopy(batch.lengths, 0, all.lengths, at, batch.count());
            System.arraycopy(batch.kinks, 0, all.kinks, at, batch.count());
        }
        return all;
    }

    private static Routes empty(int count, long[] middles, List<Fingerprint> contents) {
        return new Routes(new char[count], new char[count], new float[count], new float[count], middles, contents);
    }

    public int count() {
        return first.length;
    }

    /** Whether it joins two different regions. */
    public boolean connects(int streamline) {
        return first[streamline] != 0 && last[streamline] != 0 && first[streamline] != last[streamline];
    }

    private record Follower(Regions regions, Smoother smoother, long[] middles, TrackBatch batch) {
        Follower(Regions regions, Smoother smoother, long[] middles) {
            this(regions, smoother, middles, new TrackBatch());
        }

        void follow(BatchSource source, List<Routes> batches) {
            source.next(batch, () -> {
                        batches.add(empty(batch.streamlines(), middles, List.of()));
                        return batches.getLast();
                    })
                    .ifPresent(this::fill);
        }

        private void fill(Routes routes) {
            float[] xyz = batch.coordinates();
            for (int i = 0; i < batch.streamlines(); i++) {
                int from = batch.start(i);
                int to = batch.start(i + 1);
                if (to > from) {
                    routes.first[i] = (char) regions.near(xyz, from);
                    routes.last[i] = (char) regions.near(xyz, to - 1);
                }
                int points = smoother.smooth(xyz, from, to);
                if (points > 0) {
                    routes.lengths[i] = (float) smoother.originalLength();
                    routes.kinks[i] = (float) Kinks.of(smoother.points(), points);
                    middles[points > 2 ? regions.at(smoother.points(), points / 2) : 0]++;
                }
            }
        }
    }
}
