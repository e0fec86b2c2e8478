package life.report;

import life.model.Decomposition;
import life.model.WeightsAndErrors;
import life.report.draw.Axis;
import life.settings.SignalMode;
import life.summary.ErrorData;

/**
 * What a map of root-mean-square errors measures.
 *
 * @param relative whether the errors are divided by S0, rather than in scanner units
 */
public record ErrorKind(ErrorData validation, boolean relative) {
    /** In the units of this model's signal. */
    public static ErrorKind of(ErrorData validation, Decomposition model) {
        return new ErrorKind(validation, model.encoding().signal() == SignalMode.RELATIVE);
    }

    /** The fairest data that a fit has errors on. */
    public static ErrorData dataOf(WeightsAndErrors fitted) {
        if (fitted.repeat() != null) {
            return ErrorData.REPEAT;
        }
        return fitted.folds() > 0 ? ErrorData.HOLDOUT : ErrorData.TRAINING;
    }

    boolean crossValidated() {
        return validation != ErrorData.TRAINING;
    }

    /** As it starts a title. */
    String title() {
        return switch (validation) {
            case TRAINING -> "RMSE";
            case REPEAT -> "Cross-validated RMSE";
            case HOLDOUT -> "Held-out RMSE";
        };
    }

    /** As it stands in a sentence. */
    String phrase() {
        return "error on " + validation.phrase();
    }

    /** From 0, with its upper end open. */
    Axis axis() {
        return Axis.linear(withUnit("RMSE")).from(0);
    }

    /** An axis label. */
    String withUnit(String quantity) {
        return quantity + (relative ? " (fraction of S0)" : " (scanner units)");
    }
}
