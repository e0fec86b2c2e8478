package life.summary;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The findings of {@code life simulate}. */
public record PhantomSummary(
        int size,
        long voxels,
        int streamlines,
        long nonzero,
        int directions,
        List<ModelSummary.Shell> shells,
        Optional<Double> snr,
        long seed,
        Map<String, TrueBundle> bundles,
        List<String> partialLacks,
        String bundleBetweenRois) {
    /** A bundle's size, and the labels of its ends. */
    public record TrueBundle(int streamlines, List<Integer> nodes) {}
}
