package life.tensor;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import life.runtime.Lifetime;
import life.store.Shelf;

/** Collects finished tiles from many threads and makes a tensor of them. A brick's tiles must arrive in order. */
public final class TileStore {
    private final Shelf shelf;
    private final boolean ordered;
    private final List<Tile> tiles = new ArrayList<>();

    /** Unless {@code ordered}, a tile that ends with its fascicle order is kept without, for {@link TileLoader} to sort. */
    public TileStore(Shelf shelf, boolean ordered) {
        this.shelf = shelf;
        this.ordered = ordered;
    }

    void add(TileShape shape, MemorySegment bytes) {
        Shelf.Item item = shelf.put(ordered || shape.exact() ? bytes : bytes.asSlice(0, shape.fascicleOrder()));
        synchronized (this) {
            tiles.add(new Tile(0, shape, item.memory(), item.block()));
        }
    }

    public synchronized Tensor finish(Tensor.Modes modes, Lifetime lifetime) {
        return new Tensor(modes, tiles, shelf.map(lifetime), lifetime);
    }
}
