package life.io.tracks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static life.io.tracks.FileTrackReader.damaged;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteOrder;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import life.error.BadInputException;
import life.io.InputFiles;
import org.jspecify.annotations.Nullable;

/** The members of a TRX, which is a zip archive or a folder. They are streamed in place and never unpacked. */
final class TrxContainer implements Closeable {
    /**
     * @param name relative to the folder of the header, with forward slashes
     * @param file the archive, or the member's own file in a folder
     */
    record Member(
            String name, long bytes, Path file, @Nullable ZipEntry entry) {}

    static final String HEADER = "header.json";
    private static final int MAX_MEMBERS = 500_000;
    private static final int MAX_DEFLATE_RATIO = 1040;

    // Nothing else is looked at, so no name that we pass on can climb out of an archive.
    private static final String PART = "[^./\\\\\\p{Cc}][^/\\\\\\p{Cc}]*";
    private static final Pattern KNOWN = Pattern.compile(
            "header\\.json|(positions|offsets)\\." + PART + "|(dpv|dps|groups|dpg/" + PART + ")/" + PART);

    private final Path path;
    private final SortedMap<String, Member> members = new TreeMap<>();
    private final List<InputStream> streams = new ArrayList<>();
    private @Nullable ZipFile zip;

    TrxContainer(Path path) throws IOException {
        this.path = path;
        try {
            if (Files.isDirectory(path)) {
                listFolder();
            } else {
                listArchive();
            }
        } catch (IOException | BadInputException e) {
            close();
            throw e;
        }
    }

    private void listFolder() throws IOException {
        try (Stream<Path> files = Files.walk(path, 3, FileVisitOption.FOLLOW_LINKS)) {
            files.filter(Files::isRegularFile)
                    .forEach(file -> add(new Member(
                            normalised(path.relativize(file).toString()),
                            file.toFile().length(),
                            file,
                            null)));
        } catch (UncheckedIOException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private void listArchive() throws IOException {
        ZipFile archive;
        try {
            archive = new ZipFile(path.toFile(), ISO_8859_1);
        } catch (ZipException e) {
            throw new BadInputException(
                    path,
                    "is truncated or damaged: its list of contents cannot be read (" + e.getMessage()
                            + "). Copy or download it again.");
        }
        zip = archive;
        // Zipping a TRX folder from outside puts its name before every member's.
        String prefix = archive.stream()
                .map(entry -> normalised(entry.getName()))
                .filter(name -> name.equals(HEADER) || name.endsWith("/" + HEADER))
                .min(Comparator.comparingInt(String::length))
                .map(name -> name.substring(0, name.length() - HEADER.length()))
                .orElse("");
        long size = Files.size(path);
        archive.stream().forEach(entry -> {
            String name = normalised(entry.getName());
            if (!name.startsWith(prefix) || entry.getName().matches("(?s).*[/\\\\]")) {
                return;
            }
            long stored = entry.getCompressedSize();
            long most = entry.getMethod() == ZipEntry.STORED ? stored : MAX_DEFLATE_RATIO * stored;
            if (stored < 0 || stored > size || entry.getSize() < 0 || entry.getSize() > most) {
                throw damaged(
                        path, "%s claims more bytes than the archive can hold", InputFiles.quote(entry.getName()));
            }
            add(new Member(name.substring(prefix.length()), entry.getSize(), path, entry));
        });
    }

    /**
     * Windows programs write backslashes into a zip, and unzipping that elsewhere leaves them in the files' names. Others
     * write "./" or two slashes.
     */
    private static String normalised(String name) {
        return Stream.of(name.split("[/\\\\]"))
                .filter(part -> !part.isEmpty() && !part.equals("."))
                .collect(Collectors.joining("/"));
    }

    private void add(Member member) {
        String name = member.name();
        if (KNOWN.matcher(name).matches() && members.put(name, member) != null) {
            throw damaged(path, "it holds %s twice", InputFiles.quote(name));
        }
        if (members.size() > MAX_MEMBERS) {
            throw new BadInputException(path, "has more than 500,000 members. Save it with fewer groups.");
        }
    }

    /** Sorted by name. */
    List<Member> startingWith(String prefix) {
        return List.copyOf(members.subMap(prefix, prefix + Character.MAX_VALUE).values());
    }

    /** Those of them that are arrays. */
    List<TrxArray> arrays(String prefix) {
        return startingWith(prefix).stream()
                .map(TrxArray::of)
                .flatMap(Optional::stream)
                .toList();
    }

    List<Path> files() {
        return zip != null
                ? List.of(path)
                : members.values().stream().map(Member::file).toList();
    }

    /** The stream refuses a member that cannot be read or, as it delivers the last byte, fails its checksum. */
    InputStream open(Member member) {
        ZipEntry entry = member.entry();
        try {
            return new MemberStream(
                    zip == null || entry == null ? Files.newInputStream(member.file()) : zip.getInputStream(entry),
                    member);
        } catch (IOException e) {
            throw InputFiles.unreadable(path, e);
        }
    }

    /** A member's numbers, open until the container is closed. */
    ByteSource numbers(Member member, int bufferBytes) {
        streams.add(open(member));
        return new ByteSource(streams.getLast(), ByteOrder.LITTLE_ENDIAN, bufferBytes);
    }

    /** ZipFile itself checks neither a member's length nor its checksum. */
    private final class MemberStream extends CheckedInputStream {
        private final Member member;
        private long bytes;

        MemberStream(InputStream in, Member member) {
            super(in, new CRC32());
            this.member = member;
        }

        @Override
        public int read(byte[] into, int offset, int length) {
            int read;
            try {
                read = super.read(into, offset, length);
            } catch (IOException e) {
                throw InputFiles.unreadable(path, e);
            }
            bytes += Math.max(read, 0);
            ZipEntry entry = member.entry();
            boolean whole =
                    bytes == member.bytes() && (entry == null || getChecksum().getValue() == entry.getCrc());
            if ((read < 0 || bytes >= member.bytes()) && !whole) {
                throw damaged(path, "%s does not match its size or checksum", InputFiles.quote(member.name()));
            }
            return read;
        }
    }

    @Override
    public void close() throws IOException {
        for (InputStream in : streams) {
            in.close();
        }
        if (zip != null) {
            zip.close();
        }
    }
}
