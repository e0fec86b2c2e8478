package life.store;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.ObjLongConsumer;
import java.util.zip.CRC32C;
import life.error.LifeException;
import life.runtime.Lifetime;

/**
 * A file open for reading. A mapping costs address space and its pages count as resident memory, so the file is mapped
 * only where the budget has room for all of it. Otherwise its parts are read into buffers.
 */
public final class Mapping {
    private static final long PIECE_BYTES = 1 << 16;

    private final FileChannel channel;
    private final long bytes;
    private volatile MemorySegment whole = MemorySegment.NULL;

    Mapping(FileChannel channel) throws IOException {
        this.channel = channel;
        bytes = channel.size();
    }

    /** Opens a file for {@code lifetime}. */
    public static Mapping of(Path file, Lifetime lifetime) throws IOException {
        FileChannel channel = FileChannel.open(file);
        lifetime.onClose(() -> close(channel));
        return new Mapping(channel);
    }

    static void close(FileChannel channel) {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public long bytes() {
        return bytes;
    }

    /** A block's size, once it is known to lie within the file. */
    public long sizeOf(Block block) {
        Objects.checkFromIndexSize(block.offset(), block.bytes(), bytes);
        return block.bytes();
    }

    /** Maps the file until {@code resident} ends, if it is not mapped and the budget has room for it. */
    public synchronized void tryMap(Lifetime resident) {
        if (!isMapped() && resident.tryReserve(bytes)) {
            try {
                whole = channel.map(FileChannel.MapMode.READ_ONLY, 0, bytes, resident.arena());
            } catch (IOException _) {
                // Some file systems map nothing, and reading serves as well.
            }
        }
    }

    public boolean isMapped() {
        return whole.isMapped() && whole.scope().isAlive();
    }

    /** Only while the file is mapped. */
    public MemorySegment slice(Block block) {
        return whole.asSlice(block.offset(), block.bytes());
    }

    /** Fills native memory from the file without mapping its pages. */
    public void read(long offset, MemorySegment into) {
        try {
            ByteBuffer buffer = into.asByteBuffer();
            while (buffer.hasRemaining()) {
                if (channel.read(buffer, offset + buffer.position()) < 0) {
                    throw new EOFException("it has become shorter");
                }
            }
        } catch (IOException e) {
            throw new LifeException(
                    "A model or scratch file could no longer be read (" + e.getMessage()
                            + "). Check its disk, and that nothing else changes it.",
                    e);
        }
    }

    /** A copy of a small block. */
    public byte[] read(Block block) {
        byte[] copy = new byte[Math.toIntExact(sizeOf(block))];
        copy(block, MemorySegment.ofArray(copy));
        return copy;
    }

    /** Copies a block of any size out of the file without holding both. */
    public void copy(Block block, MemorySegment into) {
        forEachPiece(block, (piece, at) -> MemorySegment.copy(piece, 0, into, at, piece.byteSize()));
    }

    /** The CRC-32C of a block as it is in the file. */
    public int checksum(Block block) {
        var crc = new CRC32C();
        forEachPiece(block, (piece, _) -> crc.update(piece.asByteBuffer()));
        return (int) crc.getValue();
    }

    private void forEachPiece(Block block, ObjLongConsumer<MemorySegment> action) {
        long length = sizeOf(block);
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment buffer = arena.allocate(Math.min(PIECE_BYTES, length));
            for (long at = 0; at < length; at += PIECE_BYTES) {
                MemorySegment piece = buffer.asSlice(0, Math.min(PIECE_BYTES, length - at));
                read(block.offset() + at, piece);
                action.accept(piece, at);
            }
        }
    }
}
