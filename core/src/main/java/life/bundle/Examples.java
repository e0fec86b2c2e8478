package life.bundle;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.LongStream;
import life.analysis.Knots;

/**
 * Finds the nearest of many example streamlines, by the root mean square distance between their knots, either way round. That is the Euclidean distance of the knots' cosine transforms, whose first few terms hold most of it, so a k-d tree of bounding boxes finds it quickly.
 */
final class Examples {
    private static final int TERMS = 3 * Knots.SHAPE;
    /** The boxes bound only the first three orders. Further ones prune too little to pay for themselves. */
    private static final int BOXED = 9;

    static final long BYTES_EACH = 3 * Float.BYTES * TERMS + 32;

    /** In mm. A box is this much wider than its examples, so that rounding hides no tie. */
    private static final float ROUNDING = 1e-3f;

    private static final int LEAF = 16;
    private static final float[] COSINES = cosines();

    private float[] terms;
    private int[] bundles;
    private int count;

    /** For each node, its box's centre and then its half widths. Node n has the children 2n and 2n + 1. */
    private final float[] boxes;

    Examples(int capacity) {
        terms = new float[Math.multiplyExact(TERMS, capacity)];
        bundles = new int[capacity];
        boxes = new float[2 * BOXED * 4 * Integer.highestOneBit(1 + capacity / LEAF)];
    }

    private static float[] cosines() {
        int knots = Knots.SHAPE;
        float[] cosines = new float[knots * knots];
        for (int at = 0; at < cosines.length; at++) {
            int order = at / knots;
            cosines[at] = (float) (Math.sqrt(order == 0 ? 1 : 2)
                    / knots
                    * StrictMath.cos(Math.PI * order * (at % knots + 0.5) / knots));
        }
        return cosines;
    }

    /** Of the two ways round, it takes that along the longest axis, in which its neighbours are likely to be stored. */
    private static void transform(float[] xyz, int at, float[] into) {
        for (int term = 0; term < TERMS; term++) {
            float sum = 0;
            for (int knot = 0; knot < Knots.SHAPE; knot++) {
                sum += COSINES[term / 3 * Knots.SHAPE + knot] * xyz[3 * (at + knot) + term % 3];
            }
            into[term] = sum;
        }
        if (Math.max(into[3], Math.max(into[4], into[5])) < -Math.min(into[3], Math.min(into[4], into[5]))) {
            reverse(into);
        }
    }

    private static void reverse(float[] terms) {
        for (int term = 0; term < TERMS; term++) {
            terms[term] *= term / 3 % 2 == 0 ? 1 : -1;
        }
    }

    void add(int bundle, float[] xyz, int at) {
        float[] own = new float[TERMS];
        transform(xyz, at, own);
        if (Float.isFinite(own[0])) {
            System.arraycopy(own, 0, terms, TERMS * count, TERMS);
            bundles[count++] = bundle;
        }
    }

    /** After the last has been added. */
    void build() {
        long[] order = LongStream.range(0, count).toArray();
        split(order, 1, 0, count);
        float[] sorted = new float[TERMS * count];
        for (int i = 0; i < count; i++) {
            System.arraycopy(terms, TERMS * (int) order[i], sorted, TERMS * i, TERMS);
        }
        terms = sorted;
        bundles = LongStream.of(order).mapToInt(key -> bundles[(int) key]).toArray();
    }

    /** Each key has an example's index in its lower half. */
    private void split(long[] order, int node, int from, int to) {
        int box = 2 * BOXED * node;
        float[] low = new float[BOXED];
        float[] high = new float[BOXED];
        for (int i = from; i < to; i++) {
            for (int term = 0, at = TERMS * (int) order[i]; term < BOXED; term++, at++) {
                low[term] = i == from || terms[at] < low[term] ? terms[at] : low[term];
                high[term] = i == from || terms[at] > high[term] ? terms[at] : high[term];
            }
        }
        int widest = 0;
        for (int term = 0; term < BOXED; term++) {
            boxes[box + term] = (low[term] + high[term]) / 2;
            boxes[box + BOXED + term] = (high[term] - low[term]) / 2 + ROUNDING;
            widest = high[term] - low[term] > high[widest] - low[widest] ? term : widest;
        }
        if (to - from > LEAF) {
            for (int i = from; i < to; i++) {
                int bits = Float.floatToIntBits(terms[TERMS * (int) order[i] + widest]);
                order[i] = ((long) (bits ^ (bits >> 31 >>> 1)) << Integer.SIZE) | (int) order[i];
            }
            Arrays.sort(order, from, to);
            split(order, 2 * node, from, (from + to) >>> 1);
            split(order, 2 * node + 1, (from + to) >>> 1, to);
        }
    }

    /** One thread's searches. */
    final class Search {
        private final float[] own = new float[TERMS];

        private final BitSet nearest = new BitSet();
        private float best;

        /** The bundle of the nearest example within the radius; several if they are exactly as near. */
        BitSet bundlesNear(float[] xyz, int at, double radius) {
            nearest.clear();
            best = (float) (radius * radius);
            transform(xyz, at, own);
            if (Float.isFinite(own[0])) {
                descend(1, 0, count);
                reverse(own);
                descend(1, 0, count);
            }
            return nearest;
        }

        private void descend(int node, int from, int to) {
            if (to - from <= LEAF) {
                for (int example = from; example < to; example++) {
                    compare(example);
                }
                return;
            }
            int middle = (from + to) >>> 1;
            float lower = outside(2 * node);
            float upper = outside(2 * node + 1);
            if (upper < lower && upper <= best) {
                descend(2 * node + 1, middle, to);
            }
            if (lower <= best) {
                descend(2 * node, from, middle);
            }
            if (upper >= lower && upper <= best) {
                descend(2 * node + 1, middle, to);
            }
        }

        /** The squared distance from a node's box. */
        private float outside(int node) {
            float squares = 0;
            for (int term = 0, at = 2 * BOXED * node; term < BOXED; term += 3, at += 3) {
                squares += gap(at, term) + gap(at + 1, term + 1) + gap(at + 2, term + 2);
            }
            return squares;
        }

        /** Without a branch, which could not be predicted. */
        private float gap(int at, int term) {
            float gap = Math.abs(own[term] - boxes[at]) - boxes[at + BOXED];
            return gap * (gap + Math.abs(gap)) / 2;
        }

        private void compare(int example) {
            float squares = 0;
            for (int term = 0, at = TERMS * example; term < TERMS && squares <= best; term += 6, at += 6) {
                squares += squares(at, term) + squares(at + 3, term + 3);
            }
            if (squares < best) {
                best = squares;
                nearest.clear();
            }
            if (squares == best) {
                nearest.set(bundles[example]);
            }
        }

        private float squares(int at, int term) {
            float x = terms[at] - own[term];
            float y = terms[at + 1] - own[term + 1];
            float z = terms[at + 2] - own[term + 2];
            return x * x + y * y + z * z;
        }
    }
}
