package life.tensor;

import static java.lang.foreign.ValueLayout.JAVA_CHAR;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.MemorySegment;
import life.runtime.Lifetime;
import life.store.Block;

/** Copies one thread's next tile into arrays, and so into its cache: from memory, from a mapping, or from a file. */
public final class TileLoader {
    private final Lifetime lifetime;
    private MemorySegment buffer = MemorySegment.NULL;
    private int[] words = {};
    private char[] halves = {};

    public TileLoader(Lifetime lifetime) {
        this.lifetime = lifetime;
    }

    /** The tile, valid until the next call. */
    public Tile whole(Tensor tensor, Tile tile) {
        TileShape shape = tile.shape();
        int slots = shape.slots();

        Tile loaded = load(bytes(tensor, tile, shape.bytes()), tile, shape.fascicleOrder() + 2L * shape.entries());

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

    /** At least so many of a tile's bytes as they are stored, valid until the next call. */
    MemorySegment bytes(Tensor tensor, Tile tile, long count) {
        Block block = tile.block();
        if (block == null) {
            return tile.memory();
        }
        if (tensor.mapping().isMapped()) {
            return tensor.mapping().slice(block);
        }
        if (buffer.byteSize() == 0) {
            buffer = lifetime.buffer(TileShape.LARGEST.bytes());
        }
        MemorySegment part = buffer.asSlice(0, count);
        tensor.mapping().read(block.offset(), part);
        return part;
    }

    private Tile load(MemorySegment bytes, Tile tile, long endOfHalves) {
        TileShape shape = tile.shape();
        int halfCount = (int) (endOfHalves - shape.laneCells()) / 2;
        words = lifetime.atLeast(words, shape.fascicles() + (shape.exact() ? 3 : 2) * shape.slots());
        if (halves.length < halfCount) {
            halves = lifetime.charBuffer(2 * halfCount);
        }
        // One long copy reads memory several times as fast as a short one for each slice.
        MemorySegment.copy(bytes, JAVA_INT, 0, words, shape.fascicles(), 2 * shape.slots());
        MemorySegment.copy(bytes, JAVA_INT, shape.fascicleNumbers(), words, 0, shape.fascicles());
        MemorySegment.copy(bytes, JAVA_CHAR, shape.laneCells(), halves, 0, halfCount);
        return new Tile(tile.index(), shape, bytes, tile.block(), words, halves);
    }
}
