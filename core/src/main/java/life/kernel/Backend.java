package life.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import life.blas.Blas;

/**
 * The arithmetic that the products run on. Every choice gives the same answer to rounding.
 *
 * @param vectorBits the width of the vectors; 0 for plain Java loops
 * @param warnings why it is slower than it could be
 */
public record Backend(int vectorBits, Blas blas, List<String> warnings) {
    /** The Vector API is incubating, so any other version may have changed it. */
    private static final int TESTED_JAVA = 25;

    private static final class Best {
        static final Backend INSTANCE = choose();
    }

    /** The fastest that this process can use, chosen once. */
    public static Backend best() {
        return Best.INSTANCE;
    }

    private static Backend choose() {
        Optional<String> obstacle = obstacleToVectors(Runtime.version().feature());
        List<String> warnings =
                Stream.concat(obstacle.stream(), Blas.best().warning().stream()).toList();
        return new Backend(obstacle.isEmpty() ? Simd.BITS : 0, Blas.best(), warnings);
    }

    /** The warning that says why vectors cannot be used on this version of Java, if they cannot. */
    static Optional<String> obstacleToVectors(int javaVersion) {
        String slow = ", so the products run in plain Java: the same answer, many times more slowly.";
        try {
            Class.forName("jdk.incubator.vector.Vector");
        } catch (ClassNotFoundException _) {
            return Optional.of("Java's vector module is absent" + slow + " Start Java " + TESTED_JAVA
                    + " with --add-modules jdk.incubator.vector.");
        }
        try {
            if (javaVersion != TESTED_JAVA) {
                VectorLinkage.check();
            }
            if (Simd.BITS < 128 || (Simd.BITS == 128 && hasOption("UseFMA", "false"))) {
                // Java would emulate it a thousand times more slowly. Processors with wider vectors all have it.
                return Optional.of("This processor has no vector unit with fused multiply-add" + slow);
            }
        } catch (LinkageError | ReflectiveOperationException | IOException e) {
            return Optional.of("The Vector API of Java " + javaVersion + " is not the one that life was built for (" + e
                    + ")" + slow + " Use Java " + TESTED_JAVA + ", or a newer life.");
        }
        if (hasOption("UseCompiler", "false")
                || (hasOption("TieredCompilation", "true") && hasOption("TieredStopAtLevel", "[0-3]"))
                || hasOption("CompilationMode", "quick-only")) {
            return Optional.of(
                    "Java's optimising compiler is off" + slow + " Start Java without -Xint or -XX:TieredStopAtLevel.");
        }
        return Optional.empty();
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
