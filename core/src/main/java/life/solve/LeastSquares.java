package life.solve;

import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** ½‖Mw − y‖², as a solver sees it. */
public interface LeastSquares {
    /** The norms of M's columns, or an estimate; 0 marks an empty column. */
    float[] norms();

    /** Sets {@code gradient} to Mᵀ(Mw − y) and returns ½‖Mw − y‖². */
    double gradient(float[] w, float[] gradient);

    /** The same at w = 0, which is worked out only once. */
    double gradientAtZero(float[] gradient);

    /** MᵀM. */
    Hessian hessian();

    /** Whether {@link #hessianOf} is available. */
    default boolean canRestrict() {
        return false;
    }

    /**
     * MᵀM within the first {@code count} of these ascending columns. Close it before asking for another.
     *
     * @param rough whether a cheaper matrix that is some percent off will do
     */
    default Hessian hessianOf(int[] columns, int count, boolean rough) {
        throw new UnsupportedOperationException();
    }

    interface Chooser {
        /** Hears that the gradient is complete for these columns, and says which of them to keep. */
        IntPredicate choose(int from, int to);
    }

    /**
     * As {@link #gradient}, always over all columns; null weights are zeros. From then on, the other methods but
     * {@link #gradientAtZero} may take the columns that were not chosen for empty. The chosen are the <em>reserve</em>.
     */
    default double survey(float @Nullable [] w, float[] gradient, Chooser chooser) {
        double value = w == null ? gradientAtZero(gradient) : gradient(w, gradient);
        chooser.choose(0, gradient.length);
        return value;
    }

    /** Drops the reserve. */
    default void widen() {}
}
