package life.fit;

import java.util.Arrays;
import life.analysis.Folds;
import life.encode.Sampling;
import life.error.BadInputException;
import life.model.Decomposition;
import life.option.Options;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.Monitor;
import life.settings.Fitting;
import life.settings.Solver;
import life.signal.Directions;
import life.solve.Goal;
import life.text.Wording;
import org.jspecify.annotations.Nullable;

/** Chooses the penalty on the squared weights by the error on held-out directions of the fitted scan. */
final class RidgeSearch {
    private static final int FOLDS = 5;

    /** More streamlines are thinned to this many. The best penalty grows in proportion to their number. */
    private static final double MOST_STREAMLINES = 500_000;

    /** The search starts at the voxels' mean number of streamlines times this. */
    private static final double FIRST_GUESS = 1 / 200.0;

    /** It starts whole steps lower, down to this: a larger penalty is seldom the best, and is slow. */
    private static final double LARGEST_GUESS = 0.2;

    private static final double STEP = 3;
    private static final int MOST_STEPS = 7;

    /** The error is flat about its lowest point, and a larger penalty gives steadier weights. So it may rise this much. */
    private static final double ALLOWED_RISE = 0.001;

    /** The held-out error settles long before the weights do. */
    private static final double TOLERANCE = 1e-3;

    private final CrossValidation validation;
    private final Problem problem;
    private final Goal unpenalised;
    private final double unit;
    private final Monitor monitor;
    private float @Nullable [] weights;
    private int tried;

    private RidgeSearch(CrossValidation validation, Problem problem, Fitting fitting) {
        this.validation = validation;
        this.problem = problem;
        unpenalised = problem.goal(fitting.withL2(0).withTolerance(TOLERANCE).withMaxIterations(1000));
        unit = problem.ridgeScale(RidgeScale.FOR_A_SEARCH);
        monitor = validation.context().monitor();
    }

    /** The split, of which one fold is held out. Refuses a scan with too few directions. */
    static Folds folds(Directions directions) {
        int distinct = Folds.mostInAShell(directions);
        if (distinct < FOLDS) {
            throw new BadInputException(Options.L2 + " auto holds some directions out, which needs a shell with "
                    + FOLDS + " that are over 5 degrees apart, and this scan's largest has " + distinct
                    + ". Give it a number.");
        }
        return new Folds(directions, FOLDS);
    }

    /** F of {@link Fitting#l2}, to two digits. */
    static double choose(Decomposition model, Fitting fitting, Context context) {
        double guess = firstGuess((double) model.pairs() / model.voxels().count());
        try (Lifetime lifetime = context.newLifetime()) {
            // A thinned model's mean squared norm, over all columns, shrinks in the same proportion, so F carries over.
            Decomposition thinned = model.streamlines() <= 1.2 * MOST_STREAMLINES
                    ? model
                    : model.keeping(Sampling.share(MOST_STREAMLINES / model.streamlines()), context, lifetime);
            var validation = new CrossValidation(thinned, folds(model.directions()), fitting.kernel(), context);
            try (Problem problem = validation.training(0)) {
                double best = new RidgeSearch(validation, problem, fitting).descend(guess);
                return Math.min(1e6, Double.parseDouble(Wording.digits(best, 2)));
            }
        }
    }

    static double firstGuess(double streamlinesInAVoxel) {
        double guess = FIRST_GUESS * streamlinesInAVoxel;
        while (guess > LARGEST_GUESS) {
            guess /= STEP;
        }
        return guess;
    }

    /** Steps downhill until the error rises, then goes by a parabola through the last three. */
    private double descend(double guess) {
        double behind = error(guess);
        double at = guess / STEP;
        double here = error(at);
        double step = 1 / STEP;
        if (here > behind) {
            double lower = behind;
            behind = here;
            here = lower;
            at = guess;
            step = STEP;
        }
        for (int steps = 0; steps < MOST_STEPS; steps++) {
            double ahead = error(at * step);
            if (ahead > here) {
                double curvature = (behind - 2 * here + ahead) / 2;
                double lowest = (behind - ahead) / (4 * curvature);
                double allowed = Math.min(1, Math.sqrt(ALLOWED_RISE * here / curvature));
                return at * StrictMath.pow(step, lowest) * StrictMath.pow(STEP, allowed);
            }
            behind = here;
            here = ahead;
            at *= step;
        }
        return step < 1 ? 0 : at;
    }

    private double error(double l2) {
        Goal goal = unpenalised.penalised(unpenalised.linear(), _ -> l2 * unit);
        weights = problem.solve(goal.from(weights), Solver.AUTO, _ -> monitor.checkCancelled())
                .weights();
        double[] squares = new double[validation.model().voxels().count()];
        validation.addSquares(weights, 0, squares);
        tried++;
        monitor.advance(tried / Math.max(3.5, tried + 1.0));
        return Math.sqrt(Arrays.stream(squares).sum());
    }
}
