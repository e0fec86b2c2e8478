package life.model;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import life.option.Options;
import life.settings.S0;
import life.signal.Directions;
import life.signal.FieldFit;
import life.signal.Orthonormal;
import life.summary.SmoothField;
import life.summary.Verdict;
import life.text.Warning;
import life.text.WarningCode;

/** Finds the S0 of the white matter, as a smooth field. A voxel's own is noisy, and free water raises it with no more fibres. */
final class TissueS0 {
    private static final int SAMPLE = 20_000;

    /** Of {@link FieldFit#missedByBoth}. Real brains give about half of it. */
    private static final double MOST_SHADING = 0.11;

    /** @param level the mean of the weighted signal */
    private record Voxel(double[] centre, double s0, double level, double anisotropy) {}

    private TissueS0() {}

    /** Empty if each voxel keeps its own. */
    static Optional<SmoothField> settle(Decomposition model, Path scan, Consumer<Warning> warnings) {
        S0 wanted = model.encoding().s0();
        List<Voxel> white = wanted == S0.VOXEL ? List.of() : whiteMatter(model);
        if (white.isEmpty()) {
            return Optional.empty();
        }
        FieldFit s0 = fit(white, Voxel::s0);
        // A coil scales the weighted signal as it does S0, and water does not.
        double shading = s0.missedByBoth(fit(white, Voxel::level), centres(white));
        if (shading > MOST_SHADING) {
            warnings.accept(WarningCode.SHADING.of(scan + ": its brightness varies by " + Verdict.percent(shading)
                    + " more than a smooth S0 can follow, as a coil's steep shading does. "
                    + (wanted == S0.AUTO
                            ? "Each voxel's own S0 is used, so free water lowers the weights. Correct the bias field, as dwibiascorrect does."
                            : "The weights follow that shading. Correct the bias field, or use " + Options.S0
                                    + " voxel.")));
        }
        return Optional.of(s0.field()).filter(_ -> wanted == S0.TISSUE || shading <= MOST_SHADING);
    }

    /** The voxels of a sample with half of its upper quartile's anisotropy, since a mask may be missing or hold the whole brain. */
    private static List<Voxel> whiteMatter(Decomposition model) {
        Directions directions = model.directions();
        int taken = Math.min(SAMPLE, model.voxels().count());
        double[] y = new double[directions.count()];
        List<Voxel> sample = new ArrayList<>();
        for (int i = 0; i < taken; i++) {
            int voxel = (int) ((long) i * model.voxels().count() / taken);
            double level = 0;
            for (int direction = 0; direction < y.length; direction++) {
                y[direction] = model.signal().get(directions.volume(direction), voxel);
                level += y[direction] / y.length;
            }
            directions.demean(y);
            if (level > 0) {
                double[] centre = model.voxels().centre(voxel);
                sample.add(new Voxel(centre, model.s0(voxel), level, Math.sqrt(Orthonormal.dot(y, y)) / level));
            }
        }
        double least = sample.stream()
                        .mapToDouble(Voxel::anisotropy)
                        .sorted()
                        .skip(3L * sample.size() / 4)
                        .findFirst()
                        .orElse(0)
                / 2;
        return sample.stream().filter(voxel -> voxel.anisotropy >= least).toList();
    }

    private static FieldFit fit(List<Voxel> voxels, ToDoubleFunction<Voxel> value) {
        return FieldFit.of(centres(voxels), voxels.stream().mapToDouble(value).toArray());
    }

    private static double[][] centres(List<Voxel> voxels) {
        return voxels.stream().map(Voxel::centre).toArray(double[][]::new);
    }
}
