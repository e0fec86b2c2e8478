package life.io.tracks;

import java.nio.file.Files;
import java.io.IOException;
import java.util.List;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.Test;

import static org.junit.jupiter.api.Assertions.assertEquals;

class ReadAheadTest {
    @Test
    void itReadsTheRestOfALargeFileAndPassesOverAnyOther(@TempDir Path folder) throws IOException {
        List<Path> files = List.of(
                folder.resolve("gone"),
                Files.write(folder.resolve("large"), new byte[4000]),
                Files.write(folder.resolve("small"), new byte[100]));
        assertEquals(3000, ReadAhead.of(files, 0.25, 1000));
    }
}
