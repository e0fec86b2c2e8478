package life.io.image;

import static life.io.image.TestImages.NO_THRESHOLD;
import static life.io.image.TestImages.NO_WARNING;
import static life.testing.Refusals.assertRefused;
import static life.testing.Refusals.assertWarned;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import life.space.Affine;
import life.space.Axes;
import life.space.Grid;
import life.space.Reorder;
import life.testing.Outside;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MasksTests {
    private static final Path FILE = Path.of("image.nii");
    private static final Grid SCAN =
            new Grid(14, 12, 10, Affine.scaling(2, 2.5, 3).movedTo(-13, -13.75, -13.5));

    /** Finer, oblique and larger than the scan. */
    private static final Grid T1 =
            new Grid(48, 48, 48, Affine.of(0.96, -0.28, 0, -16, 0.28, 0.96, 0, -29, 0, 0, -1, 23.3));

    private final List<String> warnings = new ArrayList<>();

    private static Volume image(Grid grid, ToDoubleFunction<double[]> atWorld) {
        float[] values = new float[grid.voxels()];
        for (int k = 0; k < grid.nz(); k++) {
            for (int j = 0; j < grid.ny(); j++) {
                for (int i = 0; i < grid.nx(); i++) {
                    values[grid.index(i, j, k)] =
                            (float) atWorld.applyAsDouble(grid.voxelToWorld().apply(i, j, k));
                }
            }
        }
        return new Volume(FILE, grid, values);
    }

    private static double radius(double[] at) {
        return Math.sqrt(
                at[0] * at[0] + 1.1 * at[1] * at[1] + 1.23 * (at[2] - 0.4) * (at[2] - 0.4) + 0.3 * at[0] * at[1]);
    }

    private static BitSet ball(double radius) {
        return Masks.mask(image(SCAN, at -> radius(at) < radius ? 1 : 0), NO_THRESHOLD, SCAN, NO_WARNING);
    }

    private static void assertWithin(BitSet inner, BitSet outer) {
        assertTrue(inner.stream().allMatch(outer::get), inner + " is not within " + outer);
    }

    @Test
    void aSetThatWasTakenToAFinerGridComesBackTheSame() {
        BitSet scattered = new BitSet();
        IntStream.range(0, SCAN.voxels()).filter(voxel -> voxel * 37 % 11 < 4).forEach(scattered::set);
        Affine toScan = SCAN.voxelToWorld().inverse();
        for (int times = 2; times <= 4; times++) {
            double shift = (1.0 / times - 1) / 2;
            Affine finer = Affine.scaling(1.0 / times, 1.0 / times, 1.0 / times).movedTo(shift, shift, shift);
            Grid grid = Axes.ALL
                    .get(11 * times)
                    .applyTo(new Grid(
                            14 * times,
                            12 * times,
                            10 * times,
                            SCAN.voxelToWorld().after(finer)));
            Volume fine = image(grid, at -> scattered.get(SCAN.indexNear(toScan, at[0], at[1], at[2])) ? 1 : 0);
            warnings.clear();
            assertEquals(scattered, Masks.mask(fine, NO_THRESHOLD, SCAN, warning -> warnings.add(warning.message())));
            assertWarned(FILE, warnings, "another grid", "resampled, to " + scattered.cardinality() + " voxels.");
            assertEquals(scattered, Masks.region(fine, SCAN, warning -> warnings.add(warning.message())));
        }
    }

    @Test
    void aMaskKeepsItsShapeAndVolumeFromAnObliqueGrid() {
        BitSet mask = Masks.mask(
                image(T1, at -> radius(at) < 11 ? 1 : 0),
                NO_THRESHOLD,
                SCAN,
                warning -> warnings.add(warning.message()));
        assertWithin(ball(10.4), mask);
        assertWithin(mask, ball(11.6));
        assertEquals(ball(11).cardinality(), mask.cardinality(), 0.04 * mask.cardinality());
    }

    @Test
    void aCoarserMaskIsResampledAsByMrgrid(@TempDir Path folder) throws IOException {
        var coarse = new Grid(9, 9, 9, T1.voxelToWorld().after(Affine.scaling(4.7, 4.7, 4.7)));
        Volume mask = image(coarse, at -> radius(at) < 11 ? 1 : 0);
        NiftiWriter.write(folder.resolve("mask.nii"), coarse, coarse, 1, _ -> mask.values());
        Path scan = TestImages.writeRamp(folder.resolve("scan.nii"), SCAN, 1);
        Path theirs = folder.resolve("theirs.nii");
        Outside.run("mrgrid", folder.resolve("mask.nii"), "regrid", "-template", scan, "-interp", "nearest", theirs);
        BitSet different = Masks.mask(mask, NO_THRESHOLD, SCAN, warning -> warnings.add(warning.message()));
        different.xor(TestImages.readMask(theirs, SCAN));
        assertTrue(different.cardinality() <= 2, different::toString);
    }

    @Test
    void centresOnFacesAreSettledAlikeInEveryAxisOrder() {
        var shifted = new Grid(14, 12, 10, SCAN.voxelToWorld().after(Affine.IDENTITY.movedTo(0.5, 0.5, 0.5)));
        Volume mask = image(shifted, at -> radius(at) < 9 ? 1 : 0);
        BitSet expected = Masks.mask(mask, NO_THRESHOLD, SCAN, _ -> {});
        assertEquals(Masks.mask(mask, NO_THRESHOLD, shifted, NO_WARNING).cardinality(), expected.cardinality());
        for (Axes axes : Axes.ALL) {
            var stored = new Volume(FILE, axes.applyTo(shifted), new float[shifted.voxels()]);
            new Reorder(shifted, stored.grid()).apply(mask.values(), stored.values());
            assertEquals(expected, Masks.mask(stored, NO_THRESHOLD, SCAN, _ -> {}));
        }
    }

    @Test
    void aRegionThinnerThanTheScansVoxelsIsKept() {
        Volume plane = image(T1, at -> Math.abs(at[2] - 0.3) < 0.1 ? 1 : 0);
        var slice = new BitSet();
        slice.set(5 * 14 * 12, 6 * 14 * 12);
        assertEquals(slice, Masks.region(plane, SCAN, warning -> warnings.add(warning.message())));
        assertWarned(FILE, warnings, "the region is on another grid", "of it lies outside the scan");
        assertRefused(FILE, () -> Masks.mask(plane, NO_THRESHOLD, SCAN, NO_WARNING), "fills half of no voxel");
    }

    @Test
    void oneInAnotherSpaceIsRefusedWithBothBoxes() {
        Volume far = image(new Grid(4, 4, 4, Affine.IDENTITY.movedTo(90, 0, 0)), _ -> 1);
        assertRefused(
                FILE,
                () -> Masks.mask(far, NO_THRESHOLD, SCAN, NO_WARNING),
                "wholly outside",
                "x 89.5 to 93.5",
                "register");
    }

    private static double probability(double[] at) {
        return 1 / (1 + Math.exp((radius(at) - 9) / 2));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 100, 255})
    void aProbabilityMapIsNoticedOnAnyScale(double top) {
        Volume map = image(SCAN, at -> top == 1 ? probability(at) : Math.rint(top * probability(at)));
        assertTrue(Masks.mask(map, NO_THRESHOLD, SCAN, warning -> warnings.add(warning.message()))
                        .cardinality()
                > 4 * ball(9).cardinality());
        assertWarned(FILE, warnings, "probability map", "--mask-threshold ");
        double advised = Double.parseDouble(warnings.getFirst().replaceAll(".*--mask-threshold ([0-9.]+),.*", "$1"));
        BitSet mask = Masks.mask(map, OptionalDouble.of(advised), SCAN, NO_WARNING);
        assertWithin(ball(8.9), mask);
        assertWithin(mask, ball(9.2));

        warnings.clear();
        Masks.region(map, SCAN, warning -> warnings.add(warning.message()));
        assertWarned(FILE, warnings, "probability map", "-gt");
        assertRefused(
                FILE,
                () -> Masks.mask(map, OptionalDouble.of(top), SCAN, NO_WARNING),
                "no voxel above",
                "--mask-threshold");
    }

    @Test
    void aParcellationIsAMaskButNoSingleRegion() {
        Volume labels = image(SCAN, at -> radius(at) > 11 ? 0 : at[0] < 0 ? 17 : at[1] < 0 ? 2 : 1035);
        assertEquals(ball(11), Masks.mask(labels, NO_THRESHOLD, SCAN, NO_WARNING));
        assertEquals(ball(11), Masks.region(labels, SCAN, warning -> warnings.add(warning.message())));
        assertWarned(FILE, warnings, "from 2 to 1035", "parcellation", "-eq");
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 255, 0.3, 0.99999})
    void anyOneValueIsBinary(double value) {
        Volume image = image(SCAN, at -> radius(at) < 9 ? value : Double.NaN);
        assertEquals(ball(9), Masks.mask(image, NO_THRESHOLD, SCAN, NO_WARNING));
        assertEquals(ball(9), Masks.region(image, SCAN, NO_WARNING));
    }

    @Test
    void aFiveTissueImageIsLedToItsWhiteMatter() {
        ImageReader tissues = Images.inMemory(SCAN, 5, new float[5 * SCAN.voxels()]);
        assertRefused(FILE, () -> Volume.read(tissues, FILE, "mask"), "five-tissue", "-coord 3 2");
    }
}
