package life.io.text;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tables that we write, and read back. */
public final class Csv {

    private Csv() {}

    /** A spreadsheet would run a name that begins like a formula, even in quotes. */
    public static String cell(String name) {
        String text = name.matches("(?s)[-=+@].*") ? "'" + name : name;
        return text.matches("(?s).*[\",;\\t].*") ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }

    public static void writeRow(Writer out, Collection<?> last, Object... cells) throws IOException {
        out.write(Stream.concat(Stream.of(cells), last.stream())
                .map(String::valueOf)
                .collect(Collectors.joining(",", "", "\n")));
    }

    /** The first {@code count} cells of a line, with names as {@link #cell} was given them. Too few are an {@link IllegalArgumentException}. */
    public static List<String> cells(String line, int count) {
        List<String> cells = split(line, ',', false)
                .limit(count)
                .map(text -> text.replaceFirst("^'(?=[-=+@])", ""))
                .toList();
        if (cells.size() < count) {
            throw new IllegalArgumentException(line);
        }
        return cells;
    }

    /** A line's cells, without their quotes. Unless {@code strayQuotes} are allowed, they end before a cell that has one. */
    static Stream<String> split(String line, char separator, boolean strayQuotes) {
        String quoted = " *\"((?:[^\"]|\"\")*+)\" *";
        String bare = "([^" + separator + (strayQuotes ? "" : "\"") + "]*+)";
        return Pattern.compile("\\G(?:" + quoted + "|" + bare + ")(?:" + separator + "|$)")
                .matcher(line)
                .results()
                .map(found ->
                        found.group(1) == null ? found.group(2) : found.group(1).replace("\"\"", "\""));
    }

    /** A value that two rows of a symmetric matrix share. They count from 0. */
    public record Pair(int row, int column, Number value) {}

    /** With 0 where there is no pair. */
    public static void writeSymmetric(Writer out, int size, Stream<Pair> pairs) throws IOException {
        List<List<Pair>> byRow =
                Stream.<List<Pair>>generate(ArrayList::new).limit(size).toList();
        pairs.forEach(pair -> {
            byRow.get(pair.row).add(pair);
            byRow.get(pair.column).add(pair);
        });
        String[] cells = new String[size];
        for (int row = 0; row < size; row++) {
            Arrays.fill(cells, "0");
            for (Pair pair : byRow.get(row)) {
                cells[pair.row + pair.column - row] = pair.value.toString();
            }
            out.write(String.join(",", cells) + "\n");
        }
    }
}
