package life.job;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import life.io.Fingerprint;
import life.io.image.ImageReader;
import life.model.OpenScan;
import life.model.Provenance;
import life.settings.Image;
import life.summary.Input;

/** The files that a job reads. No output may replace them, and its summary describes them in the order that they were added. */
final class Inputs {
    private final List<Path> files = new ArrayList<>();
    private final List<Supplier<Map<String, Input>>> descriptions = new ArrayList<>();

    /** The {@code description} is asked for only when needed, since it may read the files whole. */
    void add(List<Path> parts, Supplier<Map<String, Input>> description) {
        protect(parts);
        descriptions.add(description);
    }

    void addFile(String role, Path file) {
        add(List.of(file), () -> Map.of(role, describeFile(file)));
    }

    void addImage(String role, Image image, ImageReader reader) {
        add(reader.files(), () -> Map.of(role, OpenScan.describe(image, reader)));
    }

    /** Keeps these files from being replaced, without describing them. */
    void protect(List<Path> parts) {
        files.addAll(parts);
    }

    List<Path> files() {
        return List.copyOf(files);
    }

    /** Each input's size and checksum, by role. */
    Map<String, Input> describe() {
        Map<String, Input> described = new LinkedHashMap<>();
        descriptions.forEach(description -> described.putAll(description.get()));
        return described;
    }

    static Input describeFile(Path file) {
        return Provenance.describe(file, Fingerprint.of(List.of(file)));
    }
}
