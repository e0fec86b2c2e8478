package life.io.output;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** A NumPy array of 32-bit numbers in format 1.0, whose parts any threads may write. The last index runs fastest. */
public final class NpyFile implements AutoCloseable {
    public static final String INTEGERS = "<i4";
    public static final String FLOATS = "<f4";

    private static final String MAGIC_AND_VERSION = "\u0093NUMPY\1\0";
    private static final int HEADER_BYTES = 128;
    private static final int BUFFER_BYTES = 1 << 16;

    private final Path destination;
    private final FileChannel channel;

    /** Writes to {@code staged}; a failure names {@code destination}. */
    public NpyFile(Path staged, Path destination, String type, long... shape) {
        this.destination = destination;
        String sizes = LongStream.of(shape)
                .mapToObj(Long::toString)
                .collect(Collectors.joining(", ", "(", shape.length == 1 ? ",)" : ")"));
        String header = MAGIC_AND_VERSION + (char) (HEADER_BYTES - MAGIC_AND_VERSION.length() - Short.BYTES)
                + "\0{'descr': '" + type + "', 'fortran_order': False, 'shape': " + sizes + ", }";
        try {
            Files.writeString(
                    staged,
                    header + " ".repeat(HEADER_BYTES - header.length() - 1) + "\n",
                    StandardCharsets.ISO_8859_1);
            channel = FileChannel.open(staged, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw OutputFailure.of(destination, e);
        }
    }

    /** The elements from this one on. */
    public Part from(long first) {
        return new Part(HEADER_BYTES + Integer.BYTES * first);
    }

    /** One thread's run of elements. */
    public final class Part {
        private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        private long position;

        private Part(long position) {
            this.position = position;
        }

        public void put(int bits) {
            if (!buffer.putInt(bits).hasRemaining()) {
                flush();
            }
        }

        public void putFloats(double... values) {
            for (double value : values) {
                put(Float.floatToRawIntBits((float) value));
            }
        }

        public void flush() {
            try {
                for (buffer.flip(); buffer.hasRemaining(); ) {
                    position += channel.write(buffer, position);
                }
            } catch (IOException e) {
                throw OutputFailure.of(destination, e);
            }
            buffer.clear();
        }
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw OutputFailure.of(destination, e);
        }
    }
}
