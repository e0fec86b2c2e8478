package life.io.tracks;

import static java.util.zip.ZipEntry.DEFLATED;
import static life.io.tracks.Tracks.AWKWARD;
import static life.io.tracks.Tracks.GRID;
import static life.io.tracks.Tracks.read;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.io.Fingerprint;
import life.testing.Outside;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PruningTest {
    private static final List<String> EXTENSIONS = List.of(".tck", ".tck.gz", ".trk", ".trk.gz", ".trx");
    private static final float[] WEIGHTS = {0, 0, 0.25f, 0, 2, 0};

    @TempDir
    Path folder;

    private List<String> prune(Path source, float[] weights, String name) throws IOException {
        Path destination = folder.resolve(name);
        return Pruning.copy(List.of(source), GRID, weights, destination, destination)
                .getFirst()
                .dropped();
    }

    private Path trx(TrxSample sample) throws IOException {
        return sample.zip(folder.resolve("source.trx"), DEFLATED);
    }

    /** Each member and its values, as Python reads them. */
    private String members(String name) {
        return Outside.python("""
                import sys, json, zipfile, numpy as np
                z = zipfile.ZipFile(sys.argv[1])
                for name in sorted(z.namelist()):
                    assert z.getinfo(name).compress_type == zipfile.ZIP_STORED
                    data, type = z.read(name), name.split('.')[-1]
                    print(name, *(json.loads(data).values() if type == 'json' else np.frombuffer(data, type)))
                """, folder.resolve(name));
    }

    private String trkData(String name) {
        return Outside.python("""
                import sys, nibabel
                t = nibabel.streamlines.load(sys.argv[1]).tractogram
                for name, data in sorted(t.data_per_point.items()): print(name, data.get_data().tolist())
                for name, data in sorted(t.data_per_streamline.items()): print(name, data.tolist())
                """, folder.resolve(name));
    }

    @Test
    void anyFormatToAnyOther() throws IOException {
        List<float[]> streamlines = new ArrayList<>(Tracks.random(6, 400, 60));
        streamlines.addAll(AWKWARD);
        float[] weights = new float[streamlines.size()];
        IntStream.range(0, weights.length).forEach(i -> weights[i] = i % 3);
        List<float[]> kept = IntStream.range(0, weights.length)
                .filter(i -> i % 3 > 0)
                .mapToObj(streamlines::get)
                .toList();
        Path staged = folder.resolve("staged");
        for (String from : EXTENSIONS) {
            Path source = folder.resolve("source" + from);
            Tractograms.write(source, GRID, streamlines.iterator());
            for (String to : EXTENSIONS) {
                assertEquals(
                        List.of(new Pruning.Pruned(Fingerprint.of(List.of(source)), List.of())),
                        Pruning.copy(List.of(source), GRID, weights, staged, Path.of("pruned" + to)));
                read(staged)
                        .assertAre(kept, (from + to).contains("trk") ? 3e-4f : 0)
                        .assertWarns();
                Pruning.copy(List.of(source), GRID, new float[weights.length], staged, Path.of("none" + to));
                read(staged).assertAre(List.of(), 0).assertWarns();
            }
        }
        try (Stream<Path> files = Files.list(folder)) {
            assertEquals(EXTENSIONS.size() + 1, files.count(), "no temporary file is left");
        }
    }

    @Test
    void nibabelReadsWhatIsWritten() throws IOException {
        List<float[]> streamlines = Tracks.random(7, 20, 10);
        List<Path> files = Stream.of("a.tck", "a.tck.gz", "a.trk", "a.trk.gz")
                .map(folder::resolve)
                .toList();
        for (Path file : files) {
            Tractograms.write(file, GRID, streamlines.iterator());
        }
        List<List<float[]>> seen = Tracks.byNibabel(files);
        for (int i = 0; i < files.size(); i++) {
            Tracks.assertSame(streamlines, seen.get(i), 1e-4f);
        }
    }

    @Test
    void mrtrixPrunesToTheSameStreamlinesAndReadsOurs() throws IOException {
        Path source = Outside.data("prisma/prob.tck");
        var random = new SplittableRandom(8);
        float[] weights = new float[read(source).streamlines().size()];
        for (int i = 0; i < weights.length; i++) {
            weights[i] = random.nextInt(4) == 0 ? (float) Math.pow(10, random.nextDouble(-9, 9)) : 0;
        }
        WeightsFile.write(folder.resolve("all.txt"), weights, false);
        WeightsFile.write(folder.resolve("positive.txt"), weights, true);
        prune(source, weights, "ours.tck");
        List<float[]> ours = read(folder.resolve("ours.tck")).streamlines();
        for (Path[] pair : new Path[][] {
            {source, folder.resolve("all.txt")}, {folder.resolve("ours.tck"), folder.resolve("positive.txt")}
        }) {
            Path theirs = folder.resolve("theirs.tck");
            Outside.run(
                    "tckedit",
                    pair[0],
                    theirs,
                    "-tck_weights_in",
                    pair[1],
                    "-minweight",
                    "1e-10",
                    "-nthreads",
                    0,
                    "-force");
            read(theirs).assertAre(ours, 0);
        }
        assertTrue(Outside.run("tckinfo", folder.resolve("ours.tck")).contains("step_size"));
    }

    @Test
    void trxKeepsItsDataTypesAndRenumbersGroups() throws IOException {
        TrxSample sample = new TrxSample()
                .withData()
                .array("dps/weights.float64", 10, 11, 12, 13, 14, 15)
                .text("dps/colour.json", "{\"unit\": \"rgb\"}")
                .array("groups/beyond.uint32", 2, 6)
                .array("dps/../../escape.float32", 1, 2, 3, 4, 5, 6)
                .array("dpg/left/../../../escape.float32", 1);
        assertEquals(List.of("group beyond", "group gone"), prune(trx(sample), WEIGHTS, "out.trx"));
        assertEquals("""
                dpg/left/volume.float32 12.5
                dps/colour.2.uint8 204 205 208 209
                dps/colour.json rgb
                dps/weights.float32 0.25 2.0
                dps/weights_2.float64 12.0 14.0
                dpv/fa.float16 1.5 2.5 3.5 4.5 5.5
                groups/left.uint32 1 0
                header.json [7, 8, 9] [[2.0, 0.0, 0.0, -5.0], [0.0, 2.0, 0.0, -6.0], [0.0, 0.0, 2.5, -7.0], \
                [0.0, 0.0, 0.0, 1.0]] 5 2
                offsets.uint64 0 3 5
                positions.3.float32 -4.5 5.0 6.0 -4.5 5.0 6.0 7.0 8.25 9.0 0.0 0.0 0.0 900.0 -900.0 0.5
                """, members("out.trx"));
    }

    @ParameterizedTest
    @CsvSource({"'', \\", "tracks\\, \\", ".\\, \\", "./, //", "tracks/, \\"})
    void trxKeepsItsDataAndGroupsWhateverSeparatesItsNames(String prefix, String separator) throws IOException {
        prune(trx(new TrxSample().withData()), WEIGHTS, "expected.trx");
        TrxSample sample =
                new TrxSample().withData().text("dpg/left/", "").renamed(name -> prefix + name.replace("/", separator));
        assertEquals(List.of("group gone"), prune(trx(sample), WEIGHTS, "out.trx"));
        assertEquals(-1, Files.mismatch(folder.resolve("expected.trx"), folder.resolve("out.trx")));
    }

    @Test
    void soDoesAFolderThatWasUnzippedWithBackslashesInItsFilesNames() throws IOException {
        prune(trx(new TrxSample().withData()), WEIGHTS, "expected.trx");
        TrxSample sample = new TrxSample().withData().renamed(name -> name.replace('/', '\\'));
        prune(sample.folder(folder.resolve("unzipped")), WEIGHTS, "out.trx");
        assertEquals(-1, Files.mismatch(folder.resolve("expected.trx"), folder.resolve("out.trx")));
    }

    @Test
    void groupsOfManyStreamlinesAreRenumbered() throws IOException {
        Path source = trx(new TrxSample()
                .text("header.json", "{\"NB_VERTICES\": 0, \"NB_STREAMLINES\": 300}")
                .array("positions.3.float32")
                .array("offsets.uint64", new double[300])
                .array("groups/g.uint32", 299, 0, 63, 64, 65, 128, 200));
        float[] weights = new float[300];
        Arrays.fill(weights, 10, 300, 1);
        weights[64] = 0;
        prune(source, weights, "out.trx");
        assertTrue(members("out.trx").contains("groups/g.uint32 288 53 54 117 189\n"));
    }

    @Test
    void trkKeepsWhatItCanHoldAndGivesItBack() throws IOException {
        Path source = trx(new TrxSample()
                .withData()
                .array("dpv/xy.2.float64", 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11)
                .array("dps/id.uint32", 0, 1, 2, 3, 4, 5)
                .array("dps/a_name_of_over_twenty_letters.uint8", 0, 1, 2, 3, 4, 5));
        assertEquals(
                List.of("a_name_of_over_twenty_letters", "group gone", "group left"),
                prune(source, WEIGHTS, "out.trk"));
        assertEquals("""
                fa [[1.5], [2.5], [3.5], [4.5], [5.5]]
                xy [[2.0, 3.0], [4.0, 5.0], [6.0, 7.0], [8.0, 9.0], [10.0, 11.0]]
                colour [[204.0, 205.0], [208.0, 209.0]]
                id [[2.0], [4.0]]
                """, trkData("out.trk"));
        assertEquals(List.of(), prune(folder.resolve("out.trk"), new float[] {0, 1}, "again.trk.gz"));
        assertEquals("""
                fa [[4.5], [5.5]]
                xy [[8.0, 9.0], [10.0, 11.0]]
                colour [[208.0, 209.0]]
                id [[4.0]]
                """, trkData("again.trk.gz"));
        assertEquals(
                List.of("fa", "xy", "colour", "id"), prune(folder.resolve("out.trk"), new float[] {0, 1}, "a.tck"));
    }

    @Test
    void trkHoldsTenNamesOfEachKind() throws IOException {
        var sample = new TrxSample();
        for (char name = 'a'; name <= 'k'; name++) {
            sample.array("dps/" + name + ".uint8", new double[6]);
        }
        assertEquals(List.of("k"), prune(trx(sample), WEIGHTS, "out.trk"));
    }

    @Test
    void bigEndianTrkKeepsItsData() throws IOException {
        Path source = Outside.data("formats/nibabel/complex_big_endian.trk");
        prune(source, new float[] {1, 1, 1}, "through.trx");
        assertEquals(List.of(), prune(folder.resolve("through.trx"), new float[] {1, 1, 1}, "out.trk"));
        assertEquals(trkData(source.toString()) + "weights [[1.0], [1.0], [1.0]]\n", trkData("out.trk"));
    }

    @Test
    void anotherNumberOfWeightsIsRefused() throws IOException {
        Path source = trx(new TrxSample());
        Tracks.assertRefused(source, "6 streamlines, but there are 5", () -> prune(source, new float[5], "a.tck"));
        Tracks.assertRefused(source, "6 streamlines, but there are 7", () -> prune(source, new float[7], "a.tck"));
    }
}
