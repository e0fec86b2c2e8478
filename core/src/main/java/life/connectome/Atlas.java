package life.connectome;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** The image of regions with its table of names, which together settle the rows of the matrices. */
public final class Atlas {
    /** Empty for the one that steers the fit. */
    public final String name;

    final Path file;
    private final Regions regions;
    private final boolean rowsOfTable;
    private final List<Region> rows = new ArrayList<>();
    private final Map<Integer, Integer> rowOfLabel = new HashMap<>();

    /** {@code names} is empty without a table. */
    public Atlas(String name, Path file, Regions regions, Map<Integer, String> names) {
        this.name = name;
        this.file = file;
        this.regions = regions;
        Map<Integer, Region> present = regions.measure(names);
        List<Integer> entries =
                names.keySet().stream().filter(label -> label != 0).sorted().toList();
        // A general table, such as FreeSurfer's, would give matrices that are nearly all empty rows.
        rowsOfTable = !entries.isEmpty()
                && 2 * entries.stream().filter(present::containsKey).count() >= entries.size();
        double[] nowhere = {Double.NaN, Double.NaN, Double.NaN};
        for (int label : rowsOfTable ? entries : List.<Integer>of()) {
            add(present.getOrDefault(label, new Region(label, names.getOrDefault(label, ""), 0, nowhere)));
        }
        // Labels that the table lacks come last, so that they neither vanish nor move another region's row.
        IntStream.of(regions.labels())
                .filter(label -> !rowOfLabel.containsKey(label))
                .forEach(label -> add(Objects.requireNonNull(present.get(label))));
    }

    private void add(Region region) {
        rowOfLabel.put(region.label(), rows.size());
        rows.add(region);
    }

    public Regions regions() {
        return regions;
    }

    /** Otherwise there is a row for each label that occurs. */
    public boolean rowsOfTable() {
        return rowsOfTable;
    }

    public List<Region> rows() {
        return rows;
    }

    /** Of the matrices' rows, so that a density means as many edges in every subject. */
    public long pairs() {
        return (long) rows.size() * (rows.size() - 1) / 2;
    }

    /** Counted from 0. */
    public int row(int label) {
        return Objects.requireNonNull(rowOfLabel.get(label));
    }

    public Region region(int label) {
        return rows.get(row(label));
    }
}
