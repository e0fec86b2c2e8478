package life.change;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.stream.IntStream;
import life.analysis.Errors;
import life.model.Decomposition;
import life.testing.Crossing;
import life.testing.Loaded;
import life.testing.Subject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OverfitTest {
    @Test
    void aSampleOfTheStreamlinesFindsTheOverfitOfAll(@TempDir Path folder) {
        Subject first = Crossing.of(1, 2, 6000, 2);
        Subject later = Crossing.later(2, first.table(), 0.5, 0.3).with(first.streamlines());
        try (var one = Loaded.of(first, 2, folder);
                var other = Loaded.of(later, 2, folder)) {
            Decomposition model = one.model();
            float[] weights = new float[model.streamlines()];
            IntStream.range(0, weights.length)
                    .filter(i -> i % 6 < 4)
                    .forEach(i -> weights[i] = i % 6 < 2 ? 0.0011f : 0.0007f);
            var basis = HarmonicBasis.of(model.encoding().response(), model.directions(), model.directions(), folder);
            var pair = new ScanPair(
                    model, weights, new Change.LaterScan(folder, other.model().signal(), basis, false), one.context());
            double all = Errors.finite(Overfit.of(pair, pair.difference, weights, 2, 4000, one.context()))
                    .sum();
            float[] sampled = Overfit.of(pair, pair.difference, weights, 2, 1000, one.context());
            assertTrue(all > 0);
            assertEquals(
                    1000.0,
                    (double) Errors.finite(sampled).filter(term -> term != 0).count(),
                    50);
            assertEquals(1, Errors.finite(sampled).sum() / all, 0.1);
        }
    }
}
