package life.simulate;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.settings.Phantom;
import org.jspecify.annotations.Nullable;

/** Draws the phantom's streamlines from its seed, bundles mixed, so that each pass repeats them and none is stored. */
final class Fibres {
    private static final List<Bundle> BUNDLES = List.of(Bundle.values());
    private static final int STRAYS = BUNDLES.size();
    private static final int WIGGLE_SPANS = 5;
    private static final double WIGGLE = 0.09;
    private static final double LONGEST_STEP_MM = 0.9 * Brain.VOXEL_MM;

    // Unlike the newer generators', this one's sequence is fixed by the Java specification.
    private final Random random;
    private final double unitMm;
    private final int[] leftOfKind = new int[STRAYS + 1];
    private int left;

    private Fibres(Phantom phantom) {
        random = new Random(phantom.seed());
        unitMm = new Brain(phantom.size()).unitMm();
        left = phantom.streamlines();
        int untrue = (int) Math.round(left * phantom.falseShare());
        leftOfKind[STRAYS] = untrue / 2;
        leftOfKind[BUNDLES.indexOf(Bundle.FALSE)] = untrue - untrue / 2;
        int kinds = Bundle.TRUE.size();
        for (int i = 0; i < kinds; i++) {
            leftOfKind[BUNDLES.indexOf(Bundle.TRUE.get(i))] = (left - untrue + kinds - 1 - i) / kinds;
        }
    }

    static Stream<Fibre> of(Phantom phantom) {
        var fibres = new Fibres(phantom);
        return IntStream.range(0, phantom.streamlines()).mapToObj(_ -> fibres.next());
    }

    private Fibre next() {
        int kind = 0;
        for (int ticket = random.nextInt(left--); ticket >= leftOfKind[kind]; kind++) {
            ticket -= leftOfKind[kind];
        }
        leftOfKind[kind]--;
        if (kind == STRAYS) {
            int kinds = Bundle.TRUE.size();
            int from = random.nextInt(kinds);
            int to = (from + 1 + random.nextInt(kinds - 1)) % kinds;
            return draw(null, 0, Bundle.TRUE.get(from), Bundle.TRUE.get(to));
        }
        Bundle bundle = BUNDLES.get(kind);
        return draw(bundle, bundle.meanWeight() * (0.5 + random.nextDouble()), bundle, bundle);
    }

    private Fibre draw(@Nullable Bundle bundle, double weight, Bundle from, Bundle to) {
        double[] shift = inBall(Bundle.RADIUS);
        double[][] curve = new double[4][3];
        for (int point = 0; point < 4; point++) {
            for (int axis = 0; axis < 3; axis++) {
                curve[point][axis] = (point < 2 ? from : to).control(point, axis) + shift[axis];
            }
        }
        // Its own wiggle sets a streamline apart from its neighbours, so that its weight can be recovered.
        double[][] wiggle = new double[WIGGLE_SPANS + 3][];
        for (int knot = 0; knot < wiggle.length; knot++) {
            wiggle[knot] = inBall(WIGGLE);
        }
        // The model cuts up segments longer than a voxel. With none, the signal needs only the stored points.
        int coarse = 12;
        double longest = new Fibre(bundle, weight, sample(curve, wiggle, coarse)).longestSegment();
        for (int segments = (int) Math.ceil(coarse * longest / LONGEST_STEP_MM); ; segments += 1 + segments / 8) {
            var fibre = new Fibre(bundle, weight, sample(curve, wiggle, segments));
            if (fibre.longestSegment() < Brain.VOXEL_MM) {
                return fibre;
            }
        }
    }

    /** A Bézier curve plus a uniform quadratic B-spline. */
    private float[] sample(double[][] curve, double[][] wiggle, int segments) {
        float[] points = new float[3 * (segments + 1)];
        for (int point = 0; point <= segments; point++) {
            double t = (double) point / segments;
            double s = 1 - t;
            int span = (int) (t * WIGGLE_SPANS);
            double u = t * WIGGLE_SPANS - span;
            for (int axis = 0; axis < 3; axis++) {
                double centre = s * s * (s * curve[0][axis] + 3 * t * curve[1][axis])
                        + t * t * (3 * s * curve[2][axis] + t * curve[3][axis]);
                double aside = (1 - u) * (1 - u) / 2 * wiggle[span][axis]
                        + (0.5 + u * (1 - u)) * wiggle[span + 1][axis]
                        + u * u / 2 * wiggle[span + 2][axis];
                points[3 * point + axis] = (float) (unitMm * (centre + aside));
            }
        }
        return points;
    }

    private double[] inBall(double radius) {
        while (true) {
            double x = 2.0 * random.nextFloat() - 1;
            double y = 2.0 * random.nextFloat() - 1;
            double z = 2.0 * random.nextFloat() - 1;
            if (Brain.squaredLength(x, y, z) <= 1) {
                return new double[] {radius * x, radius * y, radius * z};
            }
        }
    }
}
