package life.io.gradients;

import static java.lang.Double.NaN;
import static life.testing.Refusals.assertRefused;
import static life.testing.Refusals.assertWarned;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import life.io.image.Images;
import life.option.Options;
import life.settings.Gradients;
import life.space.Affine;
import life.space.Grid;
import org.junit.jupiter.api.Test;

class TableChecksTests {
    private static final Path SCAN = Path.of("scan.nii");

    private final List<String> warnings = new ArrayList<>();

    /** One unweighted volume and twelve directions at b=1500. */
    private final double[][] rows = IntStream.range(0, 13)
            .mapToObj(v -> v == 0 ? new double[4] : new double[] {0.6 * Math.cos(v), 0.6 * Math.sin(v), 0.8, 1500})
            .toArray(double[][]::new);

    @Test
    void aScannersUntidyTableIsAsTheCleanOne() {
        GradientTable clean = load(true);
        rows[1][3] = 1490;
        rows[2][3] = 1505;
        lengthen(3, 4, 1.009);
        for (double[] unweighted : new double[][] {{NaN, NaN, NaN, 5}, {0.3, 0, 0, 0.001}, {2, 0, NaN, 50}}) {
            rows[0] = unweighted;
            GradientTable table = load(true);
            assertArrayEquals(clean.directions(), table.directions(), 1e-15);
            assertArrayEquals(clean.shells(), table.shells());
            assertArrayEquals(new double[] {unweighted[3], 1490, 1505, 1500}, Arrays.copyOf(table.b(), 4));
        }
        assertEquals(List.of(), warnings);
    }

    @Test
    void shortDirectionsScaleBUnlessThatIsTurnedOff() {
        GradientTable clean = load(true);
        lengthen(1, 7, 0.5);
        assertArrayEquals(clean.b(), load(false).b());
        assertArrayEquals(clean.directions(), load(false).directions(), 1e-15);
        GradientTable scaled = load(true);
        assertEquals(375, scaled.b()[1], 1e-9);
        assertArrayEquals(clean.directions(), scaled.directions(), 1e-15);
        assertWarned(SCAN, warnings, "b=375 (6 volumes), b=1500 (6 volumes)", "--no-b-scaling");
        rows[0][3] = 1500;
        assertEquals(0, load(true).b()[0]);
    }

    @Test
    void traceVolumesAreLeftOut() {
        rows[3] = new double[] {0, 0, 0, 1500};
        rows[12] = new double[] {NaN, NaN, NaN, 1500};
        assertArrayEquals(
                new int[] {-1, 0, 0, -1, 0, 0, 0, 0, 0, 0, 0, 0, -1}, load(true).shells());
        assertWarned(SCAN, warnings, "left out", "3 (b=1500), 12 (b=1500)");
        lengthen(1, 2, 0.98);
        assertEquals(1500, load(true).b()[3], "scaling must not turn a trace image into S0");
    }

    @Test
    void aShellOfFiveDirectionsIsWarnedOfHoweverOftenTheyRepeat() {
        IntStream.range(1, 7).forEach(v -> rows[v][3] = 700);
        rows[6] = new double[] {-rows[1][0], -rows[1][1], -rows[1][2], 700};
        assertEquals(1, load(true).shells()[7]);
        assertWarned(SCAN, warnings, "demeaning", ": b=700 (5 directions).");
    }

    @Test
    void bValuesThatCannotBeFittedAreRefused() {
        setB(1.5);
        assertRefused(SCAN, () -> load(true), "is 1.5", "ms/um^2", "multiply them by 1000");
        setB(0);
        assertRefused(SCAN, () -> load(true), "all 13 b-values are 0");
        setB(1.5e9);
        assertRefused(SCAN, () -> load(true), "b = 1500000000", "s/m^2");
        setB(-1);
        assertRefused(SCAN, () -> load(true), "volume 1 (from 0) has b = -1");
        setB(1000);
        rows[0] = new double[] {1, 0, 0, 100};
        assertRefused(SCAN, () -> load(true), "no unweighted volume", "smallest b-value is 100");
    }

    @Test
    void directionsThatCannotBeFittedAreRefused() {
        lengthen(1, 13, 0.01);
        assertRefused(SCAN, () -> load(true), "so short", "--no-b-scaling");
        lengthen(1, 13, 0);
        assertRefused(SCAN, () -> load(true), "no weighted volume has a direction");
        rows[4][1] = NaN;
        assertRefused(SCAN, () -> load(true), "volume 4", "NaN");
        rows[4] = new double[3];
        assertRefused(SCAN, () -> load(true), "4 numbers");
    }

    private void setB(double b) {
        Arrays.stream(rows, 1, rows.length).forEach(row -> row[3] = b);
    }

    private void lengthen(int from, int to, double factor) {
        Arrays.stream(rows, from, to).forEach(row -> IntStream.range(0, 3).forEach(axis -> row[axis] *= factor));
    }

    private GradientTable load(boolean scaleB) {
        var image = Images.inMemory(new Grid(1, 1, 1, Affine.IDENTITY), rows.length, new float[rows.length]);
        return GradientTables.load(
                        new Gradients.Rows(rows),
                        new GradientTables.Rules(scaleB, GradientTable.UNWEIGHTED_B, Options.SCAN_TABLE),
                        SCAN,
                        image,
                        warning -> warnings.add(warning.message()))
                .table();
    }
}
