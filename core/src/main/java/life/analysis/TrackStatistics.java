package life.analysis;

import java.util.DoubleSummaryStatistics;
import life.io.tracks.TrackBatch;
import life.space.Box;
import life.summary.InfoSummary;

/** The counts, lengths and bounds of a tractogram that passes by in batches. */
public final class TrackStatistics {
    private final DoubleSummaryStatistics lengths = new DoubleSummaryStatistics();
    private long points;
    private long segments;
    private Box bounds = Box.EMPTY;

    public void add(TrackBatch batch) {
        float[] xyz = batch.coordinates();
        for (int streamline = 0; streamline < batch.streamlines(); streamline++) {
            int last = batch.start(streamline + 1) - 1;
            segments += Math.max(0, last - batch.start(streamline));
            lengths.accept(Knots.length(xyz, batch.start(streamline), last));
        }
        points += batch.points();
        for (int at = 0; at < 3 * batch.points(); at += 3) {
            bounds = bounds.including(xyz[at], xyz[at + 1], xyz[at + 2]);
        }
    }

    public InfoSummary.Lengths summary() {
        boolean any = lengths.getCount() > 0;
        return new InfoSummary.Lengths(
                lengths.getCount(),
                points,
                any ? lengths.getMin() : Double.NaN,
                any ? lengths.getAverage() : Double.NaN,
                any ? lengths.getMax() : Double.NaN,
                lengths.getSum() / (double) segments,
                bounds.describe());
    }
}
