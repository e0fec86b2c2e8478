package life.group;

import java.util.Map;
import life.analysis.Knots;

/**
 * What is known of each streamline beside its column of the model.
 *
 * @param lengths in mm, of the paths as they were given
 * @param hashes from 0 to 1, of their ends, which put them in an order that does not depend on the file's
 * @param scalars by each map's name, its mean along each streamline, or NaN
 * @param sampled how many streamlines stand for them all. Only those have lengths, kinks and scalars
 * @param subsets how many the model was encoded in
 */
public record Measures(
        Knots knots,
        float[] lengths,
        float[] kinks,
        float[] hashes,
        Map<String, float[]> scalars,
        int sampled,
        int subsets) {

    public static long bytesAStreamline(int scalars) {
        return Float.BYTES * ((long) (Measurer.OWN + scalars));
    }

    static int subset(float hash, int subsets) {
        return (int) ((double) hash * subsets);
    }

    int subsetOf(int streamline) {
        return subset(hashes[streamline], subsets);
    }

    public int count() {
        return lengths.length;
    }
}
