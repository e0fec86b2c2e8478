package life.signal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.IntStream;
import life.io.gradients.GradientTable;
import life.space.Affine;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HarmonicFitTest {
    private static final int COUNT = 32;

    /** The first direction is the z axis, and the others spiral from the equator up to {@code highest} in z. */
    private static GradientTable withAGapAtThePole(double highest) {
        double[] directions = new double[3 * COUNT];
        for (int i = 0; i < COUNT; i++) {
            double z = i == 0 ? 1 : highest * (i - 0.5) / (COUNT - 1);
            double azimuth = i * Math.PI * (3 - Math.sqrt(5));
            directions[3 * i] = Math.sqrt(1 - z * z) * Math.cos(azimuth);
            directions[3 * i + 1] = Math.sqrt(1 - z * z) * Math.sin(azimuth);
            directions[3 * i + 2] = z;
        }
        double[] b = IntStream.range(0, COUNT).mapToDouble(_ -> 1000).toArray();
        return new GradientTable(directions, b, Affine.IDENTITY);
    }

    @ParameterizedTest
    @CsvSource({"0.97, 15", "0.75, 6", "0.4, 1"})
    void aLoneDirectionIsPredictedByFewerTermsRatherThanByNoise(double highest, int terms) {
        var fit = new HarmonicFit(
                withAGapAtThePole(highest), IntStream.range(0, COUNT).toArray(), i -> i > 0, HarmonicFit.USUAL_SHARE);
        double variance = 0;
        double ofAConstant = 0;
        for (int volume = 1; volume < COUNT; volume++) {
            double[] impulse = new double[COUNT];
            impulse[volume] = 1;
            double prediction = -fit.subtract(impulse)[0];
            variance += prediction * prediction;
            ofAConstant += prediction;
        }
        assertEquals(terms, fit.terms());
        assertTrue(variance <= 2, "The noise's variance grows by " + variance);
        assertEquals(1, ofAConstant, 1e-9);
    }
}
