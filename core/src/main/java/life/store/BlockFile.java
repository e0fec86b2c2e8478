package life.store;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.CRC32C;
import life.error.LifeException;
import life.io.output.OutputFailure;
import life.runtime.Lifetime;
import life.runtime.Sizes;

/**
 * A file that threads append aligned, checksummed blocks to. It is written with ordinary writes and mapped only for
 * reading, so a full disk is an exception and never a fault in a mapped write.
 */
public final class BlockFile {
    /** Room for a format's header, before the first block. */
    public static final int HEADER_BYTES = Lifetime.ALIGNMENT;

    private static final int PIECE_BYTES = 1 << 20;

    private final Path name;
    private final boolean scratch;
    private final FileChannel channel;
    private final AtomicLong end = new AtomicLong(HEADER_BYTES);

    private BlockFile(Path file, Path name, Lifetime lifetime, OpenOption... options) {
        this.name = name;
        scratch = List.of(options).contains(DELETE_ON_CLOSE);
        try {
            channel = FileChannel.open(file, options);
        } catch (IOException e) {
            throw OutputFailure.of(name, e);
        }
        lifetime.onClose(() -> Mapping.close(channel));
    }

    /** A file that stays, called {@code name} in messages. */
    public static BlockFile create(Path file, Path name, Lifetime lifetime) {
        return new BlockFile(file, name, lifetime, CREATE, TRUNCATE_EXISTING, READ, WRITE);
    }

    /** A file that the system removes however the process ends. */
    public static BlockFile scratch(Path folder, Lifetime lifetime) {
        Path file = folder.resolve(
                ".life-scratch-" + Long.toHexString(ThreadLocalRandom.current().nextLong()));
        return new BlockFile(file, folder, lifetime, CREATE_NEW, READ, WRITE, DELETE_ON_CLOSE);
    }

    public boolean isScratch() {
        return scratch;
    }

    /** Refuses early when the disk that holds {@code folder} has less room than {@code bytes}. */
    public static void requireRoom(Path folder, long bytes, String remedy) {
        try {
            long free = Files.getFileStore(folder).getUsableSpace();
            // Some network file systems report no size at all.
            if (free < bytes && Files.getFileStore(folder).getTotalSpace() > 0) {
                throw new LifeException(folder + ": about " + Sizes.describe(bytes) + " of disk is needed, but only "
                        + Sizes.describe(free) + " is free. " + remedy);
            }
        } catch (IOException _) {
            // The free space is unknown, and a write will still report a full disk.
        }
    }

    public static int checksum(MemorySegment bytes) {
        var crc = new CRC32C();
        for (long at = 0; at < bytes.byteSize(); at += PIECE_BYTES) {
            crc.update(piece(bytes, at));
        }
        return (int) crc.getValue();
    }

    /** Appends a block; zeros fill the gap to the next one. */
    public Block append(MemorySegment bytes) {
        return append(bytes, checksum(bytes));
    }

    /** Appends a block whose checksum is known, or not needed. */
    public Block append(MemorySegment bytes, int crc32c) {
        long offset = makeRoom(bytes.byteSize());
        write(offset, bytes);
        return new Block(offset, bytes.byteSize(), crc32c);
    }

    /** The offset of the next block, for the caller to {@link #write}. */
    public long makeRoom(long bytes) {
        return end.getAndAdd(Sizes.roundUp(bytes, Lifetime.ALIGNMENT));
    }

    public void write(long offset, MemorySegment bytes) {
        try {
            for (long at = 0; at < bytes.byteSize(); ) {
                at += channel.write(piece(bytes, at), offset + at);
            }
        } catch (IOException e) {
            throw OutputFailure.of(name, e);
        }
    }

    /** Only native memory and byte arrays have a view as a buffer, so other arrays go through a small copy. */
    private static ByteBuffer piece(MemorySegment bytes, long at) {
        MemorySegment piece = bytes.asSlice(at, Math.min(PIECE_BYTES, bytes.byteSize() - at));
        return piece.isNative() ? piece.asByteBuffer() : ByteBuffer.wrap(piece.toArray(JAVA_BYTE));
    }

    /** Waits until the disk has everything. */
    public void sync() {
        try {
            channel.force(false);
        } catch (IOException e) {
            throw OutputFailure.of(name, e);
        }
    }

    /** Opens all that has been appended for reading. */
    public Mapping map() {
        try {
            return new Mapping(channel);
        } catch (IOException e) {
            throw OutputFailure.of(name, e);
        }
    }
}
