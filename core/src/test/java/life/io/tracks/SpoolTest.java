package life.io.tracks;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.SPARSE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import life.testing.Outside;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SpoolTest {
    private static final byte[] ZEROS = new byte[1 << 18];

    @TempDir
    Path folder;

    /** Each member is a hole after its first byte, which is its number from 1. */
    private Path sparse(List<Long> sizes) throws IOException {
        Path file = folder.resolve("a.zip");
        try (FileChannel channel = FileChannel.open(file, CREATE_NEW, WRITE, SPARSE);
                var zip = new ZipOutputStream(new FilterOutputStream(Channels.newOutputStream(channel)) {
                    @Override
                    public void write(byte[] bytes, int offset, int length) throws IOException {
                        if (bytes.length == ZEROS.length) {
                            channel.position(channel.position() + length);
                        } else {
                            out.write(bytes, offset, length);
                        }
                    }
                })) {
            for (int member = 0; member < sizes.size(); member++) {
                var checked = new CheckedOutputStream(OutputStream.nullOutputStream(), new CRC32());
                write(member, sizes.get(member), checked);
                zip.putNextEntry(Spool.entry(
                        "é" + member, sizes.get(member), checked.getChecksum().getValue()));
                write(member, sizes.get(member), zip);
            }
        }
        return file;
    }

    private static void write(int member, long size, OutputStream out) throws IOException {
        out.write(member + 1);
        for (long left = size - 1; left > 0; left -= ZEROS.length) {
            out.write(ZEROS, 0, (int) Math.min(left, ZEROS.length));
        }
    }

    @Test
    void largeMembersBeginWhereAReaderThatRebuildsPythonsHeaderLooks() throws IOException {
        List<Long> sizes = List.of(1L << 31, (1L << 31) - 1, 5L, (1L << 32) - 2, (1L << 32) - 1, 7L);
        Path file = sparse(sizes);
        try (var zip = new ZipFile(file.toFile())) {
            assertEquals(sizes, zip.stream().map(ZipEntry::getSize).toList());
            for (int member = 0; member < sizes.size(); member++) {
                assertEquals(
                        member + 1,
                        zip.getInputStream(zip.getEntry("é" + member)).read());
            }
        }
        String found = Outside.python("""
                import sys, zipfile
                with zipfile.ZipFile(sys.argv[1]) as archive, open(sys.argv[1], 'rb') as raw:
                    for member in archive.filelist:
                        raw.seek(member.header_offset + len(member.FileHeader()) - len(member.extra))
                        print(raw.read(1)[0], member.file_size)
                """, file);
        assertEquals(
                sizes.stream()
                        .map(size -> (sizes.indexOf(size) + 1) + " " + size + "\n")
                        .collect(Collectors.joining()),
                found);
    }

    @Test
    void moreMembersThanSixteenBitsCount() throws IOException {
        Path file = sparse(Collections.nCopies(66_000, 1L));
        try (var zip = new ZipFile(file.toFile())) {
            assertEquals(66_000, zip.size());
        }
        String count = Outside.python("import sys, zipfile; print(len(zipfile.ZipFile(sys.argv[1]).filelist))", file);
        assertEquals("66000", count.strip());
    }
}
