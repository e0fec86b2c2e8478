package life.bundle;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.LongStream;
import life.analysis.Knots;

/**
 * Finds the nearest of many example streamlines, by the root mean square distance between their knots, either way round. That is the Euclidean distance of the knots' cosine transforms, whose first few terms hold most of it, so a k-d tree finds it quickly.
 */
final class Examples {
    private static final int TERMS = 3 * Knots.SHAPE;
    static final long BYTES_EACH = 2 * Float.BYTES * TERMS + 32;

    /** The tree splits only along these first terms. */
    private static final int SPLIT_TERMS = 12;

    private static final int LEAF = 16;
    private static final float[] COSINES = cosines();

    private float[] terms;
    private int[] bundles;
    private int count;

    /** By the index at which a node divides its range. */
    private final byte[] splitTerms;

    private final float[] splitValues;

    Examples(int capacity) {
        terms = new float[Math.multiplyExact(TERMS, capacity)];
        bundles = new int[capacity];
        splitTerms = new byte[capacity];
        splitValues = new float[capacity];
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
        split(order, 0, count);
        float[] sorted = new float[TERMS * count];
        for (int i = 0; i < count; i++) {
            System.arraycopy(terms, TERMS * (int) order[i], sorted, TERMS * i, TERMS);
        }
        terms = sorted;
        bundles = LongStream.of(order).mapToInt(key -> bundles[(int) key]).toArray();
    }

    /** Each key has an example's index in its lower half. */
    private void split(long[] order, int from, int to) {
        if (to - from <= LEAF) {
            return;
        }
        int widest = 0;
        double most = 0;
        for (int term = 0; term < SPLIT_TERMS; term++) {
            double spread = 0;
            int step = 1 + (to - from) / 64;
            for (int i = from; i < to; i += step) {
                spread += Math.abs(terms[TERMS * (int) order[i] + term]
                        - terms[TERMS * (int) order[to - 1 - (i - from)] + term]);
            }
            widest = spread > most ? term : widest;
            most = Math.max(most, spread);
        }
        for (int i = from; i < to; i++) {
            int bits = Float.floatToIntBits(terms[TERMS * (int) order[i] + widest]);
            order[i] = (long) (bits ^ (bits >> 31 >>> 1)) << Integer.SIZE | (int) order[i];
        }
        Arrays.sort(order, from, to);
        int middle = (from + to) >>> 1;
        splitTerms[middle] = (byte) widest;
        splitValues[middle] = terms[TERMS * (int) order[middle] + widest];
        split(order, from, middle);
        split(order, middle, to);
    }

    /** One thread's searches. */
    final class Search {
        private final float[] own = new float[TERMS];

        /** Along each term, how far the current node lies away. */
        private final float[] offsets = new float[SPLIT_TERMS];

        private final BitSet nearest = new BitSet();
        private float best;

        /** The bundle of the nearest example within the radius; several if they are exactly as near. */
        BitSet bundlesNear(float[] xyz, int at, double radius) {
            nearest.clear();
            best = (float) (radius * radius);
            transform(xyz, at, own);
            if (Float.isFinite(own[0])) {
                descend(0, count, 0);
                reverse(own);
                descend(0, count, 0);
            }
            return nearest;
        }

        private void descend(int from, int to, float least) {
            if (to - from <= LEAF) {
                for (int example = from; example < to; example++) {
                    compare(example);
                }
                return;
            }
            int middle = (from + to) >>> 1;
            int term = splitTerms[middle];
            float offset = own[term] - splitValues[middle];
            descend(offset < 0 ? from : middle, offset < 0 ? middle : to, least);
            float before = offsets[term];
            float further = least - before * before + offset * offset;
            // The margin keeps rounding from hiding a tie.
            if (further <= 1.001f * best) {
                offsets[term] = offset;
                descend(offset < 0 ? middle : from, offset < 0 ? to : middle, further);
                offsets[term] = before;
            }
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
