package life.store;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import life.runtime.Context;
import life.runtime.Sizes;
import life.settings.Listener;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MemoryPoolTest {
    /** Only the larger room leaves enough to fetch chunks ahead. */
    @ParameterizedTest
    @CsvSource({"120, 3", "310, 9"})
    void threadsGetPiecesOfTheirOwnUntilTheBudgetIsSpentAndAfterAResetTheSameMemory(int room, int largeChunks) {
        try (var context = new Context(4, 1L << 30, Path.of("."), new Listener() {}, () -> false)) {
            long spare = context.budget().available() - room * Sizes.MIB;
            var pool = new MemoryPool(context.newLifetime(), spare);
            for (int round = 0; round < 2; round++, pool.reset()) {
                var pieces = new MemorySegment[400];
                context.workers().forEach(pieces.length, (_, i) -> pieces[i] = pool.take(Sizes.MIB));
                List<MemorySegment> taken = Arrays.stream(pieces)
                        .filter(Objects::nonNull)
                        .sorted(Comparator.comparingLong(MemorySegment::address))
                        .toList();
                assertEquals(3 * 4 + largeChunks * 32, taken.size(), "the whole chunks within the room");
                for (int i = 1; i < taken.size(); i++) {
                    assertTrue(taken.get(i).address() - taken.get(i - 1).address() >= Sizes.MIB);
                }
            }
        }
    }
}
