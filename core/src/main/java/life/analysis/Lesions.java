package life.analysis;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import life.kernel.Design;
import life.kernel.GroupSignals;
import life.model.Decomposition;
import life.model.WeightsAndErrors;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.signal.Directions;
import life.signal.Signal;

/**
 * Virtual lesions of one fit. Errors are the RMSE divided by S0, on the repeat if the fit has one. A lesioned residual
 * is the intact one plus what the removed streamlines predicted, so a lesion costs only their entries.
 */
public final class Lesions {
    /** Hears each (group, voxel) once, from any thread. */
    interface Receiver {
        void accept(int group, int voxel, float lesionedError);
    }

    private final Decomposition model;
    private final float[] weights;
    private final Context context;
    private final Design design;
    private final MemorySegment residuals;
    private final float[] intact;

    /** The residuals are kept for {@code lifetime}. */
    public Lesions(Decomposition model, WeightsAndErrors fitted, Context context, Lifetime lifetime) {
        this.model = model;
        this.context = context;
        weights = fitted.weights();
        Signal scan = Objects.requireNonNullElse(fitted.repeat(), model.signal());
        design = model.design(Directions.of(scan.table()), fitted.kernel());
        int directions = design.directions();
        residuals = lifetime.allocate(Signal.bytes(model.voxels().count(), directions), "the residuals");
        intact = new float[model.voxels().count()];
        double[] nothing = new double[directions];
        Errors.residuals(model, weights, fitted.kernel(), scan, context, (voxel, residual) -> {
            for (int direction = 0; direction < directions; direction++) {
                residuals.setAtIndex(JAVA_FLOAT, (long) voxel * directions + direction, (float) residual[direction]);
            }
            intact[voxel] = errorWithout(nothing, voxel);
        });
    }

    /** One for each voxel; NaN where the repeat is not finite. */
    public float[] intact() {
        return intact;
    }

    /** The errors without a tract; NaN in the voxels that none of its positive-weight streamlines reaches. */
    public float[] without(BitSet tract) {
        float[] lesioned = new float[intact.length];
        Arrays.fill(lesioned, Float.NaN);
        forEach(
                streamline -> tract.get(streamline) ? 0 : GroupSignals.NONE,
                (_, voxel, error) -> lesioned[voxel] = error);
        return lesioned;
    }

    /** Removes each group by itself. Voxels that have no intact error are passed over. */
    void forEach(IntUnaryOperator groupOf, Receiver receiver) {
        GroupSignals.forEach(
                design,
                weights,
                streamline -> weights[streamline] > 0 ? groupOf.applyAsInt(streamline) : GroupSignals.NONE,
                (_, group, voxel, signal) -> {
                    if (Float.isFinite(intact[voxel])) {
                        receiver.accept(group, voxel, errorWithout(signal, voxel));
                    }
                },
                context);
    }

    private float errorWithout(double[] removed, int voxel) {
        double squares = 0;
        for (int direction = 0; direction < removed.length; direction++) {
            double residual =
                    residuals.getAtIndex(JAVA_FLOAT, (long) voxel * removed.length + direction) + removed[direction];
            squares += residual * residual;
        }
        float error = (float) (Math.sqrt(squares / removed.length) * model.signalUnit(voxel) / model.ownS0(voxel));
        return Float.isFinite(error) ? error : Float.NaN;
    }
}
