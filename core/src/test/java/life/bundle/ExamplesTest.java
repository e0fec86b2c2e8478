package life.bundle;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.analysis.Knots;
import org.junit.jupiter.api.Test;

class ExamplesTest {
    @Test
    void theTreeFindsWhatComparingWithEveryExampleFinds() {
        var random = new SplittableRandom(1);
        List<float[]> given = Stream.generate(() -> walk(random)).limit(1500).toList();
        var examples = new Examples(given.size());
        IntStream.range(0, given.size()).forEach(i -> examples.add(i, given.get(i), 0));
        examples.build();
        Examples.Search search = examples.new Search();
        int matched = 0;
        for (int query = 0; query < 300; query++) {
            float[] own = walk(random);
            double[] distances = given.stream()
                    .mapToDouble(other -> Math.min(distance(own, other, false), distance(own, other, true)))
                    .toArray();
            double least = DoubleStream.of(distances).min().orElseThrow();
            int[] nearest = IntStream.range(0, distances.length)
                    .filter(i -> distances[i] == least && least <= 8)
                    .toArray();
            assertArrayEquals(nearest, search.bundlesNear(own, 0, 8).stream().toArray());
            matched += nearest.length;
        }
        assertTrue(matched > 30 && matched < 270, "both outcomes occur: " + matched);
    }

    private static float[] walk(SplittableRandom random) {
        float[] xyz = new float[3 * Knots.SHAPE];
        for (int at = 0; at < xyz.length; at++) {
            xyz[at] = (float) (at < 3 ? random.nextDouble(-25, 25) : xyz[at - 3] + random.nextGaussian(0, 3));
        }
        return xyz;
    }

    private static double distance(float[] a, float[] b, boolean reversed) {
        return Math.sqrt(IntStream.range(0, a.length)
                        .mapToDouble(at -> Math.pow(a[at] - b[reversed ? a.length - 3 - at / 3 * 3 + at % 3 : at], 2))
                        .sum()
                / Knots.SHAPE);
    }
}
