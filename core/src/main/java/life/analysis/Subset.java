package life.analysis;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import life.error.BadInputException;
import life.io.tracks.TrackBatch;
import life.io.tracks.TrackReader;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.Monitor;

/**
 * Finds the streamlines of a part of a tractogram in the whole. It goes by their ends, which reversing, resampling and compressing keep, and by their centres.
 */
public final class Subset {
    /** In mm. Half precision moves a coordinate below 256 by up to 0.063. */
    private static final float SAME_END = 0.07f;

    /** As a share of the length. Resampling cuts corners, and so moves the centre. */
    private static final float SAME_CENTRE = 0.05f;

    /** So the centres decide only among streamlines with nearly equal ends. */
    private static final float CENTRE_WEIGHT = 1e-4f;

    /** In mm, of the hash table's cells, which divide the lower and the higher end along each axis. */
    private static final float CELL = 2;

    /** The ends, the centre, and then the distance to the best partner so far. */
    private static final int CENTRE = 6;

    private static final int BEST = 9;
    private static final int MARKS = 10;

    private final MemorySegment marks;

    /** For each bucket and then for each of the part's streamlines: the next one in the bucket, plus 1. */
    private final MemorySegment links;

    private final int buckets;
    private final int[] partners;

    /** For each streamline of the whole, a later one that is identical, or 0. */
    private final int[] twins;

    private final float[] own = new float[BEST];

    /** The part has so many streamlines, with {@link Knots#SHAPE} knots each. */
    public Subset(Knots part, int size, int whole, Monitor monitor, Lifetime lifetime) {
        String purpose = "finding " + size + " streamlines";
        buckets = Integer.highestOneBit(Math.max(1, size));
        lifetime.reserve(Integer.BYTES * ((long) size + whole), purpose);
        marks = lifetime.allocate((long) Float.BYTES * MARKS * size, purpose);
        links = lifetime.allocate(Integer.BYTES * ((long) buckets + size), purpose);
        partners = new int[size];
        Arrays.fill(partners, -1);
        twins = new int[whole];
        part.forEachInOrder(monitor, this::index);
    }

    /** The numbers of the streamlines of {@code whole} that {@code part}, read from {@code file}, holds. */
    public static BitSet find(
            TrackReader part, Path file, List<TrackReader> whole, int wholeSize, Context context, Lifetime lifetime) {
        var knots = new Knots(Knots.SHAPE, context.scratch(), lifetime);
        var pass = new TrackPass(context);
        pass.read(part, knots::add, _ -> {});
        int size = pass.streamlines();
        if (size == 0) {
            throw new BadInputException(file, "holds no streamline. Give a tract that has some.");
        }
        var subset = new Subset(knots, size, wholeSize, context.monitor(), lifetime);
        float[] xyz = new float[3 * Knots.SHAPE];
        int number = 0;
        for (TrackReader reader : whole) {
            for (var batch = new TrackBatch();
                    reader.read(batch);
                    context.monitor().advance(reader.progress())) {
                for (int streamline = 0; streamline < batch.streamlines(); streamline++) {
                    Knots.resample(batch, streamline, Knots.SHAPE, xyz, 0);
                    subset.offer(number++, xyz, 0);
                }
            }
        }
        long missing =
                IntStream.of(subset.partners).filter(partner -> partner < 0).count();
        if (missing > 0) {
            throw new BadInputException(
                    file,
                    missing + " of its " + size
                            + " streamlines are not in the tractogram that was fitted. Select them from that one, without cutting or moving them.");
        }
        var numbers = new BitSet();
        IntStream.of(subset.partners).flatMap(subset::withTwins).forEach(numbers::set);
        return numbers;
    }

    /** Of a streamline of the part: the nearest in the whole, or a negative number if none is the same. */
    public int partner(int streamline) {
        return partners[streamline];
    }

    /** A partner, and the streamlines of the whole that cannot be told from it. */
    public IntStream withTwins(int partner) {
        return IntStream.iterate(partner, next -> next >= 0, next -> twins[next] == 0 ? -1 : twins[next]);
    }

    private void index(int streamline, float[] xyz, int at) {
        mark(xyz, at);
        MemorySegment.copy(own, 0, marks, JAVA_FLOAT, (long) Float.BYTES * MARKS * streamline, own.length);
        marks.setAtIndex(JAVA_FLOAT, (long) MARKS * streamline + BEST, Float.POSITIVE_INFINITY);
        long hash = 0;
        for (int side = 0; side < CENTRE; side++) {
            hash = mix(hash, cell(side, 0));
        }
        links.setAtIndex(JAVA_INT, (long) buckets + streamline, links.getAtIndex(JAVA_INT, bucket(hash)));
        links.setAtIndex(JAVA_INT, bucket(hash), streamline + 1);
    }

    /** Takes the whole's streamlines, in their order. */
    public void offer(int streamline, float[] xyz, int at) {
        mark(xyz, at);
        double reach = SAME_END + SAME_CENTRE * Knots.length(xyz, at, at + Knots.SHAPE - 1);
        int twin = probe(streamline, reach * reach, 0, 0);
        if (twin >= 0) {
            twins[streamline] = twins[twin];
            twins[twin] = streamline;
        }
    }

    /** Tries each cell within the tolerance. Returns an earlier streamline that is exactly as near, or a negative number. */
    private int probe(int streamline, double squaredReach, int side, long hash) {
        int twin = -1;
        if (side < CENTRE) {
            int low = cell(side, -SAME_END);
            int high = cell(side, SAME_END);
            twin = probe(streamline, squaredReach, side + 1, mix(hash, low));
            return low == high ? twin : Math.max(twin, probe(streamline, squaredReach, side + 1, mix(hash, high)));
        }
        for (int next = links.getAtIndex(JAVA_INT, bucket(hash)) - 1;
                next >= 0;
                next = links.getAtIndex(JAVA_INT, (long) buckets + next) - 1) {
            long at = (long) MARKS * next;
            float ends = Math.min(ends(at, 0), ends(at, 3));
            float centre = squares(at + CENTRE, CENTRE, Float.POSITIVE_INFINITY);
            if (Float.isFinite(ends) && !(centre > squaredReach)) {
                float distance = ends + CENTRE_WEIGHT * centre;
                float best = marks.getAtIndex(JAVA_FLOAT, at + BEST);
                if (distance < best) {
                    marks.setAtIndex(JAVA_FLOAT, at + BEST, distance);
                    partners[next] = streamline;
                } else if (distance == best && partners[next] != streamline) {
                    twin = partners[next];
                }
            }
        }
        return twin;
    }

    private float ends(long at, int first) {
        float near = squares(at, first, SAME_END);
        return Float.isFinite(near) ? near + squares(at + 3, 3 - first, SAME_END) : near;
    }

    /** The squared distance of a stored point from one of our own; infinite if a coordinate differs by over {@code most}. */
    private float squares(long at, int ours, float most) {
        float sum = 0;
        for (int axis = 0; axis < 3; axis++) {
            float difference = marks.getAtIndex(JAVA_FLOAT, at + axis) - own[ours + axis];
            sum += Math.abs(difference) > most ? Float.POSITIVE_INFINITY : difference * difference;
        }
        return sum;
    }

    /** Streamlines with no point are all alike. */
    private void mark(float[] xyz, int at) {
        Arrays.fill(own, 0);
        for (int axis = 0; axis < 3 && !Float.isNaN(xyz[3 * at]); axis++) {
            own[axis] = xyz[3 * at + axis];
            own[3 + axis] = xyz[3 * (at + Knots.SHAPE - 1) + axis];
            double sum = 0;
            for (int knot = at; knot < at + Knots.SHAPE; knot++) {
                sum += xyz[3 * knot + axis];
            }
            own[CENTRE + axis] = (float) (sum / Knots.SHAPE);
        }
    }

    private int cell(int side, float offset) {
        int axis = side % 3;
        float end = side < 3 ? Math.min(own[axis], own[3 + axis]) : Math.max(own[axis], own[3 + axis]);
        return (int) Math.floor((end + offset) / CELL);
    }

    private static long mix(long hash, int cell) {
        return (Long.rotateLeft(hash, 23) + cell) * 0x9E3779B97F4A7C15L;
    }

    private int bucket(long hash) {
        return (int) (hash >>> 33) & (buckets - 1);
    }
}
