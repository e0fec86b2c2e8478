package life.settings;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import life.error.BadInputException;
import life.option.Choices;
import life.option.Chosen;
import life.option.Option;
import life.option.Options;
import org.jspecify.annotations.Nullable;

/** The choices of one fit of a model. Immutable: each {@code with} method returns a copy. */
public final class Fitting extends Chosen<Fitting> {
    private static final Fitting DEFAULTS = new Fitting(Choices.NONE, null);

    private final @Nullable Scan repeat;

    private Fitting(Choices choices, @Nullable Scan repeat) {
        super(choices.given(Options.WEIGHTS_SOURCE) ? choices.with(Options.WEIGHTS, "given") : choices);
        for (Option<?> option :
                List.of(Options.HOLDOUT, Options.L1, Options.L2, Options.SOLVER, Options.MAX_ITERATIONS)) {
            if (choices.given(Options.WEIGHTS_SOURCE) && !choices.find(option).equals(Choices.NONE.find(option))) {
                throw new BadInputException(option + " needs a solver, and " + Options.WEIGHTS_SOURCE
                        + " solves nothing. Leave it out; " + Options.REPEAT + " cross-validates given weights.");
            }
        }
        if (repeat != null && holdout() > 0) {
            throw new BadInputException(
                    Options.REPEAT + " and " + Options.HOLDOUT + " are two ways to cross-validate. Give one of them.");
        }
        this.repeat = repeat;
    }

    @Override
    protected Fitting with(Choices others) {
        return new Fitting(others, repeat);
    }

    /** The fast kernel and solver, to an optimality of 1e-5, with no penalty and no cross-validation. */
    public static Fitting defaults() {
        return DEFAULTS;
    }

    /** How the products are computed. */
    public Kernel kernel() {
        return choices.get(Options.KERNEL, Kernel.class);
    }

    /** Sets {@link #kernel()}. */
    public Fitting withKernel(Kernel kernel) {
        return with(choices.with(Options.KERNEL, kernel));
    }

    /** The method that finds the weights. */
    public Solver solver() {
        return choices.get(Options.SOLVER, Solver.class);
    }

    /** Sets {@link #solver()}. */
    public Fitting withSolver(Solver solver) {
        return with(choices.with(Options.SOLVER, solver));
    }

    /** The fit has converged when its optimality over all streamlines is below this. */
    public double tolerance() {
        return choices.get(Options.TOLERANCE);
    }

    /** Sets {@link #tolerance()}, above 0 and below 1. Single precision limits what is reached to about 1e-7. */
    public Fitting withTolerance(double tolerance) {
        return with(choices.with(Options.TOLERANCE, tolerance));
    }

    /** The iteration limit: unless set, 500 for the paper's solver and 10,000 otherwise. */
    public int maxIterations() {
        return choices.get(Options.MAX_ITERATIONS);
    }

    /** Sets {@link #maxIterations()}. */
    public Fitting withMaxIterations(int maxIterations) {
        return with(choices.with(Options.MAX_ITERATIONS, maxIterations));
    }

    /** F in the penalty λΣw, with λ = F·max(Mᵀy). At 1 every weight is zero. */
    public double l1() {
        return choices.get(Options.L1);
    }

    /** Sets {@link #l1()}, from 0 to 1. */
    public Fitting withL1(double l1) {
        return with(choices.with(Options.L1, l1));
    }

    /** F in the penalty ½μ‖w‖², with μ = F × the mean squared column norm of M; NaN if it is chosen from the data. */
    public double l2() {
        return choices.get(Options.L2);
    }

    /** Sets {@link #l2()}, from 0 to a million. */
    public Fitting withL2(double l2) {
        return with(choices.with(Options.L2, Options.L2.inRange(l2)));
    }

    /** Has {@link #l2()} chosen by the error on held-out directions of the fitted scan. The summary gives the value. */
    public Fitting withAutomaticL2() {
        return with(choices.with(Options.L2, Double.NaN));
    }

    /** A text file with a weight for each streamline. With one, nothing is solved: they are scaled by the factor that fits best. */
    public Optional<Path> weights() {
        return choices.find(Options.WEIGHTS_SOURCE);
    }

    /** Sets {@link #weights()}. It goes with no penalty and no {@link #holdout()}. */
    public Fitting withWeights(Path weights) {
        return with(choices.with(Options.WEIGHTS_SOURCE, weights));
    }

    /** The second scan that the fit is cross-validated on. */
    public Optional<Scan> repeat() {
        return Optional.ofNullable(repeat);
    }

    /** Sets {@link #repeat()}: a scan on the same grid, with its own gradient table and no mask. */
    public Fitting withRepeat(Scan repeat) {
        if (repeat.mask().isPresent()) {
            throw new BadInputException("The repeat scan has a mask. Put the mask on the scan that is fitted.");
        }
        return new Fitting(choices, repeat);
    }

    /** The number of folds of directions for cross-validation within one scan; 0 for none. */
    public int holdout() {
        return choices.get(Options.HOLDOUT);
    }

    /** Sets {@link #holdout()}, at least 2. */
    public Fitting withHoldout(int holdout) {
        return with(choices.with(Options.HOLDOUT, holdout));
    }
}
