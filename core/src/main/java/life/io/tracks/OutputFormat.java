package life.io.tracks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import life.error.BadInputException;
import life.io.MrtrixHeader;
import life.space.Grid;

/** The tractogram formats that can be written, by the end of a file's name. */
enum OutputFormat {
    TCK,
    TCK_GZ,
    TRK,
    TRK_GZ,
    TRX;

    static OutputFormat of(Path file) {
        String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
        for (OutputFormat format : values()) {
            if (name.endsWith("." + format.name().toLowerCase(Locale.ROOT).replace('_', '.'))) {
                return format;
            }
        }
        throw new BadInputException(
                file, "its name gives no tractogram format. End it with .tck, .tck.gz, .trk, .trk.gz or .trx.");
    }

    /** Each format takes what it can hold. {@code count} is 0 where it is unknown. */
    TrackWriter create(Path file, Grid grid, List<DataField> fields, List<MrtrixHeader.Entry> notes, int count)
            throws IOException {
        return switch (this) {
            case TCK, TCK_GZ -> new TckWriter(file, this == TCK_GZ, notes, count);
            case TRK, TRK_GZ -> new TrkWriter(file, this == TRK_GZ, grid, fields, count);
            case TRX -> new TrxWriter(file, grid, fields);
        };
    }
}
