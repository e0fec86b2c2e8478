package life;

import static life.testing.Outputs.phantom;
import static life.testing.Refusals.assertWarned;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.error.BadInputException;
import life.io.tracks.Tractograms;
import life.settings.Encoding;
import life.settings.Fitting;
import life.settings.Gradients;
import life.settings.Listener;
import life.settings.Scan;
import life.settings.Tractogram;
import life.space.Affine;
import life.space.Axes;
import life.space.Grid;
import life.testing.Messages;
import life.testing.Outputs;
import life.testing.Outside;
import life.testing.Subject;
import life.testing.SubjectFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Streamlines or a table that are out of line with the scan are noticed, with the way, and sound ones are not. */
class AlignmentWarningsTest {
    private static final Subject PHANTOM = SubjectFiles.load(phantom("dwi.nii.gz"), phantom("tracks.tck"));
    private static final Subject MASKED = withMaskOf(PHANTOM, phantom("mask.nii.gz"));
    private static final Grid GRID = SubjectFiles.grid(PHANTOM.image());
    private static final Pattern TRIPLE = Pattern.compile("\\((-?[0-9.]+), (-?[0-9.]+), (-?[0-9.]+)\\)");

    @TempDir
    Path folder;

    private static Subject withMaskOf(Subject subject, Path mask) {
        float[] values = Outputs.volumes(mask)[0];
        return subject.withMask(voxel -> values[voxel] > 0);
    }

    private static List<String> warnings(Scan scan, Tractogram tracks) {
        try (Model model = Life.defaults().encode(scan, tracks, Encoding.defaults())) {
            return ofAlignment(model.summary().warnings());
        }
    }

    private static List<String> ofAlignment(List<String> warnings) {
        return warnings.stream().filter(text -> text.contains("ly better")).toList();
    }

    private static List<float[]> moved(List<float[]> streamlines, Affine move) {
        return streamlines.stream()
                .map(points -> {
                    float[] result = new float[points.length];
                    for (int at = 0; at < points.length; at++) {
                        int point = at - at % 3;
                        result[at] = (float) move.apply(at % 3, points[point], points[point + 1], points[point + 2]);
                    }
                    return result;
                })
                .toList();
    }

    private Path saved(Affine move, String name) throws IOException {
        Path file = folder.resolve(name);
        Tractograms.write(file, GRID, moved(PHANTOM.streamlines(), move).iterator());
        return file;
    }

    private static double[] triple(String warning) {
        Matcher numbers = TRIPLE.matcher(warning);
        assertTrue(numbers.find(), warning);
        return IntStream.rangeClosed(1, 3)
                .mapToDouble(group -> Double.parseDouble(numbers.group(group)))
                .toArray();
    }

    static Stream<Arguments> faults() {
        return Stream.of(
                Arguments.of(Affine.scaling(-1, 1, 1), "when mirrored left to right (", "RAS"),
                Arguments.of(Affine.scaling(1, 1, -1), "when mirrored top to bottom (", "RAS"),
                Arguments.of(Affine.scaling(-1, -1, 1), "when taken from LPS to RAS (", "RAS"),
                Arguments.of(Axes.ALL.get(16).matrix(), "when taken with the axes (y, x, z) (", "RAS"),
                Arguments.of(Affine.scaling(0.1, 0.1, 0.1), "when scaled by 10.0 (", "units"),
                Arguments.of(Affine.scaling(1e-3, 1e-3, 1e-3), "when scaled by 1000 (", "units"),
                Arguments.of(Affine.scaling(0.8, 0.8, 0.8), "when scaled by 1.2", "tcktransform"),
                Arguments.of(Affine.rotation(1, 0.7), "when turned by ", "T1"),
                Arguments.of(Affine.rotation(0, 0.15).movedTo(2, 4, -3), "degrees and shifted by", "T1"));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void theWayInWhichATractogramIsOffIsNamed(Affine fault, String account, String remedy) throws IOException {
        Path file = saved(fault, "tracks.tck");
        assertWarned(file, warnings(PHANTOM.scan(), Tractogram.of(file)), account, remedy);
        assertWarned(file, warnings(MASKED.scan(), Tractogram.of(file)), account, remedy);
    }

    @Test
    void ofSeveralTractogramsOnlyTheMisplacedOneIsNamed() throws IOException {
        Tractogram sound = Tractogram.of(saved(Affine.IDENTITY, "sound.tck"));
        Path mirrored = saved(Affine.scaling(-1, 1, 1), "mirrored.tck");
        var several = new Tractogram.Several(List.of(sound, sound, Tractogram.of(mirrored), sound));
        assertWarned(mirrored, warnings(PHANTOM.scan(), several), "when mirrored left to right (", "RAS");
        assertEquals(List.of(), warnings(MASKED.scan(), new Tractogram.Several(List.of(sound, sound))));
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 1", "0, -4, 0", "9, -7, 5"})
    void aTrkWithAnotherOriginIsToldItsShift(float x, float y, float z) throws IOException {
        Path file = saved(Affine.IDENTITY, "tracks.trk");
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
        float[] shift = {x, y, z};
        for (int row = 0; row < 3; row++) {
            int translation = 440 + 16 * row + 12;
            bytes.putFloat(translation, bytes.getFloat(translation) - shift[row]);
        }
        List<String> warnings = warnings(PHANTOM.scan(), Tractogram.of(Files.write(file, bytes.array())));
        assertWarned(file, warnings, "when shifted by", "another origin");
        assertArrayEquals(new double[] {x, y, z}, triple(warnings.getFirst()), 0.6);
    }

    @Test
    void aTractogramThatMissesTheScanIsExplainedBeforeItIsRefused() throws IOException {
        Path file = saved(Affine.IDENTITY.movedTo(90, 126, 72), "tracks.tck");
        List<String> said = new ArrayList<>();
        Life life = Life.defaults().withListener(new Listener() {
            @Override
            public void warning(String message) {
                said.add(message);
            }
        });
        assertThrows(
                BadInputException.class, () -> life.encode(PHANTOM.scan(), Tractogram.of(file), Encoding.defaults()));
        assertArrayEquals(new double[] {-90, -126, -72}, triple(said.getFirst()), 0.6);
    }

    private static double[][] changed(double[][] table, Affine change) {
        return Arrays.stream(table)
                .map(row -> {
                    double[] result = Arrays.copyOf(change.apply(row[0], row[1], row[2]), 4);
                    result[3] = row[3];
                    return result;
                })
                .toArray(double[][]::new);
    }

    @ParameterizedTest
    @CsvSource({"0, 25, 1", "1, -12, 1", "2, 35, 1", "0, 20, -1"})
    void aTurnedTableIsToldItsAngleAndAxis(int axis, double degrees, int flip) throws IOException {
        Affine fault = Affine.scaling(flip, 1, 1).after(Affine.rotation(axis, Math.toRadians(degrees)));
        Path table = SubjectFiles.save(changed(PHANTOM.table(), fault), folder.resolve("tilted.b"));
        List<String> warnings = warnings(Scan.of(PHANTOM.image(), new Gradients.Mrtrix(table)), PHANTOM.tractogram());
        assertWarned(table, warnings, flip < 0 ? "x axis flipped" : "table turned by", "tilted scan");
        String warning = warnings.getFirst();
        assertEquals(Math.abs(degrees), Double.parseDouble(warning.replaceAll(".*turned by (\\d+) .*", "$1")), 2);
        assertEquals(-Math.signum(degrees), triple(warning)[axis], 0.03);
    }

    @Test
    void aRepeatsTableIsCheckedToo() {
        Scan repeat = PHANTOM.withTable(changed(PHANTOM.table(), Affine.rotation(1, 0.44)))
                .scan();
        Fitting fitting = Fitting.defaults().withRepeat(repeat).withMaxIterations(1);
        Messages.assertWarning(MASKED.fit(Encoding.defaults(), fitting).summary(), "table turned by 2");
    }

    /** With this share of its anisotropy, and Rician noise of this share of the signal. */
    private static Subject degraded(Subject subject, double anisotropy, double noise, long seed) {
        var random = new SplittableRandom(seed);
        float[] values = subject.image().values().clone();
        int[] weighted = IntStream.range(0, subject.table().length)
                .filter(volume -> subject.table()[volume][3] > 50)
                .toArray();
        for (int voxel = 0; voxel < subject.voxels(); voxel++) {
            double mean = 0;
            for (int volume : weighted) {
                mean += subject.value(volume, voxel) / (double) weighted.length;
            }
            for (int volume : weighted) {
                double clean = mean + anisotropy * (subject.value(volume, voxel) - mean);
                values[volume * subject.voxels() + voxel] = (float)
                        Math.hypot(clean + noise * mean * random.nextGaussian(), noise * mean * random.nextGaussian());
            }
        }
        return subject.withValues(values);
    }

    private static void assertSilent(Subject subject) {
        assertEquals(List.of(), warnings(subject.scan(), subject.tractogram()));
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 1", "0.3, 0.2, 2", "0.1, 0.5, 3", "0, 0.3, 4"})
    void littleAnisotropyAndMuchNoiseRaiseNoAlarm(double anisotropy, double noise, long seed) {
        for (Subject subject :
                List.of(degraded(PHANTOM, anisotropy, noise, seed), degraded(MASKED, anisotropy, noise, seed))) {
            try (Model model = subject.encode(Encoding.defaults())) {
                assertEquals(List.of(), model.summary().warnings());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"arcuate_left", "callosal", "forceps_major", "forceps_minor", "projection_right"})
    void aSingleBundleRaisesNoAlarm(String name) {
        List<float[]> bundle = Arrays.stream(Outputs.indices(phantom("bundle_" + name + ".txt")))
                .mapToObj(PHANTOM.streamlines()::get)
                .toList();
        assertSilent(PHANTOM.with(bundle));
        assertSilent(degraded(MASKED, 0.3, 0.2, 5).with(bundle));
    }

    @Test
    void fewOrShortStreamlinesRaiseNoAlarm() {
        for (int count : new int[] {1, 4, 20}) {
            assertSilent(PHANTOM.with(PHANTOM.streamlines().subList(count, 2 * count)));
        }
        assertSilent(MASKED.with(PHANTOM.streamlines().stream()
                .map(points -> Arrays.copyOfRange(points, points.length / 6 * 3, points.length / 6 * 3 + 9))
                .toList()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"prob.tck", "det.tck"})
    void aRealBrainRaisesNoAlarm(String tracks) {
        Scan scan = Scan.of(Outside.data("prisma/dwi.nii.gz")).withMask(Outside.data("prisma/wm.nii.gz"));
        try (Model model =
                Life.defaults().encode(scan, Tractogram.of(Outside.data("prisma/" + tracks)), Encoding.defaults())) {
            assertEquals(List.of(), model.summary().warnings());
        }
    }
}
