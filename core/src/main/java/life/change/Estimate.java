package life.change;

/**
 * One group's change and its test. It has changed if its marginal change is beyond what other changes may have put there.
 *
 * @param coefficient the group's in the {@link JointFit}
 * @param residual what that fit leaves of the marginal change
 * @param leak what other changes, and the common one, may have put there
 */
record Estimate(MarginalFit marginal, double coefficient, double residual, double leak) {
    /** Streamlines are not quite the fibres, so a change's size is uncertain by this share of itself. */
    private static final double MISFIT = 0.2;

    static Estimate of(MarginalFit marginal, double coefficient, float[] jointSignal, double leak) {
        double fitted = marginal.column().dot(jointSignal) / marginal.denominator();
        return new Estimate(marginal, coefficient, marginal.change() - fitted, leak);
    }

    /** As in the debiased lasso, the coefficient with a correction from the residual. */
    private double debiased() {
        return coefficient + residual;
    }

    /** Both the marginal change and the debiased one must be beyond the leak. */
    private double allowance() {
        return leak + Math.max(0, (marginal.change() - debiased()) * Math.signum(marginal.change()));
    }

    /** Two-sided, for the null hypothesis that the marginal change lies within the allowance. */
    double p() {
        return Math.min(1, tail(-allowance()) + tail(allowance()));
    }

    private double tail(double offset) {
        return Significance.above(
                (Math.abs(marginal.change()) + offset) / marginal.error(), marginal.degreesOfFreedom());
    }

    /** A group with no sign of a change has its marginal change, soft-thresholded by the allowance. */
    GroupChange toChange(double strength, double q, LocalChanges local) {
        double along = marginal.change();
        boolean isClear = (coefficient != 0 || q < GroupChange.LEVEL) && debiased() * along > 0;
        double change = Math.max(-1, isClear ? debiased() : Math.clamp(0, along - allowance(), along + allowance()));
        double undiluted = Math.abs(change) > Math.abs(along) ? Math.abs(change / along) : 1;
        double error = Math.hypot(undiluted * marginal.error(), Math.hypot(leak / 2, MISFIT * change));
        // The standard error stays that of the unlimited change, since the limit errs towards 0.
        double limited =
                undiluted > 1 ? Math.copySign(Math.min(Math.abs(change), local.limit(marginal)), change) : change;
        return new GroupChange(marginal.column().group, strength, limited, error, p(), q, along);
    }
}
