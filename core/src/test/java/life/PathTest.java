package life;

import static life.testing.Vectors.assertNear;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import life.settings.Encoding;
import life.settings.Fitting;
import life.settings.Kernel;
import life.settings.Weighting;
import life.testing.Subject;
import life.testing.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Exact lengths and smoothing depend on a streamline's path, and not on its points. */
class PathTest {
    private static final Encoding EXACT = Encoding.defaults().withWeighting(Weighting.EXACT);

    private static float[] product(Subject subject, Encoding encoding) {
        try (Model model = subject.encode(encoding);
                Operator operator = model.operator(Kernel.AUTO)) {
            float[] ones = new float[operator.columns()];
            Arrays.fill(ones, 1);
            float[] y = new float[operator.rows()];
            operator.multiply(ones, y);
            return y;
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.4, 1.5, 12})
    void morePointsOnTheSameSegmentsChangeNeitherEntriesNorWeights(double smoothing) {
        Subject subject = Subject.small(4);
        Subject dense = subject.subdivided(5);
        Fit few = subject.fit(EXACT.withSmoothing(smoothing), Fitting.defaults());
        Fit many = dense.fit(EXACT.withSmoothing(smoothing), Fitting.defaults());
        assertEquals(few.summary().number("entries"), many.summary().number("entries"));
        assertNear(Vectors.doubles(few.weights()), many.weights(), 1e-3, "weights");
    }

    @Test
    void aSegmentThatLeavesTheImageFarBehindCountsOnlyWithinIt() {
        Subject subject = Subject.small(1).withMask(_ -> true);
        float[] inside = subject.streamlines().getFirst();
        Subject near = subject.with(List.of(inside, line(subject, -3, 14)));
        Subject far = subject.with(List.of(inside, line(subject, -300, 500)));
        assertNear(Vectors.doubles(product(near, EXACT)), product(far, EXACT), 1e-3, "Mw");
    }

    private static float[] line(Subject subject, double from, double to) {
        float[] ends = Arrays.copyOf(Subject.toWorld(subject.image(), from, 3.2, 4.1), 6);
        System.arraycopy(Subject.toWorld(subject.image(), to, 3.2, 4.1), 0, ends, 3, 3);
        return ends;
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.01, 2, 20})
    void smoothingLeavesAStraightLineAndItsEndsAlone(double smoothing) {
        Subject subject = Subject.small(1);
        Subject straight =
                subject.with(List.of(line(subject, 0.3, 8.6), line(subject, 2.1, 2.4), new float[0], new float[6]));
        assertNear(
                Vectors.doubles(product(straight, EXACT)),
                product(straight, EXACT.withSmoothing(smoothing)),
                1e-3,
                "Mw");
    }

    @Test
    void onlyWigglingStreamlinesAreSmoothedUnasked() {
        Subject subject = Subject.small(2);
        var random = new SplittableRandom(1);
        for (double wiggle : new double[] {0, 0.25}) {
            List<float[]> arcs = new ArrayList<>();
            for (int arc = 0; arc < 40; arc++) {
                float[] points = new float[3 * 50];
                double radius = random.nextDouble(2, 3.5);
                for (int i = 0; i < 50; i++) {
                    double[] at = {
                        5 + radius * Math.cos(0.12 * i),
                        4 + radius * Math.sin(0.12 * i),
                        2 + 0.1 * arc + wiggle * random.nextGaussian()
                    };
                    System.arraycopy(Subject.toWorld(subject.image(), at), 0, points, 3 * i, 3);
                }
                arcs.add(points);
            }
            try (Model model = subject.with(arcs).encode(Encoding.automatic())) {
                assertEquals(wiggle > 0 ? 1.1 : 0, model.summary().number("smooth_chosen"));
            }
        }
    }
}
