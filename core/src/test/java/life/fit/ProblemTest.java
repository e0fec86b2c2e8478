package life.fit;

import static life.testing.Vectors.assertNear;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import life.runtime.Monitor;
import life.settings.Encoding;
import life.settings.Fitting;
import life.settings.Solver;
import life.solve.Goal;
import life.solve.Iterate;
import life.solve.Solution;
import life.testing.Loaded;
import life.testing.NaiveModel;
import life.testing.NaiveSolvers;
import life.testing.Subject;
import life.testing.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** One problem, solved for goals that differ from column to column, against coordinate descent. */
class ProblemTest {
    @Test
    void theShareDoneForetellsTheWorkWithinAFactorOfThree(@TempDir Path folder) {
        Subject subject = Subject.random(6, 20, 4000, Subject.table(6, 20, 1000));
        try (var loaded = Loaded.of(subject, 2, folder)) {
            var problem = loaded.problem();
            List<Iterate> history = new ArrayList<>();
            Solution solution = problem.solve(problem.goal(Fitting.defaults()), Solver.AUTO, history::add);
            assertTrue(solution.converged() && history.size() > 10);
            for (Iterate step : history) {
                double done = SolverProgress.shareDone(1, step, Fitting.defaults());
                double ratio = step.passes() / done / solution.passes();
                assertTrue(done < Monitor.FORETELLING || (ratio > 1 / 3.0 && ratio < 3), ratio + " at " + step);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Solver.class)
    void eachGoalHasItsOwnOptimumFromAnyStart(Solver solver, @TempDir Path folder) {
        // Large enough for a working set.
        Subject subject = Subject.random(5, 14, 350, Subject.table(5, 12, 1500));
        Subject dense = subject.subdivided(16);
        NaiveModel naive = new NaiveModel(dense, Encoding.defaults());
        try (var loaded = Loaded.of(dense, 2, folder)) {
            double squares = Math.pow(Vectors.norm(naive.columnNorms()), 2) / naive.columns();
            var problem = loaded.problem();
            float[] start = Vectors.random(1, naive.columns());
            for (int period : new int[] {2, 3, 7}) {
                Goal goal = Goal.of(1e-6, 3000)
                        .over(column -> column % period != 1)
                        .penalised(column -> 0.01 * squares * (column % 5), column -> 0.1 * squares * (1 + column % 4))
                        .from(start);
                Solution solution = problem.solve(goal, solver, _ -> {});
                assertTrue(solution.converged());
                assertNear(NaiveSolvers.optimum(naive, goal), solution.weights(), 3e-3, "weights");
                start = solution.weights();
            }
        }
    }
}
