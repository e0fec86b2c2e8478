package life.settings;

/** Hears how work is going. Calls may come from any thread, one at a time for each job. */
public interface Listener {
    /**
     * Called when a stage starts and ends, and about ten times a second between.
     *
     * @param stage what is being done: {@code read}, {@code encode}, {@code solve}, {@code evaluate}, {@code write}
     *     and others
     * @param fraction how much of the stage is done, from 0 to 1
     * @param secondsLeft an estimate for the stage; NaN while there is none
     */
    default void progress(String stage, double fraction, double secondsLeft) {}

    /** Something that the user should know. It is also listed in the summary. */
    default void warning(String message) {}

    /** The same with its code, such as {@code motion}, which later releases keep. Unless overridden, it calls {@link #warning(String)}. */
    default void warning(String code, String message) {
        warning(message);
    }
}
