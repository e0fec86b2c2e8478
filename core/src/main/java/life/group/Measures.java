package life.group;

import java.util.Map;

/**
 * What is known of each streamline beside its column of the model.
 *
 * @param lengths in mm, of the paths as they were given
 * @param hashes from 0 to 1, of their ends, which put them in an order that does not depend on the file's
 * @param scalars by each map's name, its mean along each streamline, or NaN
 * @param sampled how many streamlines stand for them all. Only those have lengths, kinks and scalars
 */
public record Measures(
        Ends ends, float[] lengths, float[] kinks, float[] hashes, Map<String, float[]> scalars, int sampled) {

    public static long bytesAStreamline(int scalars) {
        return Float.BYTES * ((long) (Measurer.OWN + scalars));
    }

    public int count() {
        return lengths.length;
    }
}
