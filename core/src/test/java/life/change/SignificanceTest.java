package life.change;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SignificanceTest {
    /** The chances are SciPy's. */
    @ParameterizedTest
    @CsvSource({
        "0, 14, 0.5",
        "-3, 6, 0.9879959016",
        "1.5, 30, 0.07203296456",
        "2.1, 14, 0.02716657299",
        "9, 40, 1.840082236e-11",
        "80, 20, 7.595111875e-27"
    })
    void theTailIsStudents(double t, int degrees, double chance) {
        assertEquals(chance, Significance.above(t, degrees + 0.9), 1e-8 * chance);
    }

    @Test
    void aRateIsTheLeastAtWhichItsValueIsADiscovery() {
        assertArrayEquals(
                new double[] {0.9, 0.004, 0.04, 0.04},
                Significance.falseDiscoveryRates(new double[] {0.9, 0.001, 0.03, 0.025}),
                1e-12);
    }
}
