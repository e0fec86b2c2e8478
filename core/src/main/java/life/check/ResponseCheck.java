package life.check;

import java.util.function.Consumer;
import life.option.Options;
import life.settings.FibreResponse;
import life.text.Warning;
import life.text.WarningCode;

/** Notices diffusivities in the wrong unit. Stored models may have them, so the options' own ranges allow them. */
public final class ResponseCheck {
    /** Any diffusivity in m²/s is below this, and none in mm²/s. */
    private static final double SI = 1e-7;

    /** Free water in cm²/s is below this, and even cold, fixed tissue in mm²/s is above it. */
    private static final double SLOW = 5e-5;

    private ResponseCheck() {}

    public static void of(FibreResponse response, Consumer<Warning> warnings) {
        if (response instanceof FibreResponse.Tensor(double axial, double radial)) {
            if (axial < SI) {
                throw Options.AXIAL.refusal(axial, "in mm^2/s. This looks like m^2/s, so multiply it by a million");
            }
            if (axial < SLOW) {
                warnings.accept(WarningCode.RESPONSE_UNITS.of(
                        Options.AXIAL + " is " + axial + ", far below any tissue's diffusivity in mm^2/s, so the"
                                + " weights are inflated. If it is in cm^2/s, multiply it by 100."));
            }
            if (radial > 0 && radial < SI) {
                warnings.accept(WarningCode.RESPONSE_UNITS.of(Options.RADIAL + " is " + radial
                        + ", which is as good as 0 in mm^2/s. If it is in m^2/s," + " multiply it by a million."));
            }
        }
    }
}
