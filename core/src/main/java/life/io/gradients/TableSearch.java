package life.io.gradients;

import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import life.error.BadInputException;
import life.io.gradients.GradientTables.Loaded;
import life.io.image.ImageReader;
import life.option.Options;
import life.settings.Gradients;
import life.text.Warning;
import life.text.WarningCode;

/** Finds the gradient tables of a scan for which none was named, and chooses among them. */
final class TableSearch {
    /** Both are far above the rounding of a table that was written with few digits. */
    private static final double SAME_DIRECTION = Math.cos(Math.toRadians(1));

    private static final double SAME_B = 0.01;

    /** A table that could be read, and what was said of it. */
    private record Candidate(Loaded loaded, Path file, boolean inWorldSpace, List<Warning> warnings) {}

    /** Where the tables disagree, one in world space wins, since programs differ on the axes of a bvec file. */
    static Loaded best(Path scan, ImageReader image, GradientTables.Rules rules, Consumer<Warning> warnings) {
        Options.Table flags = rules.flags();
        List<Candidate> candidates = new ArrayList<>();
        List<BadInputException> refusals = new ArrayList<>();
        for (Gradients source : find(scan, image)) {
            List<Warning> said = new ArrayList<>();
            try {
                Loaded loaded = GradientTables.load(source, rules, scan, image, said::add);
                Path file = loaded.files().isEmpty() ? scan : loaded.files().getFirst();
                candidates.add(new Candidate(loaded, file, !(source instanceof Gradients.Fsl), said));
            } catch (BadInputException e) {
                refusals.add(e);
            }
        }
        if (candidates.isEmpty()) {
            throw refusals.isEmpty() ? missing(scan, flags) : refusals.getFirst();
        }
        Candidate chosen = choose(candidates);
        String remedy = " Name the right one with " + flags.mrtrix() + " or " + flags.fsl() + ".";
        for (Candidate other : candidates) {
            difference(chosen, other)
                    .ifPresent(how -> warnings.accept(WarningCode.TABLES_DISAGREE.of(
                            other.file() + ": disagrees with the table in " + chosen.file() + ", " + how
                                    + ". That one is used, since it is in world space." + remedy)));
        }
        for (BadInputException refusal : refusals) {
            warnings.accept(WarningCode.TABLE_UNREADABLE.of(
                    refusal.getMessage() + " The table in " + chosen.file() + " is used instead."));
        }
        chosen.warnings().forEach(warnings);
        return chosen.loaded();
    }

    private TableSearch() {}

    /** The scan's own tables in order of preference; without one, half of a pair or the folder's general table. */
    static List<Gradients> find(Path scan, ImageReader image) {
        String stem = stem(scan);
        List<Gradients> found = new ArrayList<>();
        image.embeddedGradients().ifPresent(rows -> found.add(new Gradients.Rows(rows)));
        var singular = new Gradients.Fsl(scan.resolveSibling(stem + ".bvec"), scan.resolveSibling(stem + ".bval"));
        var plural = new Gradients.Fsl(orPlural(singular.bvec()), orPlural(singular.bval()));
        if (isWhole(singular)) {
            found.add(singular);
        }
        if (exists(scan.resolveSibling(stem + ".b"))) {
            found.add(new Gradients.Mrtrix(scan.resolveSibling(stem + ".b")));
        }
        if (isWhole(plural) && !isWhole(singular)) {
            found.add(plural);
        }
        if (!found.isEmpty()) {
            return found;
        }
        // Half of the scan's own pair is reported as such: the folder's general table may be another scan's.
        var general = new Gradients.Fsl(scan.resolveSibling("bvecs"), scan.resolveSibling("bvals"));
        return Stream.of(singular, general, plural)
                .filter(pair -> exists(pair.bvec()) || exists(pair.bval()))
                .limit(1)
                .map(Gradients.class::cast)
                .toList();
    }

    private static BadInputException missing(Path scan, Options.Table flags) {
        String stem = stem(scan);
        return new BadInputException(
                scan,
                "has no gradient table: there is none in its header, and no " + stem + ".bvec with " + stem + ".bval, "
                        + stem
                        + ".b, or bvecs with bvals beside it. Name one with " + flags.fsl() + " BVEC BVAL or "
                        + flags.mrtrix() + " FILE.");
    }

    private static String stem(Path scan) {
        return String.valueOf(scan.getFileName()).replaceFirst("(?i)(\\.(nii|hdr|img|mif|mih|mgh|mgz))?(\\.gz)?$", "");
    }

    private static Path orPlural(Path file) {
        Path plural = file.resolveSibling(file.getFileName() + "s");
        return !exists(file) && exists(plural) ? plural : file;
    }

    private static boolean isWhole(Gradients.Fsl pair) {
        return exists(pair.bvec()) && exists(pair.bval());
    }

    /** A broken link counts, so that it is reported and not passed over. */
    private static boolean exists(Path file) {
        return Files.exists(file, LinkOption.NOFOLLOW_LINKS);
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
