package life.runtime;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import life.settings.Listener;

/** One job's progress, warnings and cancellation. */
public final class Monitor {
    private static final long QUIET_NANOS = 100_000_000;

    /** Before this share of a stage, its time is mostly that of getting started and says nothing of the rest. */
    public static final double FORETELLING = 0.2;

    private final Listener listener;
    private final BooleanSupplier cancelled;
    private final List<String> warnings = new ArrayList<>();
    private final Set<String> ofRun = new HashSet<>();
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

    public synchronized void warn(String message) {
        if (!warnings.contains(message)) {
            warnings.add(message);
            listener.warning(message);
        }
    }

    /** Warns of how this job runs, which says nothing about a model that it makes. */
    public synchronized void warnOfRun(String message) {
        ofRun.add(message);
        warn(message);
    }

    /** The warnings that a model keeps. */
    public synchronized List<String> warningsOfData() {
        return warnings.stream().filter(message -> !ofRun.contains(message)).toList();
    }

    /** Starts another job that inherits these warnings. */
    public synchronized void resetWarnings(List<String> inherited) {
        warnings.clear();
        warnings.addAll(inherited);
    }

    public synchronized List<String> warnings() {
        return List.copyOf(warnings);
    }

    public void checkCancelled() {
        if (cancelled.getAsBoolean() || Thread.currentThread().isInterrupted()) {
            throw new CancellationException("cancelled");
        }
    }
}
