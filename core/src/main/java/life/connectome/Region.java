package life.connectome;

/**
 * One row of the matrices.
 *
 * @param volume in mm³; 0 for an entry of the table that the image lacks
 * @param centre in world space; NaN for such an entry
 */
public record Region(int label, String name, double volume, double[] centre) {
    public boolean absent() {
        return volume == 0;
    }
}
