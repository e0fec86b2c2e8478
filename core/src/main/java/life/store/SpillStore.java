package life.store;

import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.function.Supplier;
import life.runtime.Lifetime;
import org.jspecify.annotations.Nullable;

/** Where threads put runs of bytes: in memory while the budget lasts, and in a file after that. */
public final class SpillStore {
    /** A run in {@code memory}, or else in the file's {@code block}. */
    public record Item(MemorySegment memory, @Nullable Block block) {}

    private final @Nullable MemoryPool pool;
    private final Supplier<BlockFile> opener;
    private @Nullable BlockFile file;

    private SpillStore(@Nullable MemoryPool pool, Supplier<BlockFile> opener) {
        this.pool = pool;
        this.opener = opener;
    }

    public static SpillStore inFile(BlockFile file) {
        return new SpillStore(null, () -> file);
    }

    /** Over whatever the pool held. A scratch file, if one is needed, lives for {@code lifetime}. */
    public static SpillStore inMemory(MemoryPool pool, Path scratch, Lifetime lifetime) {
        pool.reset();
        return new SpillStore(pool, () -> BlockFile.scratch(scratch, lifetime));
    }

    /** Keeps a copy. */
    public Item put(MemorySegment bytes) {
        MemorySegment memory = pool == null ? null : pool.take(bytes.byteSize());
        return memory == null
                ? new Item(MemorySegment.NULL, file().append(bytes))
                : new Item(memory.copyFrom(bytes), null);
    }

    private synchronized BlockFile file() {
        if (file == null) {
            file = opener.get();
        }
        return file;
    }

    /** Opens what went to the file; null if nothing did. */
    public synchronized @Nullable Mapping map() {
        return file == null ? null : file.map();
    }
}
