package life.analysis;

import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.model.Decomposition;
import life.runtime.Context;
import life.runtime.PerWorker;
import life.signal.Bricks;
import life.signal.Voxels;
import life.space.Grid;
import life.tensor.SlotCells;
import life.tensor.Tile;

/** Which of a model's streamlines pass through which voxels. A set of voxels is a set of {@link Bricks} places. */
public record Passages(Decomposition model, Context context) {
    private interface Visitor {
        void visit(Tile tile, int slot, int streamline, int place);
    }

    /** The streamlines with a node in a region, evaluated or not. The region is a set of the grid's indices. */
    public BitSet through(BitSet region) {
        var places = new BitSet();
        IntStream.of(Voxels.of(model.voxels().grid(), region).places()).forEach(places::set);
        BitSet streamlines = withEntriesAt(places);
        model.skipped().forEach((streamline, place) -> {
            if (places.get(place)) {
                streamlines.set(streamline);
            }
        });
        return streamlines;
    }

    /** The other streamlines in the evaluated voxels that a tract reaches. */
    public BitSet neighbourhood(BitSet tract) {
        boolean[] reached = new boolean[model.tensor().modes().bricks() * Bricks.CELLS];
        visit(_ -> true, tract::get, (_, _, _, place) -> reached[place] = true);
        BitSet others = withEntriesAt(toBits(reached));
        others.andNot(tract);
        return others;
    }

    /** For pictures: in each voxel that the streamlines reach, a line across it along the tangent of one of them. */
    public List<float[]> strokes(BitSet streamlines) {
        float[][] strokes = new float[model.tensor().modes().bricks() * Bricks.CELLS][];
        visit(_ -> true, streamlines::get, (tile, slot, _, place) -> {
            if (strokes[place] == null) {
                strokes[place] = stroke(tile, slot, place);
            }
        });
        return Stream.of(strokes).filter(Objects::nonNull).toList();
    }

    private float[] stroke(Tile tile, int slot, int place) {
        Grid grid = model.voxels().grid();
        double[] centre = grid.centre(model.voxels().bricks().gridIndex(place, grid), grid.voxelToWorld());
        double[] tangent = new double[3];
        model.tensor().modes().tangent(tile, slot, tangent);
        float[] ends = new float[6];
        for (int axis = 0; axis < 3; axis++) {
            ends[axis] = (float) (centre[axis] - tangent[axis] * grid.smallestEdge() / 2);
            ends[3 + axis] = (float) (centre[axis] + tangent[axis] * grid.smallestEdge() / 2);
        }
        return ends;
    }

    private BitSet withEntriesAt(BitSet places) {
        // Threads only ever store true, so they need no lock.
        boolean[] found = new boolean[model.streamlines()];
        visit(
                brick -> !places.get(brick * Bricks.CELLS, (brick + 1) * Bricks.CELLS)
                        .isEmpty(),
                streamline -> !found[streamline],
                (_, _, streamline, place) -> {
                    if (places.get(place)) {
                        found[streamline] = true;
                    }
                });
        return toBits(found);
    }

    private static BitSet toBits(boolean[] flags) {
        var bits = new BitSet(flags.length);
        IntStream.range(0, flags.length).filter(i -> flags[i]).forEach(bits::set);
        return bits;
    }

    /** One thread visits all of a brick, in order. */
    private void visit(IntPredicate bricks, IntPredicate streamlines, Visitor visitor) {
        var cells = new PerWorker<>(context.workers(), SlotCells::new);
        int[] order = model.tensor().bricksByWork();
        context.workers().forEach(order.length, (worker, i) -> {
            if (bricks.test(order[i])) {
                for (Tile tile : model.tensor().tilesOf(order[i])) {
                    visit(model.tensor().read(tile), cells.get(worker), streamlines, visitor);
                }
            }
        });
    }

    private static void visit(Tile tile, SlotCells cells, IntPredicate streamlines, Visitor visitor) {
        cells.load(tile);
        int firstPlace = tile.shape().brick() * Bricks.CELLS;
        for (int rank = 0; rank < tile.shape().fascicles(); rank++) {
            int streamline = tile.fascicle(rank);
            if (streamlines.test(streamline)) {
                for (int entry = tile.firstEntry(rank); entry < tile.firstEntry(rank + 1); entry++) {
                    int slot = tile.slotOf(entry);
                    visitor.visit(tile, slot, streamline, firstPlace + cells.cellOf(slot));
                }
            }
        }
    }
}
