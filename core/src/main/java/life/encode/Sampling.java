package life.encode;

import java.util.function.IntPredicate;

/** Streamlines that are spread evenly over a tractogram, whatever its order. */
public final class Sampling {
    private Sampling() {}

    /** About this share of them, by the golden ratio's multiples. From 1 on, all. */
    public static IntPredicate share(double share) {
        return streamline -> Integer.toUnsignedLong(streamline * 0x9E3779B9) < share * 0x1p32;
    }
}
