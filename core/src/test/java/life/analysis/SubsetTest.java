package life.analysis;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import life.io.tracks.Tractograms;
import life.runtime.Context;
import life.settings.Listener;
import life.testing.Refusals;
import life.testing.Subject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A streamline is found however it was stored, and no other is taken for it. */
class SubsetTest {
    @TempDir
    Path folder;

    private BitSet find(List<float[]> part, List<float[]> whole) {
        try (var context = new Context(2, 1L << 30, folder, new Listener() {}, () -> false)) {
            return Subset.find(
                    Tractograms.inMemory(part),
                    folder,
                    List.of(Tractograms.inMemory(whole)),
                    whole.size(),
                    context,
                    context.newLifetime());
        }
    }

    @Test
    void halfPrecisionAndFewerPointsFarFromTheOriginDoNotMatter() {
        List<float[]> whole = Subject.winding(1, Subject.small(1).image(), 3000);
        whole.forEach(points -> IntStream.range(0, points.length).forEach(at -> points[at] += 150));
        List<float[]> part =
                IntStream.range(0, 1000).mapToObj(i -> coarse(whole.get(3 * i))).toList();
        assertArrayEquals(
                IntStream.range(0, 1000).map(i -> 3 * i).toArray(),
                find(part, whole).stream().toArray());
    }

    /** Every third point from the last, and the first. */
    private static float[] coarse(float[] points) {
        int[] kept = IntStream.concat(
                        IntStream.iterate(points.length / 3 - 1, point -> point > 0, point -> point - 3),
                        IntStream.of(0))
                .toArray();
        float[] fewer = new float[3 * kept.length];
        IntStream.range(0, fewer.length)
                .forEach(at ->
                        fewer[at] = Float.float16ToFloat(Float.floatToFloat16(points[3 * kept[at / 3] + at % 3])));
        return fewer;
    }

    @Test
    void theSameEndsByAnotherWayAreAnotherStreamlineAndTwinsGoTogether() {
        float[] straight = {0, 0, 0, 10, 0, 0, 20, 0, 0};
        float[] nearly = {0, 0, 0, 10, 0.5f, 0, 20, 0, 0};
        float[] beside = {0, 0.05f, 0, 10, 0, 0, 20, 0, 0};
        float[] bent = {0, 0, 0, 10, 9, 0, 20, 0, 0};
        assertEquals(
                "{2, 4, 5, 6}",
                find(
                                List.of(straight, new float[0]),
                                List.of(bent, nearly, straight, beside, straight, new float[0], straight))
                        .toString());
        Refusals.assertRefused(folder, () -> find(List.of(bent), List.of(straight)), "1 of its 1 streamlines");
        Refusals.assertRefused(
                folder,
                () -> find(List.of(new float[] {0, 0, 0, 9, 9, 0}), List.of(new float[] {0, 9, 0, 9, 0, 0})),
                "are not in");
    }
}
