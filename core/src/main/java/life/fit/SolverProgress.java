package life.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import life.runtime.Monitor;
import life.settings.Fitting;
import life.solve.Iterate;
import life.solve.Observer;
import life.solve.State;

/** Follows one solver run: keeps its history, reports its progress, and passes its state on. */
final class SolverProgress implements Observer {
    final List<Iterate> history = new ArrayList<>();
    private final String stage;
    private final Fitting fitting;
    private final Monitor monitor;
    private final Checkpoints checkpoints;

    SolverProgress(String stage, Fitting fitting, Monitor monitor, Checkpoints checkpoints) {
        this.stage = stage;
        this.fitting = fitting;
        this.monitor = monitor;
        this.checkpoints = checkpoints;
    }

    @Override
    public void step(Iterate iterate) {
        history.add(iterate);
        monitor.advance(shareDone(history.getFirst().optimality(), iterate, fitting));
    }

    /** Each digit of optimality takes about as long, from the {@code first} on. */
    static double shareDone(double first, Iterate iterate, Fitting fitting) {
        double digits = Math.log(first / iterate.optimality()) / Math.log(first / fitting.tolerance());
        double done = first > fitting.tolerance() ? Math.clamp(digits, 0, 1) : 0;
        return Math.max(0.9 * done, (double) iterate.iteration() / fitting.maxIterations());
    }

    @Override
    public void offer(Supplier<State> state, boolean last) {
        checkpoints.offer(stage, state, last);
    }

    @Override
    public Optional<State> saved() {
        return checkpoints.saved(stage);
    }
}
