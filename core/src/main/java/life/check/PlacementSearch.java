package life.check;

import static life.check.Overlay.ALL;
import static life.check.Overlay.SOME;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import life.runtime.Workers;
import life.space.Affine;
import life.space.Axes;

/** Looks for the place where a tractogram agrees best with a scan. */
final class PlacementSearch {
    /** What a climb may change. Each allows what those before it do. */
    private enum Freedom {
        SHIFT,
        ROTATION,
        SCALE
    }

    private record Scored(Placement placement, double score) {}

    private static final int FEW = 300;
    private static final int MOST_STEPS = 12;
    private static final int FINALISTS = 4;
    private static final double[] COARSE = {2, 1};
    private static final double[] FINE = {1, 0.5, 0.25};

    /** Centres are tried on a lattice around the head's, this many steps each way. */
    private static final int LATTICE = 3;

    private static final double UNITS_A_LATTICE_STEP = 3;

    /** A whole tractogram's radius, as shares of the head's. */
    private static final double[] SIZES = {0.6, 0.75, 0.9, 1.1};

    /** Centimetres and metres, and files that were scaled for a human atlas. */
    private static final double[] FACTORS = {10, 1000, 0.1};

    /** In radians: too far to be reached by small steps. */
    private static final double[] ROTATIONS = {-0.8, -0.4, 0.4, 0.8};

    /** A simpler account is preferred while it keeps this share of the agreement. */
    private static final double AS_GOOD = 0.96;

    private final Overlay overlay;
    private final Placement given;

    PlacementSearch(Overlay overlay) {
        this.overlay = overlay;
        given = Placement.asGiven(overlay.segments().centre());
    }

    /** The best within a few small steps of where it is given. */
    Placement nearby() {
        return climb(given, Freedom.SCALE, SOME, 1, 0.5).placement();
    }

    /** Whether a shift in any direction agrees plainly worse, and no mirror image agrees better. */
    boolean isAtAPeak() {
        double here = overlay.score(given, SOME);
        for (int axis = 0; axis < 3; axis++) {
            for (int sign = -1; sign <= 1; sign += 2) {
                if (overlay.score(given.shifted(axis, 2.5 * sign * overlay.unit()), SOME) > 0.9 * here) {
                    return false;
                }
            }
        }
        for (Axes flips : Axes.ALL.subList(1, 8)) {
            Placement flipped = given.converted(flips, 1);
            if (Math.max(overlay.score(flipped, SOME), overlay.score(flipped.at(given.from()), SOME)) > here) {
                return false;
            }
        }
        return true;
    }

    /** The best of all axes, scales and places, in a head with this centre and root mean square radius. */
    Placement anywhere(double[] centre, double radius, Workers workers) {
        List<Placement> kinds = new ArrayList<>();
        Axes.ALL.forEach(axes -> kinds.add(given.converted(axes, 1)));
        for (int axis = 0; axis < 3; axis++) {
            for (double angle : ROTATIONS) {
                kinds.add(given.withRotation(Affine.rotation(axis, angle)));
            }
        }
        double share = overlay.segments().radius() / radius;
        // A bundle that is shrunk agrees with any patch that runs its way, so only what is too large is shrunk.
        for (double size : SIZES) {
            if (size > share || share > SIZES[1]) {
                kinds.add(given.converted(given.axes(), size / share));
            }
        }
        for (double factor : FACTORS) {
            if (factor * share > 0.15 && factor * share < 1.5) {
                Axes.ALL.subList(0, 8).forEach(flips -> kinds.add(given.converted(flips, factor)));
            }
        }
        Scored[] rough = new Scored[3 * kinds.size()];
        workers.forEach(kinds.size(), (_, index) -> {
            Placement kind = kinds.get(index);
            int at = 3 * index;
            for (Placement start : List.of(kind, kind.at(given.from()), onLattice(kind, centre))) {
                rough[at++] = climb(start, Freedom.SHIFT, FEW, COARSE);
            }
        });
        Arrays.sort(rough, Comparator.comparingDouble(found -> -found.score()));
        Scored unflipped = climb(climb(given, Freedom.SCALE, SOME, COARSE).placement(), Freedom.SCALE, ALL, FINE);
        Scored best = unflipped;
        for (Scored finalist : Arrays.copyOf(rough, FINALISTS)) {
            Placement start =
                    climb(finalist.placement(), Freedom.SCALE, SOME, COARSE).placement();
            Scored found = climb(start, Freedom.SCALE, ALL, FINE);
            best = found.score() > best.score() ? found : best;
        }
        return simplified(unflipped.score() >= AS_GOOD * best.score() ? unflipped : best);
    }

    private Placement onLattice(Placement kind, double[] centre) {
        int across = 2 * LATTICE + 1;
        var best = new Scored(kind, Double.NEGATIVE_INFINITY);
        for (int node = 0; node < across * across * across; node++) {
            double[] at = centre.clone();
            for (int axis = 0, rest = node; axis < 3; axis++, rest /= across) {
                at[axis] += (rest % across - LATTICE) * UNITS_A_LATTICE_STEP * overlay.unit();
            }
            best = better(best, kind.at(at), FEW);
        }
        return best.placement();
    }

    /** Without a scale or a rotation that does not matter. */
    private Placement simplified(Scored best) {
        double scale = best.placement().scale();
        double round = Math.pow(10, Math.rint(Math.log10(scale)));
        Scored unscaled = climb(best.placement().withScale(round), Freedom.ROTATION, ALL, FINE);
        Scored sofar = unscaled.score() >= AS_GOOD * best.score() ? unscaled : best;
        Scored unrotated = climb(sofar.placement().withRotation(Affine.IDENTITY), Freedom.SHIFT, ALL, FINE);
        return (unrotated.score() >= AS_GOOD * sofar.score() ? unrotated : sofar).placement();
    }

    /** Takes the best step while there is one, with each of {@code units} in turn as its length. */
    private Scored climb(Placement start, Freedom freedom, int few, double... units) {
        var best = new Scored(start, overlay.score(start, few));
        for (double length : units) {
            for (int steps = 0; steps < MOST_STEPS; steps++) {
                double before = best.score();
                for (Placement next : neighbours(best.placement(), freedom, length * overlay.unit())) {
                    best = Math.abs(Math.log(next.scale() / start.scale())) < 0.25 ? better(best, next, few) : best;
                }
                if (best.score() <= before) {
                    break;
                }
            }
        }
        return best;
    }

    private Scored better(Scored best, Placement other, int few) {
        double score = overlay.score(other, few);
        return score > best.score() ? new Scored(other, score) : best;
    }

    /** Each moves the points by about {@code length} mm. */
    private List<Placement> neighbours(Placement from, Freedom freedom, double length) {
        List<Placement> all = new ArrayList<>();
        double radius = Math.max(from.scale() * overlay.segments().radius(), 4 * length);
        for (double step : new double[] {length, -length}) {
            for (int axis = 0; axis < 3; axis++) {
                all.add(from.shifted(axis, step));
                if (freedom != Freedom.SHIFT) {
                    all.add(from.withRotation(
                            Affine.rotation(axis, step / radius).after(from.rotation())));
                }
            }
            if (freedom == Freedom.SCALE) {
                all.add(from.withScale(from.scale() * StrictMath.exp(step / radius)));
            }
        }
        return all;
    }
}
