package life;

import static life.testing.Outputs.phantom;
import static life.testing.Refusals.assertRefused;
import static life.testing.Refusals.assertWarned;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.error.BadInputException;
import life.io.image.ImageReader;
import life.io.image.Images;
import life.settings.Connecting;
import life.settings.Encoding;
import life.settings.FitOutput;
import life.settings.Fitting;
import life.settings.Gradients;
import life.settings.Image;
import life.settings.Scan;
import life.settings.Tractogram;
import life.testing.Outputs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The faults of real scans, put into the simulated brain, are named and mended; the sound one raises no alarm. */
class DamageTest {
    private static final int SIZE = 32;
    private static final int VOXELS = SIZE * SIZE * SIZE;
    private static final Path ARRAYS = Path.of("(arrays)");
    private static final Tractogram TRACKS = Tractogram.of(phantom("tracks.tck"));
    private static final float[][] SOUND = Outputs.volumes(phantom("dwi.nii.gz"));
    private static final Fit OF_SOUND = fit(scan((volume, voxel, value) -> value), false);

    @TempDir
    Path folder;

    interface Fault {
        double apply(int volume, int voxel, double value);
    }

    private static Scan scan(Fault fault) {
        float[] values = new float[SOUND.length * VOXELS];
        for (int at = 0; at < values.length; at++) {
            values[at] = (float) fault.apply(at / VOXELS, at % VOXELS, SOUND[at / VOXELS][at % VOXELS]);
        }
        try (ImageReader image = Images.open(phantom("dwi.nii.gz"), _ -> {})) {
            return Scan.of(
                            new Image.Voxels(
                                    SIZE,
                                    SIZE,
                                    SIZE,
                                    image.grid().voxelToWorld().toArray(),
                                    values),
                            new Gradients.Fsl(phantom("dwi.bvec"), phantom("dwi.bval")))
                    .withMask(phantom("mask.nii.gz"));
        }
    }

    private static Fit fit(Scan scan, boolean mending) {
        try (Model model =
                Life.defaults().encode(scan, TRACKS, Encoding.defaults().withMending(mending))) {
            return model.fit(Fitting.defaults().withL2(0.1));
        }
    }

    private static double distanceFromSound(Fit fit) {
        double[] sums = new double[2];
        for (int i = 0; i < fit.weights().length; i++) {
            sums[0] += Math.abs(fit.weights()[i] - OF_SOUND.weights()[i]);
            sums[1] += OF_SOUND.weights()[i];
        }
        return sums[0] / sums[1];
    }

    private static int slice(int voxel) {
        return voxel / SIZE / SIZE;
    }

    static Stream<Arguments> faults() {
        Fault spike =
                (volume, voxel, value) -> value + (volume == 9 && slice(voxel) == 15 ? 400 * Math.sin(1.3 * voxel) : 0);
        return Stream.of(
                Arguments.of("all of volume 7 ", (Fault) (volume, _, value) -> volume == 7 ? 0.3 * value : value),
                Arguments.of("all of volume 4; all of volume 20 ", (Fault)
                        (volume, _, value) -> volume == 4 ? 0 : volume == 20 ? 1.6 * value : value),
                Arguments.of("slices 12, 14, 16, 18 of volume 13 ", (Fault) (volume, voxel, value) ->
                        volume == 13 && slice(voxel) % 2 == 0 && Math.abs(slice(voxel) - 15) < 4 ? 0.1 * value : value),
                Arguments.of("slices 14 to 16 of volume 5 (from 0, along the file's axis 1)", (Fault)
                        (volume, voxel, value) ->
                                volume == 5 && Math.abs(voxel / SIZE % SIZE - 15) < 2 ? 0.2 * value : value),
                Arguments.of("slice 15 of volume 0 ", (Fault)
                        (volume, voxel, value) -> volume == 0 && slice(voxel) == 15 ? 0.1 * value : value),
                Arguments.of("slices 14 to 17 of volume 0 ", (Fault) (volume, voxel, value) ->
                        volume == 0 && Math.abs(slice(voxel) - 15.5) < 2 ? 0.3 * value : value),
                Arguments.of("slice 15 of volume 9 ", spike),
                Arguments.of("of its values, in volumes 11, 12 ", (Fault) (volume, voxel, value) ->
                        voxel % 97 == 0 && volume == 11 + voxel % 2 ? (volume == 11 ? -1e4 : 1e30) : value));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void damageIsNamedAndOnRequestMended(String where, Fault fault) {
        Fit mended = fit(scan(fault), true);
        List<String> warnings = mended.summary().warnings().stream()
                .filter(text -> !text.contains("dwicat"))
                .toList();
        assertWarned(ARRAYS, warnings, where, "They were mended");
        assertEquals(0, distanceFromSound(mended), 0.04);
        try (Model kept = Life.defaults().encode(scan(fault), TRACKS, Encoding.defaults())) {
            assertTrue(kept.summary().warnings().stream()
                    .anyMatch(text -> text.contains(where) && text.contains("--damage mend")));
        }
    }

    @Test
    void aPlainFitKeepsTheDamageAndASoundScanIsLeftAsItIs() {
        assertEquals(List.of(), OF_SOUND.summary().warnings());
        assertArrayEquals(
                OF_SOUND.weights(), fit(scan((_, _, value) -> value), true).weights());
        assertTrue(distanceFromSound(fit(scan((volume, _, value) -> volume == 7 ? 0.3 * value : value), false)) > 0.06);
    }

    @Test
    void excludedVolumesTakeNoPartAndKeepTheirNumbers() {
        List<Integer> excluded = List.of(0, 7, 8);
        Fit spoilt = fit(
                scan((volume, _, value) -> excluded.contains(volume) ? Double.NaN : value)
                        .withExcludedVolumes(excluded),
                false);
        assertEquals(List.of(), spoilt.summary().warnings());
        assertEquals(
                OF_SOUND.summary().number("directions") - 2, spoilt.summary().number("directions"));
        assertArrayEquals(
                fit(scan((_, _, value) -> value).withExcludedVolumes(excluded), false)
                        .weights(),
                spoilt.weights());

        Scan dim = scan((volume, _, value) -> volume == 20 ? 0.3 * value : value);
        assertWarned(
                ARRAYS, fit(dim.withExcludedVolumes(excluded), false).summary().warnings(), "all of volume 20 ");
        assertRefused(ARRAYS, () -> fit(dim.withExcludedVolumes(List.of(SOUND.length)), false), "counts from 0");
        assertRefused(
                ARRAYS,
                () -> fit(dim.withExcludedVolumes(IntStream.range(0, 9).boxed().toList()), false),
                "no unweighted");
        assertThrows(BadInputException.class, () -> dim.withExcludedVolumes(List.of(-1)));
    }

    @ParameterizedTest
    @CsvSource({
        "1, 2, 20, 31, 'volumes 20 to 31 '",
        "1024, 4, 20, 31, 'volumes 20 to 31 '",
        "32, 2, 12, 12, 'volume 12 '"
    })
    void motionIsMeasured(int step, int millimetres, int first, int last, String volumes) {
        int offset = step * millimetres / 2;
        Summary summary = fit(
                        scan((volume, voxel, value) ->
                                volume >= first && volume <= last ? SOUND[volume][(voxel + offset) % VOXELS] : value),
                        false)
                .summary();
        assertEquals(millimetres, summary.number("motion"), 0.15 * millimetres);
        assertTrue(
                summary.warnings().getFirst().contains("motion that was not corrected: in " + volumes),
                summary.warnings().toString());
    }

    @Test
    void aSliceOfNaNIsNamed() {
        Scan lost = scan((volume, voxel, value) -> volume == 5 && slice(voxel) == 15 ? Double.NaN : value);
        assertWarned(ARRAYS, fit(lost, false).summary().warnings(), "They lie in slice 15 ", "are in volume 5 ");
    }

    @Test
    void motionThatCannotBeMeasuredIsNotGivenAsZero() {
        Summary summary = fit(scan((volume, voxel, value) -> Math.abs(slice(voxel) - 15.5) < 1 ? value : 0), false)
                .summary();
        assertFalse(summary.toMap().containsKey("motion"));
        assertTrue(summary.number("streamlines_per_voxel") > 0);
    }

    @Test
    void aConnectomeWarnsOfSharedNoiseAndOnlyRuleThreeMends() {
        Connecting nodes = Connecting.of(phantom("nodes.nii.gz"));
        Life life = Life.defaults().withOverwrite(true);
        Scan smooth = scan((volume, voxel, _) -> IntStream.range(0, 9)
                .mapToDouble(i -> SOUND[volume][Math.floorMod(voxel + i % 3 - 1 + SIZE * (i / 3 - 1), VOXELS)]
                        * (i % 3 == 1 ? 2 : 1)
                        * (i / 3 == 1 ? 2 : 1)
                        / 16)
                .sum());
        assertTrue(life.connectome(smooth, TRACKS, nodes, FitOutput.in(folder))
                .warnings()
                .toString()
                .contains("upsampled"));

        Scan dim = scan((volume, _, value) -> volume == 7 ? 0.3 * value : value);
        for (int rule = 2; rule <= 3; rule++) {
            String warnings = life.connectome(dim, TRACKS, nodes.withRule(rule), FitOutput.in(folder))
                    .warnings()
                    .toString();
            assertTrue(
                    warnings.contains(rule == 3 ? "They were mended" : "used as they are")
                            && !warnings.contains("upsampled"),
                    warnings);
        }
    }

    @Test
    void aRepeatIsCheckedAndFitsThatMendedDifferentlyCanBeCompared() throws IOException {
        Scan dim = scan((volume, _, value) -> volume == 7 ? 0.3 * value : value);
        for (boolean mending : List.of(false, true)) {
            Life.defaults()
                    .fit(
                            dim,
                            TRACKS,
                            Encoding.defaults().withMending(mending),
                            Fitting.defaults(),
                            FitOutput.in(folder.resolve("" + mending)));
        }
        assertTrue(Files.readString(folder.resolve("true/report.html")).contains("Slices against volumes"));
        Summary compared =
                Life.defaults().compare(folder.resolve("false"), folder.resolve("true"), folder.resolve("both"));
        assertTrue(compared.warnings().toString().contains("did not mend their scan's damage alike"));

        try (Model model = Life.defaults().encode(Scan.of(phantom("repeat.nii.gz")), TRACKS, Encoding.defaults())) {
            Fitting withRepeat = Fitting.defaults().withRepeat(Scan.of(dim.image(), dim.gradients()));
            assertWarned(ARRAYS, model.fit(withRepeat).summary().warnings(), "all of volume 7 ");
        }
    }

    @Test
    void aBrightBackgroundIsNoSignOfAWrongTable() {
        float[] mask = Outputs.volumes(phantom("mask.nii.gz"))[0];
        Scan bright = scan((_, voxel, value) -> mask[voxel] > 0 ? value : 1e5);
        Image.Voxels image = (Image.Voxels) bright.image();
        float[] everywhere = new float[VOXELS];
        Arrays.fill(everywhere, 1);
        Summary summary = fit(
                        bright.withMask(new Image.Voxels(SIZE, SIZE, SIZE, image.voxelToWorld(), everywhere)), false)
                .summary();
        assertEquals(List.of(), summary.warnings());
    }
}
