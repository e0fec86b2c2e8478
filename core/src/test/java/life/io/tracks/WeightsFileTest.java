package life.io.tracks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import life.testing.Outside;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WeightsFileTest {
    @TempDir
    Path folder;

    @Test
    void writesTheShortestText() throws IOException {
        Path file = folder.resolve("weights.txt");
        float[] weights = {0, 0.1f, -0f, 2, 1e-4f, 1.05e-7f, 10.01f};
        WeightsFile.write(file, weights, false);
        assertEquals("0\n0.1\n0\n2\n1E-4\n1.05E-7\n10.01\n", Files.readString(file));
        WeightsFile.write(file, weights, true);
        assertEquals("0.1\n2\n1E-4\n1.05E-7\n10.01\n", Files.readString(file));
        assertThrows(IllegalArgumentException.class, () -> WeightsFile.write(file, new float[] {Float.NaN}, true));
    }

    @Test
    void blankLinesAreNoEditButAnotherValueOrCountIs() throws IOException {
        Path file = Files.writeString(folder.resolve("weights.txt"), "0\r\n \n0.50\n\n");
        assertEquals(Optional.empty(), WeightsFile.difference(file, new float[] {0, 0.5f}));
        assertEquals(Optional.of("line 3 is \"0.50\", not 1.0"), WeightsFile.difference(file, new float[] {0, 1}));
        assertEquals(
                Optional.of("it has 2 lines for 3 streamlines"),
                WeightsFile.difference(file, new float[] {0, 0.5f, 1}));
        assertEquals(
                Optional.of("it has more lines than the 1 streamlines"), WeightsFile.difference(file, new float[] {0}));
    }

    @Test
    void numpyReadsBackEveryBit() throws IOException {
        int[] bits = new SplittableRandom(10).ints(20_000, 0, 0x7f800000).toArray();
        float[] weights = new float[bits.length];
        for (int i = 0; i < bits.length; i++) {
            weights[i] = Float.intBitsToFloat(bits[i]);
        }
        Path file = folder.resolve("weights.txt");
        WeightsFile.write(file, weights, false);
        List<String> seen = Outside.python(
                        "import sys, numpy; print(*numpy.loadtxt(sys.argv[1], 'f4').view('i4'), sep='\\n')", file)
                .lines()
                .toList();
        for (int i = 0; i < bits.length; i++) {
            assertEquals(bits[i], Integer.parseInt(seen.get(i)));
        }
    }
}
