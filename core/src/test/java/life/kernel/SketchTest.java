package life.kernel;

import static life.testing.Vectors.assertNear;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import life.settings.Encoding;
import life.solve.Hessian;
import life.testing.Loaded;
import life.testing.NaiveModel;
import life.testing.Subject;
import life.testing.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A wrong sketch would only slow a fit down, so no test of weights can see it. */
class SketchTest {
    @TempDir
    Path folder;

    @Test
    void itsProductIsWithinAFewPercentOfTheNaiveOne() {
        Subject subject = Subject.small(4);
        int[] columns = IntStream.range(0, 60).filter(i -> i % 3 > 0).toArray();
        float[] h = Vectors.random(2, columns.length);
        double[] spread = new double[60];
        IntStream.range(0, h.length).forEach(i -> spread[columns[i]] = h[i] -= 0.5f);
        var naive = new NaiveModel(subject, Encoding.defaults());
        double[] all = naive.multiplyTransposed(naive.multiply(spread));
        assertNear(
                Arrays.stream(columns).mapToDouble(i -> all[i]).toArray(),
                product(subject, columns, h, 2, true),
                0.04,
                "MᵀMh");
    }

    @Test
    void aBrickOfMoreColumnsThanSixteenBitsHoldHasTheSameProduct() {
        Subject few = Subject.random(1, 6, 70, Subject.table(1, 20, 1000));
        few = few.with(few.streamlines().stream()
                .map(points -> Arrays.copyOf(points, 15))
                .toList());
        try (var loaded = Loaded.of(few, 1, folder)) {
            assertArrayEquals(new int[] {70}, loaded.model().tensor().runsIn(), "all are in one brick");
        }
        float[] h = Vectors.random(3, 70);
        float[] many = new float[70_000];
        System.arraycopy(h, 0, many, many.length - h.length, h.length);
        float[] wide =
                product(few.repeated(1000), IntStream.range(0, many.length).toArray(), many, 2, true);
        double[] narrow = Vectors.doubles(product(few, IntStream.range(0, 70).toArray(), h, 2, true));
        assertNear(narrow, Arrays.copyOf(wide, 70), 1e-3, "the first copy");
        assertNear(narrow, Arrays.copyOfRange(wide, many.length - 70, many.length), 1e-3, "the last copy");
    }

    @Test
    void theBitsDependOnNeitherThreadsNorMemory() {
        Subject subject = Subject.small(5).repeated(60);
        int[] columns = IntStream.range(0, 3600).filter(i -> i % 7 > 0).toArray();
        float[] h = Vectors.random(4, columns.length);
        float[] product = product(subject, columns, h, 1, true);
        assertTrue(Vectors.norm(Vectors.doubles(product)) > 0);
        assertArrayEquals(product, product(subject, columns, h, 3, false));
    }

    private float[] product(Subject subject, int[] columns, float[] h, int threads, boolean roomy) {
        assumeTrue(Backend.best().vectorBits() > 0, "a sketch needs vectors");
        try (var loaded = Loaded.of(subject, threads, folder)) {
            Regression regression = loaded.regression(roomy);
            try (Hessian sketch = regression.hessianOf(columns, columns.length, true)) {
                assertInstanceOf(Sketch.class, sketch);
                float[] product = new float[columns.length];
                sketch.multiply(h, product);
                return product;
            }
        }
    }
}
