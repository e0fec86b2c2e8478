package life.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import life.blas.Blas;

/**
 * The arithmetic that the products run on. Every choice gives the same answer to rounding.
 *
 * @param vectorBits the width of the vectors; 0 for plain Java loops
 * @param warnings why it is slower than it could be
 */
public record Backend(int vectorBits, Blas blas, List<String> warnings) {
    private static final class Best {
        static final Backend INSTANCE = choose();
    }

    /** The fastest that this process can use, chosen once. */
    public static Backend best() {
        return Best.INSTANCE;
    }

    /** Neither vectors nor OpenBLAS. */
    public static Backend plain() {
        return new Backend(0, Blas.plain(), List.of());
    }

    private static Backend choose() {
        List<String> warnings = new ArrayList<>();
        int bits = 0;
        String slow = ", so the products run in plain Java: the same answer, many times more slowly.";
        try {
            bits = Simd.bits();
            if (bits < 128 || (bits == 128 && hasOption("UseFMA", "false"))) {
                // Java would emulate it a thousand times more slowly. Processors with wider vectors all have it.
                bits = 0;
                warnings.add("This processor has no vector unit with fused multiply-add" + slow);
            } else if (hasOption("UseCompiler", "false")
                    || (hasOption("TieredCompilation", "true") && hasOption("TieredStopAtLevel", "[0-3]"))
                    || hasOption("CompilationMode", "quick-only")) {
                bits = 0;
                warnings.add("Java's optimising compiler is off" + slow
                        + " Start Java without -Xint or -XX:TieredStopAtLevel.");
            }
        } catch (NoClassDefFoundError _) {
            warnings.add(
                    "Java's vector module is absent" + slow + " Start Java with --add-modules jdk.incubator.vector.");
        }
        Blas.best().warning().ifPresent(warnings::add);
        return new Backend(bits, Blas.best(), List.copyOf(warnings));
    }

    private static boolean hasOption(String name, String pattern) {
        try {
            return ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                    .getVMOption(name)
                    .getValue()
                    .matches(pattern);
        } catch (RuntimeException | LinkageError _) {
            return false;
        }
    }

    RowMath rows() {
        return vectorBits > 0 ? VectorRowMath.create() : new RowMath();
    }

    String describeVectors() {
        return vectorBits > 0 ? "vector " + vectorBits + "-bit" : "scalar";
    }
}
