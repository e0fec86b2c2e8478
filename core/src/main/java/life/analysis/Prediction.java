package life.analysis;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import life.io.gradients.GradientTable;
import life.model.Decomposition;
import life.model.WeightsAndErrors;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.signal.Directions;
import life.signal.Signal;

/**
 * A fit's account of every volume of its scan, in scanner units: Mw plus the measured shell mean for a fitted volume, S0
 * for an unweighted one, and the measurement itself for a weighted volume that has no direction.
 */
public record Prediction(Decomposition model, boolean residual, MemorySegment values) {
    /** The prediction, or with {@code residual} the scan minus the prediction. It lives for {@code lifetime}. */
    public static Signal of(
            Decomposition model, WeightsAndErrors fitted, boolean residual, Context context, Lifetime lifetime) {
        Signal scan = model.signal();
        var prediction =
                new Prediction(model, residual, lifetime.allocate(scan.values().byteSize(), "the predicted scan"));
        GradientTable table = scan.table();
        Directions directions = model.directions();
        Errors.residuals(model, fitted.weights(), fitted.kernel(), scan, context, (voxel, errors) -> {
            for (int direction = 0; direction < errors.length; direction++) {
                prediction.set(directions.volume(direction), voxel, errors[direction] * model.signalUnit(voxel));
            }
            for (int volume = 0; volume < table.volumes(); volume++) {
                if (!table.isFitted(volume)) {
                    double error =
                            table.isUnweighted(volume) ? (double) scan.get(volume, voxel) - model.ownS0(voxel) : 0;
                    prediction.set(volume, voxel, error);
                }
            }
        });
        return new Signal(model.voxels(), table, prediction.values);
    }

    private void set(int volume, int voxel, double error) {
        double value = residual ? error : model.signal().get(volume, voxel) - error;
        values.setAtIndex(JAVA_FLOAT, (long) volume * model.voxels().count() + voxel, (float) value);
    }
}
