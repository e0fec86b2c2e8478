package life.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The vector shape of this processor, as constants, which the compiler needs them to be. */
final class Simd {
    /** A slice's row, sixteen floats, is one vector or several, but never part of one. */
    static final int BITS = Math.min(512, VectorShape.preferredShape().vectorBitSize());

    static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED.withShape(VectorShape.forBitSize(BITS));
    static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED.withShape(VectorShape.forBitSize(BITS));
    static final int LENGTH = BITS / Float.SIZE;

    /** Elsewhere, as on ARM, JDK 25 does not compile a selection from two vectors, and would box them. */
    static final boolean SELECTS_FROM_TWO =
            BITS > 128 && System.getProperty("os.arch", "").matches("amd64|x86_64");

    private Simd() {}
}
