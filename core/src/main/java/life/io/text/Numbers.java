package life.io.text;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import life.error.BadInputException;
import life.io.InputFiles;

/** The numbers of a text file, one at a time, however a person, a spreadsheet or a program saved them. */
public final class Numbers implements AutoCloseable {
    /** What a file should hold, which decides how a line such as "3,5" is read. */
    enum Content {
        REALS,
        INTEGERS,
        PAIRS
    }

    private static final int MAX_TABLE_VALUES = 200_000;

    private final Path file;
    private final String wanted;
    private final Content content;
    private final Words words;
    private long count;
    private double value;

    /** @param wanted what the file should be, like "an index list" */
    Numbers(Path file, String wanted, Content content) {
        InputFiles.requireReadable(file, InputFiles.Kind.OTHER, wanted);
        this.file = file;
        this.wanted = wanted;
        this.content = content;
        words = new Words(file, Commas.separate(file, content));
    }

    /** Moves to the next number; false at the end. A file that has none is refused. */
    boolean next() {
        if (!words.next()) {
            if (count == 0) {
                throw new BadInputException(
                        file, "holds no numbers, but " + wanted + " is needed here. Check the step that wrote it.");
            }
            return false;
        }
        // The other kinds of file have a known length, which shows a missing value.
        if (content == Content.INTEGERS && words.followsEmptyCell()) {
            throw words.refusal("follows an empty cell. Fill in the missing number, or remove the cell.");
        }
        value = parse();
        count++;
        return true;
    }

    /** A small file's rows, of which there is at least one, all of the same length. */
    public static double[][] readTable(Path file, String wanted) {
        List<Long> rowLines = new ArrayList<>();
        List<DoubleStream.Builder> rows = new ArrayList<>();
        try (var numbers = new Numbers(file, wanted, Content.REALS)) {
            while (numbers.next()) {
                if (numbers.count > MAX_TABLE_VALUES) {
                    throw new BadInputException(
                            file,
                            "holds over " + MAX_TABLE_VALUES + " numbers, too many for " + wanted
                                    + ". Check that it is the right file.");
                }
                if (numbers.startsRow()) {
                    rows.add(DoubleStream.builder());
                    rowLines.add(numbers.line());
                }
                rows.getLast().add(numbers.value);
            }
        }
        double[][] table = rows.stream().map(row -> row.build().toArray()).toArray(double[][]::new);
        for (int row = 1; row < table.length; row++) {
            if (table[row].length != table[0].length) {
                throw new BadInputException(
                        file,
                        "line " + rowLines.get(row) + " has " + table[row].length + " numbers, but line "
                                + rowLines.getFirst() + " has " + table[0].length
                                + ". Give every line the same count.");
            }
        }
        return table;
    }

    private double parse() {
        long digits = words.digits();
        if (digits >= 0) {
            return (double) digits;
        }
        String text = words.text().replace(',', '.');
        // Java would also take hexadecimal, and suffixes such as "1f".
        char last = text.charAt(text.length() - 1);
        if ((Character.isDigit(last) || last == '.')
                && text.indexOf('x') < 0
                && text.indexOf('X') < 0
                && !words.isCut()) {
            try {
                return Double.parseDouble(text);
            } catch (NumberFormatException _) {
                throw notANumber();
            }
        }
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "nan", "-nan", "+nan" -> Double.NaN;
            case "inf", "+inf" -> Double.POSITIVE_INFINITY;
            case "-inf" -> Double.NEGATIVE_INFINITY;
            default -> throw notANumber();
        };
    }

    private BadInputException notANumber() {
        return words.refusal("is not a number. Write plain numbers such as 1000 or -0.5, and begin comments with #.");
    }

    /** The number, which must be a whole one from 0 to {@code max}; else the refusal ends with {@code rule}. */
    int wholeUpTo(int max, String rule) {
        if (value != Math.rint(value)) {
            throw words.refusal("is not a whole number. " + rule);
        }
        if (value < 0 || value > max) {
            throw words.refusal("is out of range. " + rule);
        }
        return (int) value;
    }

    /** The number, which must be finite as a float and not negative; else the refusal ends with {@code rule}. */
    float nonNegative(String rule) {
        if (value < 0 || !Float.isFinite((float) value)) {
            throw words.refusal((value < 0 ? "is negative. " : "is not a finite single-precision number. ") + rule);
        }
        return (float) Math.abs(value);
    }

    boolean startsRow() {
        return words.startsLine();
    }

    long line() {
        return words.line();
    }

    @Override
    public void close() {
        words.close();
    }
}
