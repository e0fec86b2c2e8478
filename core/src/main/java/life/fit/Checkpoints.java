package life.fit;

import java.util.Optional;
import java.util.function.Supplier;
import life.solve.State;

/** Keeps the solver's state for each stage of a fit: the main one, and each fold. */
public interface Checkpoints {
    Checkpoints NONE = new Checkpoints() {};

    /** Takes the state now and then, and whenever it is the stage's {@code last} in a fit that has been saving. */
    default void offer(String stage, Supplier<State> state, boolean last) {}

    default Optional<State> saved(String stage) {
        return Optional.empty();
    }
}
