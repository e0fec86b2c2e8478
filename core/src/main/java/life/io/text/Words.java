package life.io.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;
import life.error.BadInputException;
import life.io.InputFiles;

/** Decodes a text file and cuts it into words, in constant memory. Comments and headings are passed over. */
final class Words implements AutoCloseable {
    private static final int MAX_LENGTH = 400;
    private static final char BYTE_ORDER_MARK = 0xfeff;
    private static final char NO_BREAK_SPACE = 0xa0;
    private static final char MINUS_SIGN = 0x2212;
    private static final char DOS_END_OF_FILE = 0x1a;
    private static final Pattern HOLDS_NUMBER = Pattern.compile("(?i)(^|,)([-+]?[0-9.][-+0-9.e]*|nan|n/?a|inf)(,|$)");
    private static final Pattern SPREADSHEET_ERROR = Pattern.compile("#(N/A|NAME\\?|(REF|VALUE|DIV/0|NUM|NULL)!)");

    private final Path file;
    private final boolean commaSeparates;
    private final Reader reader;
    private final char[] buffer = new char[1 << 15];
    private final char[] word = new char[MAX_LENGTH];
    private int position;
    private int limit;
    private int length;
    private long line = 1;
    private long wordLine;
    private boolean startsLine;
    private int cellEnds;
    private boolean inQuotes;
    private boolean afterReturn;
    private boolean pastHeadings;

    /** A comma that does not separate, or is in quotes, is part of a word. */
    Words(Path file, boolean commaSeparates) {
        this.file = file;
        this.commaSeparates = commaSeparates;
        try {
            reader = new InputStreamReader(InputFiles.open(file), charsetOf(file));
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        }
    }

    /** Without a byte-order mark the zero bytes tell. Legacy code pages differ from UTF-8 only in comments. */
    static Charset charsetOf(Path file) {
        byte[] start = InputFiles.start(file, 4);
        if (start.length < 2) {
            return UTF_8;
        }
        if (start[0] == 0 && start[1] == 0) {
            return UTF_32BE;
        }
        if (start[0] == 0 || (start[0] == (byte) 0xfe && start[1] == (byte) 0xff)) {
            return UTF_16BE;
        }
        if (start[1] == 0 || (start[0] == (byte) 0xff && start[1] == (byte) 0xfe)) {
            return start.length == 4 && Arrays.equals(start, 2, 4, new byte[2], 0, 2) ? UTF_32LE : UTF_16LE;
        }
        return UTF_8;
    }

    /** Moves to the next word; false at the end. */
    boolean next() {
        boolean inHeading = false;
        while (scan()) {
            if (word[0] == '#' || word[0] == '%') {
                skipComment();
                continue;
            }
            if (pastHeadings) {
                return true;
            }
            boolean number = HOLDS_NUMBER.matcher(text()).find();
            if (startsLine) {
                inHeading = !number && Character.isLetter(word[0]);
            }
            if (!inHeading) {
                pastHeadings = true;
                return true;
            }
            if (number) {
                throw refusal("follows text. If the line is a title, begin it with #; if not, remove the text.");
            }
        }
        return false;
    }

    private void skipComment() {
        if (SPREADSHEET_ERROR.matcher(text()).lookingAt()) {
            throw refusal("is a spreadsheet's error value. Correct the cell and save the file again.");
        }
        while ((position < limit || fill()) && buffer[position] != '\n' && buffer[position] != '\r') {
            position++;
        }
    }

    private boolean scan() {
        length = 0;
        cellEnds = 0;
        while (length < MAX_LENGTH && (position < limit || fill())) {
            char c = buffer[position];
            if ((c >= '0' && c <= '9') || isInWord(c)) {
                word[length++] = c == MINUS_SIGN ? '-' : c;
                afterReturn = false;
            } else if (length > 0) {
                break;
            } else {
                pass(c);
            }
            position++;
        }
        startsLine = line != wordLine;
        wordLine = line;
        return length > 0;
    }

    private boolean isInWord(char c) {
        return switch (c) {
            case ' ', '\t', '\n', '\r', '\f', ';', '"', '[', ']', BYTE_ORDER_MARK, DOS_END_OF_FILE -> false;
            case ',' -> inQuotes || !commaSeparates;
            case '#' -> length == 0;
            // Inside a word it is a thousands separator, which must not pass unseen.
            case NO_BREAK_SPACE -> length > 0;
            default -> true;
        };
    }

    private void pass(char c) {
        if (c == '\n' || c == '\r') {
            line += c == '\n' && afterReturn ? 0 : 1;
            inQuotes = false;
        } else if (c == '"') {
            inQuotes = !inQuotes;
        } else if (c == ',' || c == ';') {
            cellEnds++;
        }
        afterReturn = c == '\r';
    }

    private boolean fill() {
        position = 0;
        try {
            limit = Math.max(0, reader.read(buffer));
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        }
        return limit > 0;
    }

    String text() {
        return new String(word, 0, length);
    }

    /** Whether the word ended at the length limit, and so may go on. */
    boolean isCut() {
        return length == MAX_LENGTH;
    }

    /** The word's value if it is a short run of digits, else −1. */
    long digits() {
        long value = 0;
        for (int i = 0; i < length; i++) {
            int digit = word[i] - '0';
            if (digit < 0 || digit > 9 || i == 15) {
                return -1;
            }
            value = 10 * value + digit;
        }
        return value;
    }

    boolean hasComma() {
        for (int i = 0; i < length; i++) {
            if (word[i] == ',') {
                return true;
            }
        }
        return false;
    }

    boolean isQuoted() {
        return inQuotes;
    }

    /** Whether a cell with nothing in it lies between this word and the one before it on its line. */
    boolean followsEmptyCell() {
        return !startsLine && cellEnds > 1;
    }

    boolean startsLine() {
        return startsLine;
    }

    long line() {
        return wordLine;
    }

    /** A refusal that names the line and the word, and goes on with {@code causeAndRemedy}. */
    BadInputException refusal(String causeAndRemedy) {
        return new BadInputException(
                file, "on line " + wordLine + ", " + InputFiles.quote(text()) + " " + causeAndRemedy);
    }

    @Override
    public void close() {
        try {
            reader.close();
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        }
    }
}
