package life.model;

import life.encode.Sample;
import life.signal.Signal;
import life.signal.Voxels;
import life.space.Grid;
import life.tensor.Tensor;

/** The sizes that decide what a model and its fit need: estimated before encoding, and exact after. */
public record Extent(Grid grid, long voxels, int volumes, long streamlines, long entries, long pairs) {

    public static Extent of(Decomposition model) {
        return new Extent(
                model.voxels().grid(),
                model.voxels().count(),
                model.signal().table().volumes(),
                model.streamlines(),
                model.tensor().entries(),
                model.pairs());
    }

    /** One of so many equal parts of the streamlines. */
    public Extent part(int parts) {
        return new Extent(grid, voxels, volumes, streamlines / parts, entries / parts, pairs / parts);
    }

    /** A {@link Decomposition}'s anatomy, voxels, norms, tiles' directory and sample. */
    long heapBytes() {
        return Float.BYTES * (grid.voxels() + streamlines)
                + Voxels.bytes(voxels)
                + Tensor.directoryBytes(entries)
                + Sample.MAX_BYTES;
    }

    long signalBytes() {
        return Signal.bytes(voxels, volumes);
    }

    /** What an open model holds, its tensor aside, with room for the images that a command makes of it. */
    public long modelBytes() {
        return heapBytes() + signalBytes() + voxelMapBytes();
    }

    /** Three maps, each as it is computed, cleaned and reordered for its file. */
    private long voxelMapBytes() {
        return 9L * Float.BYTES * grid.voxels();
    }

    /** Beyond a few gigabytes, a sixth less to write and read is worth sorting the tiles again wherever they are picked from. */
    boolean keepsOrderInScratch() {
        return entries < 300_000_000;
    }

    /** The model's file, with or without the tiles' fascicle order. */
    long diskBytes(boolean ordered) {
        return (ordered ? 12 : 10) * entries + signalBytes() + 4L * grid.voxels() + 4 * streamlines;
    }
}
