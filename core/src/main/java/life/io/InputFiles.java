package life.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import life.error.BadInputException;

/** Opens the user's files, and says in the user's terms why one cannot be read. */
public final class InputFiles {
    /** What a file's first bytes say that it is. */
    public enum Kind {
        IMAGE("an image"),
        TRACTOGRAM("a tractogram"),
        MODEL("a model file"),
        OTHER("an unknown kind of file");

        private final String phrase;

        Kind(String phrase) {
            this.phrase = phrase;
        }

        /** For messages: "an image". */
        public String phrase() {
            return phrase;
        }
    }

    private static final int BUFFER_BYTES = 1 << 16;
    private static final String COPY_AGAIN = " Copy or download it again.";

    private InputFiles() {}

    /** Refuses anything but a readable, regular file with something in it. */
    public static void requireReadable(Path file) {
        try {
            if (Files.isDirectory(file)) {
                throw new BadInputException(file, "is a folder, but a file is needed here. Name the file itself.");
            }
            long size = Files.size(file);
            if (!Files.isRegularFile(file)) {
                throw new BadInputException(file, "is a pipe or a device. Save the data to a file and name that.");
            }
            Files.newInputStream(file).close();
            if (size == 0) {
                throw new BadInputException(file, "is empty (0 bytes). Check the step that wrote it.");
            }
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    /** Also refuses a file that is plainly of another kind than {@code wanted}, which is named like "a gradient table". */
    public static void requireReadable(Path file, Kind kind, String wanted) {
        Kind found = kindOf(file);
        if (found != kind && found != Kind.OTHER) {
            throw new BadInputException(
                    file, "is " + found.phrase() + ", but " + wanted + " is needed here. Are the arguments swapped?");
        }
        requireReadable(file);
    }

    /** The refusal for a failure to open or read {@code file}. */
    public static BadInputException unreadable(Path file, IOException failure) {
        return new BadInputException(
                file,
                switch (failure) {
                    case NoSuchFileException _ ->
                        Files.isSymbolicLink(file)
                                ? "is a link to a file that does not exist. If it is in a DataLad dataset, get it first."
                                : "does not exist. Check the path.";
                    case AccessDeniedException _ -> "cannot be read: permission denied. Check its permissions.";
                    case EOFException _ -> "is truncated: it ends before its data do." + COPY_AGAIN;
                    case ZipException _ ->
                        "is damaged: it cannot be decompressed (" + failure.getMessage() + ")." + COPY_AGAIN;
                    default -> "cannot be read (" + failure.getMessage() + "). Check the path and the disk.";
                });
    }

    public static String lowerCaseName(Path file) {
        return String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    }

    public static boolean isGzipped(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return in.read() == 0x1f && in.read() == 0x8b;
        }
    }

    /** A buffered stream of the file's content, decompressed if it is gzipped, whatever its name. */
    public static InputStream open(Path file) throws IOException {
        boolean gzipped = isGzipped(file);
        InputStream stored = Files.newInputStream(file);
        try {
            return new BufferedInputStream(gzipped ? new GZIPInputStream(stored, BUFFER_BYTES) : stored, BUFFER_BYTES);
        } catch (IOException e) {
            stored.close();
            throw e;
        }
    }

    /** At most so many of the first bytes of the file's content. */
    public static byte[] start(Path file, int bytes) {
        try (InputStream in = open(file)) {
            return in.readNBytes(bytes);
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    /** Judges by content where a format has a signature. What cannot be read is {@link Kind#OTHER}. */
    public static Kind kindOf(Path file) {
        if (Files.isDirectory(file)) {
            return Files.isRegularFile(file.resolve("header.json")) ? Kind.TRACTOGRAM : Kind.OTHER;
        }
        if (!Files.isRegularFile(file)) {
            return Kind.OTHER;
        }
        String name = lowerCaseName(file);
        if (name.endsWith(".img") || name.endsWith(".img.gz")) {
            return Kind.IMAGE;
        }
        try (InputStream in = open(file)) {
            byte[] start = in.readNBytes(16);
            String text = new String(start, ISO_8859_1);
            if (text.startsWith("LIFEMODL")) {
                return Kind.MODEL;
            }
            if (text.startsWith("mrtrix tracks")
                    || text.startsWith("TRACK")
                    || (text.startsWith("PK") && name.endsWith(".trx"))) {
                return Kind.TRACTOGRAM;
            }
            return text.startsWith("mrtrix image") || startsWithNiftiSize(start) || startsLikeMgh(start)
                    ? Kind.IMAGE
                    : Kind.OTHER;
        } catch (IOException _) {
            return Kind.OTHER;
        }
    }

    /** FreeSurfer's format has no signature, but begins with its version, 1, below a code of intent, and then the three sizes. */
    public static boolean startsLikeMgh(byte[] start) {
        if (start.length < 4 * Integer.BYTES) {
            return false;
        }
        ByteBuffer numbers = ByteBuffer.wrap(start);
        boolean plausible = (numbers.getInt() & 0xffff00ff) == 1;
        for (int axis = 0; axis < 3; axis++) {
            int size = numbers.getInt();
            plausible &= size > 0 && size < 1 << 24;
        }
        return plausible;
    }

    private static boolean startsWithNiftiSize(byte[] start) {
        if (start.length < Integer.BYTES) {
            return false;
        }
        int size = ByteBuffer.wrap(start).getInt();
        int swapped = Integer.reverseBytes(size);
        return size == 348 || size == 540 || swapped == 348 || swapped == 540;
    }

    /** A piece of a file in quotes, short and free of control characters, so that it is safe in a message. */
    public static String quote(CharSequence text) {
        String shown = text.length() > 40 ? text.subSequence(0, 40) + "..." : text.toString();
        return '"' + shown.replaceAll("[\\p{Cc}\\p{Cf}\\p{Cs}]", "?") + '"';
    }
}
