package life.kernel;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static life.kernel.Simd.FLOATS;
import static life.kernel.Simd.INTS;
import static life.tensor.TileShape.LANES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/**
 * The arithmetic of a {@link Sketch}, on a slice of sixteen voxels. An entry stands for the fifteen products of four of
 * v's components, with v along the visit and as long as the fourth root of its length. Its word holds those components
 * in nine signed bits each, with x lowest, and above them the exponent that they share.
 */
final class SketchKernel {
    /** The products, in the order of their rows. */
    static final String[] MONOMIALS = {
        "xxxx", "xxyy", "xxzz", "xxxy", "xxxz", "xxyz", "yyyy", "yyzz", "yyxy", "yyxz", "yyyz", "zzzz", "zzxy", "zzxz",
        "zzyz"
    };

    static final int TERMS = 15;

    private static final int BITS = 9;
    private static final int SPARE = Integer.SIZE - BITS;
    private static final int MASK = (1 << BITS) - 1;
    private static final int EXPONENT = -1 << (3 * BITS);

    /** The float whose exponent is the word's, plus this, is a component's unit. */
    private static final int UNIT_BIAS = (127 - 16 - (BITS - 2)) << 23;

    /** Adding this leaves a small float's nearest integer in the low bits. */
    private static final float ROUNDER = 3 << 22;

    private SketchKernel() {}

    /**
     * Makes the words of visits, from their lengths and their chords. A bent visit has as much less contrast than a straight
     * one as the cube of its chord over its length. It fills whole vectors, beyond the count.
     */
    static void pack(float[] xs, float[] ys, float[] zs, float[] lengths, int count, int[] words, int first) {
        for (int at = 0; at < count; at += Simd.LENGTH) {
            FloatVector x = FloatVector.fromArray(FLOATS, xs, at);
            FloatVector y = FloatVector.fromArray(FLOATS, ys, at);
            FloatVector z = FloatVector.fromArray(FLOATS, zs, at);
            FloatVector chord = x.fma(x, y.fma(y, z.mul(z))).add(1e-30f).sqrt();
            FloatVector length = FloatVector.fromArray(FLOATS, lengths, at).add(1e-15f);
            FloatVector root = chord.mul(chord.sqrt()).div(length).sqrt();
            // The margin keeps a component from rounding up out of its bits.
            IntVector exponent = root.mul(1.01f)
                    .reinterpretAsInts()
                    .lanewise(LSHR, 23)
                    .add(16 - 127)
                    .max(0)
                    .min(31);
            FloatVector scale = exponent.neg()
                    .add(127 + 16 + BITS - 2)
                    .lanewise(LSHL, 23)
                    .reinterpretAsFloats()
                    .mul(root)
                    .div(chord);
            exponent.lanewise(LSHL, BITS)
                    .or(z.mul(scale).add(ROUNDER).reinterpretAsInts().and(MASK))
                    .lanewise(LSHL, BITS)
                    .or(y.mul(scale).add(ROUNDER).reinterpretAsInts().and(MASK))
                    .lanewise(LSHL, BITS)
                    .or(x.mul(scale).add(ROUNDER).reinterpretAsInts().and(MASK))
                    .intoArray(words, first + at);
        }
    }

    /** For the lanes from {@code lane} that fill a vector, sums each term times the slots' {@code values}. */
    static void forward(int[] words, int first, int lane, int slots, float[] values, float[] sums) {
        FloatVector xxxx = FloatVector.zero(FLOATS);
        FloatVector xxyy = xxxx;
        FloatVector xxzz = xxxx;
        FloatVector xxxy = xxxx;
        FloatVector xxxz = xxxx;
        FloatVector xxyz = xxxx;
        FloatVector yyyy = xxxx;
        FloatVector yyzz = xxxx;
        FloatVector yyxy = xxxx;
        FloatVector yyxz = xxxx;
        FloatVector yyyz = xxxx;
        FloatVector zzzz = xxxx;
        FloatVector zzxy = xxxx;
        FloatVector zzxz = xxxx;
        FloatVector zzyz = xxxx;
        for (int at = lane; at < slots; at += LANES) {
            IntVector word = IntVector.fromArray(INTS, words, first + at);
            FloatVector unit =
                    word.and(EXPONENT).lanewise(LSHR, 4).add(UNIT_BIAS).reinterpretAsFloats();
            FloatVector x =
                    unit.mul(word.lanewise(LSHL, SPARE).lanewise(ASHR, SPARE).convert(I2F, 0));
            FloatVector y = unit.mul(
                    word.lanewise(LSHL, SPARE - BITS).lanewise(ASHR, SPARE).convert(I2F, 0));
            FloatVector z = unit.mul(
                    word.lanewise(LSHL, SPARE - 2 * BITS).lanewise(ASHR, SPARE).convert(I2F, 0));
            FloatVector xx = x.mul(x);
            FloatVector yy = y.mul(y);
            FloatVector zz = z.mul(z);
            FloatVector xy = x.mul(y);
            FloatVector xz = x.mul(z);
            FloatVector yz = y.mul(z);
            FloatVector value = FloatVector.fromArray(FLOATS, values, at);
            FloatVector factor = value.mul(xx);
            xxxx = factor.fma(xx, xxxx);
            xxyy = factor.fma(yy, xxyy);
            xxzz = factor.fma(zz, xxzz);
            xxxy = factor.fma(xy, xxxy);
            xxxz = factor.fma(xz, xxxz);
            xxyz = factor.fma(yz, xxyz);
            factor = value.mul(yy);
            yyyy = factor.fma(yy, yyyy);
            yyzz = factor.fma(zz, yyzz);
            yyxy = factor.fma(xy, yyxy);
            yyxz = factor.fma(xz, yyxz);
            yyyz = factor.fma(yz, yyyz);
            factor = value.mul(zz);
            zzzz = factor.fma(zz, zzzz);
            zzxy = factor.fma(xy, zzxy);
            zzxz = factor.fma(xz, zzxz);
            zzyz = factor.fma(yz, zzyz);
        }
        xxxx.intoArray(sums, 0);
        xxyy.intoArray(sums, LANES);
        xxzz.intoArray(sums, 2 * LANES);
        xxxy.intoArray(sums, 3 * LANES);
        xxxz.intoArray(sums, 4 * LANES);
        xxyz.intoArray(sums, 5 * LANES);
        yyyy.intoArray(sums, 6 * LANES);
        yyzz.intoArray(sums, 7 * LANES);
        yyxy.intoArray(sums, 8 * LANES);
        yyxz.intoArray(sums, 9 * LANES);
        yyyz.intoArray(sums, 10 * LANES);
        zzzz.intoArray(sums, 11 * LANES);
        zzxy.intoArray(sums, 12 * LANES);
        zzxz.intoArray(sums, 13 * LANES);
        zzyz.intoArray(sums, 14 * LANES);
    }

    /** Sets {@code duals} to the {@code gram} matrix times the sums, times the lanes' factors from {@code first} on. */
    static void mix(float[] sums, float[] gram, float[] factors, int first, float[] duals) {
        FloatVector factor = FloatVector.fromArray(FLOATS, factors, first);
        // Three sums side by side hide the latency.
        for (int term = 0; term < TERMS; term += 3) {
            FloatVector a = FloatVector.zero(FLOATS);
            FloatVector b = a;
            FloatVector c = a;
            for (int other = 0, at = term * TERMS; other < TERMS; other++, at++) {
                FloatVector sum = FloatVector.fromArray(FLOATS, sums, other * LANES);
                a = FloatVector.broadcast(FLOATS, gram[at]).fma(sum, a);
                b = FloatVector.broadcast(FLOATS, gram[at + TERMS]).fma(sum, b);
                c = FloatVector.broadcast(FLOATS, gram[at + 2 * TERMS]).fma(sum, c);
            }
            a.mul(factor).intoArray(duals, term * LANES);
            b.mul(factor).intoArray(duals, (term + 1) * LANES);
            c.mul(factor).intoArray(duals, (term + 2) * LANES);
        }
    }

    /** Sets the same lanes' {@code values} to their terms' products with the {@code duals}. */
    static void backward(int[] words, int first, int lane, int slots, float[] duals, float[] values) {
        FloatVector xxxx = FloatVector.fromArray(FLOATS, duals, 0);
        FloatVector xxyy = FloatVector.fromArray(FLOATS, duals, LANES);
        FloatVector xxzz = FloatVector.fromArray(FLOATS, duals, 2 * LANES);
        FloatVector xxxy = FloatVector.fromArray(FLOATS, duals, 3 * LANES);
        FloatVector xxxz = FloatVector.fromArray(FLOATS, duals, 4 * LANES);
        FloatVector xxyz = FloatVector.fromArray(FLOATS, duals, 5 * LANES);
        FloatVector yyyy = FloatVector.fromArray(FLOATS, duals, 6 * LANES);
        FloatVector yyzz = FloatVector.fromArray(FLOATS, duals, 7 * LANES);
        FloatVector yyxy = FloatVector.fromArray(FLOATS, duals, 8 * LANES);
        FloatVector yyxz = FloatVector.fromArray(FLOATS, duals, 9 * LANES);
        FloatVector yyyz = FloatVector.fromArray(FLOATS, duals, 10 * LANES);
        FloatVector zzzz = FloatVector.fromArray(FLOATS, duals, 11 * LANES);
        FloatVector zzxy = FloatVector.fromArray(FLOATS, duals, 12 * LANES);
        FloatVector zzxz = FloatVector.fromArray(FLOATS, duals, 13 * LANES);
        FloatVector zzyz = FloatVector.fromArray(FLOATS, duals, 14 * LANES);
        for (int at = lane; at < slots; at += LANES) {
            IntVector word = IntVector.fromArray(INTS, words, first + at);
            FloatVector unit =
                    word.and(EXPONENT).lanewise(LSHR, 4).add(UNIT_BIAS).reinterpretAsFloats();
            FloatVector x =
                    unit.mul(word.lanewise(LSHL, SPARE).lanewise(ASHR, SPARE).convert(I2F, 0));
            FloatVector y = unit.mul(
                    word.lanewise(LSHL, SPARE - BITS).lanewise(ASHR, SPARE).convert(I2F, 0));
            FloatVector z = unit.mul(
                    word.lanewise(LSHL, SPARE - 2 * BITS).lanewise(ASHR, SPARE).convert(I2F, 0));
            FloatVector xx = x.mul(x);
            FloatVector yy = y.mul(y);
            FloatVector zz = z.mul(z);
            FloatVector xy = x.mul(y);
            FloatVector xz = x.mul(z);
            FloatVector yz = y.mul(z);
            FloatVector byX = xx.fma(xxxx, yy.fma(xxyy, zz.fma(xxzz, xy.fma(xxxy, xz.fma(xxxz, yz.mul(xxyz))))));
            FloatVector byY = yy.fma(yyyy, zz.fma(yyzz, xy.fma(yyxy, xz.fma(yyxz, yz.mul(yyyz)))));
            FloatVector byZ = zz.fma(zzzz, xy.fma(zzxy, xz.fma(zzxz, yz.mul(zzyz))));
            xx.fma(byX, yy.fma(byY, zz.mul(byZ))).intoArray(values, at);
        }
    }
}
