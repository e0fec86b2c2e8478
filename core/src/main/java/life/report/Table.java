package life.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The rows of a table of plain text. The first is its header. */
final class Table {
    final List<List<String>> rows = new ArrayList<>();

    Table(String... header) {
        row(header);
    }

    Table row(String... cells) {
        rows.add(new ArrayList<>(List.of(cells)));
        return this;
    }

    /** Adds cells to the last row. */
    void extend(Stream<String> cells) {
        cells.forEach(rows.getLast()::add);
    }
}
