package life.signal;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import life.io.gradients.GradientTable;

/** The volumes of a scan that are fitted, in the scan's order, and their shells. */
public final class Directions {
    private final GradientTable table;
    private final int[] volumes;
    private final int[] shells;
    private final int[][] members;
    private final double[] diffusivities;
    private final Baseline baseline;

    private Directions(GradientTable table, int[] volumes, double[] diffusivities) {
        this.diffusivities = diffusivities;
        this.table = table;
        this.volumes = volumes;
        int[] shellOfVolume = table.shells();
        shells = Arrays.stream(volumes).map(volume -> shellOfVolume[volume]).toArray();
        members = new int[Arrays.stream(shellOfVolume).max().orElse(-1) + 1][];
        Arrays.setAll(
                members,
                shell -> IntStream.range(0, count())
                        .filter(direction -> shells[direction] == shell)
                        .toArray());
        baseline = baselineFrom(_ -> true);
    }

    /** Every weighted volume that has a direction. */
    public static Directions of(GradientTable table) {
        return of(table, Baseline.diffusivitiesFor(table));
    }

    static Directions of(GradientTable table, double[] diffusivities) {
        return new Directions(
                table,
                IntStream.range(0, table.volumes()).filter(table::isFitted).toArray(),
                diffusivities);
    }

    /** Some of these directions, still in the whole table's shells and with its kind of baseline. */
    public Directions where(IntPredicate keep) {
        return new Directions(
                table,
                IntStream.range(0, count())
                        .filter(keep)
                        .map(direction -> volumes[direction])
                        .toArray(),
                diffusivities);
    }

    public int count() {
        return volumes.length;
    }

    public int volume(int direction) {
        return volumes[direction];
    }

    public double b(int direction) {
        return table.b()[volumes[direction]];
    }

    /** A component of the unit vector in world space. */
    public double get(int direction, int axis) {
        return table.directions()[3 * volumes[direction] + axis];
    }

    public double dot(int direction, double x, double y, double z) {
        return get(direction, 0) * x + get(direction, 1) * y + get(direction, 2) * z;
    }

    /** Of the angle between a direction and one of another scan's, or its opposite. */
    public double cosine(int direction, Directions others, int other) {
        return table.cosine(volume(direction), others.table, others.volume(other));
    }

    public int shellCount() {
        return members.length;
    }

    public int shell(int direction) {
        return shells[direction];
    }

    /** The directions of a shell. */
    public int[] inShell(int shell) {
        return members[shell];
    }

    public double meanB(int shell) {
        return Arrays.stream(members[shell]).mapToDouble(this::b).average().orElse(Double.NaN);
    }

    /** Whether a shell's mean is all that depends on b alone. */
    public boolean inShells() {
        return table.inShells();
    }

    /** Those of the decays in the baseline. */
    double[] diffusivities() {
        return diffusivities;
    }

    /** Subtracts the {@link Baseline}. */
    public void demean(double[] values) {
        baseline.subtract(values);
    }

    /** The baseline of all these directions, as estimated from some of them. */
    public Baseline baselineFrom(IntPredicate training) {
        return new Baseline(this, training);
    }
}
