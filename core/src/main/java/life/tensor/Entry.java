package life.tensor;

/**
 * One entry of Φ in two 32-bit words.
 *
 * <pre>
 * atom word    bits 0–10 azimuth index, 11–21 polar index, 22–31 the coefficient's low bits
 * link word    bits 0–15 link, 16–31 the coefficient's high bits
 * </pre>
 *
 * The coefficient is a float cut to 17 bits of mantissa. In a tile the link is the fascicle's rank in that tile. On the
 * way into or out of one it is the voxel's cell, and the words are one long. An exact tensor adds a third word: what
 * rounding took from each angle.
 */
public final class Entry {
    public static final int ANGLE_BITS = 11;
    public static final int ANGLE_MASK = (1 << ANGLE_BITS) - 1;
    public static final int LINK_MASK = 0xFFFF;

    /** The coefficient's bits in the atom word, once that is shifted right by 16. */
    public static final int LOW_COEFFICIENT_MASK = 0xFFC0;

    /** The L of exact tensors. With the remainders, angles are within 2e-8 radians. */
    static final int EXACT_GRID = 2000;

    private static final int REMAINDER_STEPS = 65_534;

    private Entry() {}

    public static int angles(int polar, int azimuth) {
        return (polar << ANGLE_BITS) | azimuth;
    }

    public static long of(int angles, int cell, float coefficient) {
        int rounded = Float.floatToRawIntBits(coefficient) + 32;
        return relinked(angles | ((rounded & LOW_COEFFICIENT_MASK) << 16), rounded, cell);
    }

    /** With another link. */
    static long relinked(int atomWord, int linkWord, int link) {
        return ((long) ((linkWord & ~LINK_MASK) | link) << 32) | (atomWord & 0xFFFFFFFFL);
    }

    public static int atomWord(long entry) {
        return (int) entry;
    }

    public static int linkWord(long entry) {
        return (int) (entry >>> 32);
    }

    public static int polar(int atomWord) {
        return (atomWord >>> ANGLE_BITS) & ANGLE_MASK;
    }

    public static int azimuth(int atomWord) {
        return atomWord & ANGLE_MASK;
    }

    public static int link(int linkWord) {
        return linkWord & LINK_MASK;
    }

    public static float coefficient(int atomWord, int linkWord) {
        return Float.intBitsToFloat((linkWord & ~LINK_MASK) | ((atomWord >>> 16) & LOW_COEFFICIENT_MASK));
    }

    /** From fractions of a grid step, each within ±½. */
    public static int remainderWord(double polar, double azimuth) {
        return ((int) Math.rint(polar * REMAINDER_STEPS) << 16) | ((int) Math.rint(azimuth * REMAINDER_STEPS) & 0xFFFF);
    }

    static double polarRemainder(int remainderWord) {
        return (double) (remainderWord >> 16) / REMAINDER_STEPS;
    }

    static double azimuthRemainder(int remainderWord) {
        return (double) (short) remainderWord / REMAINDER_STEPS;
    }
}
