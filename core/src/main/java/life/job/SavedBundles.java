package life.job;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import life.analysis.Cover;
import life.error.BadInputException;
import life.io.InputFiles;
import life.io.text.Assignments;
import life.option.Options;
import life.summary.BundlesSummary;

/** The bundles of a folder that {@code life bundles} wrote. */
record SavedBundles(SavedFit fit) {
    SavedBundles {
        if (fit.summary().bundles().isEmpty()) {
            throw new BadInputException(
                    fit.folder(),
                    "holds a fit with no bundles. Give the folder that 'life bundles' wrote, or the bundle's file with "
                            + Options.TRACT + ".");
        }
    }

    Path file() {
        return fit.folder().resolve(BundleTables.MEMBERS);
    }

    List<BundlesSummary.Row> rows() {
        return fit.summary().bundles().orElseThrow().table();
    }

    /** Refuses a list of members that does not give the summary's weights. */
    Cover read(float[] weights) {
        int streamlines = weights.length;
        var builder = new Cover.Builder(streamlines);

        int lines = Assignments.readSets(file(), rows().size(), (streamline, bundle) -> {
            if (streamline < streamlines) {
                builder.add(streamline, bundle);
            }
        });
        Cover cover = builder.build(rows().size());
        List<Double> sums = cover.bySet(false, groups -> {
            double[] weight = groups.totals(weights).weight();
            return bundle -> weight[bundle];
        });
        if (lines != streamlines
                || IntStream.range(0, sums.size())
                        .anyMatch(
                                row -> Math.abs(sums.get(row) - rows().get(row).weight()) > 1e-9 * sums.get(row))) {
            throw new BadInputException(file(), "is not as 'life bundles' wrote it. Put it back, or run that again.");
        }
        return cover;
    }

    /** Refuses a name that no bundle has. */
    int number(String name) {
        List<String> names = rows().stream().map(BundlesSummary.Row::name).toList();
        if (!names.contains(name)) {
            throw new BadInputException(
                    fit.folder(),
                    "has no bundle " + InputFiles.quote(name) + ". Give " + Options.BUNDLE + " one of "
                            + String.join(", ", names) + ".");
        }
        return names.indexOf(name);
    }

    BitSet members(int bundle, float[] weights) {
        Cover cover = read(weights);
        var members = new BitSet();
        IntStream.range(0, weights.length)
                .filter(i -> cover.setsOf(i).contains(bundle))
                .forEach(members::set);
        return members;
    }
}
