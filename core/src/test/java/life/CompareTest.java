package life;

import static life.testing.Outputs.phantom;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import life.error.BadInputException;
import life.settings.Encoding;
import life.settings.FitOutput;
import life.settings.Fitting;
import life.settings.Scan;
import life.settings.SignalMode;
import life.settings.Tractogram;
import life.testing.NaiveModel;
import life.testing.Outputs;
import life.testing.Outside;
import life.testing.Subject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareTest {
    private static final Subject A = Subject.small(5);
    private static final Subject B = A.with(A.streamlines().subList(20, 50));
    private static final Subject REPEAT = Subject.random(5, 11, 60, Subject.table(6, 15, 1500));
    private static final Fitting PLAIN = Fitting.defaults();
    private static final Fitting REPEATED = PLAIN.withRepeat(REPEAT.scan());

    @TempDir
    Path folder;

    private int fits;

    private Path fit(Subject subject, Fitting fitting) {
        return Outputs.fit(subject, Encoding.defaults(), fitting, folder.resolve("fit" + fits++));
    }

    private Summary compare(Path a, Path b) {
        return Life.defaults().withOverwrite(true).compare(a, b, folder.resolve("out"));
    }

    /** Over the grid; NaN where a voxel is not evaluated. */
    private static double[] naiveErrors(Subject subject, Path fit) {
        var model = new NaiveModel(subject, Encoding.defaults(), REPEAT, _ -> true);
        double[] rows = model.rms(model.residual(Outputs.weights(fit)));
        double[] errors = new double[subject.voxels()];
        Arrays.fill(errors, Double.NaN);
        for (int row = 0; row < rows.length; row++) {
            errors[model.voxels()[row]] = rows[row];
        }
        return errors;
    }

    @Test
    void commonVoxelsAreComparedByTheirErrorsOnTheRepeat() {
        Subject first = A.with(A.streamlines().subList(0, 40));
        Path a = fit(first, REPEATED);
        Path b = fit(B, REPEATED);
        Summary summary = compare(a, b);
        double[] errorsA = naiveErrors(first, a);
        double[] errorsB = naiveErrors(B, b);
        float[] map = Outputs.volumes(folder.resolve("out/difference.nii.gz"))[0];
        int common = 0;
        int better = 0;
        double sumA = 0;
        for (int voxel = 0; voxel < map.length; voxel++) {
            double difference = errorsA[voxel] - errorsB[voxel];
            assertEquals(Double.isNaN(difference) ? 0 : difference, map[voxel], 0.1);
            if (!Double.isNaN(difference)) {
                common++;
                better += map[voxel] < 0 ? 1 : 0;
                sumA += errorsA[voxel];
            }
        }
        assertEquals(common, summary.number("voxels"));
        assertTrue(common < summary.number("a", "voxels") && common < summary.number("b", "voxels"));
        assertEquals((double) better / common, summary.number("share_a_better"));
        assertEquals(sumA / common, summary.number("rmse_mean_a"), 1e-3 * sumA / common);
        assertTrue(summary.warnings().toString().contains("same --mask"));
        assertEquals(-summary.number("strength_of_evidence"), compare(b, a).number("strength_of_evidence"));
    }

    @Test
    void crossValidatedErrorsServeOnlyWhenTheyAreOfTheSameKind() {
        Path repeated = fit(A, REPEATED);
        Path heldOut = fit(A, PLAIN.withHoldout(2));
        Path plain = fit(B, PLAIN);
        assertErrors("holdout", "", compare(heldOut, fit(B, PLAIN.withHoldout(2))));
        assertErrors("repeat", "", compare(repeated, repeated));
        assertErrors("training", "2 folds and the other 3", compare(heldOut, fit(B, PLAIN.withHoldout(3))));
        assertErrors("training", "a repeat and the other held-out", compare(repeated, heldOut));
        assertErrors("training", plain + " is not cross-validated", compare(repeated, plain));
        assertErrors("training", "neither", compare(plain, plain));
        Path other = fit(A, PLAIN.withRepeat(altered(REPEAT).scan()));
        Summary unlike = compare(repeated, other);
        assertErrors("training", "different repeat scans", unlike);
        assertEquals(0, unlike.number("earth_movers_distance"));
    }

    private static void assertErrors(String kind, String reason, Summary summary) {
        String warnings = summary.warnings().toString();
        assertEquals(kind, summary.toMap().get("errors"));
        assertTrue(warnings.contains(reason), warnings);
        assertEquals(kind.equals("training"), warnings.contains("favour the larger tractogram"));
    }

    /** Its last volume is a thousandth brighter. */
    private static Subject altered(Subject subject) {
        float[] values = subject.image().values().clone();
        for (int i = values.length - subject.voxels(); i < values.length; i++) {
            values[i] *= 1.001f;
        }
        return subject.withValues(values);
    }

    @Test
    void refusesFitsThatCannotBeCompared() {
        Path a = fit(A.withMask(voxel -> voxel < 500), PLAIN);
        assertRefused(a, fit(altered(A), PLAIN), "different scans: their signals differ");
        assertRefused(a, fit(A.withTable(Subject.table(6, 23, 1500)), PLAIN), "tables differ at volume 2");
        assertRefused(a, fit(REPEAT, PLAIN), "25 volumes and the other 17");
        assertRefused(a, fit(Subject.random(5, 12, 60, A.table()), PLAIN), "12 x 10 x 11");
        assertRefused(a, fit(A.withMask(voxel -> voxel >= 500), PLAIN), "no common voxel");
        Encoding relative = Encoding.defaults().withSignal(SignalMode.RELATIVE);
        assertRefused(a, Outputs.fit(A, relative, PLAIN, folder.resolve("relative")), "--signal");
    }

    private void assertRefused(Path a, Path b, String phrase) {
        String message =
                assertThrows(BadInputException.class, () -> compare(a, b)).getMessage();
        assertTrue(message.contains(phrase) && message.contains(a + " and " + b), message);
        assertFalse(Files.exists(folder.resolve("out")));
    }

    @Test
    void theSameScanSavedAnotherWayIsAccepted() {
        Path scan = folder.resolve("dwi.mif");
        Outside.run(
                "mrconvert",
                "-quiet",
                phantom("dwi.nii.gz"),
                scan,
                "-fslgrad",
                phantom("dwi.bvec"),
                phantom("dwi.bval"),
                "-strides",
                "3,-4,2,1",
                "-datatype",
                "float32be");
        Path partial = folder.resolve("partial");
        Life.defaults()
                .fit(
                        Scan.of(scan).withMask(phantom("mask.nii.gz")),
                        Tractogram.of(phantom("partial.tck")),
                        Encoding.defaults(),
                        PLAIN.withRepeat(Scan.of(phantom("repeat.nii.gz"))),
                        FitOutput.in(partial));
        Summary summary = compare(Outputs.fitPhantom("tracks.tck", folder.resolve("whole")), partial);
        assertErrors("repeat", "", summary);
        assertTrue(summary.number("share_a_better") > 0.65 && summary.number("strength_of_evidence") > 10);
    }

    @Test
    void aRealBrainsComparisonFollowsFromItsTwoFits() {
        Path scan = Outside.data("prisma/dwi.nii.gz");
        Path mask = Outside.data("prisma/wm.nii.gz");
        Path prob = Outputs.fit(scan, Outside.data("prisma/prob.tck"), mask, folder.resolve("prob"));
        Path det = Outputs.fit(scan, Outside.data("prisma/det.tck"), mask, folder.resolve("det"));
        Summary summary = compare(prob, det);
        float[] a = Outputs.volumes(prob.resolve("cv_rmse.nii.gz"))[0];
        float[] b = Outputs.volumes(det.resolve("cv_rmse.nii.gz"))[0];
        // A map is 0 outside the mask, and where the repeat does not reach.
        int[] common = IntStream.range(0, a.length)
                .filter(voxel -> a[voxel] > 0 && b[voxel] > 0)
                .toArray();
        double meanA = IntStream.of(common).mapToDouble(voxel -> a[voxel]).sum() / common.length;
        double meanB = IntStream.of(common).mapToDouble(voxel -> b[voxel]).sum() / common.length;
        double better =
                IntStream.of(common).filter(voxel -> a[voxel] < b[voxel]).count();
        assertEquals(common.length, summary.number("voxels"));
        assertEquals(meanA, summary.number("rmse_mean_a"), 1e-6 * meanA);
        assertEquals(meanB, summary.number("rmse_mean_b"), 1e-6 * meanB);
        assertEquals(better / common.length, summary.number("share_a_better"), 1e-6);
        // As in the paper, probabilistic tracking predicts the repeat better.
        assertTrue(meanA < meanB && better > common.length / 2.0, summary::toString);
    }
}
