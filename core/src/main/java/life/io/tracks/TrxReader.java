package life.io.tracks;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import life.error.BadInputException;
import life.io.Fingerprint;
import life.io.InputFiles;
import life.io.NumberType;
import life.io.tracks.TrxContainer.Member;
import life.space.Grid;
import life.text.Warning;
import life.text.WarningCode;
import life.text.Wording;

/** TRX: one array of positions in world space, one of each streamline's first point, and one for each kind of data. */
final class TrxReader extends FileTrackReader {
    /** Each takes a buffer and an open file while pruning. */
    private static final int MAX_FIELDS = 200;

    private record Column(NumberType type, long bytes, ByteSource source) {}

    private final TrxContainer container;
    private final TrxHeader header;
    private final Column positions;
    private final Column offsets;
    private final long streamlines;
    private final boolean hasFinalOffset;
    private final List<DataField> fields = new ArrayList<>();
    private final List<Member> fieldMembers = new ArrayList<>();
    private final List<ByteSource> fieldSources = new ArrayList<>();
    private final List<String> unreadData = new ArrayList<>();
    private long valuesPerPoint = 3;
    private long valuesPerStreamline;
    private long pointsRead;
    private float[] coordinates = new float[0];

    TrxReader(Path file, TrxContainer container, Consumer<Warning> warnings) throws IOException {
        super("TRX", file, container.files(), container);
        this.container = container;
        header = readHeader();
        positions = openArray("positions");
        offsets = openArray("offsets");
        if (!positions.type.isFloat() || offsets.type.isFloat()) {
            throw damaged(file, "its positions must be floats and its offsets integers");
        }
        long expected = 3 * header.points() * positions.type.bytes;
        if (positions.bytes < expected) {
            throw truncated(file, "its positions have %,d of %,d bytes", positions.bytes, expected);
        }
        if (positions.bytes > expected || (header.streamlines() == 0 && header.points() > 0)) {
            throw damaged(file, "its positions do not match the counts in its header");
        }
        streamlines = countStreamlines(warnings);
        hasFinalOffset = offsets.bytes / offsets.type.bytes > streamlines;
        if (offsets.bytes > 0 && offsets.source.readWhole(offsets.type) != 0) {
            throw damaged(file, "its first offset is not 0");
        }
        findFields("dpv/", true, warnings);
        findFields("dps/", false, warnings);
    }

    private TrxHeader readHeader() throws IOException {
        List<Member> found = container.startingWith(TrxContainer.HEADER);
        if (found.isEmpty()) {
            throw new BadInputException(
                    file, "has no header.json, so it is not a TRX. Give a .tck, .trk or .trx tractogram here.");
        }
        if (found.getFirst().bytes() > TrxHeader.MAX_BYTES) {
            throw damaged(file, "its header.json is larger than 1 MiB");
        }
        try (InputStream in = container.open(found.getFirst())) {
            return TrxHeader.parse(file, new String(in.readNBytes(TrxHeader.MAX_BYTES), UTF_8));
        }
    }

    private Column openArray(String name) {
        List<Member> found = container.startingWith(name + ".");
        if (found.isEmpty() && header.streamlines() == 0) {
            // An empty TRX may be nothing but its header.
            NumberType type = name.equals("positions") ? NumberType.FLOAT32 : NumberType.UINT32;
            return new Column(type, 0, new ByteSource(InputStream.nullInputStream(), LITTLE_ENDIAN, 0));
        }
        if (found.size() != 1) {
            throw damaged(file, "it has %d arrays of %s, and needs one", found.size(), name);
        }
        Member member = found.getFirst();
        NumberType type = TrxArray.of(member)
                .orElseThrow(() -> damaged(file, "%s is of an unknown type", InputFiles.quote(member.name())))
                .type();
        return new Column(type, member.bytes(), container.numbers(member, ByteSource.BUFFER_BYTES));
    }

    /** Some files state N - 1 streamlines beside N offsets. The last offset tells them from those with N + 1. */
    private long countStreamlines(Consumer<Warning> warnings) throws IOException {
        long stated = header.streamlines();
        if (offsets.bytes == stated * offsets.type.bytes) {
            return stated;
        }
        if (offsets.bytes != (stated + 1) * offsets.type.bytes) {
            throw damaged(file, "it has %,d offsets for %,d streamlines", offsets.bytes / offsets.type.bytes, stated);
        }
        ByteSource all = openArray("offsets").source;
        long last = 0;
        for (long index = 0; index <= stated; index++) {
            last = all.readWhole(offsets.type);
        }
        if (last >= header.points()) {
            return stated;
        }
        warnings.accept(WarningCode.TRACTOGRAM_HEADER.of(Wording.format(
                "%s: its header says %d streamlines, but its offsets and positions hold %d, which are all used.",
                file, stated, stated + 1)));
        return stated + 1;
    }

    private void findFields(String folder, boolean perPoint, Consumer<Warning> warnings) {
        for (TrxArray array : container.arrays(folder)) {
            if (!array.hasRows(perPoint ? header.points() : streamlines)) {
                warnings.accept(WarningCode.TRACTOGRAM_HEADER.of(
                        file + ": " + InputFiles.quote(array.member().name()) + " does not have one row for each "
                                + (perPoint ? "point" : "streamline") + ", and is ignored."));
                unreadData.add(array.name());
            } else if (fields.size() == MAX_FIELDS) {
                unreadData.add(array.name());
            } else {
                fields.add(new DataField(array.name(), perPoint, array.columns(), array.type()));
                fieldMembers.add(array.member());
                valuesPerPoint += perPoint ? array.columns() : 0;
                valuesPerStreamline += perPoint ? 0 : array.columns();
            }
        }
    }

    @Override
    boolean decode(Streamline into, boolean withData) throws IOException {
        if (count() == streamlines) {
            return false;
        }
        boolean isLast = count() + 1 == streamlines;
        long end = isLast && !hasFinalOffset ? header.points() : offsets.source.readWhole(offsets.type);
        if (end < pointsRead || end > header.points()) {
            throw damaged(
                    file,
                    "its offsets give streamline %,d the points from %,d to %,d, of %,d",
                    count(),
                    pointsRead,
                    end,
                    header.points());
        }
        int points = requireSize(end - pointsRead, valuesPerPoint, valuesPerStreamline);
        pointsRead = end;
        if (3 * points > coordinates.length) {
            coordinates = new float[4 * points];
        }
        positions.source.readFloats(positions.type, coordinates, 0, 3 * points);
        into.view(coordinates, 0, points);
        if (!into.isFinite()) {
            throw nonFinite();
        }
        for (int index = 0; withData && index < fields.size(); index++) {
            if (index == fieldSources.size()) {
                fieldSources.add(container.numbers(fieldMembers.get(index), 1 << 14));
            }
            fieldSources
                    .get(index)
                    .readBytes(into.newData(index, fields.get(index).bytes(points)));
        }
        return true;
    }

    /** The arrays are read side by side, so the fingerprint takes a pass of its own. */
    @Override
    Fingerprint finish() {
        return Fingerprint.of(files());
    }

    @Override
    public Map<String, Long> groupSizes() {
        Map<String, Long> sizes = new TreeMap<>();
        container.arrays("groups/").forEach(group -> sizes.put(group.name(), group.numbers()));
        return sizes;
    }

    @Override
    public int[] group(String name) {
        var groups = new TrxGroups(container, streamlines);
        try {
            for (TrxArray group : container.arrays("groups/" + name + ".")) {
                Optional<int[]> indices = group.name().equals(name) ? groups.read(group) : Optional.empty();
                if (indices.isPresent()) {
                    return indices.get();
                }
            }
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        }
        throw damaged(file, "its group %s is not a list of its %,d streamlines", InputFiles.quote(name), streamlines);
    }

    TrxContainer container() {
        return container;
    }

    /** The names of arrays that are not among the {@link #fields}. */
    List<String> unreadData() {
        return unreadData;
    }

    @Override
    List<DataField> fields() {
        return fields;
    }

    @Override
    Optional<Grid> grid() {
        return Optional.ofNullable(header.grid());
    }

    @Override
    double shareRead() {
        return (double) pointsRead / Math.max(1, header.points());
    }

    @Override
    public long statedStreamlines() {
        return streamlines;
    }

    @Override
    public long estimatedPoints() {
        return header.points();
    }
}
