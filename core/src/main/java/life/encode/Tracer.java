package life.encode;

import java.util.Arrays;
import life.io.tracks.TrackBatch;
import life.settings.Weighting;
import org.jspecify.annotations.Nullable;

/** Follows streamlines through the grid, and keeps the nodes that add to Φ with their voxels and coefficients. */
final class Tracer {
    private final Target target;
    private final Nodes nodes;
    private final SkippedVoxels.Writer skipped;
    private final Weighting weighting;
    private final NodeMaker maker;
    private final @Nullable Smoother smoother;
    private final int[] ends = new int[1 << 10];
    private final int[] keptEnds = new int[ends.length];
    private float[] scales = new float[0];
    private int[] sortedPlaces = new int[0];

    private long streamlines;
    private long tooShort;
    private long empty;
    private long points;
    private long pointsOffImage;
    private long nodesInImage;
    private long nodesEvaluated;
    private long visits;

    Tracer(Target target, Nodes nodes, SkippedVoxels.Writer skipped) {
        this.target = target;
        this.nodes = nodes;
        this.skipped = skipped;
        weighting = target.encoding().weighting();
        maker = weighting == Weighting.EXACT ? new FaceCutter(target.grid()) : new Polyline(target.grid(), weighting);
        double sigma = target.encoding().smoothing();
        smoother = sigma > 0
                ? new Smoother(sigma, target.grid(), target.selection().spacing())
                : null;
    }

    /**
     * Refills the nodes from the next few streamlines of a batch.
     *
     * @param firstFascicle the number of the batch's first streamline
     * @param wanted by rank in the batch; the others are not counted as faulty
     * @param norms takes the estimated norm of each one's column of M, by its rank in the batch
     * @return the rank of the streamline after the last that it took
     */
    int trace(TrackBatch batch, int from, int firstFascicle, Selection.Wanted wanted, float[] norms) {
        nodes.count = 0;
        int taken = 0;
        for (; from + taken < batch.streamlines() && taken < ends.length && !nodes.isFull(); taken++) {
            int rank = from + taken;
            if (wanted.test(rank)) {
                int distinct = append(batch, rank, wanted);
                tooShort += distinct < 2 ? 1 : 0;
                points += distinct < 2 ? 0 : distinct;
            }
            ends[taken] = nodes.count;
        }
        streamlines += taken;
        nodesInImage += nodes.count;
        pointsOffImage += maker.locate(nodes);
        findScales();
        boolean allAdd = allAdd(nodes, scales);
        int kept = 0;
        for (int i = 0, start = 0; i < taken; start = ends[i++]) {
            int first = kept;
            kept = allAdd ? ends[i] : keepEvaluated(start, ends[i], kept);
            skipped.endStreamline(firstFascicle + from + i);
            empty += kept == first && wanted.test(from + i) ? 1 : 0;
            Arrays.fill(nodes.fascicle, first, kept, firstFascicle + from + i);
            weigh(first, kept);
            keptEnds[i] = kept;
        }
        nodes.count = kept;
        visits += Visits.number(nodes.place, nodes.fascicle, kept, nodes.visit);
        for (int i = 0; i < taken; i++) {
            norms[from + i] = estimateNorm(i == 0 ? 0 : keptEnds[i - 1], keptEnds[i]);
        }
        nodesEvaluated += kept;
        return from + taken;
    }

    private int append(TrackBatch batch, int rank, Selection.Wanted wanted) {
        if (smoother == null) {
            return maker.append(batch.coordinates(), batch.start(rank), batch.start(rank + 1), nodes);
        }
        int made = smoother.smooth(batch.coordinates(), batch.start(rank), batch.start(rank + 1));
        wanted.smoothed(rank, smoother, made);
        return maker.append(smoother.points(), 0, made, nodes);
    }

    /** With so little in the loop, its cache misses overlap. */
    private void findScales() {
        scales = scales.length < nodes.count ? new float[nodes.place.length] : scales;
        float[] scaleAtPlace = target.scaleAtPlace();
        for (int node = 0; node < nodes.count; node++) {
            int place = nodes.place[node];
            scales[node] = scaleAtPlace[place & ~(place >> 31)];
        }
    }

    private static boolean allAdd(Nodes nodes, float[] scales) {
        int faults = 0;
        for (int node = 0; node < nodes.count; node++) {
            faults |= nodes.place[node] | (Float.floatToRawIntBits(scales[node]) - 1);
        }
        for (int node = 0; node < nodes.count; node++) {
            faults |=
                    Float.floatToRawIntBits(Math.abs(nodes.x[node]) + Math.abs(nodes.y[node]) + Math.abs(nodes.z[node]))
                            - 1;
        }
        return faults >= 0;
    }

    /** Moves the nodes that add to Φ down to {@code kept}, and returns their end. */
    private int keepEvaluated(int from, int to, int kept) {

        for (int node = from; node < to; node++) {
            int place = nodes.place[node];
            if (place < 0) {
                nodesInImage--;
            } else if (scales[node] == 0 || (nodes.x[node] == 0 && nodes.y[node] == 0 && nodes.z[node] == 0)) {
                skipped.visit(place);
            } else if (kept++ != node) {
                nodes.move(node, kept - 1);
                scales[kept - 1] = scales[node];
            }
        }
        return kept;
    }

    private void weigh(int from, int to) {
        switch (weighting) {
            case LENGTH, EXACT -> {}
            case NODES -> Arrays.fill(nodes.coefficient, from, to, 1);
            case VOXEL -> shareEachVoxel(from, to);
        }
    }

    /** Gives each node 1 / the streamline's nodes in its voxel, over all its visits there. */
    private void shareEachVoxel(int from, int to) {
        int count = to - from;
        if (sortedPlaces.length < count) {
            sortedPlaces = new int[nodes.place.length];
        }
        System.arraycopy(nodes.place, from, sortedPlaces, 0, count);
        Arrays.sort(sortedPlaces, 0, count);
        for (int node = from; node < to; node++) {
            int place = nodes.place[node];
            nodes.coefficient[node] = 1f / (countBelow(place + 1, count) - countBelow(place, count));
        }
    }

    private int countBelow(int place, int count) {
        int low = 0;
        int high = count;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (sortedPlaces[middle] < place) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Takes the nodes of each visit to a voxel as parallel, and every atom as of the typical norm. */
    private float estimateNorm(int from, int to) {

        double sum = 0;
        float visit = 0;
        for (int node = from, last = nodes.visit[Math.min(from, nodes.visit.length - 1)]; node < to; node++) {
            float term = nodes.coefficient[node] * scales[node];
            float before = visit * (1 + last - nodes.visit[node]);
            last = nodes.visit[node];
            sum += term * (term + 2.0 * before);
            visit = before + term;
        }
        return (float) (Math.sqrt(sum) * target.atomNorm());
    }

    /** What was traced since the last call, with the bounds of all so far.  */
    TrackCounts takeCounts() {
        var seen = new TrackCounts(
                streamlines,
                tooShort,
                empty - tooShort,
                points,
                pointsOffImage,
                nodesInImage,
                nodesEvaluated,
                visits,
                maker.bounds());
        streamlines = tooShort = empty = points = pointsOffImage = nodesInImage = nodesEvaluated = visits = 0;
        return seen;
    }
}
