package life.io.image;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import life.error.BadInputException;
import life.io.FileStamps;
import life.text.Warning;
import org.jspecify.annotations.Nullable;

/** Reads the volumes that a header describes. No file is open before the first is asked for. */
final class FileImage implements ImageReader.Source {
    private final ImageHeader header;
    private final Path scratch;
    private final SampleStream samples;
    private final FileStamps stamps;
    private @Nullable Deinterleaver sorted;
    private int next;

    private FileImage(ImageHeader header, List<Path> files, Path scratch, Consumer<Warning> warnings) {
        this.header = header;
        this.scratch = scratch;
        samples = new SampleStream(header.storage(), (long) header.grid().voxels() * header.volumes(), warnings);
        stamps = new FileStamps(files);
    }

    static ImageReader open(ImageHeader header, Path scratch, Consumer<Warning> warnings) {
        Storage storage = header.storage();
        storage.requireRoomFor(header.grid().voxels(), header.volumes());
        Stream<Path> parts = storage.parts().stream().map(Storage.Part::file);
        List<Path> files =
                Stream.concat(Stream.of(header.file()), parts).distinct().toList();
        String format = header.format() + ", " + storage.type().label();
        var source = new FileImage(header, files, scratch, warnings);
        return new ImageReader(header.grid(), header.volumes(), format, files, header.gradients(), source);
    }

    @Override
    public void readNext(float[] into) {
        try {
            read(Objects.checkIndex(next++, header.volumes()), into);
        } catch (BadInputException e) {
            stamps.requireUnchanged();
            throw e;
        }
        if (next == header.volumes()) {
            stamps.requireUnchanged();
        }
    }

    @Override
    public double step() {
        return header.storage().type().name().contains("INT")
                ? Math.abs(header.storage().slope())
                : 0;
    }

    private void read(int volume, float[] into) {
        if (header.run() == header.grid().voxels() && !header.lastVolumeFirst()) {
            samples.read(into, header.grid().voxels());
            return;
        }
        if (sorted == null) {
            sorted = new Deinterleaver(header, scratch);
            sorted.sort(samples);
        }
        sorted.read(header.lastVolumeFirst() ? header.volumes() - 1 - volume : volume, into);
    }

    @Override
    public void close() {
        try (samples) {
            if (sorted != null) {
                sorted.close();
                sorted = null;
            }
        }
    }
}
