package life.tensor;

import static java.lang.foreign.ValueLayout.JAVA_CHAR;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static life.tensor.TileShape.LANES;

import java.lang.foreign.MemorySegment;
import life.runtime.Lifetime;
import life.store.Block;

/** Copies one thread's next tile into arrays, and so into its cache: from memory, from a mapping, or from a file. */
public final class TileLoader {
    private final Lifetime lifetime;
    private MemorySegment buffer = MemorySegment.NULL;
    private int[] words = {};
    private char[] halves = {};
    private int[] next = {};

    public TileLoader(Lifetime lifetime) {
        this.lifetime = lifetime;
    }

    /** The tile, valid until the next call. */
    public Tile whole(Tensor tensor, Tile tile) {
        TileShape shape = tile.shape();
        int slots = shape.slots();

        long end = shape.fascicleOrder() + (tile.isOrdered() ? 2L * shape.entries() : 0);
        Tile loaded = load(bytes(tensor, tile, tile.isOrdered() ? shape.bytes() : end), tile, end);
        if (!tile.isOrdered()) {
            sort(loaded);
        }
        if (shape.exact()) {
            MemorySegment.copy(
                    loaded.memory(), JAVA_INT, shape.remainderWords(), words, shape.fascicles() + 2 * slots, slots);
        }
        return loaded;
    }

    /** The same without the fascicle order. */
    public Tile slices(Tensor tensor, Tile tile) {
        long end = tile.shape().fascicleEnds();
        return load(bytes(tensor, tile, end), tile, end);
    }

    /** Makes the fascicle order from the links. Each fascicle's entries then run voxel by voxel, not along its path. */
    private void sort(Tile tile) {
        next = lifetime.atLeast(next, tile.shape().fascicles() + 1);
        // The unused slots go past the end.
        for (int rank = 0; rank <= tile.shape().fascicles(); rank++) {
            next[rank] = tile.orderAt(tile.firstEntry(rank));
        }
        for (int lane = 0; lane < tile.shape().slices() * LANES; lane++) {
            sortLane(
                    tile.linkAt(0),
                    tile.firstRow(lane / LANES) * LANES + lane % LANES,
                    tile.firstRow(lane / LANES + 1) * LANES);
        }
    }

    private void sortLane(int links, int from, int to) {
        for (int slot = from; slot < to; slot += LANES) {
            halves[next[Entry.link(words[links + slot])]++] = (char) slot;
        }
    }

    /** All of a tile as a model file has it, valid until the next call. */
    MemorySegment complete(Tensor tensor, Tile tile) {
        TileShape shape = tile.shape();
        if (tile.isOrdered()) {
            return bytes(tensor, tile, shape.bytes());
        }
        Tile loaded = whole(tensor, tile);
        MemorySegment all = buffer().copyFrom(loaded.memory()).asSlice(0, shape.bytes());
        all.asSlice(shape.fascicleOrder()).fill((byte) 0);
        MemorySegment.copy(halves, loaded.orderAt(0), all, JAVA_CHAR, shape.fascicleOrder(), shape.entries());
        return all;
    }

    /** Likewise, with each fascicle's number replaced. */
    MemorySegment renumbered(Tensor tensor, Tile tile, int[] numbering) {
        MemorySegment stored = complete(tensor, tile);
        MemorySegment bytes = buffer().copyFrom(stored).asSlice(0, stored.byteSize());
        for (long at = tile.shape().fascicleNumbers(); at < tile.shape().laneCells(); at += Integer.BYTES) {
            bytes.set(JAVA_INT, at, numbering[bytes.get(JAVA_INT, at)]);
        }
        return bytes;
    }

    /** At least so many of a tile's bytes as they are stored, valid until the next call. */
    private MemorySegment bytes(Tensor tensor, Tile tile, long count) {
        Block block = tile.block();
        if (block == null) {
            return tile.memory();
        }
        if (tensor.mapping().isMapped()) {
            return tensor.mapping().slice(block);
        }
        MemorySegment part = buffer().asSlice(0, count);
        tensor.mapping().read(block.offset(), part);
        return part;
    }

    private MemorySegment buffer() {
        if (buffer.byteSize() == 0) {
            buffer = lifetime.buffer(TileShape.LARGEST.bytes());
        }
        return buffer;
    }

    private Tile load(MemorySegment bytes, Tile tile, long endOfHalves) {
        TileShape shape = tile.shape();
        int halfCount = (int) (endOfHalves - shape.laneCells()) / 2;
        words = lifetime.atLeast(words, shape.fascicles() + (shape.exact() ? 3 : 2) * shape.slots());
        if (halves.length < tile.orderAt(shape.slots())) {
            halves = lifetime.charBuffer(2 * tile.orderAt(shape.slots()));
        }
        // One long copy reads memory several times as fast as a short one for each slice.
        MemorySegment.copy(bytes, JAVA_INT, 0, words, shape.fascicles(), 2 * shape.slots());
        MemorySegment.copy(bytes, JAVA_INT, shape.fascicleNumbers(), words, 0, shape.fascicles());
        MemorySegment.copy(bytes, JAVA_CHAR, shape.laneCells(), halves, 0, halfCount);
        return new Tile(tile.index(), shape, bytes, tile.block(), words, halves);
    }
}
