package life.io.tracks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static life.io.tracks.FileTrackReader.damaged;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import life.error.BadInputException;
import life.io.NumberType;
import life.space.Affine;
import life.space.Grid;
import org.jspecify.annotations.Nullable;

/**
 * The 1,000 bytes that open a TrackVis file.
 *
 * @param matrix voxel to world, where it is recorded
 * @param fields the scalars of a point and then the properties of a streamline, in their stored order
 * @param count 0 where it is not recorded
 */
record TrkHeader(
        ByteOrder order,
        int[] dimensions,
        double[] voxelSizes,
        @Nullable Affine matrix,
        String voxelOrder,
        List<DataField> fields,
        int count) {
    static final String SIGNATURE = "TRACK";
    static final int BYTES = 1000;
    static final int COUNT_AT = 988;
    private static final int DIMENSIONS_AT = 6;
    private static final int VOXEL_SIZES_AT = 12;
    private static final int SCALARS_AT = 36;
    private static final int PROPERTIES_AT = 238;
    private static final int MATRIX_AT = 440;
    private static final int MATRIX_CORNER_AT = MATRIX_AT + 15 * Float.BYTES;
    private static final int VOXEL_ORDER_AT = 948;
    private static final int VERSION_AT = 992;
    private static final int SIZE_AT = 996;
    private static final int NAMES = 10;
    private static final int NAME_BYTES = 20;

    static TrkHeader parse(Path file, byte[] bytes) {
        if (bytes.length < BYTES) {
            throw FileTrackReader.truncated(file, "it ends inside its header, after %d bytes", bytes.length);
        }
        ByteBuffer header = ByteBuffer.wrap(bytes);
        if (header.getInt(SIZE_AT) != BYTES
                && header.order(ByteOrder.LITTLE_ENDIAN).getInt(SIZE_AT) != BYTES) {
            throw damaged(file, "its header gives its own size as %d, not 1000", header.getInt(SIZE_AT));
        }
        int version = header.getInt(VERSION_AT);
        if (version < 1 || version > 3) {
            throw new BadInputException(
                    file, "is of TRK version " + version + ", and 1 to 3 can be read. Convert it to TCK.");
        }
        int count = header.getInt(COUNT_AT);
        if (count < 0 || header.getShort(SCALARS_AT) < 0 || header.getShort(PROPERTIES_AT) < 0) {
            throw damaged(file, "its header has a negative number of streamlines, scalars or properties");
        }
        int[] dimensions = new int[3];
        double[] voxelSizes = new double[3];
        for (int axis = 0; axis < 3; axis++) {
            dimensions[axis] = header.getShort(DIMENSIONS_AT + Short.BYTES * axis);
            voxelSizes[axis] = header.getFloat(VOXEL_SIZES_AT + Float.BYTES * axis);
        }
        double[] rows = new double[12];
        Arrays.setAll(rows, i -> header.getFloat(MATRIX_AT + Float.BYTES * i));
        Affine matrix = version > 1 && header.getFloat(MATRIX_CORNER_AT) != 0 ? Affine.of(rows) : null;
        String voxelOrder =
                new String(bytes, VOXEL_ORDER_AT, 3, ISO_8859_1).trim().toUpperCase(Locale.ROOT);
        List<DataField> fields = new ArrayList<>(parseFields(header, true));
        fields.addAll(parseFields(header, false));
        return new TrkHeader(header.order(), dimensions, voxelSizes, matrix, voxelOrder, List.copyOf(fields), count);
    }

    /** As in nibabel, a name that covers several columns is followed by a zero byte and their number. */
    private static List<DataField> parseFields(ByteBuffer header, boolean perPoint) {
        int at = perPoint ? SCALARS_AT : PROPERTIES_AT;
        int unnamed = header.getShort(at);
        List<DataField> fields = new ArrayList<>();
        for (int slot = 0; slot < NAMES && unnamed > 0; slot++) {
            byte[] label = new byte[NAME_BYTES];
            header.get(at + Short.BYTES + slot * NAME_BYTES, label);
            String[] parts = new String(label, ISO_8859_1).split("\0", -1);
            int columns = parts.length > 1 && parts[1].matches("[1-9]\\d{0,4}") ? Integer.parseInt(parts[1]) : 1;
            if (!parts[0].isEmpty() && columns <= unnamed) {
                fields.add(new DataField(parts[0], perPoint, columns, NumberType.FLOAT32));
                unnamed -= columns;
            }
        }
        if (unnamed > 0) {
            fields.add(new DataField(perPoint ? "scalars" : "properties", perPoint, unnamed, NumberType.FLOAT32));
        }
        return fields;
    }

    /** A header for {@code grid}, with those of {@code fields} that it has room for. */
    static TrkHeader of(Grid grid, List<DataField> fields, int count) {
        List<DataField> held = new ArrayList<>();
        for (DataField field : fields) {
            boolean perPoint = field.perPoint();
            if (label(field).length() <= NAME_BYTES
                    && ISO_8859_1.newEncoder().canEncode(field.name())
                    && only(held, perPoint).size() < NAMES
                    && field.columns() <= Short.MAX_VALUE - columns(held, perPoint)) {
                held.add(field);
            }
        }
        // Rounded as they will be stored, so that the writer undoes exactly what a reader will do.
        double[] rows = grid.voxelToWorld().toArray();
        Arrays.setAll(rows, i -> (float) rows[i]);
        Affine matrix = Affine.of(rows);
        double[] voxelSizes = {
            (float) matrix.columnLength(0), (float) matrix.columnLength(1), (float) matrix.columnLength(2)
        };
        int[] dimensions = {grid.nx(), grid.ny(), grid.nz()};
        return new TrkHeader(
                ByteOrder.LITTLE_ENDIAN, dimensions, voxelSizes, matrix, TrkSpace.axisCodes(matrix), held, count);
    }

    private static String label(DataField field) {
        return field.columns() == 1 ? field.name() : field.name() + "\0" + field.columns();
    }

    /** How many scalars a point has, or how many properties a streamline. */
    int columns(boolean perPoint) {
        return columns(fields, perPoint);
    }

    private static int columns(List<DataField> fields, boolean perPoint) {
        return only(fields, perPoint).stream().mapToInt(DataField::columns).sum();
    }

    private static List<DataField> only(List<DataField> fields, boolean perPoint) {
        return fields.stream().filter(field -> field.perPoint() == perPoint).toList();
    }

    ByteBuffer toBytes() {
        ByteBuffer header = ByteBuffer.allocate(BYTES).order(order);
        header.put(0, SIGNATURE.getBytes(ISO_8859_1)).put(VOXEL_ORDER_AT, voxelOrder.getBytes(ISO_8859_1));
        header.putInt(COUNT_AT, count).putInt(VERSION_AT, 2).putInt(SIZE_AT, BYTES);
        for (int axis = 0; axis < 3; axis++) {
            header.putShort(DIMENSIONS_AT + Short.BYTES * axis, (short) Math.min(dimensions[axis], Short.MAX_VALUE));
            header.putFloat(VOXEL_SIZES_AT + Float.BYTES * axis, (float) voxelSizes[axis]);
        }
        if (matrix != null) {
            for (int i = 0; i < 12; i++) {
                header.putFloat(MATRIX_AT + Float.BYTES * i, (float) matrix.get(i / 4, i % 4));
            }
            header.putFloat(MATRIX_CORNER_AT, 1);
        }
        putFields(header, SCALARS_AT, true);
        putFields(header, PROPERTIES_AT, false);
        return header;
    }

    private void putFields(ByteBuffer header, int at, boolean perPoint) {
        header.putShort(at, (short) columns(perPoint));
        int slot = 0;
        for (DataField field : only(fields, perPoint)) {
            header.put(at + Short.BYTES + NAME_BYTES * slot++, label(field).getBytes(ISO_8859_1));
        }
    }
}
