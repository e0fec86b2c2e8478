package life.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import life.error.BadInputException;
import life.option.Options;
import life.settings.Listener;
import life.text.Warning;
import life.text.WarningCode;

/** One job's progress, warnings and cancellation. */
public final class Monitor {
    private static final long QUIET_NANOS = 100_000_000;

    /** Before this share of a stage, its time is mostly that of getting started and says nothing of the rest. */
    public static final double FORETELLING = 0.2;

    private final Listener listener;
    private final BooleanSupplier cancelled;
    private final List<Warning> warnings = new ArrayList<>();
    private boolean strict;
    private String stage = "";
    private double fraction;
    private long stageBegan;
    private long lastReport;

    public Monitor(Listener listener, BooleanSupplier cancelled) {
        this.listener = listener;
        this.cancelled = cancelled;
    }

    /** Ends the current stage and starts another. */
    public synchronized void begin(String next) {
        end();
        checkCancelled();
        stage = next;
        fraction = 0;
        stageBegan = System.nanoTime();
        lastReport = stageBegan;
        listener.progress(stage, 0, Double.NaN);
    }

    /** Reports the share of the stage that is done. It never moves backwards. */
    public synchronized void advance(double done) {
        checkCancelled();
        if (done > fraction) {
            fraction = Math.min(done, 0.999);
        }
        long now = System.nanoTime();
        if (now - lastReport >= QUIET_NANOS && !stage.isEmpty()) {
            lastReport = now;
            double left = fraction < FORETELLING ? Double.NaN : (now - stageBegan) * 1e-9 * (1 - fraction) / fraction;
            listener.progress(stage, fraction, left);
        }
    }

    public synchronized void end() {
        if (!stage.isEmpty()) {
            listener.progress(stage, 1, 0);
            stage = "";
        }
    }

    /** From now on, a warning that doubts the result is a refusal. */
    public synchronized void beStrict() {
        strict = true;
    }

    public synchronized boolean isStrict() {
        return strict;
    }

    public void warn(WarningCode code, String message) {
        warn(code.of(message));
    }

    public synchronized void warn(Warning warning) {
        if (!warnings.contains(warning)) {
            warnings.add(warning);
            listener.warning(warning.code().word(), warning.message());
        }
        if (strict && warning.code().doubtsResult()) {
            // The listener has had the whole message, so its first sentence will do.
            throw new BadInputException(warning.message().replaceFirst("(?s)\\. [A-Z].*", ".") + " " + Options.STRICT
                    + " refuses that (" + warning.code().word() + "). Mend it, or leave out " + Options.STRICT + ".");
        }
    }

    /** The warnings that a model keeps. */
    public synchronized List<Warning> warningsOfData() {
        return warnings.stream().filter(warning -> !warning.code().isOfRun()).toList();
    }

    /** Starts another job that inherits these warnings. */
    public synchronized void resetWarnings(List<Warning> inherited) {
        warnings.clear();
        warnings.addAll(inherited);
    }

    public synchronized List<Warning> warnings() {
        return List.copyOf(warnings);
    }

    public void checkCancelled() {
        if (cancelled.getAsBoolean() || Thread.currentThread().isInterrupted()) {
            throw new CancellationException("cancelled");
        }
    }
}
