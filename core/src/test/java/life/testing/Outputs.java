package life.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import life.Life;
import life.io.image.ImageReader;
import life.io.image.Images;
import life.settings.Encoding;
import life.settings.FitOutput;
import life.settings.Fitting;
import life.settings.Scan;
import life.settings.Tractogram;

/** Makes fits' folders, and reads back what commands write. */
public final class Outputs {
    private Outputs() {}

    /** A file of the simulated phantom. */
    public static Path phantom(String name) {
        return Outside.project("testdata/phantom/" + name);
    }

    /** Fits one of the phantom's tractograms, with its mask and repeat. */
    public static Path fitPhantom(String tracks, Path folder) {
        return fit(phantom("dwi.nii.gz"), phantom(tracks), phantom("mask.nii.gz"), folder);
    }

    /** With the repeat that lies beside the scan. */
    public static Path fit(Path scan, Path tracks, Path mask, Path folder) {
        Life.defaults()
                .fit(
                        Scan.of(scan).withMask(mask),
                        Tractogram.of(tracks),
                        Encoding.defaults(),
                        Fitting.defaults().withRepeat(Scan.of(scan.resolveSibling("repeat.nii.gz"))),
                        FitOutput.in(folder));
        return folder;
    }

    public static Path fit(Subject subject, Encoding encoding, Fitting fitting, Path folder) {
        Life.defaults().fit(subject.scan(), subject.tractogram(), encoding, fitting, FitOutput.in(folder));
        return folder;
    }

    public static double[] weights(Path fit) {
        return lines(fit.resolve("weights.txt")).stream()
                .mapToDouble(Float::parseFloat)
                .toArray();
    }

    public static int[] indices(Path file) {
        return lines(file).stream().mapToInt(Integer::parseInt).toArray();
    }

    /** The rows below the header. */
    public static double[][] csv(Path file) {
        return lines(file).stream()
                .skip(1)
                .map(line -> Arrays.stream(line.split(",", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toArray(double[][]::new);
    }

    /** A column of a table of edges, by "a-b". */
    public static Map<String, Double> byEdge(Path table, String column) {
        List<List<String>> rows =
                lines(table).stream().map(line -> List.of(line.split(",", -1))).toList();
        int at = rows.getFirst().indexOf(column);
        return rows.stream()
                .skip(1)
                .collect(Collectors.toMap(row -> row.get(0) + "-" + row.get(1), row -> Double.valueOf(row.get(at))));
    }

    /** Each volume, in the file's own order of voxels. */
    public static float[][] volumes(Path file) {
        try (ImageReader image = Images.open(file, _ -> {})) {
            float[][] volumes = new float[image.volumes()][image.grid().voxels()];
            Arrays.stream(volumes).forEach(image::readVolume);
            return volumes;
        }
    }

    public static List<String> lines(Path file) {
        try {
            return Files.readAllLines(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Path writeIndices(Path file, IntStream indices) throws IOException {
        return Files.write(file, indices.mapToObj(Integer::toString).toList());
    }
}
