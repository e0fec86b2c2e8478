package life.io.image;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;
import life.io.InputFiles;
import life.space.Affine;
import life.space.Grid;
import life.text.Warning;
import org.junit.jupiter.api.Assertions;

/** A small oblique, anisotropic image, and ways to save and read it. */
final class TestImages {
    static final Consumer<Warning> NO_WARNING = warning -> Assertions.fail(warning.message());
    static final Grid GRID = new Grid(
            5,
            4,
            3,
            Affine.of(0.96, -0.28, 0, -10, 0.28, 0.96, 0, 20, 0, 0, 1, 5)
                    .after(Affine.of(1, 0, 0, 0, 0, 0.8, -0.6, 0, 0, 0.6, 0.8, 0))
                    .after(Affine.scaling(1.5, 2, 3)));
    static final int VOLUMES = 2;
    static final OptionalDouble NO_THRESHOLD = OptionalDouble.empty();

    private TestImages() {}

    /** 0, 1, 2 and so on, volume after volume. */
    static float[] ramp(int length) {
        float[] values = new float[length];
        for (int i = 0; i < length; i++) {
            values[i] = i;
        }
        return values;
    }

    static Path writeRamp(Path file, Grid grid, int volumes) throws IOException {
        int voxels = grid.voxels();
        float[] ramp = ramp(voxels * volumes);
        NiftiWriter.write(file, grid, grid, volumes, v -> Arrays.copyOfRange(ramp, v * voxels, (v + 1) * voxels));
        return file;
    }

    static float[] readAll(ImageReader image) {
        try (image) {
            float[] volume = new float[image.grid().voxels()];
            float[] all = new float[volume.length * image.volumes()];
            for (int v = 0; v < image.volumes(); v++) {
                image.readVolume(volume);
                System.arraycopy(volume, 0, all, v * volume.length, volume.length);
            }
            return all;
        }
    }

    static float[] readOnto(Path file, Grid grid) {
        try (ImageReader image = Images.open(file, file.getParent(), NO_WARNING)) {
            return readAll(Images.onto(image, grid, file, "repeat scan"));
        }
    }

    static BitSet readMask(Path file, Grid grid) {
        try (ImageReader image = Images.open(file, NO_WARNING)) {
            return Masks.mask(Volume.read(image, file, "mask"), NO_THRESHOLD, grid, _ -> {});
        }
    }

    static boolean isImage(Path file) {
        return InputFiles.kindOf(file) == InputFiles.Kind.IMAGE;
    }

    static byte[] gzip(byte[] bytes) {
        var packed = new ByteArrayOutputStream();
        try (var out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return packed.toByteArray();
    }
}
