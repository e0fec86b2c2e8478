package life.summary;

import java.util.List;
import java.util.Optional;

/**
 * What the checks found in a model's scan and tractogram.
 *
 * @param streamlinesPerVoxel the mean over the evaluated voxels
 * @param upsampled whether neighbouring voxels share their noise as they do after interpolation onto a finer grid
 */
public record Quality(
        double streamlinesPerVoxel,
        @Flat Motion motion,
        @Flat Damage damage,
        boolean upsampled) {

    /**
     * How the head moved between the volumes.
     *
     * @param motion in mm: the largest root mean square distance of the head from where it lay in the first weighted volumes. Empty if no shell could be registered
     * @param volumesMoved those in which that is clearly more than the estimate's error
     */
    public record Motion(Optional<Double> motion, List<Integer> volumesMoved) {}

    /**
     * What departs from the scan's other volumes.
     *
     * @param volumesDamaged as a whole
     * @param sliceAxis of the scan's file, from 0
     * @param valuesDamaged single ones, which no tissue could give
     * @param mended whether there was any, and it was replaced
     */
    public record Damage(
            List<Volume> volumesDamaged,
            int sliceAxis,
            List<Slice> slicesDamaged,
            long valuesDamaged,
            boolean mended) {}

    /** With its brightness over the usual one. */
    public record Volume(int volume, double brightness) {}

    /** Likewise, one slice of one volume. */
    public record Slice(int volume, int slice, double brightness) {}
}
