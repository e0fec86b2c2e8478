package life.io.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import life.error.BadInputException;
import life.io.FastGzip;
import life.io.InputFiles;
import life.space.Grid;
import life.space.Reorder;
import life.text.Warning;

/** Opens images of every supported format, and writes their samples. */
public final class Images {
    private static final int CHUNK_SAMPLES = 1 << 16;

    /** How {@link ImageReader#format()} begins for a .mif or .mih. */
    public static final String MRTRIX = "MRtrix";

    private static final int START_BYTES = 16;

    private Images() {}

    /** With the system's temporary folder for scratch. */
    public static ImageReader open(Path file, Consumer<Warning> warnings) {
        return open(file, Path.of(System.getProperty("java.io.tmpdir")), warnings);
    }

    /**
     * Reads and checks the header.
     *
     * @param scratch a folder, needed only while reading a large MRtrix image whose volumes are interleaved
     */
    public static ImageReader open(Path file, Path scratch, Consumer<Warning> warnings) {
        InputFiles.requireReadable(file, InputFiles.Kind.IMAGE, "an image");
        Path headerFile = NiftiParser.headerOf(file);
        InputFiles.requireReadable(headerFile);
        byte[] start = InputFiles.start(headerFile, START_BYTES);
        try (InputStream in = InputFiles.open(headerFile)) {
            ImageHeader header;
            if (new String(start, ISO_8859_1).startsWith(MifParser.SIGNATURE)) {
                header = MifParser.parse(headerFile, in, warnings);
            } else if (InputFiles.startsLikeMgh(start)) {
                header = MghParser.parse(headerFile, in);
            } else {
                header = NiftiParser.parse(headerFile, in, warnings);
            }
            return FileImage.open(header, scratch, warnings);
        } catch (IOException e) {
            throw InputFiles.unreadable(headerFile, e);
        }
    }

    /** An image of {@code values}, volume after volume. The array is not copied. */
    public static ImageReader inMemory(Grid grid, int volumes, float[] values) {
        FloatBuffer rest = FloatBuffer.wrap(values);
        return new ImageReader(
                grid, volumes, "array, float32", List.of(), Optional::empty, into -> rest.get(into, 0, grid.voxels()));
    }

    /**
     * The same image in the voxel order of {@code target}. It is still {@code reader} that must be closed.
     *
     * @param role what the image is for, like "repeat scan"
     */
    public static ImageReader onto(ImageReader reader, Grid target, Path file, String role) {
        Grid grid = reader.grid();
        if (!grid.sameVoxelsAs(target)) {
            throw new BadInputException(
                    file,
                    "the " + role + " is on another grid than the scan. It has " + describe(grid) + "; the scan has "
                            + describe(target) + ". If they are aligned, resample it with \"mrgrid IMAGE regrid"
                            + " -template SCAN NEW\". If not, register it and apply"
                            + " the result with mrtransform -template SCAN.");
        }
        Reorder reorder = new Reorder(grid, target);
        float[] stored = new float[reorder.isIdentity() ? 0 : grid.voxels()];
        ImageReader.Source reordered = reorder.isIdentity()
                ? reader::readVolume
                : into -> {
                    reader.readVolume(stored);
                    reorder.apply(stored, into);
                };
        return new ImageReader(
                target, reader.volumes(), reader.format(), reader.files(), reader.gradients(), reordered);
    }

    private static String describe(Grid grid) {
        return grid.describe() + " (" + grid.bounds().describe() + ")";
    }

    /** Writes a header of any format and then little-endian floats, gzipped if the file's name ends in .gz. */
    static void write(Path file, byte[] header, Grid fileGrid, Grid dataGrid, int volumes, IntFunction<float[]> volume)
            throws IOException {
        Reorder reorder = new Reorder(dataGrid, fileGrid);
        float[] values = new float[fileGrid.voxels()];
        ByteBuffer chunk = ByteBuffer.allocate(Float.BYTES * CHUNK_SAMPLES).order(ByteOrder.LITTLE_ENDIAN);
        boolean gzip = InputFiles.lowerCaseName(file).endsWith(".gz");
        try (OutputStream stored = Files.newOutputStream(file);
                OutputStream out = gzip ? new FastGzip(stored) : stored) {
            out.write(header);
            for (int v = 0; v < volumes; v++) {
                reorder.apply(volume.apply(v), values);
                for (int done = 0; done < values.length; done += CHUNK_SAMPLES) {
                    int length = Math.min(values.length - done, CHUNK_SAMPLES);
                    chunk.asFloatBuffer().put(values, done, length);
                    out.write(chunk.array(), 0, Float.BYTES * length);
                }
            }
        }
    }
}
