package life.tensor;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import life.runtime.Lifetime;
import life.store.SpillStore;

/** Collects finished tiles from many threads and makes a tensor of them. A brick's tiles must arrive in order. */
public final class TileStore {
    private final SpillStore spill;
    private final boolean ordered;
    private final List<Tile> tiles = new ArrayList<>();

    /** Unless {@code ordered}, a tile that ends with its fascicle order is kept without, for {@link TileLoader} to sort. */
    public TileStore(SpillStore spill, boolean ordered) {
        this.spill = spill;
        this.ordered = ordered;
    }

    void add(TileShape shape, MemorySegment bytes) {
        SpillStore.Item item = spill.put(ordered || shape.exact() ? bytes : bytes.asSlice(0, shape.fascicleOrder()));
        synchronized (this) {
            tiles.add(new Tile(0, shape, item.memory(), item.block()));
        }
    }

    public synchronized Tensor finish(Tensor.Modes modes, Lifetime lifetime) {
        return new Tensor(modes, tiles, spill.map(), lifetime);
    }
}
