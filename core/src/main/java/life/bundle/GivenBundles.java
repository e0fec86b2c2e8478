package life.bundle;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import life.analysis.Knots;

/**
 * The streamlines of the bundles' files, numbered as those of one.
 *
 * @param knots empty where the file is the fitted tractogram itself
 */
public record GivenBundles(Path path, List<Given> bundles, Optional<Knots> knots, int streamlines) {
    /** With its streamlines in their own order. */
    public record Given(String name, Path file, int[] streamlines) {}
}
