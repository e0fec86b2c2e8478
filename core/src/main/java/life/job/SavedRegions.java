package life.job;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.analysis.EdgeIndex;
import life.analysis.Groups;
import life.error.BadInputException;
import life.io.InputFiles;
import life.io.text.Csv;
import life.summary.ConnectomeSummary;

/** The labels and names of a saved connectome's regions, in the order of its matrices. */
final class SavedRegions {
    private final List<Integer> labels = new ArrayList<>();
    private final Map<Integer, String> names = new HashMap<>();
    private final Map<Integer, Integer> rows = new HashMap<>();

    /** Release 1.1 wrote no table of regions, so there they are those that edges name, in ascending order. */
    SavedRegions(Path folder, ConnectomeSummary.Counts summary, EdgeIndex edges) {
        boolean listed = summary.matrices().isPresent();
        Path file = folder.resolve(listed ? AtlasTables.NODES : AtlasTables.EDGES);
        if (!Files.exists(file)) {
            throw altered(file);
        }
        InputFiles.requireReadable(file);
        var labelOfRow = new TreeMap<Integer, Integer>();
        try (Stream<String> lines = Files.lines(file)) {
            lines.skip(1).filter(line -> !line.isBlank()).forEach(line -> {
                List<String> cells = Csv.cells(line, listed ? 3 : 4);
                for (int end = listed ? 1 : 0; end < 2; end++) {
                    int label = Integer.parseInt(cells.get(end));
                    labelOfRow.put(listed ? Integer.parseInt(cells.getFirst()) : label, label);
                    names.put(label, cells.get(listed ? 2 : 2 + end));
                }
            });
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        } catch (IllegalArgumentException | UncheckedIOException _) {
            throw altered(file);
        }
        labels.addAll(labelOfRow.values());
        labels.forEach(label -> rows.put(label, rows.size()));
        if (rows.size()
                        != summary.matrices()
                                .map(ConnectomeSummary.Matrices::matrixSize)
                                .orElse(labels.size())
                || !IntStream.range(0, edges.edges())
                        .allMatch(edge ->
                                rows.containsKey(edges.lowerNode(edge)) && rows.containsKey(edges.higherNode(edge)))) {
            throw altered(file);
        }
    }

    /** Those of the fit's atlas whose assignments are in this file, wherever it lies; empty if there is none, or it has lost its table. */
    static Optional<SavedRegions> matching(SavedFit fit, Path assignments, EdgeIndex edges) {
        Map<String, ConnectomeSummary.Counts> atlases = new LinkedHashMap<>();
        fit.summary().connectome().ifPresent(found -> {
            atlases.put("", found.counts());
            atlases.putAll(found.atlases().orElse(Map.of()));
        });
        for (Map.Entry<String, ConnectomeSummary.Counts> atlas : atlases.entrySet()) {
            try {
                Path folder = fit.folder().resolve(AtlasTables.folderOf(atlas.getKey()));
                if (Files.mismatch(folder.resolve(AtlasTables.ASSIGNMENTS), assignments) < 0) {
                    return Optional.of(new SavedRegions(folder, atlas.getValue(), edges));
                }
            } catch (IOException | InvalidPathException | BadInputException _) {
                // A lesion needs none of these files, and its edges then go by their labels alone.
            }
        }
        return Optional.empty();
    }

    /** Whether these assignments give each edge the streamlines and the weight that the folder's table has for it, if that can be read. */
    static boolean agreeWithTable(Path folder, EdgeIndex edges, float[] weights) {
        Groups.Totals totals = edges.groups().totals(weights);
        Map<String, Integer> numbers = new HashMap<>();
        IntStream.range(0, edges.edges())
                .forEach(edge -> numbers.put(edges.lowerNode(edge) + "," + edges.higherNode(edge), edge));
        try (Stream<String> lines = Files.lines(folder.resolve(AtlasTables.EDGES))) {
            Iterator<String> rows = lines.iterator();
            boolean ours = rows.hasNext() && rows.next().startsWith(AtlasTables.EDGE_COLUMNS);
            while (ours && rows.hasNext()) {
                List<String> cells = Csv.cells(rows.next(), 8);
                Integer edge = numbers.get(cells.get(0) + "," + cells.get(1));
                double weight = Double.parseDouble(cells.get(7));
                if (edge == null
                        || totals.streamlines()[edge] != Integer.parseInt(cells.get(5))
                        || Math.abs(totals.weight()[edge] - weight) > 0.01 * weight) {
                    return false;
                }
            }
        } catch (IOException | IllegalArgumentException | UncheckedIOException _) {
            // The table is the user's to edit, and then tells nothing.
        }
        return true;
    }

    static BadInputException altered(Path file) {
        return new BadInputException(
                file, "is not as 'life connectome' wrote it. Put it back, or make the connectome again.");
    }

    List<Integer> labels() {
        return labels;
    }

    /** Counted from 0. */
    int row(int label) {
        return Objects.requireNonNull(rows.get(label));
    }

    String name(int label) {
        return Objects.requireNonNull(names.get(label));
    }
}
