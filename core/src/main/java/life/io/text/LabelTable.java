package life.io.text;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.error.BadInputException;
import life.io.InputFiles;

/** The names of regions: a look-up table, a table with a header, Workbench's export, or a name on each line. */
public final class LabelTable {
    private static final int LARGEST = 16 << 20;
    private static final int MOST_LINES = 50_000;
    private static final int LONGEST_JOINED = 200;
    private static final int LATEST_HEADER = 100;
    private static final Pattern EMPTY = Pattern.compile("(?s)[\\s,;\"]*(#.*)?");
    private static final Pattern COLOUR_FIRST = Pattern.compile("(?s)\"?#\\p{XDigit}{6}.*");
    private static final Pattern BACKGROUND = Pattern.compile("(?i)background|unknown|clear label|\\?\\?\\?");

    /** The headings of each column, the surest first. "label" is the name in QSIRecon's atlases, and the number elsewhere. */
    private static final List<String> NAME =
            List.of("name", "roiname", "labelname", "regionname", "label", "region", "roi");

    private static final List<String> INDEX =
            List.of("index", "id", "roilabel", "roiid", "labelid", "labelindex", "number", "value", "label", "roi");

    private static final Pattern LABEL = Pattern.compile("\\+?([0-9]{1,9})([.,]0*)?");
    private static final Pattern SEPARATED = Pattern.compile("\"?[0-9]+\"?([,;])");
    private static final String REMEDY = " Give a look-up table whose lines begin with a label's number and its name, a"
            + " table whose header has the columns index and name, or only a name on each line.";

    private record Header(char separator, int columns, int index, int name) {}

    /** Its number counts from 1. */
    private record Line(int number, String text) {}

    private final Path file;
    private final Map<Integer, String> names = new TreeMap<>();

    private LabelTable(Path file) {
        this.file = file;
    }

    public static Map<Integer, String> read(Path file) {
        var table = new LabelTable(file);
        List<String> all = text(file).lines().limit(MOST_LINES + 1).toList();
        if (all.size() > MOST_LINES) {
            throw new BadInputException(
                    file,
                    "has over " + MOST_LINES
                            + " lines, the limit for a table of names. Keep the rows of this atlas's regions.");
        }
        int first = 0;
        Optional<Header> header = Optional.empty();
        while (header.isEmpty() && first < Math.min(all.size(), LATEST_HEADER)) {
            header = header(all.get(first++));
        }
        boolean headed = header.isPresent();
        List<Line> lines = IntStream.range(headed ? first : 0, all.size())
                .mapToObj(i -> new Line(i + 1, all.get(i)))
                // Under a header, a row may begin with a colour.
                .filter(line -> !EMPTY.matcher(line.text).matches()
                        || (headed && COLOUR_FIRST.matcher(line.text).matches()))
                .toList();
        header.ifPresentOrElse(
                found -> lines.forEach(line -> table.add(row(line.text, found), line)),
                () -> table.addUnheaded(lines, all));
        if (table.names.isEmpty()) {
            throw new BadInputException(file, "names no region." + REMEDY);
        }
        return table.names;
    }

    private static String text(Path file) {
        InputFiles.requireReadable(file, InputFiles.Kind.OTHER, "a table of names");
        byte[] bytes = InputFiles.start(file, LARGEST);
        if (bytes.length == LARGEST) {
            throw new BadInputException(file, "is too long for a table of names." + REMEDY);
        }
        return new String(bytes, Words.charsetOf(file))
                .replaceAll("[\\x{feff}\\x1a]", "")
                .replace((char) 0xa0, ' ');
    }

    private static Optional<Header> header(String line) {
        // In a comment, words like these often head no columns.
        for (char separator : (line.strip().startsWith("#") ? "\t,;" : "\t,; ").toCharArray()) {
            List<String> cells = cells(line.toLowerCase(Locale.ROOT), separator).stream()
                    .map(cell -> cell.replaceAll("[ _]", ""))
                    .toList();
            Optional<String> name = NAME.stream().filter(cells::contains).findFirst();
            Optional<String> index = INDEX.stream()
                    .filter(word -> cells.contains(word) && !word.equals(name.orElse("")))
                    .findFirst();
            // A title may hold such words too, but not as its first two.
            if (name.isPresent()
                    && index.isPresent()
                    && (separator != ' ' || cells.indexOf(index.get()) + cells.indexOf(name.get()) == 1)) {
                return Optional.of(
                        new Header(separator, cells.size(), cells.indexOf(index.get()), cells.indexOf(name.get())));
            }
        }
        return Optional.empty();
    }

    private static List<String> cells(String line, char separator) {
        return separator == ' '
                ? LookUpRows.Row.of(line).words()
                : Csv.split(line, separator, true).map(String::strip).toList();
    }

    /** A label and its name. */
    private static List<String> row(String line, Header header) {
        List<String> cells = new ArrayList<>(cells(line, header.separator));
        if (header.separator == ' ' && cells.size() > header.columns) {
            // The spare words are the name's.
            List<String> words = cells.subList(header.name, header.name + 1 + cells.size() - header.columns);
            String name = String.join(" ", words);
            words.clear();
            words.add(name);
        }
        return Stream.of(header.index, header.name)
                .map(column -> column < cells.size() ? cells.get(column) : "")
                .toList();
    }

    private void addUnheaded(List<Line> lines, List<String> all) {
        List<String> shapes =
                lines.stream().map(line -> LookUpRows.Row.of(line.text).shape()).toList();
        if (lines.size() % 2 == 0
                && IntStream.range(0, lines.size()).allMatch(i -> shapes.get(i).equals("nnnnn") == (i % 2 == 1))) {
            // Workbench gives a name, and on the next line its label and colour.
            for (int i = 0; i < lines.size(); i += 2) {
                add(List.of(cells(lines.get(i + 1).text, ' ').getFirst(), lines.get(i).text), lines.get(i));
            }
        } else if (isList(lines)) {
            addList(lines, all);
        } else {
            var rows = new LookUpRows(
                    lines.stream().map(Line::text).toList(), all.stream().anyMatch(line -> line.contains("#ctTType")));
            for (int i = 0; i < lines.size(); i++) {
                String text = lines.get(i).text;
                Matcher separated = SEPARATED.matcher(text);
                add(
                        separated.lookingAt()
                                ? row(text, new Header(separated.group(1).charAt(0), 2, 0, 1))
                                : rows.entry(i, text),
                        lines.get(i));
            }
        }
    }

    /** Where most lines begin or end with a number, those may be labels, and counting the lines would be a guess. */
    private static boolean isList(List<Line> lines) {
        Pattern numbered = Pattern.compile("^\"?[0-9]+\"?([\\s,;.:]|$)|[\\s,;]\"?[0-9]+\"?$");
        return lines.stream().noneMatch(line -> line.text.strip().contains("\t"))
                && 2
                                * lines.stream()
                                        .filter(line -> numbered.matcher(line.text.strip())
                                                .find())
                                        .count()
                        < lines.size();
    }

    private void addList(List<Line> lines, List<String> all) {
        int label = 1;
        for (Line line : lines) {
            String name = line.text.strip().replaceFirst("^\"(.*)\"$", "$1");
            boolean first = line.equals(lines.getFirst());
            if (!first && all.get(line.number - 2).isBlank()) {
                throw new BadInputException(
                        file,
                        "line " + (line.number - 1)
                                + " is empty, so the names after it cannot be counted. Remove it and any title, or put each label's number before its name.");
            }
            boolean heading = NAME.contains(name.toLowerCase(Locale.ROOT).replaceAll("[ _]|s$", ""));
            if (label > 1 || !(heading || BACKGROUND.matcher(name).matches())) {
                add(List.of(Integer.toString(label++), name), line);
            }
        }
    }

    private void add(List<String> labelAndName, Line line) {
        Matcher label = LABEL.matcher(labelAndName.getFirst());
        String name = labelAndName.getLast().strip();
        if (!label.matches() || name.isEmpty()) {
            throw new BadInputException(
                    file,
                    "line " + line.number + ", " + InputFiles.quote(line.text) + ", does not give a label and its name."
                            + REMEDY);
        }
        if (name.indexOf(0xfffd) >= 0) {
            throw new BadInputException(
                    file, "the name on line " + line.number + " is not in UTF-8. Save the file as UTF-8.");
        }
        // MRtrix's tables list the spellings of a name under one label, and also regions that they join.
        names.merge(
                Integer.valueOf(label.group(1)),
                name,
                (known, other) -> known.length() > LONGEST_JOINED || other.startsWith(known) || known.startsWith(other)
                        ? known
                        : known + " + " + other);
    }
}
