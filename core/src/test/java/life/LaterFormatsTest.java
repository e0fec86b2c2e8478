package life;

import static life.testing.SubjectFiles.weights;
import static life.testing.Vectors.assertNear;
import static life.testing.Vectors.doubles;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import life.io.text.Csv;
import life.settings.Fitting;
import life.settings.Scan;
import life.settings.Tract;
import life.testing.Outputs;
import life.testing.Outside;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files of formats 2 and 3, from simulated phantoms, open in every later version. Never make them again to mend a failure. */
class LaterFormatsTest {
    private static final Path FILES = Outside.project("testdata/formats/v2");
    private static final Life LIFE = Life.defaults();

    @TempDir
    Path folder;

    /** The optimum is SciPy's, for an explicit double-precision M. */
    @ParameterizedTest
    @ValueSource(strings = {"model.life", "exact/model.life"})
    void aModelFitsToTheRecordedOptimum(String file) throws IOException {
        assertEquals(2, LIFE.verify(FILES.resolve(file)).number("model_format"));
        try (Model model = LIFE.open(FILES.resolve(file))) {
            float[] found = model.fit(Fitting.defaults()).weights();
            assertNear(doubles(weights(FILES.resolve("expected/exact.txt"))), found, 1e-3, "the weights");
        }
    }

    /** Release 1.1 wrote no table of regions. */
    @ParameterizedTest
    @ValueSource(strings = {"v2", "v3"})
    void aConnectomeServesForAChange(String format) {
        Path result = FILES.resolveSibling(format).resolve("connectome");
        LIFE.predict(result, folder.resolve("later.mif"));
        Summary change = LIFE.change(result, Scan.of(folder.resolve("later.mif")), folder.resolve("change"));
        assertEquals(
                (double) Outputs.lines(result.resolve("edges.csv")).stream()
                        .filter(line -> Csv.cells(line, 5).get(4).equals("1"))
                        .count(),
                change.number("edges"));
        assertEquals(
                Outputs.lines(folder.resolve("change/nodes.csv")).size() - 1,
                Outputs.lines(folder.resolve("change/change.csv")).size());
    }

    /** Its two bundles overlap. */
    @Test
    void bundlesServeForALesionAndAChange() {
        Path result = FILES.resolveSibling("v3").resolve("bundles");
        Summary lesion = LIFE.lesion(result, new Tract.Bundle("callosal"), folder.resolve("lesion"));
        String stored = Csv.cells(Outputs.lines(result.resolve("bundles.csv")).get(2), 11)
                .get(9);
        assertEquals(Double.parseDouble(stored), lesion.number("strength_of_evidence"), 1e-3);
        LIFE.predict(result, folder.resolve("later.mif"));
        LIFE.change(result, Scan.of(folder.resolve("later.mif")), folder.resolve("change"));
        assertEquals(3, Outputs.lines(folder.resolve("change/bundles.csv")).size());
    }

    /** The residual is computed anew from the tensor, the response and the table's rules, and the map was stored. */
    @ParameterizedTest
    @CsvSource({"2, exact", "2, auto", "2, ramp", "2, connectome", "3, tissue", "3, connectome", "3, bundles"})
    void aFolderVerifiesAndItsResidualIsItsStoredError(int format, String name) throws IOException {
        Path fit = FILES.resolveSibling("v" + format).resolve(name);
        assertEquals(format, LIFE.info(fit.resolve("model.life")).number("model_format"));
        assertEquals(40, LIFE.verify(fit).number("streamlines"));
        LIFE.residual(fit, folder.resolve("residual.nii"));
        float[][] residual = Outputs.volumes(folder.resolve("residual.nii"));
        float[] rmse = Outputs.volumes(fit.resolve("rmse.nii.gz"))[0];
        double[] expected = new double[rmse.length];
        // The first three volumes are unweighted.
        for (int volume = 3; volume < residual.length; volume++) {
            for (int voxel = 0; voxel < expected.length; voxel++) {
                expected[voxel] = Math.hypot(expected[voxel], residual[volume][voxel] / Math.sqrt(8));
            }
        }
        assertNear(expected, rmse, 1e-3, "the errors");
        Path tract = Outputs.writeIndices(folder.resolve("tract.txt"), IntStream.range(0, 40));
        Summary lesion = LIFE.lesion(fit, new Tract.Indices(tract), folder.resolve("lesion"));
        assertEquals(1, lesion.number("rmse_mean_lesioned") / lesion.number("rmse_mean_zero"), 1e-4);
    }
}
