package life.solve;

import java.util.List;
import java.util.Optional;
import life.runtime.MemoryBudget;
import life.runtime.Workers;
import org.jspecify.annotations.Nullable;

/**
 * The default solver. Most weights end at zero, so each round takes one exact gradient over all columns, and then gains
 * about a digit within the positive weights and the most promising others. A digit needs only a rough Hessian, since the
 * next exact gradient corrects for it. Only an exact gradient can end the fit.
 */
public final class WorkingSetSolver implements AutoCloseable {
    /** Below this cost a product is quicker than choosing a working set. */
    private static final long WORTH_RESTRICTING = 100_000;

    /** Rounds in a row without a new best optimality, after which rounding is taken to have set a floor. */
    private static final int PATIENCE = 8;

    private static final double GAIN_A_ROUND = 8;

    /** The last round aims this far below the tolerance, so that it need not be repeated. */
    private static final double MARGIN = 0.6;

    /** A rough Hessian whose round leaves more than this share of the optimality gives way to the exact one, until the next reserve. */
    private static final double ROUGH_FALLS_SHORT = 0.33;

    /** A round on a rough Hessian is undone if it raises the objective by more than this share. */
    private static final double ROUNDING = 1e-4;

    /** From this many columns on, rounds are confined to a {@link Reserve}. */
    private static final int WORTH_RESERVING = 3_000_000;

    /** The gain within one reserve. Less would need more reads of all columns, and more would be undone by them. */
    private static final double GAIN_A_RESERVE = 40;

    /** From this far above the tolerance, few columns outside the next reserve will enter, and it aims for the end. */
    private static final double LAST_RESERVE = 100;

    private final LeastSquares problem;
    private final Workers workers;
    private final int reserveFrom;
    private final Objective.Memo memo = new Objective.Memo();
    private final float[] gradient;
    private final WorkingSet set;
    private @Nullable ProjectedLbfgs spare;
    private @Nullable Hessian restricted;
    private boolean rough = true;

    /** A goal that starts where the last one ended reuses its gradient, and its working set if that still serves. */
    public WorkingSetSolver(LeastSquares problem, Workers workers) {
        this(problem, workers, WORTH_RESERVING);
    }

    WorkingSetSolver(LeastSquares problem, Workers workers, int reserveFrom) {
        this.problem = problem;
        this.workers = workers;
        this.reserveFrom = reserveFrom;
        gradient = new float[problem.norms().length];
        set = new WorkingSet(gradient.length);
    }

    /** The most heap that either solver needs, with a start and a saved state. */
    public static long memoryNeeded(long columns) {
        return 4 * columns * (ProjectedLbfgs.VECTORS + 9) + columns;
    }

    public Solution solve(Goal goal, Observer observer) {
        if (!rough) {
            dropRestriction();
            rough = true;
        }
        MemoryBudget.collectVectors(gradient.length);
        return new Run(goal, observer).run();
    }

    private void dropRestriction() {
        if (restricted != null) {
            restricted.close();
            restricted = null;
        }
    }

    @Override
    public void close() {
        dropRestriction();
    }

    /** Counts the rounds since the best optimality. */
    private static final class Patience {
        private double best = Double.POSITIVE_INFINITY;
        private int sinceBest;

        boolean isSpent(double optimality) {
            sinceBest = optimality < best ? 0 : sinceBest + 1;
            best = Math.min(best, optimality);
            return sinceBest >= PATIENCE;
        }
    }

    /** The way to one goal. */
    private final class Run {
        private final Observer observer;
        private final Objective objective;
        private final double tolerance;
        private final float[] w = new float[gradient.length];
        private final Ranking ranking;
        private ProjectedLbfgs inner;
        private double value;

        Run(Goal goal, Observer observer) {
            this.observer = observer;
            objective = new Objective(problem, goal, observer, workers, memo);
            tolerance = goal.tolerance();
            ranking = new Ranking(w, gradient, objective.scales);
            inner = spare == null ? new ProjectedLbfgs(0, objective) : spare;
            inner.aimAt(objective);
            spare = null;
        }

        Solution run() {
            Optional<State> saved = observer.saved();
            Reserve reserve = problem.canRestrict() && objective.possibleColumns() >= reserveFrom
                    ? new Reserve(w.length, ranking, saved.isEmpty() && objective.goal.start() == null)
                    : null;
            value = objective.start(w, gradient, saved, reserve);
            for (var patience = new Patience(); ; ) {
                double optimality = measure(w.length);
                boolean last = optimality < tolerance || !objective.mayContinue() || patience.isSpent(optimality);
                observer.offer(() -> new State(objective.iteration, List.of(w)), last);
                if (last) {
                    spare = inner;
                    return objective.solution(w, gradient, optimality);
                }
                if (reserve == null) {
                    round(optimality, tolerance);
                    continue;
                }
                roundsWithin(reserve, optimality < LAST_RESERVE * tolerance ? tolerance : optimality / GAIN_A_RESERVE);
                if (reserve.isTooFull()) {
                    reserve = null;
                    objective.widen();
                    value = objective.evaluate(w, gradient);
                } else {
                    value = objective.survey(w, false, gradient, reserve);
                }
            }
        }

        private double measure(int columns) {
            double optimality = objective.optimality(w.length, w, gradient, objective.scales);
            objective.report(value, optimality, columns);
            return optimality;
        }

        private void roundsWithin(Reserve reserve, double enough) {
            objective.confine(reserve.columns, gradient);
            // A set from the reserve before may have columns that this one lacks.
            dropRestriction();
            rough = true;
            double optimality = objective.optimality(w.length, w, gradient, objective.scales);
            var patience = new Patience();
            do {
                round(optimality, enough);
                optimality = measure(Math.min(reserve.size, w.length - 1));
            } while (optimality >= enough && objective.mayContinue() && !patience.isSpent(optimality));
        }

        /** Goes towards the optimality {@code enough}, and ends with the exact gradient. */
        private void round(double optimality, double enough) {
            double finalTarget = MARGIN * enough;
            if (!problem.canRestrict() || problem.hessian().cost() < WORTH_RESTRICTING) {
                dropRestriction();
                set.chooseAll();
                improve(problem.hessian(), Math.max(finalTarget, optimality / (GAIN_A_ROUND * GAIN_A_ROUND)));
                value = objective.evaluate(w, gradient);
                return;
            }
            double target = optimality / GAIN_A_ROUND < 2 * finalTarget ? finalTarget : optimality / GAIN_A_ROUND;
            if (restricted == null
                    || objective.relative(set.squaresOutside(w, gradient, objective.scales, objective.blocks))
                            > target / 2) {
                dropRestriction();
                set.choose(ranking);
                restricted = problem.hessianOf(set.columns, set.size, rough);
                MemoryBudget.collectVectors(set.size);
            }
            improve(restricted, target);
            double before = value;
            value = objective.evaluate(w, gradient);
            if (rough && value > before * (1 + ROUNDING)) {
                set.scatter(inner.start, w);
                becomeExact();
                value = objective.evaluate(w, gradient);
                return;
            }
            set.gather(gradient, inner.gradient);
            double within = objective.optimality(set.size, inner.w, inner.gradient, inner.scales);
            if (rough && within > Math.max(ROUGH_FALLS_SHORT * optimality, enough)) {
                becomeExact();
            }
        }

        private void becomeExact() {
            rough = false;
            dropRestriction();
        }

        private void improve(Hessian hessian, double target) {
            if (inner.capacity() < set.size) {
                // Dropped first, so that the heap never holds both.
                inner = new ProjectedLbfgs(0, objective);
                MemoryBudget.collectVectors(set.size);
                inner = new ProjectedLbfgs((int) Math.min(w.length, 5L * set.size / 4), objective);
            }
            set.gather(w, inner.w);
            set.gather(gradient, inner.gradient);
            set.gather(objective.scales, inner.scales);
            set.gather(objective.ridges, inner.ridges);
            inner.minimise(hessian, value, target, () -> observer.offer(this::state, false));
            set.scatter(inner.w, w);
        }

        private State state() {
            set.scatter(inner.w, w);
            return new State(objective.iteration, List.of(w));
        }
    }
}
