package life.analysis;

import java.util.SortedMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import life.io.tracks.BatchSource;
import life.io.tracks.TrackBatch;
import life.io.tracks.TrackReader;
import life.runtime.Context;
import life.runtime.PerWorker;

/** One parallel pass over some tractograms, whose streamlines are numbered as those of one. */
public final class TrackPass {
    private static final int BATCHES_A_THREAD = 8;

    /** Runs on any thread. The batch begins with the streamline of the number {@code first}. */
    public interface Step<T> {
        T apply(TrackBatch batch, int first);
    }

    private final Context context;
    private final PerWorker<TrackBatch> batches;
    private int streamlines;

    public TrackPass(Context context) {
        this.context = context;
        batches = new PerWorker<>(context.workers(), TrackBatch::new);
    }

    /** How many it has read. */
    public int streamlines() {
        return streamlines;
    }

    /** Reads the next tractogram. {@code inOrder} hears of the steps' results in the order of the file. */
    public <T> void read(TrackReader reader, Step<T> step, Consumer<T> inOrder) {
        var source = new BatchSource(reader);
        while (!source.hasEnded()) {
            SortedMap<Integer, T> results = new ConcurrentSkipListMap<>();
            context.workers().forEach(BATCHES_A_THREAD * context.workers().count(), (worker, _) -> {
                TrackBatch batch = batches.get(worker);
                source.next(batch, () -> number(batch))
                        .ifPresent(first -> results.put(first, step.apply(batch, first)));
            });
            results.values().forEach(inOrder);
        }
    }

    private int number(TrackBatch batch) {
        streamlines = Math.addExact(streamlines, batch.streamlines());
        return streamlines - batch.streamlines();
    }
}
