package life.io.tracks;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;

/** Brings the next part of a tractogram into the system's cache, so that its reader does not wait for the disk. */
public final class ReadAhead {
    private static final long BYTES = 256 << 20;

    private ReadAhead() {}

    /** From the share {@code done} of a file on. One of at most {@code cached} bytes is likely to be there already. Returns the bytes read. */
    public static long of(List<Path> files, double done, long cached) {
        long read = 0;
        for (Path file : files) {
            try (FileChannel channel = FileChannel.open(file);
                    Arena arena = Arena.ofConfined()) {
                ByteBuffer buffer = arena.allocate(1 << 20).asByteBuffer();
                channel.position((long) (done * channel.size()));
                while (channel.size() > cached && read < BYTES && channel.read(buffer.clear()) > 0) {
                    read += buffer.position();
                }
            } catch (IOException _) {
                // The reader meets the same trouble, and reports it.
            }
        }
        return read;
    }
}
