package life.bundle;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import life.check.AlignmentChecks;
import life.encode.Sample;
import life.model.Decomposition;
import life.option.Options;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.Monitor;
import life.signal.Voxels;
import life.space.Affine;
import life.summary.BundlesSummary.Reading;
import life.text.WarningCode;
import life.text.Wording;

/** Warns of bundles that have no members, or that lie in another space than the scan. */
public final class BundleChecks {
    /** Of a bundle's points. Its ends lie outside a mask of the white matter in any case. */
    private static final double MOST_OUTSIDE = 0.6;

    private static final String REMEDY =
            " Give the bundles in the scan's space: those of RecoBundles as dipy_labelsbundles writes them, and an atlas's after registering it.";

    private BundleChecks() {}

    public static void warn(Membership membership, double radius, Decomposition model, Context context) {
        Monitor monitor = context.monitor();
        Path path = membership.given().path();
        var filled = new BitSet();
        membership.cover().setsOfPart().forEach(bundles -> bundles.forEach(filled::set));
        names(membership, bundle -> membership.readings().get(bundle) == Reading.EMPTY)
                .ifPresent(names -> monitor.warn(
                        WarningCode.BUNDLES_EMPTY,
                        path + ": these bundles are empty, so their rows hold no measurement: " + names
                                + ". Check the step that made them."));
        List<Boolean> outside = membership.examples().stream()
                .map(some -> shareOutside(some, model.voxels()) > MOST_OUTSIDE)
                .toList();
        names(membership, outside::get)
                .ifPresent(names -> monitor.warn(
                        WarningCode.BUNDLES_SPACE,
                        path
                                + ": these bundles lie mostly outside the evaluated voxels, so they seem to be in another space than the scan: "
                                + names + ". Do not trust their rows." + REMEDY));
        names(
                        membership,
                        bundle -> membership.readings().get(bundle) == Reading.EXAMPLES
                                && !filled.get(bundle)
                                && !outside.get(bundle))
                .ifPresent(names -> monitor.warn(
                        WarningCode.BUNDLES_UNMATCHED,
                        path + ": no streamline lies within " + Wording.digits(radius, 3)
                                + " mm of these bundles and nearest to them, so their rows hold no measurement: "
                                + names
                                + ". Check that they are in the scan's space, or raise " + Options.RADIUS + "."));
        List<float[]> examples =
                membership.examples().stream().flatMap(List::stream).toList();
        try (Lifetime checking = context.newLifetime()) {
            new AlignmentChecks(
                            new Sample(examples, new int[examples.size()]),
                            model.anatomy(),
                            model.encoding().response(),
                            context.workers(),
                            checking)
                    .ofPlace(model.signal(), path)
                    .ifPresent(warning -> monitor.warn(
                            WarningCode.BUNDLES_SPACE,
                            warning + " So these bundles seem to be in another space than the scan." + REMEDY));
        }
    }

    private static Optional<String> names(Membership membership, IntPredicate chosen) {
        return IntStream.range(0, membership.readings().size())
                .filter(chosen)
                .mapToObj(bundle -> membership.given().bundles().get(bundle).name())
                .reduce((some, next) -> some + ", " + next);
    }

    private static double shareOutside(List<float[]> streamlines, Voxels voxels) {
        Affine toVoxels = voxels.grid().voxelToWorld().inverse();
        return streamlines.stream()
                .flatMapToInt(xyz -> IntStream.range(0, xyz.length / 3)
                        .map(point -> voxels.grid()
                                .indexNear(toVoxels, xyz[3 * point], xyz[3 * point + 1], xyz[3 * point + 2])))
                .map(index -> voxels.numberAt(index) < 0 ? 1 : 0)
                .average()
                .orElse(0);
    }
}
