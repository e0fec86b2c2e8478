package life.analysis;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import life.io.gradients.GradientTable;
import life.model.Decomposition;
import life.model.WeightsAndErrors;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.signal.Signal;

/**
 * A fit's account of every volume of its scan, in scanner units: Mw plus the measured shell mean for a fitted volume, S0
 * for an unweighted one, and the measurement itself for a weighted volume that has no direction.
 */
public final class Prediction {
    private Prediction() {}

    /** The prediction, or with {@code residual} the scan minus the prediction. It lives for {@code lifetime}. */
    public static Signal of(
            Decomposition model, WeightsAndErrors fitted, boolean residual, Context context, Lifetime lifetime) {
        Signal scan = model.signal();
        MemorySegment values = lifetime.allocate(scan.values().byteSize(), "the predicted scan");
        GradientTable table = scan.table();
        Errors.residuals(model, fitted.weights(), fitted.kernel(), scan, context, (voxel, errors) -> {
            for (int volume = 0, direction = 0; volume < table.volumes(); volume++) {
                double measured = scan.get(volume, voxel);
                double error = table.isUnweighted(volume) ? measured - model.ownS0(voxel) : 0;
                if (table.isFitted(volume)) {
                    error = errors[direction++] * model.signalUnit(voxel);
                }
                long at = (long) volume * model.voxels().count() + voxel;
                values.setAtIndex(JAVA_FLOAT, at, (float) (residual ? error : measured - error));
            }
        });
        return new Signal(model.voxels(), table, values);
    }
}
