package life.tensor;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import life.runtime.Lifetime;
import life.runtime.Workers;
import life.settings.Encoding;
import life.settings.ModelKind;
import life.signal.OrientationGrid;
import life.store.Block;
import life.store.Mapping;
import life.store.MemoryPool;
import life.store.SpillStore;
import org.jspecify.annotations.Nullable;

/**
 * The sparse core tensor Φ (atom, voxel, fascicle), as each brick's tiles in ascending order of fascicle. Only in a tensor that
 * was encoded in subsets do the tiles' ranges of fascicles {@linkplain #isInterleaved interleave}.
 */
public final class Tensor {
    private final Modes modes;
    private final List<Tile> tiles;
    private final boolean interleaved;
    private final int[] firstTile;
    private final long[] entriesIn;
    private final int[] runsIn;
    private final int[] bricksByWork;
    private final @Nullable Mapping mapping;
    private final Lifetime lifetime;

    @SuppressWarnings("ThreadLocalUsage") // Its buffers belong to this tensor and its parts.
    private ThreadLocal<TileLoader> loaders;

    /**
     * The extent of the three modes.
     *
     * @param exact whether entries keep what rounding to the grid took from their angles
     */
    public record Modes(OrientationGrid orientations, boolean exact, int bricks, int fascicles) {
        public static Modes of(Encoding encoding, int bricks, int fascicles) {
            boolean exact = encoding.model() == ModelKind.EXPLICIT;
            return new Modes(new OrientationGrid(exact ? Entry.EXACT_GRID : encoding.grid()), exact, bricks, fascicles);
        }

        public Modes withFascicles(int count) {
            return new Modes(orientations, exact, bricks, count);
        }

        /** Fills {@code u} with the unit tangent of the entry in a slot. */
        public void tangent(Tile tile, int slot, double[] u) {
            int word = tile.atomWord(slot);
            if (exact) {
                int remainder = tile.remainderWord(slot);
                OrientationGrid.unitVectorAt(
                        (Entry.polar(word) + Entry.polarRemainder(remainder)) * orientations.step(),
                        (Entry.azimuth(word) + Entry.azimuthRemainder(remainder)) * orientations.step(),
                        u);
            } else {
                orientations.unitVector(Entry.polar(word), Entry.azimuth(word), u);
            }
        }
    }

    /** From tiles that are in order within each brick, and the mapping that holds those that are in a file. */
    public Tensor(Modes modes, List<Tile> tiles, @Nullable Mapping mapping, Lifetime lifetime) {
        this.modes = modes;
        this.lifetime = lifetime;
        loaders = ThreadLocal.withInitial(() -> new TileLoader(lifetime));
        this.tiles = new ArrayList<>(tiles);
        this.tiles.sort(Comparator.<Tile>comparingInt(tile -> tile.shape().brick())
                .thenComparingInt(tile -> tile.shape().first()));
        for (int index = 0; index < tiles.size(); index++) {
            Tile tile = this.tiles.get(index);
            this.tiles.set(index, new Tile(index, tile.shape(), tile.memory(), tile.block()));
        }
        interleaved = IntStream.range(1, tiles.size())
                .anyMatch(index -> overlap(
                        this.tiles.get(index - 1).shape(), this.tiles.get(index).shape()));
        this.mapping = mapping;
        firstTile = new int[modes.bricks() + 1];
        entriesIn = new long[modes.bricks()];
        runsIn = new int[modes.bricks()];
        for (Tile tile : tiles) {
            firstTile[tile.shape().brick() + 1]++;
            entriesIn[tile.shape().brick()] += tile.shape().entries();
            runsIn[tile.shape().brick()] += tile.shape().fascicles();
        }
        for (int brick = 0; brick < modes.bricks(); brick++) {
            firstTile[brick + 1] += firstTile[brick];
        }
        bricksByWork = IntStream.range(0, modes.bricks())
                .boxed()
                .sorted(Comparator.comparingLong(brick -> -entriesIn[brick]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** The heap that lists the tiles: a few hundred bytes for each, and a tile has thousands of entries. */
    public static long directoryBytes(long entries) {
        return entries / 50;
    }

    public Modes modes() {
        return modes;
    }

    public int fascicles() {
        return modes.fascicles();
    }

    /** To see its contents, pass each through {@link #read} or a {@link TileLoader}. */
    public List<Tile> tiles() {
        return tiles;
    }

    /** A brick's tiles are those from this index up to the next brick's. */
    public int firstTile(int brick) {
        return firstTile[brick];
    }

    public List<Tile> tilesOf(int brick) {
        return tiles.subList(firstTile[brick], firstTile[brick + 1]);
    }

    /** Every brick, the fullest first, so that threads finish together. */
    public int[] bricksByWork() {
        return bricksByWork;
    }

    public long entries() {
        return Arrays.stream(entriesIn).sum();
    }

    /** Both orders together. */
    public long bytes() {
        return tiles.stream().mapToLong(tile -> tile.shape().bytes()).sum();
    }

    /** For each brick, the fascicles of its tiles, added up. */
    public int[] runsIn() {
        return runsIn;
    }

    /** Keeps a file's tiles in memory until {@code resident} ends, if the budget has room. Call it between passes. */
    public void keepResident(Lifetime resident) {
        if (mapping != null) {
            mapping.tryMap(resident);
        }
    }

    /** If so, it serves for Mw and for an {@link Extractor}, but a product with Mᵀ would be wrong. */
    public boolean isInterleaved() {
        return interleaved;
    }

    /** The tiles of an early format all claim every fascicle. */
    private static boolean overlap(TileShape one, TileShape next) {
        return one.brick() == next.brick() && one.first() < next.first() && next.first() < one.last();
    }

    /** The same with only some of its tiles. */
    public Tensor where(Predicate<TileShape> kept) {
        var part = new Tensor(
                modes, tiles.stream().filter(tile -> kept.test(tile.shape())).toList(), mapping, lifetime);
        part.loaders = loaders;
        return part;
    }

    /** A copy in which its {@code count} fascicles have other numbers, in the same order. It lives for {@code copy}. */
    public Tensor renumbered(int[] numbering, int count, SpillStore spill, Workers workers, Lifetime copy) {
        var store = new TileStore(spill, true);
        workers.forEach(bricksByWork.length, (_, index) -> {
            for (Tile tile : tilesOf(bricksByWork[index])) {
                store.add(tile.shape().renumbered(numbering), loaders.get().renumbered(this, tile, numbering));
            }
        });
        return store.finish(modes.withFascicles(count), copy);
    }

    /** The fascicles from {@code first} up to {@code end}, with all their entries. */
    public record Shard(Tensor tensor, int first, int end) {}

    /** Cuts it wherever no tile holds fascicles from both sides. */
    public List<Shard> shards() {
        List<Tile> sorted = new ArrayList<>(tiles);
        sorted.sort(Comparator.comparingInt(tile -> tile.shape().first()));
        List<Shard> shards = new ArrayList<>();
        int last = 0;
        for (int from = 0, to = 1; to <= sorted.size(); to++) {
            last = Math.max(last, sorted.get(to - 1).shape().last());
            int end = to == sorted.size() ? fascicles() : sorted.get(to).shape().first();
            if (end > last) {
                shards.add(new Shard(
                        new Tensor(modes, sorted.subList(from, to), mapping, lifetime),
                        shards.isEmpty() ? 0 : shards.getLast().end,
                        end));
                from = to;
            }
        }
        return shards;
    }

    /** The same with as much of its file as fits read into a pool, over whatever that held. */
    public Tensor heldIn(MemoryPool pool) {
        pool.reset();
        Tile[] held = tiles.toArray(Tile[]::new);
        for (int index = 0; index < held.length; index++) {
            Block block = held[index].block();
            MemorySegment memory = block == null || mapping().isMapped() ? null : pool.take(block.bytes());
            if (block != null && memory != null) {
                mapping().read(block.offset(), memory);
                held[index] = new Tile(index, held[index].shape(), memory, null);
            }
        }
        return new Tensor(modes, List.of(held), mapping, lifetime);
    }

    Mapping mapping() {
        return Objects.requireNonNull(mapping);
    }

    /** One of {@link #tiles} with its contents, which are valid until this thread reads the next. */
    public Tile read(Tile tile) {
        return loaders.get().whole(this, tile);
    }

    /** Likewise, as a model file holds it. */
    public MemorySegment bytesOf(Tile tile) {
        return loaders.get().complete(this, tile);
    }
}
