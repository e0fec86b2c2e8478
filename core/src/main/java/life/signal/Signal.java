package life.signal;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import life.io.gradients.GradientTable;

/**
 * A scan's values in the evaluated voxels, as measured.
 *
 * @param values floats, volume after volume, each in the order of {@code voxels}
 */
public record Signal(Voxels voxels, GradientTable table, MemorySegment values) {
    /** Gives the values of one volume in some voxels. */
    public interface Volumes {
        void read(int volume, float[] into);
    }

    public static long bytes(long voxels, long volumes) {
        return voxels * volumes * Float.BYTES;
    }

    public float get(int volume, int voxel) {
        return values.getAtIndex(JAVA_FLOAT, (long) volume * voxels.count() + voxel);
    }

    public double[] get(int[] volumes, int voxel) {
        double[] some = new double[volumes.length];
        for (int i = 0; i < some.length; i++) {
            some[i] = get(volumes[i], voxel);
        }
        return some;
    }

    public void set(int volume, int voxel, double value) {
        values.setAtIndex(JAVA_FLOAT, (long) volume * voxels.count() + voxel, (float) value);
    }

    /** In every volume. */
    public boolean isFinite(int voxel) {
        return IntStream.range(0, table.volumes()).allMatch(volume -> Float.isFinite(get(volume, voxel)));
    }

    public void readVolume(int volume, float[] into) {
        MemorySegment.copy(values, JAVA_FLOAT, bytes(voxels.count(), volume), into, 0, voxels.count());
    }

    /** Fills {@code y} with one voxel's demeaned signal in scanner units. */
    public void demeaned(int voxel, Directions directions, double[] y) {
        for (int direction = 0; direction < directions.count(); direction++) {
            y[direction] = get(directions.volume(direction), voxel);
        }
        directions.demean(y);
    }
}
