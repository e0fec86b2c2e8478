package life.bench.experiments;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.bench.common.Table;
import life.bench.common.Table.Column;
import life.io.gradients.GradientTable;
import life.io.gradients.GradientTables;
import life.io.image.ImageReader;
import life.io.image.NiftiWriter;
import life.io.tracks.TrackBatch;
import life.io.tracks.TrackReader;
import life.io.tracks.Tractograms;
import life.model.OpenScan;
import life.runtime.Context;
import life.settings.Gradients;
import life.settings.Image;
import life.settings.Scan;
import life.space.Grid;

/** Smaller inputs cut from a scan and a tractogram. Each lies in a scratch file until the next of its kind is made. */
final class Subsets {
    private static final int FEWEST_IN_A_SHELL = 6;

    private final Scan scan;
    private final Path tracks;
    private final Lab lab;
    private final Grid grid;
    private final GradientTable table;
    private final int[] fitted;
    private final int streamlines;

    Subsets(Scan scan, Path tracks, Lab lab) {
        this.scan = scan;
        this.tracks = tracks;
        this.lab = lab;
        try (Context context = lab.setup().newContext(lab.scratch)) {
            var open = new OpenScan(scan, null, context, context.newLifetime());
            grid = open.grid();
            table = open.table();
        }
        int[] shells = table.shells();
        fitted = IntStream.range(0, table.volumes())
                .filter(table::isFitted)
                .boxed()
                .sorted(Comparator.comparingInt(volume -> shells[volume]))
                .mapToInt(Integer::intValue)
                .toArray();
        int count = 0;
        try (TrackReader reader = Tractograms.open(tracks, grid, warning -> lab.warning(warning.message()))) {
            for (var batch = new TrackBatch(); reader.read(batch); ) {
                count += batch.streamlines();
            }
        }
        streamlines = count;
    }

    /** Measures one scan with one tractogram. */
    interface Measurement {
        double[] of(Scan scan, Path tracks);
    }

    /** A row for each prefix of the tractogram, with the whole scan. */
    Table byStreamlines(Measurement measurement, Column... columns) throws IOException {
        var rows = new Table("Streamlines", columns);
        for (int count : streamlineCounts()) {
            rows.add(count, measurement.of(scan, withStreamlines(count)));
        }
        return rows;
    }

    /** A row for each subset of the directions, with the whole tractogram. */
    Table byDirections(Measurement measurement, Column... columns) throws IOException {
        var rows = new Table("Directions", columns);
        for (int count : directionCounts()) {
            rows.add(count, measurement.of(withDirections(count), tracks));
        }
        return rows;
    }

    /** From a sixteenth of the streamlines to all, doubling. */
    private int[] streamlineCounts() {
        return IntStream.of(16, 8, 4, 2, 1)
                .map(divisor -> Math.ceilDiv(streamlines, divisor))
                .distinct()
                .toArray();
    }

    /** Fifths of the directions, where those leave each shell enough on average. */
    private int[] directionCounts() {
        int shells = Arrays.stream(table.shells()).max().orElseThrow() + 1;
        return IntStream.rangeClosed(1, 5)
                .map(fifths -> fitted.length * fifths / 5)
                .filter(count -> count >= FEWEST_IN_A_SHELL * shells || count == fitted.length)
                .toArray();
    }

    /** The first {@code count} streamlines. */
    private Path withStreamlines(int count) throws IOException {
        if (count == streamlines) {
            return tracks;
        }
        Path file = lab.scratch.resolve("prefix.tck");
        try (TrackReader reader = Tractograms.open(tracks, grid, warning -> lab.warning(warning.message()))) {
            var batch = new TrackBatch();
            Stream<float[]> all = Stream.generate(() -> reader.read(batch))
                    .takeWhile(more -> more)
                    .flatMap(_ -> IntStream.range(0, batch.streamlines())
                            .mapToObj(i -> Arrays.copyOfRange(
                                    batch.coordinates(), 3 * batch.start(i), 3 * batch.start(i + 1))));
            Tractograms.write(file, grid, all.limit(count).iterator());
        }
        return file;
    }

    /** The unweighted volumes, and {@code count} weighted ones at even steps through the shells. */
    private Scan withDirections(int count) throws IOException {
        if (count == fitted.length) {
            return scan;
        }
        int[] kept = IntStream.concat(
                        IntStream.range(0, table.volumes()).filter(table::isUnweighted),
                        IntStream.range(0, count).map(i -> fitted[i * fitted.length / count]))
                .sorted()
                .toArray();
        Path file = lab.scratch.resolve("subset.nii");
        try (Context context = lab.setup().newContext(lab.scratch)) {
            ImageReader image = new OpenScan(scan, null, context, context.newLifetime()).onto(grid, "scan");
            float[] values = new float[grid.voxels()];
            NiftiWriter.write(file, grid, grid, kept.length, index -> {
                for (int volume = index == 0 ? 0 : kept[index - 1] + 1; volume <= kept[index]; volume++) {
                    image.readVolume(values);
                }
                return values;
            });
        }
        double[][] all = GradientTables.rows(table);
        double[][] rows = Arrays.stream(kept).mapToObj(volume -> all[volume]).toArray(double[][]::new);
        Scan subset = Scan.of(new Image.File(file), new Gradients.Rows(rows));
        return scan.mask().map(subset::withMask).orElse(subset);
    }
}
