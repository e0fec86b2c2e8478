package life.io.image;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import life.error.BadInputException;
import life.io.InputFiles;
import life.text.Warning;
import life.text.WarningCode;

/** An image's values in the order in which they are stored. */
final class SampleStream implements AutoCloseable {
    /** A multiple of eight, so that a chunk of bits ends with a byte. */
    private static final int CHUNK_SAMPLES = 1 << 16;

    /** Writers may pad a file, but not by this much. */
    private static final int SUSPECT_EXCESS_BYTES = 4096;

    private final Storage storage;
    private final long samplesPerPart;
    private final Consumer<Warning> warnings;
    private final ByteBuffer chunk;
    private final short[] shorts;
    private InputStream in = InputStream.nullInputStream();
    private int part = -1;
    private long leftInPart;
    private int chunkSamples;
    private int next;

    SampleStream(Storage storage, long samples, Consumer<Warning> warnings) {
        this.storage = storage;
        this.samplesPerPart = samples / storage.parts().size();
        this.warnings = warnings;
        this.chunk = ByteBuffer.allocate((int) storage.type().bytes(Math.min(CHUNK_SAMPLES, samplesPerPart)))
                .order(storage.order());
        this.shorts = new short[storage.type().bits == Short.SIZE ? chunk.capacity() / Short.BYTES : 0];
    }

    void read(float[] into, int count) {
        for (int done = 0; done < count; ) {
            if (next == chunkSamples) {
                try {
                    refill();
                } catch (IOException e) {
                    throw InputFiles.unreadable(file(), e);
                }
            }
            int length = Math.min(count - done, chunkSamples - next);
            convert(into, done, length);
            next += length;
            done += length;
        }
    }

    /** The types that scanners write are copied in bulk. */
    private void convert(float[] into, int offset, int length) {
        SampleType type = storage.type();
        double slope = storage.slope();
        double intercept = storage.intercept();
        if (type == SampleType.FLOAT32) {
            chunk.asFloatBuffer().get(next, into, offset, length);
        } else if (type.bits == Short.SIZE) {
            chunk.asShortBuffer().get(next, shorts, 0, length);
            int mask = type == SampleType.UINT16 ? 0xffff : -1;
            for (int i = 0; i < length; i++) {
                into[offset + i] = shorts[i] & mask;
            }
        } else {
            // A float may not hold these exactly, so they are scaled before they are rounded.
            for (int i = 0; i < length; i++) {
                into[offset + i] = (float) (type.get(chunk, next + i) * slope + intercept);
            }
            return;
        }
        if (slope != 1 || intercept != 0) {
            for (int i = offset; i < offset + length; i++) {
                into[i] = (float) (into[i] * slope + intercept);
            }
        }
    }

    private void refill() throws IOException {
        if (leftInPart == 0) {
            in.close();
            part++;
            in = storage.parts().get(part).open();
            in.skipNBytes(storage.parts().get(part).offset());
            leftInPart = samplesPerPart;
        }
        int samples = (int) Math.min(CHUNK_SAMPLES, leftInPart);
        int bytes = (int) storage.type().bytes(samples);
        if (in.readNBytes(chunk.array(), 0, bytes) < bytes) {
            throw new EOFException();
        }
        if (storage.type() == SampleType.FLOAT128
                && IntStream.range(0, samples).anyMatch(i -> SampleType.isPaddedLongDouble(chunk, i))) {
            throw new BadInputException(
                    file(),
                    "its 128-bit values seem to be x86 long doubles, not IEEE quadruple precision. Save it as float32"
                            + " or float64.");
        }
        leftInPart -= samples;
        if (leftInPart == 0) {
            // Reading to the end is what checks a gzip stream's CRC.
            long excess = in.transferTo(OutputStream.nullOutputStream());
            if (excess >= SUSPECT_EXCESS_BYTES && !storage.hasFooter()) {
                warnings.accept(WarningCode.IMAGE_HEADER.of(
                        file() + ": has " + excess + " more bytes than its header accounts for. They are"
                                + " ignored; check that the header's size and data type are right."));
            }
        }
        chunkSamples = samples;
        next = 0;
    }

    private Path file() {
        return storage.parts().get(part).file();
    }

    @Override
    public void close() {
        try {
            in.close();
        } catch (IOException e) {
            throw InputFiles.unreadable(file(), e);
        }
    }
}
