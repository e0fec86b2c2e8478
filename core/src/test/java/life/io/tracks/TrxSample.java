package life.io.tracks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** A TRX of {@link Tracks#AWKWARD}, put together member by member from the specification. */
final class TrxSample {
    static final double[] POSITIONS = Tracks.AWKWARD.stream()
            .flatMapToDouble(s -> IntStream.range(0, s.length).mapToDouble(i -> s[i]))
            .toArray();
    static final double[] OFFSETS = {0, 0, 1, 4, 4, 6, 6};

    private final Map<String, byte[]> members = new LinkedHashMap<>();

    TrxSample() {
        text("header.json", """
                {"DIMENSIONS": [7, 8, 9], "NB_VERTICES": 6, "NB_STREAMLINES": 6,
                 "VOXEL_TO_RASMM": [[2, 0, 0, -5], [0, 2, 0, -6], [0, 0, 2.5, -7], [0, 0, 0, 1]]}""");
        array("positions.3.float32", POSITIONS);
        array("offsets.uint64", OFFSETS);
    }

    TrxSample withData() {
        return array("dpv/fa.float16", 0.5, 1.5, 2.5, 3.5, 4.5, 5.5)
                .array("dps/colour.2.uint8", 200, 201, 202, 203, 204, 205, 206, 207, 208, 209, 210, 211)
                .array("groups/left.uint32", 4, 1, 2)
                .array("groups/gone.uint32", 1)
                .array("dpg/left/volume.float32", 12.5)
                .array("dpg/gone/volume.float32", 3);
    }

    TrxSample text(String name, String text) {
        members.put(name, text.getBytes(UTF_8));
        return this;
    }

    TrxSample array(String name, double... values) {
        ByteBuffer bytes = ByteBuffer.allocate(8 * values.length).order(ByteOrder.LITTLE_ENDIAN);
        for (double value : values) {
            switch (name.substring(name.lastIndexOf('.') + 1)) {
                case "float16" -> bytes.putShort(Float.floatToFloat16((float) value));
                case "float32" -> bytes.putFloat((float) value);
                case "float64" -> bytes.putDouble(value);
                case "uint8" -> bytes.put((byte) (int) value);
                case "uint32" -> bytes.putInt((int) value);
                default -> bytes.putLong((long) value);
            }
        }
        members.put(name, Arrays.copyOf(bytes.array(), bytes.position()));
        return this;
    }

    TrxSample renamed(UnaryOperator<String> renaming) {
        var former = new LinkedHashMap<>(members);
        members.clear();
        former.forEach((name, bytes) -> members.put(renaming.apply(name), bytes));
        return this;
    }

    TrxSample without(String name) {
        members.remove(name);
        return this;
    }

    Path folder(Path folder) throws IOException {
        for (var member : members.entrySet()) {
            Path file = folder.resolve(member.getKey());
            Files.createDirectories(file.getParent());
            Files.write(file, member.getValue());
        }
        return folder;
    }

    Path zip(Path file, int method) throws IOException {
        try (var zip = new ZipOutputStream(Files.newOutputStream(file))) {
            for (var member : members.entrySet()) {
                var crc = new CRC32();
                crc.update(member.getValue());
                var entry = new ZipEntry(member.getKey());
                entry.setMethod(method);
                entry.setSize(member.getValue().length);
                entry.setCrc(crc.getValue());
                entry.setTime(1_000_000_000_000L);
                zip.putNextEntry(entry);
                zip.write(member.getValue());
            }
        }
        return file;
    }
}
