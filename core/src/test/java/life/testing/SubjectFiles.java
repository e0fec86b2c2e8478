package life.testing;

import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import life.Life;
import life.Summary;
import life.io.gradients.GradientTable;
import life.io.gradients.GradientTables;
import life.io.image.ImageReader;
import life.io.image.Images;
import life.io.image.NiftiWriter;
import life.io.tracks.TrackBatch;
import life.io.tracks.TrackReader;
import life.io.tracks.Tractograms;
import life.option.Options;
import life.settings.Encoding;
import life.settings.FitOutput;
import life.settings.Fitting;
import life.settings.Gradients;
import life.settings.Image;
import life.settings.Scan;
import life.settings.Tractogram;
import life.space.Affine;
import life.space.Grid;

/** A {@link Subject} as files, with its table beside the scan. */
public record SubjectFiles(Path dwi, Path tracks) {
    public static SubjectFiles save(Subject subject, Path folder) throws IOException {
        var files = new SubjectFiles(Files.createDirectories(folder).resolve("dwi.nii"), folder.resolve("tracks.tck"));
        save(subject.image(), files.dwi);
        save(subject.table(), folder.resolve("dwi.b"));
        Files.deleteIfExists(files.tracks);
        Tractograms.write(
                files.tracks, grid(subject.image()), subject.streamlines().iterator());
        return files;
    }

    public static Path save(Image.Voxels image, Path file) throws IOException {
        int voxels = grid(image).voxels();
        NiftiWriter.write(
                file,
                grid(image),
                grid(image),
                image.values().length / voxels,
                volume -> Arrays.copyOfRange(image.values(), volume * voxels, (volume + 1) * voxels));
        return file;
    }

    public static Path save(double[][] rows, Path file) throws IOException {
        return Files.write(
                file,
                Arrays.stream(rows)
                        .map(row ->
                                Arrays.stream(row).mapToObj(Double::toString).collect(Collectors.joining(" ")))
                        .toList());
    }

    /** With the table beside the scan, and no mask. */
    public static Subject load(Path dwi, Path tracks) {
        try (ImageReader image = Images.open(dwi, _ -> {});
                TrackReader reader = Tractograms.open(tracks, null, _ -> {})) {
            Grid grid = image.grid();
            FloatBuffer values = FloatBuffer.allocate(grid.voxels() * image.volumes());
            Arrays.stream(Outputs.volumes(dwi)).forEach(values::put);
            List<float[]> streamlines = new ArrayList<>();
            for (var batch = new TrackBatch(); reader.read(batch); ) {
                for (int s = 0; s < batch.streamlines(); s++) {
                    streamlines.add(
                            Arrays.copyOfRange(batch.coordinates(), 3 * batch.start(s), 3 * batch.start(s + 1)));
                }
            }
            return new Subject(
                    new Image.Voxels(
                            grid.nx(), grid.ny(), grid.nz(), grid.voxelToWorld().toArray(), values.array()),
                    GradientTables.rows(GradientTables.load(
                                    new Gradients.Beside(),
                                    new GradientTables.Rules(true, GradientTable.UNWEIGHTED_B, Options.SCAN_TABLE),
                                    dwi,
                                    image,
                                    _ -> {})
                            .table()),
                    streamlines,
                    null);
        }
    }

    public static Grid grid(Image.Voxels image) {
        return new Grid(image.nx(), image.ny(), image.nz(), Affine.of(image.voxelToWorld()));
    }

    public Summary fit(Life life, Fitting fitting, FitOutput output) {
        return life.fit(Scan.of(dwi), Tractogram.of(tracks), Encoding.defaults(), fitting, output);
    }

    /** One number a line. */
    public static float[] weights(Path file) throws IOException {
        var lines = Files.readAllLines(file);
        float[] weights = new float[lines.size()];
        for (int i = 0; i < weights.length; i++) {
            weights[i] = Float.parseFloat(lines.get(i));
        }
        return weights;
    }

    /** Everything under a folder, hidden or not, with a hash of each file's bytes. */
    public static Map<Path, Integer> snapshot(Path folder) throws IOException {
        Map<Path, Integer> hashes = new TreeMap<>();
        try (Stream<Path> paths = Files.walk(folder)) {
            for (Path path : paths.toList()) {
                hashes.put(
                        folder.relativize(path),
                        Files.isDirectory(path) ? 0 : Arrays.hashCode(Files.readAllBytes(path)));
            }
        }
        return hashes;
    }
}
