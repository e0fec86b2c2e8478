package life.kernel;

import java.util.Arrays;
import life.solve.Hessian;
import life.store.Mapping;
import life.store.SpillStore;
import org.jspecify.annotations.Nullable;

/**
 * A rough MᵀM within some columns, for steps that an exact gradient will correct. Each visit of a fascicle to a voxel is
 * one entry, and the atoms are polynomials of degree 4. All of a voxel's entries lie in one lane, so a product is done
 * with a slice of sixteen voxels while that is in the first-level cache, and needs no dense step.
 */
final class Sketch implements Hessian {
    /**
     * A brick's columns, its slots' words, and their ranks among the columns. Slots run slice by slice and row by row.
     *
     * @param starts each slice's first slot, and the last one's end
     * @param cells each lane's
     * @param factors each lane's squared scale
     */
    record Part(int columns, int[] starts, char[] cells, float[] factors, SpillStore.Item item) {
        /** Whether so many columns have ranks of 16 bits, as those of all but the fullest bricks do. */
        static boolean isNarrow(int columns) {
            return columns <= Character.MAX_VALUE;
        }

        int slots() {
            return starts[starts.length - 1];
        }
    }

    private final SketchMaker maker;
    private final int size;
    private final int[] bricks;
    private final Part[] parts;
    private final int[] columnsIn;
    private final @Nullable Mapping file;

    private long slots;

    Sketch(SketchMaker maker, int size, int[] bricks, Part[] parts, @Nullable Mapping file) {
        this.maker = maker;
        this.size = size;
        this.bricks = bricks;
        this.parts = parts;
        this.file = file;

        columnsIn = new int[parts.length];
        for (int brick = 0; brick < parts.length; brick++) {
            columnsIn[brick] = parts[brick].columns();
            slots += parts[brick].slots();
        }
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public long cost() {
        return slots;
    }

    @Override
    public void multiply(float[] h, float[] product) {
        Arrays.fill(product, 0, size, 0);
        maker.waves.run(
                bricks,
                columnsIn,
                (worker, brick, start) -> maker.multipliers.get(worker).multiply(parts[brick], file, h, start),
                product,
                0,
                size);
    }

    /** Its maker keeps it, for the next one. */
    @Override
    public void close() {}
}
