package life.io.image;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import life.space.Grid;

/**
 * A 3-D or 4-D image, read one volume at a time.
 *
 * @param grid with its axes in the order and sense in which the file stores them
 * @param format like "NIfTI-1, int16" or "MRtrix, float32"
 * @param files those that make up the image, the header's first
 */
public record ImageReader(
        Grid grid,
        int volumes,
        String format,
        List<Path> files,
        Supplier<Optional<double[][]>> gradients,
        Source source)
        implements AutoCloseable {
    interface Source {
        void readNext(float[] into);

        default double step() {
            return 0;
        }

        default void close() {}
    }

    /** Reads the next volume, scaled by slope and intercept, in the voxel order of {@link #grid()}. */
    public void readVolume(float[] into) {
        source.readNext(into);
    }

    /** The step between the values that a file of integers can hold, after its slope; 0 for floats. */
    public double step() {
        return source.step();
    }

    /** The rows {@code x y z b} of a gradient table in the header, in world space. */
    public Optional<double[][]> embeddedGradients() {
        return gradients.get();
    }

    @Override
    public void close() {
        source.close();
    }
}
