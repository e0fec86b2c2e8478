package life.io.text;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The rows of a look-up table that has no header. A row alone may not show where its name ends, as in "1 Area 44" beside
 * "1 Precentral_L 2001", so the whole table decides.
 */
final class LookUpRows {
    /** A # before a digit is part of a name. */
    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|#(?![0-9]).*|[^\\s\"]+");

    private static final Pattern NUMBER = Pattern.compile("[-+]?[0-9]+([.,][0-9]*)?");

    /** @param shape a letter for each word: n for a number, t for text */
    record Row(List<String> words, String shape) {
        static Row of(String line) {
            List<MatchResult> found = WORD.matcher(line)
                    .results()
                    .filter(word -> !word.group().matches("#(?![0-9]).*"))
                    .toList();
            var shape = new StringBuilder();
            found.forEach(word -> shape.append(NUMBER.matcher(word.group()).matches() ? 'n' : 't'));
            return new Row(
                    found.stream()
                            .map(word -> word.group(word.group(1) == null ? 0 : 1))
                            .toList(),
                    shape.toString());
        }
    }

    private final List<Row> rows;
    private final boolean tabs;
    private final boolean codes;
    private final boolean shortNames;
    private final boolean tissueTypes;

    /** FreeSurfer's tables may declare a column of {@code tissueTypes} after the colour. */
    LookUpRows(List<String> lines, boolean tissueTypes) {
        rows = lines.stream().map(Row::of).toList();
        tabs = lines.stream().allMatch(LookUpRows::hasNameBetweenTabs)
                && lines.stream().map(line -> cells(line).size()).distinct().count() == 1;
        codes = mostly(row -> row.shape.equals("ntn")) && tellsLabelsApart(row -> row.words.get(1));
        shortNames = mostly(row -> row.shape.equals("nttnnnn"))
                && tellsLabelsApart(row -> row.words.get(1))
                && tellsLabelsApart(row -> row.words.get(row.words.size() > 2 ? 2 : 1));
        this.tissueTypes = tissueTypes || mostly(row -> row.shape.equals("ntnnnn"));
    }

    private static List<String> cells(String line) {
        return Stream.of(line.strip().split("\t", -1)).map(String::strip).toList();
    }

    private static boolean hasNameBetweenTabs(String line) {
        List<String> cells = cells(line);
        return cells.size() > 2
                && !NUMBER.matcher(cells.get(1)).matches()
                && cells.stream().filter(NUMBER.asMatchPredicate()).count() == cells.size() - 1;
    }

    private boolean mostly(Predicate<Row> test) {
        return rows.stream().filter(test).count() >= 0.9 * rows.size();
    }

    /** As a whole name does, and "Left" or "Thalamus" does not. */
    private boolean tellsLabelsApart(Function<Row, String> word) {
        List<Row> named = rows.stream().filter(row -> row.words.size() > 1).toList();
        return named.stream().map(word).distinct().count()
                >= 0.8
                        * named.stream()
                                .map(row -> row.words.getFirst())
                                .distinct()
                                .count();
    }

    /** A label and its name, from the table's line with this index. */
    List<String> entry(int index, String line) {
        List<String> words = rows.get(index).words;
        String shape = rows.get(index).shape;
        if (words.size() < 2) {
            return List.of("", "");
        }
        if (tabs) {
            return List.of(words.getFirst(), cells(line).get(1).replaceAll("^\"|\"$", ""));
        }
        if (shape.equals("ttn")) {
            return List.of(words.get(2), words.get(1)); // AAL
        }
        if (shape.equals("nnnnnnnt")) {
            return List.of(words.getFirst(), words.getLast()); // ITK-SNAP
        }
        if (shortNames && shape.equals("nttnnnn")) {
            return List.of(words.getFirst(), words.get(2)); // MRtrix
        }
        // FreeSurfer's own table has a few rows with a tissue type, after an alpha of 0, and does not declare them.
        boolean typed = shape.equals("ntnnnnn")
                && words.get(5).equals("0")
                && (tissueTypes || words.get(6).matches("[1-9]"));
        if (typed || (codes && shape.equals("ntn"))) {
            return words.subList(0, 2);
        }
        int numbers = words.size() - Math.max(2, shape.lastIndexOf('t') + 1);
        int colours = numbers < 3 ? 0 : Math.min(numbers, 4);
        return List.of(words.getFirst(), String.join(" ", words.subList(1, words.size() - colours)));
    }
}
