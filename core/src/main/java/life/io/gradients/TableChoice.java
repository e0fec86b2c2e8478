package life.io.gradients;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import life.error.BadInputException;
import life.io.gradients.GradientTables.Loaded;
import life.option.Options;
import life.settings.Gradients;

/**
 * Chooses among the tables that were found for a scan. Where they disagree, one in world space wins, since programs
 * differ on the axes of a bvec file.
 */
final class TableChoice {
    /** Both are far above the rounding of a table that was written with few digits. */
    private static final double SAME_DIRECTION = Math.cos(Math.toRadians(1));

    private static final double SAME_B = 0.01;

    /** A table that could be read, and what was said of it. */
    private record Candidate(Loaded loaded, Path file, boolean inWorldSpace, List<String> warnings) {}

    private TableChoice() {}

    static Loaded among(
            List<Gradients> found,
            BiFunction<Gradients, Consumer<String>, Loaded> load,
            Path scan,
            Options.Table flags,
            Consumer<String> warnings) {
        List<Candidate> candidates = new ArrayList<>();
        List<BadInputException> refusals = new ArrayList<>();
        for (Gradients source : found) {
            List<String> said = new ArrayList<>();
            try {
                Loaded loaded = load.apply(source, said::add);
                Path file = loaded.files().isEmpty() ? scan : loaded.files().getFirst();
                candidates.add(new Candidate(loaded, file, !(source instanceof Gradients.Fsl), said));
            } catch (BadInputException e) {
                refusals.add(e);
            }
        }
        if (candidates.isEmpty()) {
            throw refusals.getFirst();
        }
        Candidate chosen = choose(candidates);
        String remedy = " Name the right one with " + flags.mrtrix() + " or " + flags.fsl() + ".";
        for (Candidate other : candidates) {
            difference(chosen, other)
                    .ifPresent(how -> warnings.accept(other.file() + ": disagrees with the table in " + chosen.file()
                            + ", " + how + ". That one is used, since it is in world space." + remedy));
        }
        for (BadInputException refusal : refusals) {
            warnings.accept(refusal.getMessage() + " The table in " + chosen.file() + " is used instead.");
        }
        chosen.warnings().forEach(warnings);
        return chosen.loaded();
    }

    private static Candidate choose(List<Candidate> candidates) {
        Candidate first = candidates.getFirst();
        for (Candidate other : candidates) {
            if (!first.inWorldSpace()
                    && other.inWorldSpace()
                    && difference(first, other).isPresent()) {
                return other;
            }
        }
        return first;
    }

    private static Optional<String> difference(Candidate one, Candidate other) {
        GradientTable a = one.loaded().table();
        GradientTable b = other.loaded().table();
        double least = 1;
        for (int v = 0; v < a.volumes(); v++) {
            if (a.isUnweighted(v) && b.isUnweighted(v)) {
                continue;
            }
            if (Math.abs(a.b()[v] - b.b()[v]) > 1 + SAME_B * a.b()[v]) {
                return Optional.of("as volume " + v + " (from 0) has b = " + Math.round(b.b()[v]) + " here and "
                        + Math.round(a.b()[v]) + " there");
            }
            least = a.isFitted(v) || b.isFitted(v) ? Math.min(least, a.cosine(v, b, v)) : least;
        }
        return least < SAME_DIRECTION
                ? Optional.of("by up to " + Math.round(Math.toDegrees(Math.acos(least))) + " degrees")
                : Optional.empty();
    }
}
