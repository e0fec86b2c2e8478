package life.space;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;

class GridTests {
    private static final Grid OBLIQUE =
            new Grid(3, 4, 5, Affine.of(1.9, -0.3, 0.2, -10, 0.4, 1.4, -0.5, 20, -0.1, 0.2, 2.9, 5));
    private static final Grid LAS = new Grid(10, 20, 4, Affine.of(-1.75, 0, 0, 0, 0, 1.75, 0, 0, 0, 0, 2.5, 1));

    @Test
    void theCanonicalGridDoesNotDependOnStorageEvenAt45Degrees() {
        var diagonal = new Grid(3, 4, 5, Affine.of(1, -1, 0, 0, 1, 1, 0, 0, 0, 0, 1, 0));
        for (Grid grid : List.of(OBLIQUE, diagonal)) {
            for (Axes axes : Axes.ALL) {
                Grid canonical = axes.applyTo(grid).canonical();
                assertEquals("RAS", canonical.orientation());
                assertArrayEquals(positions(grid.canonical()), positions(canonical), 1e-4f);
            }
        }
        assertArrayEquals(positions(OBLIQUE), positions(OBLIQUE.canonical()));
    }

    @Test
    void reorderingKeepsEachValueAtItsPlaceInTheWorld() {
        for (Axes first : Axes.ALL) {
            for (Axes second : Axes.ALL) {
                Grid from = first.applyTo(OBLIQUE);
                Grid to = second.applyTo(OBLIQUE);
                float[] out = new float[to.voxels()];
                Reorder reorder = new Reorder(from, to);
                reorder.apply(positions(from), out);
                assertArrayEquals(positions(to), out, 1e-3f);
                assertEquals(first.equals(second), reorder.isIdentity());
            }
        }
    }

    @Test
    void roundingIsTheSameGridButAShiftOrAnotherSizeIsNot() {
        Affine affine = LAS.voxelToWorld();
        assertTrue(LAS.sameVoxelsAs(new Grid(10, 20, 4, affine.movedTo(0.001, 0, 1))));
        assertFalse(LAS.sameVoxelsAs(new Grid(10, 20, 4, affine.movedTo(0.2, 0, 1))));
        assertFalse(LAS.sameVoxelsAs(new Grid(10, 20, 4, affine.after(Affine.scaling(1, 1.01, 1)))));
        assertFalse(LAS.sameVoxelsAs(new Grid(10, 20, 5, affine)));
        assertThrows(IllegalArgumentException.class, () -> new Reorder(LAS, OBLIQUE));
    }

    @Test
    void describesItself() {
        assertEquals("10 x 20 x 4 voxels of 1.75 x 1.75 x 2.5 mm, LAS", LAS.describe());
        assertEquals(new Box(-16.625, -0.875, -0.25, 0.875, 34.125, 9.75), LAS.bounds());
        assertEquals(
                "x -16.6 to 0.9, y -0.9 to 34.1, z -0.3 to 9.8 mm",
                Box.EMPTY.union(LAS.bounds()).describe());
        assertEquals("PIL", new Grid(2, 2, 2, Affine.of(0, 0, -1, 0, -1, 0, 0, 0, 0, -1, 0, 0)).orientation());
    }

    /** A number that differs for each place in the world. */
    private static float[] positions(Grid grid) {
        float[] values = new float[grid.voxels()];
        for (int v = 0; v < values.length; v++) {
            int i = v % grid.nx();
            int j = v / grid.nx() % grid.ny();
            int k = v / grid.nx() / grid.ny();
            double[] p = grid.voxelToWorld().apply(i, j, k);
            values[v] = (float) (p[0] + 3.1 * p[1] + 7.3 * p[2]);
        }
        return values;
    }
}
