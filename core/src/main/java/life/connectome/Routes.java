package life.connectome;

/**
 * Where each streamline goes.
 *
 * @param first the region at each one's first point, or 0
 * @param lengths in mm, of the paths as they were given
 * @param middles for each label, the streamlines whose middle lies in it
 * @param sampled how many stand for them all. Only those have lengths, kinks and middles
 */
public record Routes(char[] first, char[] last, float[] lengths, float[] kinks, long[] middles, int sampled) {
    public static final long BYTES_A_STREAMLINE = 12;

    Routes(int count, long[] middles, int sampled) {
        this(new char[count], new char[count], new float[count], new float[count], middles, sampled);
    }

    public int count() {
        return first.length;
    }

    /** Whether it joins two different regions. */
    public boolean connects(int streamline) {
        return first[streamline] != 0 && last[streamline] != 0 && first[streamline] != last[streamline];
    }
}
