package life.io.tracks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.ZipOutputStream;
import life.space.Grid;

/** Writes TRX as an uncompressed zip, which readers can map: float32 positions and N + 1 uint64 offsets. */
final class TrxWriter implements TrackWriter {

    private static final int POSITIONS = 0;
    private static final int OFFSETS = 1;
    private static final int OTHER = 2;
    private static final int FIRST_FIELD = 3;

    private final Grid grid;
    private final List<DataField> fields;
    private final ZipOutputStream zip;
    private final List<Spool> spools = new ArrayList<>();
    private long streamlines;
    private long points;

    TrxWriter(Path file, Grid grid, List<DataField> fields) throws IOException {
        this.grid = grid;
        this.fields = fields;
        zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(file), 1 << 16));
        try {
            while (spools.size() < FIRST_FIELD + fields.size()) {
                spools.add(new Spool(file));
            }
            spools.get(OFFSETS).sink.putLong(0);
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    @Override
    public List<DataField> fields() {
        return fields;
    }

    @Override
    public void write(Streamline streamline) throws IOException {
        streamlines++;
        points += streamline.points;
        spools.get(POSITIONS).sink.putCoordinates(streamline);
        spools.get(OFFSETS).sink.putLong(points);
        for (int field = 0; field < fields.size(); field++) {
            spools.get(FIRST_FIELD + field).sink.putBytes(streamline.data(field));
        }
    }

    /** Adds a member that is not written streamline by streamline, and closes {@code content}. */
    void add(String name, InputStream content) throws IOException {
        try (content) {
            content.transferTo(spools.get(OTHER).out);
        }
        spools.get(OTHER).moveTo(zip, name);
    }

    void addGroup(String name, int[] indices) throws IOException {
        for (int index : indices) {
            spools.get(OTHER).sink.putInt(index);
        }
        spools.get(OTHER).moveTo(zip, "groups/" + name + ".uint32");
    }

    @Override
    public void finish() throws IOException {
        String header = new TrxHeader(streamlines, points, grid).toJson();
        add(TrxContainer.HEADER, new ByteArrayInputStream(header.getBytes(UTF_8)));
        spools.get(POSITIONS).moveTo(zip, "positions.3.float32");
        spools.get(OFFSETS).moveTo(zip, "offsets.uint64");
        // From the last, so that a field appended to the source's keeps its name when the two clash.
        Set<String> taken = new HashSet<>();
        for (int field = fields.size() - 1; field >= 0; field--) {
            spools.get(FIRST_FIELD + field).moveTo(zip, memberName(fields.get(field), taken));
        }
        zip.finish();
    }

    /** A dot would read as the start of the type, and a slash as a folder. */
    private static String memberName(DataField field, Set<String> taken) {
        String base = (field.perPoint() ? "dpv/" : "dps/") + field.name().replaceAll("[./\\\\:\\p{Cc}]", "_");
        String name = base;
        for (int copy = 2; !taken.add(name); copy++) {
            name = base + "_" + copy;
        }
        return name + (field.columns() == 1 ? "" : "." + field.columns()) + "."
                + field.type().extension();
    }

    @Override
    public void close() throws IOException {
        try (zip) {
            for (Spool spool : spools) {
                spool.close();
            }
        }
    }
}
