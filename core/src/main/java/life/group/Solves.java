package life.group;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import life.fit.Checkpoints;
import life.fit.FittedWeights;
import life.fit.Problem;
import life.fit.Rows;
import life.model.Decomposition;
import life.runtime.Context;
import life.settings.Fitting;
import life.settings.Solver;
import life.solve.Goal;
import life.solve.Iterate;
import life.solve.Observer;
import life.solve.Solution;
import life.solve.State;
import org.jspecify.annotations.Nullable;

/** The many solves of a rule, as one history. */
final class Solves {
    /** With the residual's sum of {@code squares}, and the {@code penalty} that the objective has beside it. It has each voxel's {@code rmse} where that spares a pass over all the subsets. */
    record Solved(float[] weights, double squares, double penalty, double optimality, float @Nullable [] rmse) {}

    final Context context;
    private final List<Iterate> history = new ArrayList<>();
    final Checkpoints checkpoints;
    private final long began = System.nanoTime();
    private int stages;
    private int iterations;
    private double passes;
    private double fastestPassSeconds = Double.NaN;
    private String kernel = "";
    private long dictionaryBytes;

    Solves(Checkpoints checkpoints, Context context) {
        this.checkpoints = checkpoints;
        this.context = context;
    }

    /** For many solves. */
    Problem problem(Decomposition model) {
        return new Problem(model, Rows.of(model), Fitting.defaults().kernel(), context);
    }

    /** A resumed run solves it again. */
    Solved solve(Problem problem, Goal goal) {
        return run(problem, goal, "", Checkpoints.NONE, false);
    }

    /**
     * A resumed run takes its result, if it had one. It must be the problem's last solve: the next would start from
     * another working set, and end with other bits.
     */
    Solved kept(Problem problem, Goal goal) {
        return run(problem, goal, "rule-" + stages++, checkpoints, false);
    }

    /** A resumed run goes on from where it was, and ends within the tolerance of an unbroken one. */
    Solved resumable(Problem problem, Goal goal) {
        return run(problem, goal, "rule-" + stages++, checkpoints, true);
    }

    private Solved run(Problem problem, Goal goal, String stage, Checkpoints keeper, boolean keepsUnfinished) {
        double seconds = seconds();
        Solution solution = problem.solve(goal, Solver.AUTO, new Observer() {
            @Override
            public void step(Iterate step) {
                history.add(new Iterate(
                        iterations + step.iteration(),
                        seconds + step.seconds(),
                        passes + step.passes(),
                        step.objective(),
                        step.optimality(),
                        step.workingSet(),
                        step.whole()));
            }

            @Override
            public void offer(Supplier<State> state, boolean last) {
                if (last || keepsUnfinished) {
                    keeper.offer(stage, state, last);
                }
            }

            @Override
            public Optional<State> saved() {
                return keeper.saved(stage);
            }
        });
        iterations += solution.iterations();
        passes += (float) solution.passes();
        if (Double.isNaN(fastestPassSeconds)) {
            fastestPassSeconds = solution.fastestPassSeconds();
        }
        kernel = problem.kernel();
        dictionaryBytes = problem.dictionaryBytes();
        double squares = 2 * (history.getLast().objective() - solution.penalty());
        return new Solved(
                solution.weights(),
                (float) Math.max(0, squares),
                solution.penalty(),
                (float) solution.optimality(),
                null);
    }

    private double seconds() {
        return (System.nanoTime() - began) * 1e-9;
    }

    FittedWeights found(Decomposition support, Solved fit, double tolerance, double l2) {
        var solution = new Solution(
                fit.weights,
                fit.optimality < tolerance,
                fit.optimality,
                fit.penalty,
                iterations,
                passes,
                fastestPassSeconds);
        return new FittedWeights(
                support, solution, l2, Optional.empty(), kernel, dictionaryBytes, history, seconds(), fit.rmse, null);
    }
}
