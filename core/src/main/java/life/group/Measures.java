package life.group;

import java.util.Map;

/**
 * What is known of each streamline beside its column of the model.
 *
 * @param lengths in mm, of the paths as they were given
 * @param scalars by each map's name, its mean along each streamline, or NaN
 * @param sampled how many streamlines stand for them all. Only those have lengths, kinks and scalars
 */
public record Measures(Ends ends, float[] lengths, float[] kinks, Map<String, float[]> scalars, int sampled) {

    public static long bytesAStreamline(int scalars) {
        return Float.BYTES * (2L + scalars);
    }

    public int count() {
        return lengths.length;
    }
}
