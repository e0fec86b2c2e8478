package life.analysis;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import life.model.Decomposition;
import life.model.ModelReader;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Encoding;
import life.settings.Fitting;
import life.settings.Listener;
import life.testing.Outputs;
import life.testing.Subject;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What only large fits bring about through the commands. */
class SavedModelTest {
    private static final Subject SUBJECT = Subject.random(3, 11, 400, Subject.table(3, 23, 1500));

    @TempDir
    Path folder;

    private Context context;
    private Lifetime lifetime;
    private Decomposition model;

    @BeforeEach
    void open() {
        Path fit = Outputs.fit(SUBJECT, Encoding.defaults(), Fitting.defaults(), folder.resolve("fit"));
        context = new Context(3, 1 << 30, folder, new Listener() {}, () -> false);
        lifetime = context.newLifetime();
        model = new ModelReader(fit.resolve("model.life"), lifetime).read();
    }

    @AfterEach
    void close() {
        context.close();
    }

    @Test
    void edgesInBatchesHaveTheSameEvidence() throws IOException {
        Path assignments = Files.write(
                folder.resolve("assignments.txt"),
                IntStream.range(0, 400).mapToObj(i -> i % 9 + " " + i % 7).toList());
        var connectome = new EdgeIndex(assignments, 400);
        var lesions = new Lesions(model, model.fitted(), context, lifetime);
        Evidence[] atOnce = GroupLesions.of(lesions, model.tensor(), connectome.groups(), context);
        int voxels = model.voxels().count();

        assertTrue(Arrays.stream(atOnce).mapToInt(Evidence::voxels).sum() > 3 * voxels, "several batches are needed");
        Evidence[] inBatches = new GroupLesions(lesions, model.tensor(), connectome.groups(), context).run(voxels);
        for (int edge = 0; edge < atOnce.length; edge++) {
            assertEquals(atOnce[edge].voxels(), inBatches[edge].voxels());
            assertEquals(atOnce[edge].strength(), inBatches[edge].strength(), 1e-5);
            assertEquals(atOnce[edge].earthMoversDistance(), inBatches[edge].earthMoversDistance(), 1e-8);
        }
    }

    @Test
    void strokesFollowTheirStreamline() {
        int streamline = IntStream.range(0, 400)
                .filter(i -> model.fitted().weights()[i] > 0)
                .findFirst()
                .orElseThrow();
        var one = new BitSet();
        one.set(streamline);
        List<float[]> strokes = new Passages(model, context).strokes(one);
        float[] lesioned = new Lesions(model, model.fitted(), context, lifetime).without(one);
        assertEquals(Errors.finite(lesioned).count(), strokes.size());
        float[] points = SUBJECT.streamlines().get(streamline);
        for (float[] stroke : strokes) {
            assertTrue(IntStream.range(0, points.length / 3).anyMatch(node -> follows(stroke, points, node)));
        }
    }

    /** The node is within half a voxel's diagonal of the stroke's middle, and its tangent within a degree. */
    private static boolean follows(float[] stroke, float[] points, int node) {
        double distance = 0;
        double along = 0;
        double tangentSquared = 0;
        double strokeSquared = 0;
        for (int axis = 0; axis < 3; axis++) {
            double tangent = points[3 * Math.min(node + 1, points.length / 3 - 1) + axis]
                    - points[3 * Math.max(node - 1, 0) + axis];
            double step = stroke[3 + axis] - stroke[axis];
            distance += Math.pow(stroke[axis] + step / 2 - points[3 * node + axis], 2);
            along += tangent * step;
            tangentSquared += tangent * tangent;
            strokeSquared += step * step;
        }
        return distance < 4
                && Math.abs(along) > Math.cos(Math.toRadians(1)) * Math.sqrt(tangentSquared * strokeSquared);
    }
}
