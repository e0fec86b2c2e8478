package life.kernel;

/**
 * Moves values between fascicles and the slots that link to them, whose links start at {@code first}. The length of an
 * array by fascicle is a power of two, so masking by it takes a word's link and spares the bounds check.
 */
final class Links {
    private Links() {}

    static void gather(int[] links, int first, int slots, float[] byFascicle, float[] bySlot) {
        for (int slot = 0; slot < slots; slot++) {
            bySlot[slot] = byFascicle[links[first + slot] & (byFascicle.length - 1)];
        }
    }

    static void scatter(int[] links, int first, int slots, float[] bySlot, float[] byFascicle) {
        for (int slot = 0; slot < slots; slot++) {
            byFascicle[links[first + slot] & (byFascicle.length - 1)] += bySlot[slot];
        }
    }

    static void gather(char[] links, int first, int slots, float[] byFascicle, float[] bySlot) {
        for (int slot = 0; slot < slots; slot++) {
            bySlot[slot] = byFascicle[links[first + slot] & (byFascicle.length - 1)];
        }
    }

    static void scatter(char[] links, int first, int slots, float[] bySlot, float[] byFascicle) {
        for (int slot = 0; slot < slots; slot++) {
            byFascicle[links[first + slot] & (byFascicle.length - 1)] += bySlot[slot];
        }
    }

    /** Takes some fascicles' weights in order of rank, and then a zero for the unused slots. */
    static void byRank(float[] weights, int[] fascicles, int first, int count, float[] byRank) {
        for (int rank = 0; rank < count; rank++) {
            byRank[rank] = weights[fascicles[first + rank]];
        }
        byRank[count] = 0;
    }
}
