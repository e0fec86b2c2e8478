package life.solve;

import static life.testing.Vectors.assertNear;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import life.kernel.Regression;
import life.model.Decomposition;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.store.MemoryPool;
import life.tensor.Extractor;
import life.tensor.Picker;
import life.tensor.Tensor;
import life.testing.Loaded;
import life.testing.Subject;
import life.testing.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The way of ten million streamlines, on a few thousand: reserves, shards, and what the budget sends to disk. */
class ReserveTest {
    private static final double TOLERANCE = 1e-6;

    private final Subject subject = Subject.random(3, 12, 1500, Subject.table(3, 20, 1500));

    private final List<State> offered = new ArrayList<>();
    private Optional<State> saved = Optional.empty();

    @TempDir
    Path folder;

    private record Outcome(Solution solution, List<Iterate> history) {
        double[] weights() {
            return Vectors.doubles(solution.weights());
        }
    }

    @Test
    void reservesEndAtTheOptimumOfAllColumns() {
        Outcome plain = solve(Integer.MAX_VALUE, 2, true, Goal.of(TOLERANCE, 5000));
        Outcome reserved = solve(1, 2, true, Goal.of(TOLERANCE, 5000));
        assertTrue(reserved.solution.converged());
        assertNear(plain.weights(), reserved.solution.weights(), 5e-3, "weights");
        assertEquals(
                1,
                reserved.history.getLast().objective() / plain.history.getLast().objective(),
                1e-5);
        int first = reserved.history.stream()
                .filter(step -> !step.whole())
                .findFirst()
                .orElseThrow()
                .workingSet();
        assertTrue(first < subject.streamlines().size() / 5, "the first set, of " + first + ", lies in the reserve");
    }

    @Test
    void theBitsDependOnNeitherThreadsNorMemory() {
        Goal goal = Goal.of(TOLERANCE, 5000);
        assertArrayEquals(
                solve(1, 1, true, goal).solution.weights(),
                solve(1, 3, false, goal).solution.weights());
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e4, 1e9})
    void aStartPenaltiesAndASubsetHoldToo(double ridge) {
        Goal goal = Goal.of(TOLERANCE, 5000)
                .over(column -> column % 7 != 0)
                .penalised(column -> column % 3, _ -> ridge)
                .from(Vectors.random(1, subject.streamlines().size()));
        Solution reserved = solve(1, 2, true, goal).solution;
        assertTrue(reserved.converged());
        assertNear(solve(Integer.MAX_VALUE, 2, true, goal).weights(), reserved.weights(), 5e-3, "weights");
    }

    @Test
    void aStateFromWithinAReserveResumesToTheSameOptimum() {
        Goal goal = Goal.of(TOLERANCE, 5000);
        Outcome whole = solve(1, 2, true, goal);
        int half = whole.solution.iterations() / 2;
        saved = Optional.of(offered.stream()
                .filter(state -> state.iteration() == half)
                .findFirst()
                .orElseThrow());
        Outcome resumed = solve(1, 2, true, goal);
        assertTrue(resumed.solution.converged());
        assertEquals(half, resumed.history.getFirst().iteration());
        assertTrue(resumed.history.getFirst().optimality() < 0.1);
        assertNear(whole.weights(), resumed.solution.weights(), 5e-3, "weights");
    }

    private Outcome solve(int reserveFrom, int threads, boolean roomy, Goal goal) {
        try (var loaded = Loaded.of(subject.subdivided(16), threads, folder)) {
            Context context = loaded.context();
            Decomposition model = loaded.model();
            model = model.withColumns(
                    inShards(model.tensor(), context, context.newLifetime()), model.norms(), model.pairs());
            Regression regression = new Loaded(model, context).regression(roomy);
            List<Iterate> history = new ArrayList<>();
            Observer observer = new Observer() {
                @Override
                public void step(Iterate iterate) {
                    history.add(iterate);
                }

                @Override
                public void offer(Supplier<State> state, boolean last) {
                    offered.add(new State(
                            state.get().iteration(),
                            List.of(state.get().vectors().getFirst().clone())));
                }

                @Override
                public Optional<State> saved() {
                    return saved;
                }
            };
            return new Outcome(
                    new WorkingSetSolver(regression, context.workers(), reserveFrom).solve(goal, observer), history);
        }
    }

    /** In a file, since the pool may take nothing. */
    private static Tensor inShards(Tensor tensor, Context context, Lifetime lifetime) {
        var extractor = new Extractor(tensor.modes(), new MemoryPool(lifetime, 1L << 40), context, lifetime);
        for (int shard = 0; shard < 3; shard++) {
            int wanted = shard;
            int[] numbering = IntStream.range(0, tensor.fascicles())
                    .map(column -> 3 * column / tensor.fascicles() == wanted ? column : Picker.LEFT_OUT)
                    .toArray();
            extractor.add(tensor, numbering, null);
        }
        Tensor cut = extractor.finish();
        assertTrue(cut.shards().size() >= 3);
        return cut;
    }
}
