package life.io.image;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import life.io.MrtrixHeader;
import life.space.Affine;
import life.space.Grid;

/** Writes float32 MRtrix images, with their gradient table. */
public final class MifWriter {
    private MifWriter() {}

    /**
     * As {@link NiftiWriter#write}.
     *
     * @param gradients a row {@code x y z b} for each volume, in world space
     */
    public static void write(Path file, Grid fileGrid, Grid dataGrid, double[][] gradients, IntFunction<float[]> volume)
            throws IOException {
        Images.write(file, header(fileGrid, gradients), fileGrid, dataGrid, gradients.length, volume);
    }

    private static byte[] header(Grid grid, double[][] gradients) {
        Affine affine = grid.voxelToWorld();
        var text = new StringBuilder(MifParser.SIGNATURE + "\n");
        text.append("dim: " + grid.nx() + "," + grid.ny() + "," + grid.nz() + "," + gradients.length + "\n");
        text.append(line("vox", affine.columnLength(0), affine.columnLength(1), affine.columnLength(2), 1));
        text.append("layout: +0,+1,+2,+3\ndatatype: Float32LE\n");
        Affine axes = affine.unitAxes();
        for (int row = 0; row < 3; row++) {
            text.append(line("transform", axes.get(row, 0), axes.get(row, 1), axes.get(row, 2), affine.get(row, 3)));
        }
        for (double[] row : gradients) {
            text.append(line("dw_scheme", row));
        }
        return MrtrixHeader.toBytes(text.toString());
    }

    private static String line(String key, double... values) {
        return Arrays.stream(values).mapToObj(Double::toString).collect(Collectors.joining(",", key + ": ", "\n"));
    }
}
