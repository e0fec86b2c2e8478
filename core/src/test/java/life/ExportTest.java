package life;

import static life.testing.Vectors.assertNear;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.settings.Encoding;
import life.settings.Fitting;
import life.settings.ModelKind;
import life.settings.SignalMode;
import life.testing.NaiveModel;
import life.testing.Outputs;
import life.testing.Subject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The arrays give the matrix that {@link NaiveModel} builds. NumPy reads them in the manual's example. */
class ExportTest {
    @TempDir
    Path folder;

    private ByteBuffer read(String name, String type, String shape) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(folder.resolve("out/" + name + ".npy")))
                .order(ByteOrder.LITTLE_ENDIAN);
        int start = 10 + bytes.getShort(8);
        String header = new String(bytes.array(), 0, start, StandardCharsets.ISO_8859_1);
        assertTrue(
                header.matches("(?s)\u0093NUMPY\1\0..\\{'descr': '<" + type + "4', 'fortran_order': False, 'shape': \\("
                        + shape + "\\), } *\n"),
                header);
        return bytes.position(start).slice().order(ByteOrder.LITTLE_ENDIAN);
    }

    static Stream<Encoding> encodings() {
        return Stream.of(
                Encoding.defaults().withGrid(40),
                Encoding.defaults().withSignal(SignalMode.RELATIVE).withModel(ModelKind.EXPLICIT));
    }

    @ParameterizedTest
    @MethodSource("encodings")
    void theFactorsMultiplyToTheMatrix(Encoding encoding) throws IOException {
        // With more entries than one buffer holds, and stored in another order than ours.
        Subject subject =
                Subject.random(5, 11, 2000, Subject.table(5, 12, 1000, 2500)).stored(Subject.order(3), 5);
        Life.defaults().encode(subject.scan(), subject.tractogram(), encoding, folder.resolve("model.life"));
        Summary summary = Life.defaults().export(folder.resolve("model.life"), folder.resolve("out"));
        var naive = new NaiveModel(subject, encoding);
        int entries = (int) summary.number("entries");
        int count = naive.voxels().length;
        int directions = naive.directions();
        ByteBuffer atom = read("atom", "i", entries + ",");
        ByteBuffer voxel = read("voxel", "i", entries + ",");
        ByteBuffer fascicle = read("fascicle", "i", entries + ",");
        ByteBuffer value = read("value", "f", entries + ",");
        ByteBuffer dictionary = read("dictionary", "f", "\\d+, " + directions);
        ByteBuffer s0 = read("s0", "f", count + ",");
        ByteBuffer signal = read("signal", "f", count + ", " + directions);
        ByteBuffer voxels = read("voxels", "i", count + ", 3");

        List<Integer> naiveVoxels = IntStream.of(naive.voxels()).boxed().toList();
        int[] rows = new int[count];
        float[] y = new float[count * directions];
        for (int i = 0; i < count; i++) {
            rows[i] = directions
                    * naiveVoxels.indexOf(voxels.getInt()
                            + subject.image().nx()
                                    * (voxels.getInt() + subject.image().ny() * voxels.getInt()));
            signal.asFloatBuffer().get(i * directions, y, rows[i], directions);
        }
        double[] w = new SplittableRandom(1).doubles(2000).toArray();
        float[] predicted = new float[y.length];
        for (int entry = 0; entry < entries; entry++) {
            int at = voxel.getInt();
            int first = directions * atom.getInt();
            double factor = s0.getFloat(4 * at) * value.getFloat() * w[fascicle.getInt()];
            for (int d = 0; d < directions; d++) {
                predicted[rows[at] + d] += (float) (factor * dictionary.getFloat(4 * (first + d)));
            }
        }
        assertNear(naive.signal(), y, 1e-5, "y");
        assertNear(naive.multiply(w), predicted, 1e-4, "Mw");
        assertFalse(atom.hasRemaining() || value.hasRemaining());
    }

    @Test
    void aFitsFolderIsExportedWithAWarningThatItLacksTheZeros() {
        Path fit = Outputs.fit(
                Subject.small(1), Encoding.defaults().withGrid(20), Fitting.defaults(), folder.resolve("fit"));
        assertTrue(Life.defaults()
                .export(fit, folder.resolve("out"))
                .warningCodes()
                .contains("fitted_model"));
    }
}
