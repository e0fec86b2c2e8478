package life;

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
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import life.error.BadInputException;
import life.settings.Connecting;
import life.settings.Encoding;
import life.settings.FibreResponse;
import life.settings.FitOutput;
import life.settings.Image;
import life.settings.Scan;
import life.settings.Tract;
import life.settings.Tractogram;
import life.testing.Crossing;
import life.testing.Outputs;
import life.testing.Outside;
import life.testing.Subject;
import life.testing.SubjectFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a study stacks: matrices of one size, with names and maps along the edges. */
class AtlasTest {
    private static final Subject SUBJECT = Crossing.of(1, 2, 300, 1);
    private static final Image.Voxels REGIONS = Crossing.regions();

    @TempDir
    Path folder;

    private Summary connect(Connecting choices) {
        return Life.defaults()
                .withOverwrite(true)
                .connectome(
                        SUBJECT.scan(),
                        SUBJECT.tractogram(),
                        choices.withEncoding(Encoding.automatic().withResponse(FibreResponse.Tensor.STICK)),
                        FitOutput.in(folder.resolve("out")));
    }

    private static Image.Voxels onRegions(IntToDoubleFunction value) {
        float[] values = new float[REGIONS.values().length];
        for (int at = 0; at < values.length; at++) {
            values[at] = (float) value.applyAsDouble(at);
        }
        return new Image.Voxels(36, 36, 36, REGIONS.voxelToWorld(), values);
    }

    private double[][] matrix(String name) {
        return numbers(folder.resolve("out/matrices/" + name + ".csv"));
    }

    private static double[][] numbers(Path file) {
        return Outputs.lines(file).stream()
                .filter(line -> !line.startsWith("#"))
                .map(line -> Arrays.stream(line.split(",", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new);
    }

    private List<String> column(String file, String name) {
        List<String> lines = Outputs.lines(folder.resolve("out").resolve(file));
        int at = List.of(lines.getFirst().split(",", -1)).indexOf(name);
        return lines.stream().skip(1).map(line -> line.split(",", -1)[at]).toList();
    }

    @Test
    void aTableGivesEverySubjectItsRows() throws IOException {
        Path table =
                Files.writeString(folder.resolve("names.txt"), "0 Unknown\n1 a\n2 b\n3 c\n4 d\n5 lost\n6 corner\n");
        Summary summary = connect(Connecting.of(REGIONS).withLabels(table).withDensity(2 / 15.0));
        assertWarned(Path.of("(arrays)"), summary.warnings().subList(0, 1), "lacks 1 of the regions", "\"lost\" (5)");
        assertEquals(List.of("a", "b", "c", "d", "lost", "corner"), column("nodes.csv", "name"));
        assertEquals(List.of("2591.0", "2592.0", "2304.0", "2304.0", "0.0", "1.0"), column("nodes.csv", "volume"));
        assertEquals(List.of("1", "1", "1", "1", "0", "0"), column("nodes.csv", "degree"));
        assertEquals(17, Double.parseDouble(column("nodes.csv", "x").get(1)), 1e-4);
        assertArrayEquals(new double[] {0, 100, 50, 0, 0, 0}, matrix("streamlines")[0]);
        assertArrayEquals(new double[6], matrix("strength")[4]);
        assertEquals(8 * numbers(folder.resolve("out/connectome.csv"))[2][3], matrix("strength")[3][2], 1e-4);
        assertEquals(36, matrix("mean_length")[0][1], 0.05);
    }

    @Test
    void furtherAtlasesSumTheSameWeights() throws IOException {
        Path out = folder.resolve("out");
        Connecting alone = Connecting.of(REGIONS).withScalar("x", onRegions(at -> at % 36));
        connect(alone);
        List<String> weights = Outputs.lines(out.resolve("weights.txt"));
        // Regions 1 and 3 become 7, and 2 and 4 become 9, so the two true bundles are one edge.
        Image.Voxels coarse = onRegions(at -> List.of(0, 7, 9, 7, 9, 0, 0).get((int) REGIONS.values()[at]));
        Path table = Files.writeString(folder.resolve("sides.txt"), "7 near\n8 lost\n9 far\n");
        Summary summary = connect(alone.withAtlas("2sides", coarse)
                .withAtlasLabels("2sides", table)
                .withAtlas("same", REGIONS));

        assertEquals(weights, Outputs.lines(out.resolve("weights.txt")));
        for (String file : List.of("nodes.csv", "assignments.txt", "matrices/strength.csv", "matrices/x.csv")) {
            assertEquals(Outputs.lines(out.resolve(file)), Outputs.lines(out.resolve("atlases/same/" + file)));
        }
        double[][] fine = matrix("strength");
        assertArrayEquals(
                new double[] {0, 0, fine[0][1] + fine[2][3]},
                numbers(out.resolve("atlases/2sides/matrices/strength.csv"))[0],
                1e-4);
        assertEquals(
                "node_a,node_b,name_a,name_b,kept,streamlines,nonzero,weight,mean_length,strength,x",
                Outputs.lines(out.resolve("atlases/2sides/edges.csv")).getFirst());
        assertEquals(List.of("200"), column("atlases/2sides/edges.csv", "streamlines"));
        assertEquals(100, summary.number("connectome", "atlases", "2sides", "streamlines_within_region"));
        assertTrue(summary.warnings().toString().contains("lacks 1 of the regions in " + table));

        Path copy = Files.copy(out.resolve("atlases/2sides/assignments.txt"), folder.resolve("copy.txt"));
        Life.defaults().lesion(out, new Tract.Edges(copy), folder.resolve("lesion"));
        assertEquals(List.of("far"), column("../lesion/edges.csv", "name_b"));
        assertTrue(Files.readString(folder.resolve("lesion/report.html")).contains("near – far"));

        connect(alone);
        assertTrue(Files.notExists(out.resolve("atlases")));
    }

    @Test
    void anAtlasWhoseStreamlinesTheFitHasPenalisedIsWarnedOf() {
        Image.Voxels part = onRegions(at -> REGIONS.values()[at] > 2 ? 0 : REGIONS.values()[at]);
        String warning = "of the streamlines of its edges join no two regions";
        assertTrue(connect(Connecting.of(part).withAtlas("all", REGIONS))
                .warnings()
                .toString()
                .contains("66.7% " + warning));
        assertFalse(connect(Connecting.of(REGIONS).withAtlas("part", part))
                .warnings()
                .toString()
                .contains(warning));
    }

    @Test
    void anAtlasNeedsASafeNameOfItsOwnAndAnEdge() {
        Connecting one = Connecting.of(REGIONS).withAtlas("aal", REGIONS);
        for (String name : List.of("", "..", "a/b", "-a", "AAL", "nul")) {
            assertThrows(BadInputException.class, () -> one.withAtlas(name, REGIONS), name);
        }
        Path table = folder.resolve("names.txt");
        assertRefused(table, () -> one.withAtlasLabels("all", table), "no --atlas names");
        assertRefused(table, () -> one.withAtlasLabels("aal", table).withAtlasLabels("aal", table), "already");
        Image.Voxels corners = onRegions(at -> at < 2 ? at + 1 : 0);
        assertRefused(Path.of("(arrays)"), () -> connect(one.withAtlas("far", corners)), "none of the 300 streamlines");
    }

    @Test
    void supportedStrengthsHaveTheRowsOfTheOtherMatrices() {
        connect(Connecting.of(onRegions(at -> REGIONS.values()[at] * 101)));
        double[][] supported = matrix("supported");
        assertEquals(5, supported.length);
        assertArrayEquals(new double[] {0, matrix("strength")[0][1], 0, 0, 0}, supported[0]);
    }

    @Test
    void withoutAFittingTableOnlyLabelsThatOccurHaveRows() throws IOException {
        Image.Voxels sparse = onRegions(at -> REGIONS.values()[at] * 101);
        Path general = Files.writeString(
                folder.resolve("names.txt"),
                IntStream.range(1, 700)
                        .mapToObj(label -> label + " area" + label)
                        .collect(Collectors.joining("\n")));
        for (Connecting choices :
                List.of(Connecting.of(sparse), Connecting.of(sparse).withLabels(general))) {
            assertTrue(connect(choices).toJson().contains("\"matrix_rows\": \"image\""));
            assertEquals(List.of("101", "202", "303", "404", "606"), column("nodes.csv", "label"));
            assertEquals(5, matrix("strength").length);
        }
    }

    @Test
    void aScalarIsMrtrixsMeanAlongEachEdge() throws IOException {
        Path tracks = SubjectFiles.save(SUBJECT, folder).tracks();
        Path nodes = SubjectFiles.save(REGIONS, folder.resolve("nodes.nii"));
        Path map = SubjectFiles.save(
                onRegions(at ->
                        2 + Math.sin(at % 36 * 0.2) + Math.cos(at / 36 % 36 * 0.3) * Math.floorDiv(at, 36 * 36) / 30),
                folder.resolve("map.nii"));
        connect(Connecting.of(nodes).withScalar("FA", new Image.File(map)));
        Path means = folder.resolve("means.txt");
        Path theirs = folder.resolve("theirs.csv");
        Outside.run("tcksample", "-quiet", tracks, map, means, "-stat_tck", "mean");
        Outside.run(
                "tck2connectome",
                "-quiet",
                tracks,
                nodes,
                theirs,
                "-symmetric",
                "-scale_file",
                means,
                "-stat_edge",
                "mean",
                "-tck_weights_in",
                folder.resolve("out/weights.txt"));
        for (int a : new int[] {0, 2}) {
            assertEquals(numbers(theirs)[a][a + 1], matrix("FA")[a][a + 1], 1e-4);
        }
        assertEquals(
                matrix("FA")[0][1], Double.parseDouble(column("edges.csv", "FA").getFirst()), 1e-6);
    }

    @Test
    void pointsWithoutAValueAreLeftOut() {
        // One map is NaN but at the left, and the other ends there.
        var part = new Image.Voxels(8, 36, 36, REGIONS.voxelToWorld(), new float[8 * 36 * 36]);
        Arrays.fill(part.values(), 3);
        Summary summary = connect(Connecting.of(REGIONS)
                .withScalar("holes", onRegions(at -> at % 36 < 8 ? 3 : Double.NaN))
                .withScalar("part", part));
        for (String name : List.of("holes", "part")) {
            assertEquals(3, matrix(name)[0][1], 1e-5);
            assertEquals(Double.NaN, matrix(name)[2][3]);
        }
        assertEquals(3, summary.warnings().size(), summary.warnings().toString());
        for (String name : List.of("../x", "Strength", "=1", "part")) {
            assertThrows(
                    BadInputException.class,
                    () -> Connecting.of(REGIONS).withScalar("Part", part).withScalar(name, part));
        }
    }

    @Test
    void aRadiusThatIsLargeForTheScanIsWarnedOf() {
        assertTrue(connect(Connecting.of(REGIONS).withRadius(9))
                .warnings()
                .getFirst()
                .contains("Give --radius 2."));
    }

    @Test
    void labelsWithASlopeAndAnIntentCodeAreRead() throws IOException {
        Path nodes = SubjectFiles.save(REGIONS, folder.resolve("nodes.nii"));
        Outside.python("""
                import sys, nibabel as nib
                image = nib.load(sys.argv[1])
                scaled = nib.Nifti1Image(image.get_fdata(dtype="f4") * 7, image.affine)
                scaled.set_data_dtype("i2")
                nib.save(scaled, sys.argv[2] + "/scaled.nii")
                nib.save(nib.MGHImage(image.get_fdata().astype("i4") * 7, image.affine), sys.argv[2] + "/intent.mgh")
                with open(sys.argv[2] + "/intent.mgh", "r+b") as file:
                    file.write((257).to_bytes(4, "big"))
                """, nodes, folder);
        for (String file : List.of("scaled.nii", "intent.mgh")) {
            connect(Connecting.of(folder.resolve(file)));
            assertEquals(List.of("7", "14", "21", "28", "42"), column("nodes.csv", "label"));
        }
    }

    @Test
    void otherKindsOfAtlasAreRefusedWithACommand() throws IOException {
        for (String name : List.of("lh.aparc.annot", "left.label.gii", "atlas.dlabel.nii")) {
            Path surface = Files.writeString(folder.resolve(name), "");
            assertRefused(surface, () -> connect(Connecting.of(surface)), "on a surface");
        }
        int voxels = REGIONS.values().length;
        float[] shares = new float[4 * voxels];
        for (int at = 0; at < shares.length; at++) {
            shares[at] = REGIONS.values()[at % voxels] == at / voxels + 1 ? 0.8f : 0.02f;
        }
        Path atlas = SubjectFiles.save(
                new Image.Voxels(36, 36, 36, REGIONS.voxelToWorld(), shares), folder.resolve("shares.nii"));
        String refusal = assertThrows(BadInputException.class, () -> connect(Connecting.of(atlas)))
                .getMessage();
        Outside.python(
                refusal.replaceFirst("(?s).*python3 -c '(.*)' FILE.*", "$1"), atlas, folder.resolve("nodes.nii.gz"));
        connect(Connecting.of(folder.resolve("nodes.nii.gz")));
        assertEquals(List.of("1", "2", "3", "4"), column("nodes.csv", "label"));
        assertEquals(100, matrix("streamlines")[2][3]);
    }

    @Test
    void onARealBrainOnlyMovedOrInterpolatedRegionsAreWarnedOf() {
        Path data = Outside.data("prisma");
        Outside.python("""
                import sys, numpy as np, nibabel as nib
                from scipy import ndimage
                brain, white = (nib.load(sys.argv[1] + name) for name in ("/mask.nii.gz", "/wm.nii.gz"))
                grey = (brain.get_fdata() > 0) & ~ndimage.binary_dilation(white.get_fdata() > 0)
                places = np.argwhere(grey)
                centres = places[np.random.default_rng(1).choice(len(places), 30)]
                labels = np.zeros(grey.shape, "f4")
                labels[grey] = 1 + ((places[:, None] - centres) ** 2).sum(2).argmin(1)
                blurred = ndimage.shift(labels, 0.4, order=1).round()
                for name, values in ("sound", labels), ("moved", np.roll(labels, 4, 1)), ("blurred", blurred):
                    nib.save(nib.Nifti1Image(values, brain.affine), f"{sys.argv[2]}/{name}.nii")
                """, data, folder);
        Map.of("sound", "^\\[]$", "moved", "when moved by about 1[0-4] mm", "blurred", "seem to have been interpolated")
                .forEach((name, warning) -> {
                    String said = Life.defaults()
                            .connectome(
                                    Scan.of(data.resolve("dwi.nii.gz")).withMask(data.resolve("wm.nii.gz")),
                                    Tractogram.of(data.resolve("prob.tck")),
                                    Connecting.of(folder.resolve(name + ".nii")),
                                    FitOutput.in(folder.resolve(name)))
                            .warnings()
                            .toString();
                    assertTrue(Pattern.compile(warning).matcher(said).find(), said);
                });
    }

    @Test
    void aResponseWithoutS0InOtherUnitsIsWarnedOf() throws IOException {
        for (int gain : new int[] {1, 5}) {
            Path response = Files.writeString(
                    folder.resolve("response.txt"), 1500 * gain + " " + -640 * gain + " " + 130 * gain);
            String said = Life.defaults()
                    .withOverwrite(true)
                    .connectome(
                            SUBJECT.scan(),
                            SUBJECT.tractogram(),
                            Connecting.of(REGIONS)
                                    .withEncoding(Encoding.automatic().withResponseFile(response)),
                            FitOutput.in(folder.resolve("out")))
                    .warnings()
                    .toString();
            assertEquals(gain > 1, said.contains("scale with the scanner's gain"), said);
        }
    }
}
