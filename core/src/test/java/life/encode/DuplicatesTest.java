package life.encode;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import life.io.tracks.TrackBatch;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DuplicatesTest {
    @ParameterizedTest
    @CsvSource({"100000, 0", "2000, 1000"})
    void aShareOfTheHashesStandsForAll(int mostKept, int error) {
        var duplicates = new Duplicates(mostKept);
        var batch = new TrackBatch();
        for (int count : new int[] {20_000, 5000}) {
            var random = new SplittableRandom(1);
            for (int i = 0; i < count; i++) {
                batch.clear();
                batch.add(
                        new float[] {random.nextFloat(90), random.nextFloat(90), 0, 1, random.nextFloat(90), 2}, 0, 2);
                duplicates.offer(batch);
            }
        }
        assertEquals(5000, (double) duplicates.estimate(), error);
    }
}
