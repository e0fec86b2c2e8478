package life.io.tracks;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.UUID;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Holds a zip member on disk until its size and checksum are known, which an uncompressed member must state first. */
final class Spool implements Closeable {
    /** A fixed date makes the same result the same bytes. */
    private static final LocalDateTime DATE = LocalDateTime.of(2000, 1, 1, 0, 0);

    /** An extra field that readers pass over: the tag of zipalign's padding, a length of 16, and zeros. */
    private static final byte[] PADDING = Arrays.copyOf(new byte[] {0x35, (byte) 0xd9, 16}, 20);

    final OutputStream out;
    final ByteSink sink;
    private final FileChannel channel;
    private final CRC32 crc = new CRC32();

    /** The system removes the file even if this process is killed. */
    Spool(Path beside) throws IOException {
        channel = FileChannel.open(
                beside.resolveSibling(".life-spool." + UUID.randomUUID()), CREATE_NEW, READ, WRITE, DELETE_ON_CLOSE);
        out = new CheckedOutputStream(Channels.newOutputStream(channel), crc);
        sink = new ByteSink(out);
    }

    /** Leaves the spool empty. */
    void moveTo(ZipOutputStream zip, String name) throws IOException {
        sink.flush();
        zip.putNextEntry(entry(name, channel.size(), crc.getValue()));
        ByteBuffer piece = ByteBuffer.allocate(Math.clamp(channel.size(), 1, 1 << 18));
        channel.position(0);
        while (channel.read(piece.clear()) >= 0) {
            zip.write(piece.array(), 0, piece.position());
        }
        channel.truncate(0);
        crc.reset();
    }

    /**
     * trx-python does not read a member's local header: it takes that to be as long as Python writes it, with Zip64 sizes
     * from 2³¹ bytes. The JDK adds those only from 2³² − 1, so padding of their length stands in for them below that.
     */
    static ZipEntry entry(String name, long bytes, long crc32) {
        var entry = new ZipEntry(name);
        entry.setMethod(ZipEntry.STORED);
        entry.setSize(bytes);
        entry.setCrc(crc32);
        entry.setTimeLocal(DATE);
        if (bytes > Integer.MAX_VALUE && bytes < 0xffff_ffffL) {
            entry.setExtra(PADDING);
        }
        return entry;
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
