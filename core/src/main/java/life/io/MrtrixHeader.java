package life.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import life.error.BadInputException;

/**
 * The text that opens an MRtrix image or tractogram: a signature line, {@code key: value} lines, and {@code END}.
 *
 * @param entries in the file's order; a line without a key is a further entry of the key before it
 * @param bytes the header's length, up to and including the line break after {@code END}
 */
public record MrtrixHeader(Path file, List<Entry> entries, int bytes) {
    public record Entry(String key, String value) {}

    /** A {@code file} entry. The name is "." when the data follow the header in the same file. */
    public record DataFile(String name, long offset) {}

    private static final int MAX_BYTES = 16 << 20;
    private static final int MAX_LINES = 200_000;

    /**
     * Reads no further than the header's end, byte by byte, so {@code in} should be buffered.
     *
     * @param signature "mrtrix image" or "mrtrix tracks"
     */
    public static MrtrixHeader read(Path file, InputStream in, String signature) throws IOException {
        List<Entry> entries = new ArrayList<>();
        var pending = new ByteArrayOutputStream();
        int lines = 0;
        for (int bytes = 1; bytes <= MAX_BYTES && lines < MAX_LINES; bytes++) {
            int next = in.read();
            if (next >= 0 && next != '\n') {
                pending.write(next);
                continue;
            }
            String line = pending.toString(UTF_8).split("#", 2)[0].strip();
            pending.reset();
            if (lines++ == 0) {
                if (!line.equals(signature)) {
                    throw new BadInputException(
                            file,
                            "does not begin with the line \"" + signature + "\". Check that it is the right file.");
                }
            } else if (line.equals("END")) {
                return new MrtrixHeader(file, List.copyOf(entries), next < 0 ? bytes - 1 : bytes);
            } else if (!line.isEmpty()) {
                add(line, entries);
            }
            if (next < 0) {
                var header = new MrtrixHeader(file, List.copyOf(entries), bytes - 1);
                // MRtrix ends a .mih, whose data are in other files, without END. A cut "END" is no file name.
                if ((line.isEmpty() || line.contains(":"))
                        && header.last("file")
                                .filter(name -> !name.matches("(\\.(\\s.*)?)?"))
                                .isPresent()) {
                    return header;
                }
                throw new BadInputException(
                        file, "is truncated or damaged: its header has no END line. Copy or download it again.");
            }
        }
        throw new BadInputException(
                file, "is damaged: its header has no END line within 16 MiB or 200,000 lines. Write it again.");
    }

    /** These lines as a whole header, padded so that the data after it begin at a multiple of four bytes. */
    public static byte[] toBytes(String lines) {
        int length = (lines.getBytes(UTF_8).length + "file: . 1234567890\nEND\n".length() + 3) / 4 * 4;
        return Arrays.copyOf((lines + "file: . " + length + "\nEND\n").getBytes(UTF_8), length);
    }

    private static void add(String line, List<Entry> entries) {
        int colon = line.indexOf(':');
        if (colon > 0) {
            entries.add(new Entry(
                    line.substring(0, colon).strip(), line.substring(colon + 1).strip()));
        } else if (!entries.isEmpty()) {
            entries.add(new Entry(entries.getLast().key(), line));
        }
    }

    /** Every value of a key, in any letter case. */
    public List<String> all(String key) {
        return entries.stream()
                .filter(entry -> entry.key().equalsIgnoreCase(key))
                .map(Entry::value)
                .toList();
    }

    /** The value that counts when a key is repeated. */
    public Optional<String> last(String key) {
        return all(key).reversed().stream().findFirst();
    }

    public String required(String key) {
        return last(key)
                .orElseThrow(() -> new BadInputException(
                        file, "is damaged: its header has no \"" + key + "\" line. Write it again with MRtrix."));
    }

    /** The refusal of a value that makes no sense. */
    public BadInputException invalid(String key, String value) {
        return new BadInputException(
                file,
                "is damaged: its header's \"" + key + "\" cannot be " + InputFiles.quote(value)
                        + ". Write it again with MRtrix.");
    }

    /** The {@code file} entries, of which there is at least one. */
    public List<DataFile> dataFiles() {
        required("file");
        return all("file").stream().map(this::dataFile).toList();
    }

    private DataFile dataFile(String value) {
        int space = Math.max(value.lastIndexOf(' '), value.lastIndexOf('\t'));
        String tail = value.substring(space + 1);
        DataFile data = space > 0 && tail.matches("[0-9]{1,18}")
                ? new DataFile(value.substring(0, space).strip(), Long.parseLong(tail))
                : new DataFile(value, 0);
        if (data.name().isEmpty()
                || data.name().startsWith(". ")
                || (data.name().equals(".") && data.offset() < bytes)) {
            throw invalid("file", value);
        }
        return data;
    }
}
