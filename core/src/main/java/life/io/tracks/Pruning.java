package life.io.tracks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.error.BadInputException;
import life.io.Fingerprint;
import life.io.MrtrixHeader;
import life.io.NumberType;
import life.space.Grid;
import life.text.Wording;

/** Copies the streamlines with a positive weight, and their data, from any format to any other. */
public final class Pruning {
    /** A source as it was read, and the names of its data and groups that the output lacks. */
    public record Pruned(Fingerprint source, List<String> dropped) {}

    private static final DataField WEIGHTS = new DataField("weights", false, 1, NumberType.FLOAT32);

    private Pruning() {}

    /**
     * Writes them to {@code destination}, in the format that the end of {@code name} gives, with the data that it can
     * hold. The data of several sources need not agree, so it is left out.
     *
     * @throws IOException if writing fails; a fault in a source is a {@link BadInputException}
     */
    public static List<Pruned> copy(List<Path> sources, Grid scanGrid, float[] weights, Path destination, Path name)
            throws IOException {
        List<DataField> added = Tractograms.isTrx(name) ? List.of(WEIGHTS) : List.of();
        boolean alone = sources.size() == 1;
        List<Pruned> results = new ArrayList<>();
        // The first reading has given the warnings.
        try (FileTrackReader first = Tractograms.open(sources.getFirst(), scanGrid, _ -> {})) {
            List<DataField> carried = alone ? first.fields() : List.of();
            Grid grid = first.grid().filter(own -> alone && isSound(own)).orElse(scanGrid);
            List<MrtrixHeader.Entry> notes = alone && first instanceof TckReader tck ? tck.headerEntries() : List.of();
            int kept = (int) positive(weights).count();
            List<DataField> offered = both(carried, added);
            try (TrackWriter writer = Tractograms.create(destination, name, grid, offered, notes, kept)) {
                boolean withData = alone && !writer.fields().isEmpty();
                var streamline = new Streamline();
                long index = 0;
                for (Path source : sources) {
                    try (FileTrackReader reader = alone ? first : Tractograms.open(source, scanGrid, _ -> {})) {
                        for (; reader.next(streamline, withData); index++) {
                            if (index < weights.length && weights[(int) index] > 0) {
                                streamline.newData(carried.size(), Float.BYTES).putFloat(weights[(int) index]);
                                writer.write(streamline);
                            }
                        }
                        List<String> dropped = dropped(reader, added, writer);
                        if (reader instanceof TrxReader trx) {
                            TrxWriter taker = alone && writer instanceof TrxWriter to ? to : null;
                            dropped.addAll(trx.unreadData());
                            dropped.addAll(new TrxGroups(trx.container(), weights.length)
                                    .copyTo(taker, positive(weights).toArray()));
                        }
                        results.add(new Pruned(reader.fingerprint(), dropped));
                    }
                }
                if (index != weights.length) {
                    throw new BadInputException(
                            first.file,
                            Wording.format(
                                    "has %,d streamlines, but there are %,d weights. Give the tractogram that was fitted.",
                                    index, weights.length));
                }
                writer.finish();
            }
        }
        return results;
    }

    private static IntStream positive(float[] weights) {
        return IntStream.range(0, weights.length).filter(index -> weights[index] > 0);
    }

    private static List<String> dropped(FileTrackReader reader, List<DataField> added, TrackWriter writer) {
        List<DataField> lost = both(reader.fields(), added);
        writer.fields().forEach(lost::remove);
        return new ArrayList<>(lost.stream().map(DataField::name).toList());
    }

    private static List<DataField> both(List<DataField> first, List<DataField> second) {
        return new ArrayList<>(Stream.concat(first.stream(), second.stream()).toList());
    }

    private static boolean isSound(Grid grid) {
        return IntStream.range(0, 3).map(grid::size).allMatch(size -> size > 0 && size <= Short.MAX_VALUE)
                && TrkSpace.isInvertible(grid.voxelToWorld());
    }
}
