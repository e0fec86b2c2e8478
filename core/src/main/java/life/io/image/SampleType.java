package life.io.image;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import life.io.NumberType;
import org.jspecify.annotations.Nullable;

/** How one voxel's value is stored. The names are MRtrix's and the codes NIfTI's. */
enum SampleType {
    BIT(1, 1),
    UINT8(8, 2),
    INT8(8, 256),
    UINT16(16, 512),
    INT16(16, 4),
    UINT32(32, 768),
    INT32(32, 8),
    UINT64(64, 1280),
    INT64(64, 1024),
    FLOAT32(32, 16),
    FLOAT64(64, 64),
    FLOAT128(128, 1536);

    final int bits;
    final int niftiCode;

    /** Null for a type that only images have. */
    private final @Nullable NumberType number;

    SampleType(int bits, int niftiCode) {
        this.number = bits < Byte.SIZE ? null : NumberType.named(label()).orElse(null);
        this.bits = bits;
        this.niftiCode = niftiCode;
    }

    static Optional<SampleType> ofNifti(int code) {
        return Arrays.stream(values()).filter(type -> type.niftiCode == code).findFirst();
    }

    static Optional<SampleType> named(String label) {
        return Arrays.stream(values())
                .filter(type -> type.label().equals(label))
                .findFirst();
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    long bytes(long samples) {
        return Math.ceilDiv(samples * bits, Byte.SIZE);
    }

    /** Sample {@code i}, before slope and intercept. */
    double get(ByteBuffer data, int i) {
        if (number != null) {
            return number.get(data, number.bytes * i);
        }
        return this == BIT
                ? (data.get(i >> 3) >> (7 - (i & 7))) & 1
                : quadruple(data.getLong(16 * i + (data.order() == ByteOrder.BIG_ENDIAN ? 0 : 8)));
    }

    /** Whether a 128-bit sample is an ordinary number as x86's padded 80-bit long double, and none as a binary128. */
    static boolean isPaddedLongDouble(ByteBuffer data, int i) {
        return data.order() == ByteOrder.LITTLE_ENDIAN
                && data.getLong(16 * i) < 0
                && isFloatExponent(data.getShort(16 * i + 8))
                && !isFloatExponent(data.getShort(16 * i + 14));
    }

    private static boolean isFloatExponent(short signAndExponent) {
        return Math.abs((signAndExponent & 0x7fff) - 16383) <= Float.MAX_EXPONENT;
    }

    /** From the upper half of an IEEE binary128, which holds more digits than a float keeps. */
    private static double quadruple(long upper) {
        int exponent = (int) (upper >>> 48) & 0x7fff;
        double fraction = (double) (upper & 0xffff_ffff_ffffL) * 0x1p-48;
        double magnitude = exponent == 0x7fff && fraction > 0 ? Double.NaN : Math.scalb(1 + fraction, exponent - 16383);
        return upper < 0 ? -magnitude : magnitude;
    }
}
