package life.encode;

import life.io.tracks.TrackBatch;
import life.io.tracks.TrackReader;

/** A tractogram's size, estimated from its first streamlines. It is exact for one that fits in a batch or two. */
public record SizeEstimate(long streamlines, long nodes, long pairs) {
    private static final int BATCHES = 2;

    /** Allows for a beginning that is not quite typical. */
    private static final double MARGIN = 1.05;

    public SizeEstimate plus(SizeEstimate other) {
        return new SizeEstimate(streamlines + other.streamlines, nodes + other.nodes, pairs + other.pairs);
    }

    public static SizeEstimate of(TrackReader reader, Target target) {
        var tracer = new Tracer(target, new Nodes(), new SkippedVoxels.Writer());
        var batch = new TrackBatch();

        boolean more = reader.read(batch);
        double fraction = 1;
        for (int done = 0; more && done < BATCHES; done++) {
            float[] norms = new float[batch.streamlines()];
            for (int next = 0; next < norms.length; ) {
                next = tracer.trace(batch, next, 0, _ -> true, norms);
            }
            fraction = reader.progress();
            more = reader.read(batch);
        }
        double scale = more ? MARGIN / fraction : 1;
        TrackCounts seen = tracer.takeCounts();
        long streamlines = (long) (seen.streamlines() * scale);
        long stated = reader.statedStreamlines();
        // A tractogram may be sorted by length, so a header that is plausible at all knows better.
        if (more && stated >= seen.streamlines() && stated <= 20 * streamlines) {
            streamlines = stated;
        }
        return new SizeEstimate(streamlines, (long) (seen.nodesEvaluated() * scale), (long) (seen.visits() * scale));
    }
}
