package life.io.tracks;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import life.error.BadInputException;
import life.io.Fingerprint;
import life.space.Affine;
import life.space.Grid;
import life.testing.Outside;
import org.junit.jupiter.api.function.Executable;

/** What a reader delivered, and what the tractogram tests share. */
record Tracks(List<float[]> streamlines, List<String> warnings, List<String> dataNames) {
    /** Oblique, anisotropic and stored as LAS. */
    static final Grid GRID = new Grid(40, 50, 30, Affine.of(-1.96, 0.3, 0, 41, 0.4, 1.47, 0, -37.5, 0, 0, 2.5, -20.25));

    /** Has streamlines of no point, one point and repeated points, and an empty one last. */
    static final List<float[]> AWKWARD = List.of(
            new float[0],
            new float[] {1, 2, 3},
            new float[] {-4.5f, 5, 6, -4.5f, 5, 6, 7, 8.25f, 9},
            new float[0],
            new float[] {0, 0, 0, 900, -900, 0.5f},
            new float[0]);

    static Tracks read(Path file) {
        return read(file, GRID);
    }

    /** Also checks what every reader promises. */
    static Tracks read(Path file, Grid scanGrid) {
        List<String> warnings = new ArrayList<>();
        try (FileTrackReader reader = Tractograms.open(file, scanGrid, warning -> warnings.add(warning.message()))) {
            List<float[]> streamlines = drain(reader);
            assertEquals(Fingerprint.of(reader.files()), reader.fingerprint());
            warnings.forEach(warning -> assertTrue(warning.startsWith(file + ": "), warning));
            return new Tracks(streamlines, warnings, reader.dataNames());
        }
    }

    static List<float[]> drain(TrackReader reader) {
        List<float[]> streamlines = new ArrayList<>();
        var batch = new TrackBatch();
        double progress = 0;
        assertTrue(reader.estimatedPoints() >= 0);
        while (reader.read(batch)) {
            for (int s = 0; s < batch.streamlines(); s++) {
                streamlines.add(Arrays.copyOfRange(batch.coordinates(), 3 * batch.start(s), 3 * batch.start(s + 1)));
            }
            for (int i = 0; i < 3 * batch.points(); i++) {
                assertTrue(Float.isFinite(batch.coordinates()[i]));
            }
            assertTrue(reader.progress() >= progress && reader.progress() <= 1);
            progress = reader.progress();
        }
        assertFalse(reader.read(batch));
        assertEquals(1, reader.progress());
        return streamlines;
    }

    static List<float[]> random(long seed, int count, int mostPoints) {
        var random = new SplittableRandom(seed);
        List<float[]> streamlines = new ArrayList<>();
        for (int s = 0; s < count; s++) {
            float[] coordinates = new float[3 * (1 + random.nextInt(mostPoints))];
            for (int i = 0; i < coordinates.length; i++) {
                coordinates[i] = random.nextFloat(-40, 40);
            }
            streamlines.add(coordinates);
        }
        return streamlines;
    }

    /** The streamlines of each file, as nibabel reads them. */
    static List<List<float[]>> byNibabel(List<Path> files) {
        String output = Outside.python("""
                import sys, nibabel
                for file in sys.argv[1:]:
                    print(';'.join(' '.join(map(str, s.ravel())) for s in nibabel.streamlines.load(file).streamlines))
                """, files.toArray());
        return output.lines().map(Tracks::parse).toList();
    }

    /** Streamlines parted by semicolons, and numbers by spaces. */
    static List<float[]> parse(String line) {
        List<float[]> streamlines = new ArrayList<>();
        for (String streamline : line.isBlank() ? new String[0] : line.split(";", -1)) {
            String[] words = streamline.strip().split(" ", -1);
            float[] coordinates = new float[words.length];
            for (int i = 0; i < words.length; i++) {
                coordinates[i] = Float.parseFloat(words[i]);
            }
            streamlines.add(coordinates);
        }
        return streamlines;
    }

    Tracks assertAre(List<float[]> expected, float tolerance) {
        assertSame(expected, streamlines, tolerance);
        return this;
    }

    static void assertSame(List<float[]> expected, List<float[]> actual, float tolerance) {
        assertEquals(expected.size(), actual.size(), "streamlines");
        for (int s = 0; s < expected.size(); s++) {
            assertArrayEquals(expected.get(s), actual.get(s), tolerance, "streamline " + s);
        }
    }

    /** One warning for each phrase, and no more. */
    Tracks assertWarns(String... phrases) {
        assertEquals(phrases.length, warnings.size(), warnings.toString());
        for (int i = 0; i < phrases.length; i++) {
            assertTrue(warnings.get(i).contains(phrases[i]), warnings.get(i));
        }
        return this;
    }

    static void assertRefused(Path file, String phrase) {
        assertRefused(file, phrase, () -> read(file));
    }

    static void assertRefusedAtOpen(Path file, String phrase) {
        assertRefused(file, phrase, () -> Tractograms.open(file, GRID, _ -> {}).close());
    }

    static void assertRefused(Path file, String phrase, Executable action) {
        String message = assertThrows(BadInputException.class, action).getMessage();
        assertTrue(message.startsWith(file + ": ") && message.contains(phrase), message);
    }
}
