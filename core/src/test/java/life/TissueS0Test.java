package life;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import life.settings.Encoding;
import life.settings.FitOutput;
import life.settings.Fitting;
import life.settings.Image;
import life.settings.S0;
import life.settings.SignalMode;
import life.settings.Weighting;
import life.testing.Crossing;
import life.testing.Outputs;
import life.testing.Subject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Weights against the tissue's S0 follow the fibres, and neither free water nor a coil's smooth shading. */
class TissueS0Test {
    private static final int SIZE = 24;
    private static final Subject DRY = Crossing.of(1, 1.5, 600, 1);
    private static final Life LIFE = Life.defaults().withOverwrite(true);

    @TempDir
    Path folder;

    private SignalMode signal = SignalMode.RAW;

    /** Multiplies the unweighted volumes, and the others too unless it is {@code water}, by a function of the voxel. */
    private static Subject scaled(boolean water, ToDoubleFunction<int[]> factor) {
        float[] values = DRY.image().values().clone();
        for (int at = 0; at < values.length; at++) {
            int voxel = at % DRY.voxels();
            if (!water || DRY.table()[at / DRY.voxels()][3] == 0) {
                values[at] *= (float)
                        factor.applyAsDouble(new int[] {voxel % SIZE, voxel / SIZE % SIZE, voxel / SIZE / SIZE});
            }
        }
        return new Subject(
                new Image.Voxels(SIZE, SIZE, SIZE, DRY.image().voxelToWorld(), values),
                DRY.table(),
                DRY.streamlines(),
                null);
    }

    /** The crossing, which the fit must get through. */
    private static Subject wet() {
        return scaled(true, at -> Math.hypot(at[0] - 11.5, at[1] - 11.5) < 3.5 ? 1.6 : 1);
    }

    private static Subject inBox(Subject subject, int across, int slices) {
        float[] mask = new float[subject.voxels()];
        for (int at = 0; at < mask.length; at++) {
            double out = Math.max(Math.abs(at % SIZE - 11.75), Math.abs(at / SIZE % SIZE - 11.75));
            mask[at] = out < across / 2.0 && Math.abs(Math.floorDiv(at, SIZE * SIZE) - 11.75) < slices / 2.0 ? 1 : 0;
        }
        return new Subject(subject.image(), subject.table(), subject.streamlines(), mask);
    }

    private Summary fit(Subject subject, S0 s0, String name) {
        return LIFE.fit(
                subject.scan(),
                subject.tractogram(),
                Encoding.defaults()
                        .withWeighting(Weighting.EXACT)
                        .withSignal(signal)
                        .withS0(s0),
                Fitting.defaults().withL2(0.01),
                FitOutput.in(folder.resolve(name)));
    }

    private double total(Subject subject, S0 s0) {
        fit(subject, s0, "out");
        return Arrays.stream(Outputs.weights(folder.resolve("out"))).sum();
    }

    @Test
    void freeWaterLowersOnlyTheWeightsAgainstEachVoxelsOwn() throws IOException {
        assertTrue(total(wet(), S0.VOXEL) < 0.93 * total(DRY, S0.VOXEL));
        assertFalse(Files.readString(folder.resolve("out/report.html")).contains("own S0 divided by"));
        assertEquals(1, total(wet(), S0.AUTO) / total(DRY, S0.VOXEL), 0.02);
        assertTrue(fit(wet(), S0.AUTO, "out").toText().contains("the white matter's"));
        assertTrue(Files.readString(folder.resolve("out/report.html")).contains("own S0 divided by"));
    }

    @ParameterizedTest
    @CsvSource({"24, 24", "24, 3", "24, 1", "4, 2", "1, 1"})
    void smoothShadingChangesNothingInAVolumeASlabOrAFewVoxels(int across, int slices) {
        Subject shaded = inBox(scaled(false, at -> 0.6 + 0.03 * at[0] + 0.01 * at[2]), across, slices);
        assertEquals(1, total(shaded, S0.TISSUE) / total(inBox(DRY, across, slices), S0.VOXEL), 0.04);
    }

    @Test
    void steepShadingIsWarnedOfAndOnlyARequestKeepsTheTissues() {
        Subject striped = inBox(
                scaled(false, at -> Math.exp(0.5 * Math.sin(0.8 * at[0]) + 0.5 * Math.sin(0.8 * at[1]))), SIZE, SIZE);
        assertEquals(total(striped, S0.VOXEL), total(striped, S0.AUTO));
        List<String> chosen = fit(striped, S0.AUTO, "out").warnings();
        assertTrue(chosen.toString().contains("Each voxel's own S0 is used"), chosen.toString());
        assertTrue(fit(striped, S0.TISSUE, "out").warnings().toString().contains("The weights follow that shading"));
    }

    @Test
    void fitsAgainstDifferentS0AreComparedInOneUnit() {
        signal = SignalMode.RELATIVE;
        // Beside the bundles nothing is predicted, so both fits have the same error.
        Subject subject = inBox(scaled(true, at -> at[0] < 3 && at[1] < 3 ? 2 : 1), SIZE, 4);
        fit(subject, S0.VOXEL, "a");
        fit(subject, S0.TISSUE, "b");
        int corner = 12 * SIZE * SIZE;
        float error = Outputs.volumes(folder.resolve("a/rmse.nii.gz"))[0][corner];
        assertEquals(2, Outputs.volumes(folder.resolve("b/rmse.nii.gz"))[0][corner] / error, 0.1);
        LIFE.compare(folder.resolve("a"), folder.resolve("b"), folder.resolve("both"));
        assertEquals(0, Outputs.volumes(folder.resolve("both/difference.nii.gz"))[0][corner], 1e-4 * error);
    }
}
