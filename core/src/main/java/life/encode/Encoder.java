package life.encode;

import java.io.ByteArrayOutputStream;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import life.error.BadInputException;
import life.io.tracks.BatchSource;
import life.io.tracks.TrackBatch;
import life.io.tracks.TrackReader;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.PerWorker;
import life.runtime.Sizes;
import life.signal.Bricks;
import life.store.Block;
import life.store.BlockFile;
import life.store.MemoryPool;
import life.store.SpillStore;
import life.tensor.Tensor;
import life.tensor.TileBuilder;
import life.tensor.TileStore;

/**
 * Builds Φ in one pass over a tractogram, in bounded memory. Batches are encoded in parallel until their entries fill a
 * <em>shard</em>; then each brick's share becomes tiles in the file. Every cut depends on the data alone, so the tensor
 * is the same for any number of threads.
 */
public final class Encoder {
    private static final long SHARD_BYTES = 160 * Sizes.MIB;
    private static final int MAX_BATCHES_A_ROUND = 128;
    private static final int MAX_STREAMLINES = 2_000_000_000;

    private final List<TrackReader> readers;
    private final long[] pointsBefore;
    private final Context context;
    private final BlockFile file;
    private final TileStore store;
    private final MemoryPool pool;
    private final int bricks;
    private final long[] reached;
    private final Target target;
    private final PerWorker<TileBuilder> builders;
    private final Sample.Collector sample = new Sample.Collector();
    private final Duplicates duplicates = new Duplicates();
    private final List<BatchEncoder.Piece> shard = new ArrayList<>();
    private final List<float[]> norms = new ArrayList<>();
    private final List<Block> skipped = new ArrayList<>();
    private final List<TrackCounts> seen = new ArrayList<>();

    private int current;
    private long shardBytes;
    private long largestBatchBytes;
    private int streamlinesRead;

    private Encoder(
            List<TrackReader> readers,
            Target target,
            BlockFile file,
            boolean ordered,
            Context context,
            Lifetime working) {
        this.readers = readers;
        pointsBefore = new long[readers.size() + 1];
        for (int part = 0; part < readers.size(); part++) {
            pointsBefore[part + 1] =
                    pointsBefore[part] + Math.max(1, readers.get(part).estimatedPoints());
        }
        this.context = context;
        this.file = file;
        store = new TileStore(SpillStore.inFile(file), ordered);
        pool = new MemoryPool(working, 0);
        bricks = target.modes().bricks();
        reached = new long[bricks * (Bricks.CELLS / Long.SIZE)];
        this.target = target;
        builders = new PerWorker<>(
                context.workers(), () -> new TileBuilder(target.modes().exact(), store, working));
    }

    /** The working memory that encoding needs: a shard, and the pieces of the column norms. */
    public static long memoryNeeded(long nodes, long streamlines) {
        return Math.min(SHARD_BYTES, BatchEncoder.mostBytes(nodes, true)) + Float.BYTES * streamlines + 40 * Sizes.MIB;
    }

    /**
     * Writes the tiles to {@code file} and maps it for {@code lifetime}.
     *
     * @param ordered as for {@link TileStore}
     * @param watch sees each tractogram's totals as they grow, so that it can refuse hopeless work early
     */
    public static Encoded encode(
            List<TrackReader> readers,
            Target target,
            BlockFile file,
            boolean ordered,
            ObjIntConsumer<TrackCounts> watch,
            Context context,
            Lifetime lifetime) {
        try (Lifetime working = context.newLifetime()) {
            var encoder = new Encoder(readers, target, file, ordered, context, working);
            for (int part = 0; part < readers.size(); part++) {
                encoder.run(part, watch);
            }
            var modes = target.modes().withFascicles(encoder.streamlinesRead);
            return encoder.finish(modes, lifetime);
        }
    }

    private void run(int part, ObjIntConsumer<TrackCounts> watch) {
        // The first round is short: it shows how many entries a batch makes, and gives the watch an early look.
        int batches = 2;
        current = part;
        // An encoder keeps the bounds of all that it has seen.
        var encoders = new PerWorker<>(context.workers(), () -> new BatchEncoder(target));
        var source = new BatchSource(readers.get(part));
        seen.add(TrackCounts.NONE);
        while (!source.hasEnded()) {
            encodeRound(source, batches, encoders);
            watch.accept(seen.get(part), part);
            if (SHARD_BYTES - shardBytes < Math.max(largestBatchBytes, SHARD_BYTES / 16)) {
                writeShard(encoders);
            }
            batches = Math.clamp((SHARD_BYTES - shardBytes) / largestBatchBytes, 1, MAX_BATCHES_A_ROUND);
        }
        if (part == readers.size() - 1) {
            writeShard(encoders);
        }
    }

    private void encodeRound(BatchSource source, int batches, PerWorker<BatchEncoder> encoders) {
        SortedMap<Integer, BatchEncoder.Result> results = new TreeMap<>();
        context.workers().forEach(batches, (worker, _) -> {
            BatchEncoder encoder = encoders.get(worker);
            source.next(encoder.batch, () -> number(encoder.batch)).ifPresent(first -> {
                BatchEncoder.Result result = encoder.encode(first, this::takeMemory);
                synchronized (results) {
                    results.put(first, result);
                }
            });
        });
        var visits = new ByteArrayOutputStream();
        largestBatchBytes = Math.max(
                largestBatchBytes,
                BatchEncoder.mostBytes(TrackBatch.TARGET_SIZE, target.modes().exact()));
        for (BatchEncoder.Result result : results.values()) {
            shard.addAll(result.pieces());
            shardBytes += result.bytes();
            largestBatchBytes = Math.max(
                    largestBatchBytes,
                    Math.max(
                            result.bytes(),
                            BatchEncoder.mostBytes(
                                    result.seen().nodes(), target.modes().exact())));
            norms.add(result.norms());
            seen.set(current, seen.get(current).plus(result.seen()));
            visits.writeBytes(result.skipped());
            if (visits.size() >= Sizes.MIB) {
                writeSkipped(visits);
            }
        }
        writeSkipped(visits);
    }

    /** Returns the number of the batch's first streamline. */
    private int number(TrackBatch batch) {
        TrackReader reader = readers.get(current);
        if (streamlinesRead > MAX_STREAMLINES) {
            throw new BadInputException("The tractogram has over 2 billion streamlines, the limit. Split it.");
        }
        int first = streamlinesRead;
        streamlinesRead += batch.streamlines();
        long allPoints = pointsBefore[readers.size()];
        sample.offer(batch, first, allPoints);
        duplicates.offer(batch);
        context.monitor()
                .advance((pointsBefore[current]
                                + reader.progress() * (pointsBefore[current + 1] - pointsBefore[current]))
                        / allPoints);
        return first;
    }

    private MemorySegment takeMemory(long bytes) {
        MemorySegment memory = pool.take(bytes);
        if (memory == null) {
            throw context.budget().refusal(SHARD_BYTES + bytes, "encoding");
        }
        return memory;
    }

    private void writeSkipped(ByteArrayOutputStream visits) {
        if (visits.size() > 0) {
            skipped.add(file.append(MemorySegment.ofArray(visits.toByteArray())));
            visits.reset();
        }
    }

    private void writeShard(PerWorker<BatchEncoder> encoders) {
        context.workers().forEach(bricks, (worker, brick) -> {
            TileBuilder builder = builders.get(worker);
            BatchEncoder encoder = encoders.get(worker);
            for (int subset = 0; subset < target.selection().subsets(); subset++) {
                builder.begin(brick);
                for (BatchEncoder.Piece piece : shard) {
                    encoder.replay(piece, brick, subset, builder);
                }
                builder.finish(reached);
            }
        });
        shard.clear();
        pool.reset();
        shardBytes = 0;
    }

    private Encoded finish(Tensor.Modes modes, Lifetime lifetime) {
        float[] allNorms = new float[streamlinesRead];
        int next = 0;
        for (float[] part : norms) {
            System.arraycopy(part, 0, allNorms, next, part.length);
            next += part.length;
        }
        return new Encoded(
                store.finish(modes, lifetime),
                allNorms,
                builders.all().stream().mapToLong(TileBuilder::pairs).sum(),
                BitSet.valueOf(reached),
                skipped,
                sample.finish(),
                seen,
                duplicates.estimate());
    }
}
