package life.io.gradients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static life.testing.Refusals.assertRefused;
import static life.testing.Refusals.assertWarned;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import life.io.image.ImageReader;
import life.io.image.Images;
import life.io.image.MifWriter;
import life.option.Options;
import life.settings.Gradients;
import life.space.Affine;
import life.space.Grid;
import life.testing.Mutations;
import life.testing.Outside;
import life.testing.Scratch;
import life.testing.Subject;
import life.testing.SubjectFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GradientFileTests {
    private static final Gradients BESIDE = new Gradients.Beside();

    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(strings = {"prisma", "philips32"})
    void bothTablesOfARealScanAgreeWithoutWarnings(String name) {
        Path scan = Outside.data(name + "/dwi.nii.gz");
        GradientTables.Loaded fsl = load(BESIDE, scan);
        assertEquals(List.of(scan.resolveSibling("dwi.bvec"), scan.resolveSibling("dwi.bval")), fsl.files());
        assertSameTable(
                load(new Gradients.Mrtrix(scan.resolveSibling("dwi.b")), scan).table(), fsl.table());
        assertEquals(List.of(), warnings);
    }

    @ParameterizedTest
    @ValueSource(strings = {"small_25.nii.gz", "small_64D.nii", "small_101D.nii.gz"})
    void readsDipysTablesAsMrtrixDoes(String name) throws IOException {
        Path scan = Outside.data("formats/dipy/" + name);
        GradientTables.Loaded loaded = load(BESIDE, scan);
        Path bvec = save("bvec", Files.readString(loaded.files().get(0)).replace("nan", "0"));
        assertSameTable(byMrtrix(scan, bvec, loaded.files().get(1)), loaded.table());
    }

    @ParameterizedTest
    @ValueSource(strings = {"1,2,3,4.nii", "-3,1,-2,4.nii", "-1,2,3,4.mif", "2,3,4,1.mif", "4,-2,3,1.mif"})
    void tablesFollowTheStoredAxesAsInMrtrix(String stridesAndExtension) throws IOException {
        Path source = Outside.data("formats/dipy/small_101D.nii.gz");
        GradientTables.Loaded original = load(BESIDE, source);
        Path scan = folder.resolve(stridesAndExtension);
        Path bvec = folder.resolve("bvecs");
        Path bval = folder.resolve("bvals");
        double[] world = original.table().directions();
        double[][] rows = new double[original.table().volumes()][];
        Arrays.setAll(rows, v -> new double[] {
            world[3 * v], world[3 * v + 1], world[3 * v + 2], original.table().b()[v]
        });
        SubjectFiles.save(rows, folder.resolve("grad"));
        String strides = stridesAndExtension.substring(0, stridesAndExtension.indexOf('.'));
        Outside.run("mrconvert", source, scan, "-grad", folder.resolve("grad"), "-strides", strides);
        Outside.run("mrinfo", scan, "-grad", folder.resolve("grad"), "-export_grad_fsl", bvec, bval);

        GradientTables.Loaded found = load(BESIDE, scan);
        assertEquals(stridesAndExtension.endsWith(".mif") ? List.of() : List.of(bvec, bval), found.files());
        assertSameTable(original.table(), found.table());
        warnings.clear();
        assertSameTable(
                original.table(), load(new Gradients.Fsl(bvec, bval), scan).table());
        assertEquals(strides.startsWith("4"), warnings.stream().anyMatch(text -> text.contains("strides")));

        GradientTables.writeFsl(original.table(), Images.open(scan, _ -> {}).grid(), bvec, bval);
        assertSameTable(original.table(), byMrtrix(scan, bvec, bval));
    }

    @Test
    void searchesInTheDocumentedOrder() throws IOException {
        Path scan = folder.resolve("sub.01.nii.gz");
        assertRefused(scan, () -> load(BESIDE, 2), "sub.01.bvec", "--fslgrad");
        save("bvecs", "0 1\n0 0\n0 0");
        save("bvals", "0 1000");
        assertEquals(1000, load(BESIDE, 2).b()[1]);
        save("sub.01.bval", "0\n3000");
        assertRefused(folder.resolve("sub.01.bvec"), () -> load(BESIDE, 2), "does not exist");
        save("sub.01.b", "0 0\n0 1\n0 0\n0 2000");
        assertEquals(2000, load(BESIDE, 2).b()[1]);
        save("sub.01.bvec", "0 0 0\n1 0 0");
        assertEquals(2000, load(BESIDE, 2).b()[1]);
        Files.delete(folder.resolve("sub.01.b"));
        assertEquals(3000, load(BESIDE, 2).b()[1]);
    }

    @ParameterizedTest
    @CsvSource({"bvecs, bvals", "bvec, bvals", "bvecs, bval"})
    void pluralEndingsAreFound(String bvec, String bval) {
        save("sub.01." + bvec, "0 0\n0 1\n0 0");
        assertRefused(folder.resolve("sub.01.bval"), () -> load(BESIDE, 2), "does not exist");
        save("sub.01." + bval, "0 1500");
        assertEquals(1500, load(BESIDE, 2).b()[1]);
    }

    @Test
    void whereFoundTablesDisagreeTheOneInWorldSpaceIsUsed() throws IOException {
        double[][] rows = Subject.table(1, 12, 1000);
        Path world = SubjectFiles.save(rows, folder.resolve("sub.01.b"));
        GradientTable right = load(new Gradients.Mrtrix(world), 14);
        Path bvec = folder.resolve("sub.01.bvec");
        Path bval = folder.resolve("sub.01.bval");
        GradientTables.writeFsl(right, new Grid(1, 1, 1, Affine.IDENTITY), bvec, bval);
        assertSameTable(right, load(BESIDE, 14));
        assertEquals(List.of(), warnings);

        save("sub.01.bval", "0 0" + " 1000".repeat(11) + " 2000");
        assertSameTable(right, load(BESIDE, 14));
        assertWarned(bvec, warnings, "volume 13 (from 0) has b = 2000 here and 1000 there", world.toString());

        warnings.clear();
        save("sub.01.bval", "0 0" + " 1000".repeat(12));
        SubjectFiles.save(Arrays.copyOf(TableFiles.transpose(rows), 3), bvec);
        assertSameTable(right, load(BESIDE, 14));
        assertWarned(bvec, warnings, "disagrees with the table in " + world, "degrees", "world space", "--fslgrad");

        warnings.clear();
        save("sub.01.bvec", "0 1\n0 0\n0 0");
        assertSameTable(right, load(BESIDE, 14));
        assertWarned(bvec, warnings, "2 directions", world + " is used instead");
    }

    @Test
    void aTableInTheHeaderWinsOverOneBesideIt() throws IOException {
        Path scan = folder.resolve("dwi.mif");
        var grid = new Grid(1, 1, 1, Affine.IDENTITY);
        MifWriter.write(scan, grid, grid, Subject.table(1, 12, 1000), _ -> new float[1]);
        GradientTable embedded = load(BESIDE, scan).table();
        Path other = SubjectFiles.save(Subject.table(2, 12, 1000), folder.resolve("dwi.b"));
        assertSameTable(embedded, load(BESIDE, scan).table());
        assertWarned(other, warnings, "disagrees with the table in " + scan);
    }

    @Test
    void bInTheFirstColumnIsNamed() {
        for (String text : List.of("0 0 0 0\n1000 0.6 0 -0.8\n1000 0 1 0", "0 2 2\n0 0.6 0\n0 0 1\n0 0.8 0")) {
            Path file = save("b_table.txt", text);
            assertRefused(file, () -> load(new Gradients.Mrtrix(file), 3), "b in its first column", "awk");
        }
    }

    @Test
    void aSquareTableIsReadInTheWayThatGivesUnitDirections() {
        Path bval = save("bval", "0 1000 1000");
        for (String text : List.of("0 0.6 0\n0 0.8 0.6\n0 0 0.8", "0 0 0\n0.6 0.8 0\n0 0.6 0.8")) {
            assertArrayEquals(
                    new double[] {0, 0, 0, -0.6, 0.8, 0, 0, 0.6, 0.8},
                    load(new Gradients.Fsl(save("bvec", text), bval), 3).directions(),
                    1e-12);
        }
        for (String text :
                List.of("0 0 0 0\n1 0 0 700\n0 1 0 710\n0 0 1 720", "0 1 0 0\n0 0 1 0\n0 0 0 1\n0 700 710 720")) {
            GradientTable table = load(new Gradients.Mrtrix(save("grad", text)), 4);
            assertArrayEquals(new double[] {0, 700, 710, 720}, table.b());
        }
        assertWarned(folder.resolve("grad"), warnings.subList(3, warnings.size()), "b=710 (3 directions)");
    }

    @Test
    void tablesOfTheWrongShapeAreRefused() {
        Path bvec = save("bvec", "0 1\n0 0\n0 0");
        Path bval = save("bval", "0 1000");
        Path five = save("five", "0 1000 1000 1000 1000");
        assertRefused(bval, () -> load(new Gradients.Fsl(bvec, bval), 5), "2 b-values", "5 volumes");
        assertRefused(bvec, () -> load(new Gradients.Fsl(bvec, five), 5), "2 directions", "5 volumes");
        assertRefused(bvec, () -> load(new Gradients.Fsl(bval, bvec), 2), "swapped");
        assertRefused(bvec, () -> load(new Gradients.Mrtrix(bvec), 2), "3 x 2", "--fslgrad");
        assertRefused(folder.resolve("sub.01.nii.gz"), () -> load(BESIDE, 1), "3-D");
    }

    @Test
    void damagedTablesGiveUnitDirectionsOrARefusal() throws IOException {
        Path bval = save("bval", "0 1000 1000 1000");
        Path file = folder.resolve("damaged");
        for (Gradients source : List.of(new Gradients.Mrtrix(file), new Gradients.Fsl(file, bval))) {
            String b = source instanceof Gradients.Mrtrix ? " 1000\n" : "\n";
            save("damaged", "nan nan nan" + b.replace("1000", "5") + "0.6 0.8 0" + b + "0 -0.6 8e-1" + b + "1 0 0" + b);
            Mutations.forEach(Files.readAllBytes(file), 1, 1500, bytes -> {
                save("damaged", bytes);
                GradientTable table = load(source, 4);
                assertTrue(Arrays.stream(table.b()).allMatch(Double::isFinite));
                assertEquals(
                        (double) Arrays.stream(table.shells())
                                .filter(shell -> shell >= 0)
                                .count(),
                        Arrays.stream(table.directions()).map(x -> x * x).sum(),
                        1e-9);
            });
        }
    }

    private GradientTable byMrtrix(Path scan, Path bvec, Path bval) {
        String rows = Outside.run("mrinfo", scan, "-fslgrad", bvec, bval, "-dwgrad", "-bvalue_scaling", "no");
        return load(new Gradients.Mrtrix(save("by-mrtrix", rows)), scan).table();
    }

    private static void assertSameTable(GradientTable expected, GradientTable actual) {
        assertArrayEquals(expected.directions(), actual.directions(), 1e-5);
        assertArrayEquals(weightedB(expected), weightedB(actual), 0.05);
    }

    private static double[] weightedB(GradientTable table) {
        return Arrays.stream(table.b())
                .map(b -> b <= GradientTable.UNWEIGHTED_B ? 0 : b)
                .toArray();
    }

    private GradientTables.Loaded load(Gradients source, Path scan) {
        try (ImageReader image = Images.open(scan, warning -> warnings.add(warning.message()))) {
            return GradientTables.load(
                    source,
                    new GradientTables.Rules(true, GradientTable.UNWEIGHTED_B, Options.SCAN_TABLE),
                    scan,
                    image,
                    warning -> warnings.add(warning.message()));
        }
    }

    private GradientTable load(Gradients source, int volumes) {
        ImageReader image = Images.inMemory(new Grid(1, 1, 1, Affine.IDENTITY), volumes, new float[volumes]);
        return GradientTables.load(
                        source,
                        new GradientTables.Rules(true, GradientTable.UNWEIGHTED_B, Options.SCAN_TABLE),
                        folder.resolve("sub.01.nii.gz"),
                        image,
                        warning -> warnings.add(warning.message()))
                .table();
    }

    private Path save(String name, String text) {
        return save(name, text.getBytes(UTF_8));
    }

    private Path save(String name, byte[] bytes) {
        return Scratch.save(folder.resolve(name), bytes);
    }
}
