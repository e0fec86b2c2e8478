package life.model;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import life.error.BadInputException;
import life.error.LifeException;
import life.store.Block;
import life.store.BlockFile;

/** The first 64 bytes of a model file, which lead to its directory. The format is in docs/dev/model-file.md. */
record ModelHeader(int version, Block directory) {
    static final int VERSION = 3;

    private static final byte[] MAGIC = "LIFEMODL".getBytes(US_ASCII);
    private static final int CHECKED_BYTES = BlockFile.HEADER_BYTES - Integer.BYTES;

    MemorySegment toBytes() {
        ByteBuffer bytes = ByteBuffer.allocate(BlockFile.HEADER_BYTES).order(fileOrder());
        bytes.put(MAGIC).putInt(version).putInt(directory.crc32c());
        bytes.putLong(directory.offset()).putLong(directory.bytes());
        MemorySegment header = MemorySegment.ofArray(bytes.array());
        bytes.putInt(CHECKED_BYTES, BlockFile.checksum(header.asSlice(0, CHECKED_BYTES)));
        return header;
    }

    /** From the file's first bytes, however few. */
    static ModelHeader parse(byte[] start, long fileBytes, Path file) {
        if (!Arrays.equals(MAGIC, Arrays.copyOf(start, MAGIC.length))) {
            throw new BadInputException(
                    file, "is not a model file, or its beginning is damaged. Make one with 'life encode'.");
        }
        if (start.length < BlockFile.HEADER_BYTES) {
            throw damaged(file, "it is truncated within its header");
        }
        ByteBuffer bytes = ByteBuffer.wrap(start).order(fileOrder());
        int version = bytes.position(MAGIC.length).getInt();
        if (version > VERSION) {
            throw new BadInputException(
                    file,
                    "is in model format " + version + ", which is newer than this program's format " + VERSION
                            + ". Upgrade life to open it.");
        }
        int checksum = BlockFile.checksum(MemorySegment.ofArray(start).asSlice(0, CHECKED_BYTES));
        if (version < 1 || checksum != bytes.getInt(CHECKED_BYTES)) {
            throw damaged(file, "its header fails its checksum");
        }
        int crc32c = bytes.getInt();
        var directory = new Block(bytes.getLong(), bytes.getLong(), crc32c);
        long end = directory.offset() + directory.bytes();
        if (end != fileBytes) {
            throw damaged(
                    file,
                    (end > fileBytes ? "it is truncated: " : "") + "it has " + fileBytes + " bytes instead of " + end);
        }
        return new ModelHeader(version, directory);
    }

    static BadInputException damaged(Path file, String how) {
        return new BadInputException(file, "the model file is damaged (" + how + "). Copy it again, or make it again.");
    }

    /** Arrays are mapped as they are, so the processor's order must be the file's. */
    private static ByteOrder fileOrder() {
        if (!ByteOrder.nativeOrder().equals(ByteOrder.LITTLE_ENDIAN)) {
            throw new LifeException("Model files need a little-endian processor.");
        }
        return ByteOrder.LITTLE_ENDIAN;
    }
}
