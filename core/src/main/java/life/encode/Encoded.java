package life.encode;

import java.util.BitSet;
import java.util.List;
import life.store.Block;
import life.tensor.Tensor;

/**
 * A tractogram as the model sees it.
 *
 * @param norms an estimate of each streamline's column norm; 0 exactly where it adds nothing
 * @param pairs the number of (voxel, fascicle) pairs
 * @param reached the places that hold an entry
 * @param skipped blocks of {@link SkippedVoxels}, in the same file as the tiles
 * @param duplicates about how many streamlines repeat another
 */
public record Encoded(
        Tensor tensor,
        float[] norms,
        long pairs,
        BitSet reached,
        List<Block> skipped,
        Sample sample,
        List<TrackCounts> seenByFile,
        long duplicates) {
    public TrackCounts seen() {
        return seenByFile.stream().reduce(TrackCounts.NONE, TrackCounts::plus);
    }
}
