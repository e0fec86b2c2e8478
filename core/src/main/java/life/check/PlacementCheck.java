package life.check;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import life.runtime.Workers;

/** Notices a tractogram that lies in the head, but would agree clearly better with the signal if it were moved. */
final class PlacementCheck {
    private static final double CERTAIN = 5;

    /** A bundle spans too few patches to be certain, so it must agree well after the move and far less before. */
    private static final double LIKELY = 4;

    private static final double GOOD_AGREEMENT = 0.5;

    /** A wrong place can be a peak too, but a lower one than this. */
    private static final double CHANCE_PEAK = 0.25;

    private static final double LEAST_UNITS = 0.6;

    private PlacementCheck() {}

    /** @param everywhere the overlay on all usable voxels, which is made only if {@code overlay} leaves a doubt */
    static Optional<Finding> of(
            Overlay overlay, Supplier<Overlay> everywhere, Head head, Path tracks, Workers workers) {
        if (overlay.segments().count() < 2) {
            return Optional.empty();
        }
        Placement asGiven = Placement.asGiven(overlay.segments().centre());
        if (isPlainlyRight(overlay, overlay.judge(asGiven))) {
            return Optional.empty();
        }
        Overlay whole = everywhere.get();
        Placement best = new PlacementSearch(whole).anywhere(head.centre(), head.radius(), workers);
        Agreement given = whole.judge(asGiven);
        Agreement moved = whole.judge(best);
        double certainty = moved.certaintyOver(given);
        boolean clear = (certainty >= CERTAIN && moved.mean() >= 0.12 && given.mean() < 0.92 * moved.mean())
                || (certainty >= LIKELY && moved.mean() >= 0.4 && given.mean() < 0.6 * moved.mean());
        if (!clear || best.movement(whole.segments().radius()) <= LEAST_UNITS * whole.unit()) {
            return Optional.empty();
        }
        return Optional.of(new Finding(
                moved.mean(),
                tracks + ": the streamlines match the signal clearly better when " + best.describe(whole.unit() / 2)
                        + " " + Finding.compare(moved, given) + ". They were used as given, so do not trust these"
                        + " weights. " + remedy(best)));
    }

    private static boolean isPlainlyRight(Overlay overlay, Agreement given) {
        if (given.certaintyOverChance() < CERTAIN) {
            // A good agreement is uncertain only in so few patches that no other place could be certain either.
            return given.mean() >= GOOD_AGREEMENT;
        }
        // Without a mask the known voxels are those that the tractogram reaches, so leaving them must cost nothing.
        var unbounded = new PlacementSearch(overlay.withUnknown(given.mean()));
        return given.mean() >= CHANCE_PEAK
                && new PlacementSearch(overlay).isAtAPeak()
                && unbounded.nearby().movement(overlay.segments().radius()) <= LEAST_UNITS * overlay.unit();
    }

    private static String remedy(Placement best) {
        if (!best.keepsAxes()) {
            return "They seem to be saved with other axes than RAS. Export or convert them again in RAS, with this scan"
                    + " as the reference image.";
        }
        if (Math.abs(Math.log(best.scale())) > 0.3) {
            return "They seem to be in other units, or from a rescaled image. Save them in the scan's millimetres.";
        }
        return best.rotation().angle() > 0 || best.scale() != 1
                ? "They seem to be in another image's space, such as the T1's. Register that image to the scan, and"
                        + " apply the result with tcktransform."
                : "They seem to have another origin than the scan. Save them with this scan as the reference image, or"
                        + " if they are in another image's space, move them with tcktransform. A head that moved after the unweighted volume looks the same, and needs motion correction.";
    }
}
