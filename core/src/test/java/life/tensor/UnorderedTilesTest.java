package life.tensor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Encoding;
import life.settings.Listener;
import life.store.BlockFile;
import life.store.MemoryPool;
import life.store.SpillStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The scratch file of a huge tensor leaves out the fascicle order. */
class UnorderedTilesTest {
    private static final int FASCICLES = 9000;

    @Test
    void everyFascicleKeepsItsEntriesWhenReadHeldMappedOrSaved(@TempDir Path folder) {
        try (var context = new Context(1, 1L << 30, folder, new Listener() {}, () -> false)) {
            Lifetime lifetime = context.newLifetime();
            var store = new TileStore(SpillStore.inFile(BlockFile.scratch(folder, lifetime)), false);
            var builder = new TileBuilder(false, store, lifetime);
            var random = new SplittableRandom(1);
            List<List<Long>> given = new ArrayList<>();
            builder.begin(0);
            for (int fascicle = 0; fascicle < FASCICLES; fascicle++) {
                long[] entries = random.ints(random.nextInt(20), 0, 23)
                        .mapToLong(root -> Entry.of(random.nextInt(1 << 22), root * root, random.nextFloat()))
                        .toArray();
                builder.add(fascicle, entries, 0, entries.length, 0);
                given.add(Arrays.stream(entries).sorted().boxed().toList());
            }
            builder.finish(null);
            Tensor tensor = store.finish(Tensor.Modes.of(Encoding.defaults(), 1, FASCICLES), lifetime);
            assertEquals(2, tensor.tiles().size());
            assertTrue(tensor.tiles().stream().mapToLong(Tile::storedBytes).sum() < 0.85 * tensor.bytes());

            assertEquals(given, picked(tensor, lifetime));
            assertEquals(given, picked(tensor.heldIn(new MemoryPool(lifetime, 0)), lifetime));
            assertEquals(given, picked(saved(tensor, lifetime), lifetime));
            tensor.keepResident(lifetime);
            assertEquals(given, picked(tensor, lifetime));
            assertEquals(given, picked(saved(tensor, lifetime), lifetime));
        }
    }

    @Test
    void subsetsOfSeveralShardsAreMergedInOrderAndInParts(@TempDir Path folder) {
        try (var context = new Context(2, 1L << 30, folder, new Listener() {}, () -> false)) {
            Lifetime lifetime = context.newLifetime();
            var store = new TileStore(SpillStore.inFile(BlockFile.scratch(folder, lifetime)), false);
            var builder = new TileBuilder(false, store, lifetime);
            // Three bricks, two shards, and three subsets.
            for (int run = 0; run < 18; run++) {
                builder.begin(run / 6);
                int shard = run / 3 % 2;
                for (int fascicle = shard * FASCICLES / 2 + 2 - run % 3;
                        fascicle < (shard + 1) * FASCICLES / 2;
                        fascicle += 3) {
                    long[] entries = new long[50];
                    Arrays.fill(entries, Entry.of(fascicle, run / 6, 1));
                    builder.add(fascicle, entries, 0, entries.length, 0);
                }
                builder.finish(null);
            }
            Tensor tensor = store.finish(Tensor.Modes.of(Encoding.defaults(), 3, FASCICLES), lifetime);
            assertTrue(tensor.isInterleaved());
            List<List<Long>> given = picked(tensor, lifetime);
            List<Tile> tiles = new ArrayList<>();
            List<Integer> firstBricks = new ArrayList<>();
            Extractor.inParts(tensor, fascicle -> fascicle % 5 > 0, 60L * FASCICLES, context, part -> {
                firstBricks.add(part.tiles().getFirst().shape().brick());
                tiles.addAll(saved(part, lifetime).tiles());
            });
            var merged = new Tensor(tensor.modes(), tiles, null, lifetime);
            assertEquals(List.of(0, 2), firstBricks);
            assertEquals(
                    IntStream.range(0, FASCICLES)
                            .mapToObj(i -> i % 5 > 0 ? given.get(i) : List.of())
                            .toList(),
                    picked(merged, lifetime));
            for (int brick = 0; brick < 3; brick++) {
                int last = 0;
                for (Tile stored : merged.tilesOf(brick)) {
                    Tile tile = merged.read(stored);
                    for (int rank = 0; rank < tile.shape().fascicles(); rank++) {
                        assertTrue(tile.fascicle(rank) >= last);
                        last = tile.fascicle(rank);
                    }
                }
            }
        }
    }

    private static Tensor saved(Tensor tensor, Lifetime lifetime) {
        List<Tile> tiles = new ArrayList<>();
        for (Tile tile : tensor.tiles()) {
            MemorySegment bytes = tensor.bytesOf(tile);
            assertEquals(tile.shape().bytes(), bytes.byteSize());
            tiles.add(
                    new Tile(0, tile.shape(), lifetime.buffer(bytes.byteSize()).copyFrom(bytes), null));
        }
        return new Tensor(tensor.modes(), tiles, null, lifetime);
    }

    private static List<List<Long>> picked(Tensor tensor, Lifetime lifetime) {
        List<List<Long>> entries = IntStream.range(0, FASCICLES)
                .<List<Long>>mapToObj(_ -> new ArrayList<>())
                .toList();
        var picker = new Picker(false, lifetime);
        for (Tile tile : tensor.tiles()) {
            int fascicles =
                    picker.pick(tensor, tile, IntStream.range(0, FASCICLES).toArray(), null);
            for (int i = 0; i < fascicles; i++) {
                Arrays.stream(picker.entries, picker.starts[i], picker.starts[i + 1])
                        .forEach(entries.get(picker.numbers[i])::add);
            }
        }
        entries.forEach(Collections::sort);
        return entries;
    }
}
