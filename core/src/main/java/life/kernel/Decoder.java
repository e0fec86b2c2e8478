package life.kernel;

import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static life.kernel.Simd.FLOATS;
import static life.kernel.Simd.INTS;
import static life.kernel.Simd.LENGTH;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import life.signal.Monomials;
import life.tensor.Entry;

/**
 * Turns a slice's packed entries into {@link Planes}. Sines and cosines come from minimax polynomials on ±π/2, good to
 * 1e-5, so no table is read. The loop calls no helper: one that was not inlined would box every vector.
 */
final class Decoder {
    private static final FloatVector QUARTER_TURN = FloatVector.broadcast(FLOATS, (float) (Math.PI / 2));
    private static final FloatVector SINE_1 = FloatVector.broadcast(FLOATS, 0.9999966f);
    private static final FloatVector SINE_3 = FloatVector.broadcast(FLOATS, -0.16664828f);
    private static final FloatVector SINE_5 = FloatVector.broadcast(FLOATS, 0.008306325f);
    private static final FloatVector SINE_7 = FloatVector.broadcast(FLOATS, -0.00018363654f);
    private static final FloatVector COSINE_0 = FloatVector.broadcast(FLOATS, 0.9999933f);
    private static final FloatVector COSINE_2 = FloatVector.broadcast(FLOATS, -0.49991244f);
    private static final FloatVector COSINE_4 = FloatVector.broadcast(FLOATS, 0.04148775f);
    private static final FloatVector COSINE_6 = FloatVector.broadcast(FLOATS, -0.0012712094f);
    private static final FloatVector MINUS_CENTRE = FloatVector.broadcast(FLOATS, -Monomials.CENTRE);
    private static final IntVector AZIMUTH_BITS = IntVector.broadcast(INTS, Entry.ANGLE_MASK);
    private static final IntVector POLAR_BITS = IntVector.broadcast(INTS, Entry.ANGLE_MASK << Entry.ANGLE_BITS);
    private static final IntVector HIGH_COEFFICIENT = IntVector.broadcast(INTS, ~Entry.LINK_MASK);
    private static final IntVector LOW_COEFFICIENT = IntVector.broadcast(INTS, Entry.LOW_COEFFICIENT_MASK);

    private Decoder() {}

    /** Decodes so many atom words and link words, and multiplies the coefficients by the plane {@code scales}. */
    static void decode(int[] words, int atoms, int links, int slots, float step, float[] planes, int scales) {
        FloatVector azimuthStep = FloatVector.broadcast(FLOATS, -step);
        FloatVector polarStep = FloatVector.broadcast(FLOATS, -step / (1 << Entry.ANGLE_BITS));
        for (int at = 0; at < slots; at += LENGTH) {
            IntVector atom = IntVector.fromArray(INTS, words, atoms + at);
            IntVector link = IntVector.fromArray(INTS, words, links + at);
            FloatVector factor = link.and(HIGH_COEFFICIENT)
                    .or(atom.lanewise(LSHR, 16).and(LOW_COEFFICIENT))
                    .reinterpretAsFloats()
                    .mul(FloatVector.fromArray(FLOATS, planes, scales + at));

            // Each angle is taken from π/2, which centres it and swaps its sine and cosine.
            FloatVector a = ((FloatVector) atom.and(POLAR_BITS).convert(I2F, 0)).fma(polarStep, QUARTER_TURN);
            FloatVector b = ((FloatVector) atom.and(AZIMUTH_BITS).convert(I2F, 0)).fma(azimuthStep, QUARTER_TURN);
            FloatVector a2 = a.mul(a);
            FloatVector b2 = b.mul(b);
            FloatVector radius = a2.fma(COSINE_6, COSINE_4).fma(a2, COSINE_2).fma(a2, COSINE_0);
            FloatVector z =
                    a2.fma(SINE_7, SINE_5).fma(a2, SINE_3).fma(a2, SINE_1).mul(a);
            FloatVector x =
                    b2.fma(SINE_7, SINE_5).fma(b2, SINE_3).fma(b2, SINE_1).mul(b.mul(radius));
            FloatVector y = b2.fma(COSINE_6, COSINE_4)
                    .fma(b2, COSINE_2)
                    .fma(b2, COSINE_0)
                    .mul(radius);

            FloatVector factorZ = factor.mul(z);
            x.fma(x, MINUS_CENTRE).intoArray(planes, Planes.P + at);
            y.fma(y, MINUS_CENTRE).intoArray(planes, Planes.Q + at);
            factor.intoArray(planes, Planes.FACTORS + at);
            factor.mul(x).mul(y).intoArray(planes, Planes.FACTORS + Planes.SIZE + at);
            factorZ.mul(x).intoArray(planes, Planes.FACTORS + 2 * Planes.SIZE + at);
            factorZ.mul(y).intoArray(planes, Planes.FACTORS + 3 * Planes.SIZE + at);
        }
    }
}
