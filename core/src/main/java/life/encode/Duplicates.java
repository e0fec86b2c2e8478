package life.encode;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import life.io.tracks.TrackBatch;

/** Counts the streamlines that have the ends of an earlier one, either way round. */
public final class Duplicates {
    /** Beyond so many, only a share of the hashes is kept. Twins have one hash, so they stay or go together. */
    private static final int MOST_KEPT = 1 << 18;

    /** In mm: far above the rounding of any format of floats, and far below what two trackings share by chance. */
    private static final double CELL = 0.01;

    private final long[] hashes;
    private int count;

    /** How many of a hash's lowest bits must be 0. */
    private int zeros;

    Duplicates() {
        this(MOST_KEPT);
    }

    Duplicates(int mostKept) {
        hashes = new long[mostKept];
    }

    /** Of a streamline's two ends. It does not depend on its direction or its place in a file. */
    public static long hash(TrackBatch batch, int streamline) {
        int last = batch.start(streamline + 1) - 1;
        return last < batch.start(streamline)
                ? 0
                : hash(batch.coordinates(), batch.start(streamline)) + hash(batch.coordinates(), last);
    }

    private static long hash(float[] xyz, int point) {
        long hash = 0;
        for (int at = 3 * point; at < 3 * point + 3; at++) {
            // The finaliser of SplitMix64.
            hash += Math.round(xyz[at] / CELL) + 0x9E3779B97F4A7C15L;
            hash = (hash ^ (hash >>> 30)) * 0xBF58476D1CE4E5B9L;
            hash = (hash ^ (hash >>> 27)) * 0x94D049BB133111EBL;
            hash ^= hash >>> 31;
        }
        return hash;
    }

    void offer(TrackBatch batch) {
        for (int i = 0; i < batch.streamlines(); i++) {
            long hash = hash(batch, i);
            if (count == hashes.length && zeros < Integer.SIZE) {
                zeros++;
                long[] kept = LongStream.of(hashes).filter(this::isKept).toArray();
                count = kept.length;
                System.arraycopy(kept, 0, hashes, 0, count);
            }
            if (isKept(hash) && count < hashes.length && batch.start(i + 1) - batch.start(i) > 1) {
                hashes[count++] = hash;
            }
        }
    }

    private boolean isKept(long hash) {
        return Long.numberOfTrailingZeros(hash) >= zeros;
    }

    long estimate() {
        Arrays.sort(hashes, 0, count);
        return IntStream.range(1, count).filter(i -> hashes[i] == hashes[i - 1]).count() << zeros;
    }
}
