package life.bundle;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.analysis.Cover;
import life.analysis.Knots;
import life.analysis.Subset;
import life.encode.Sampling;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.Monitor;
import life.summary.BundlesSummary.Reading;
import life.text.WarningCode;

/**
 * Which streamlines of the tractogram belong to each bundle.
 *
 * @param partners for each bundle that is read as members: each given streamline's number in the tractogram, or −1
 * @param examples some of each bundle that is read as examples
 */
public record Membership(
        GivenBundles given, List<Reading> readings, List<int[]> partners, Cover cover, List<List<float[]>> examples) {
    private static final int EXAMPLES_KEPT = 100;

    /** {@code tracks} are the knots of the tractogram's so many streamlines. The radius is in mm. */
    public static Membership of(GivenBundles given, Knots tracks, int streamlines, double radius, Context context) {
        var cover = new Cover.Builder(streamlines);
        List<Reading> readings = new ArrayList<>();
        List<int[]> partners = new ArrayList<>();
        try (Lifetime matching = context.newLifetime()) {
            Optional<Subset> subset = given.knots()
                    .map(knots -> new Subset(knots, given.streamlines(), streamlines, context.monitor(), matching));
            subset.ifPresent(index -> tracks.forEachInOrder(context.monitor(), index::offer));
            for (GivenBundles.Given bundle : given.bundles()) {
                int[] found = subset.map(index -> IntStream.of(bundle.streamlines())
                                .map(index::partner)
                                .toArray())
                        .orElse(bundle.streamlines());
                Reading reading = reading(bundle, found, context.monitor());
                int number = readings.size();
                if (reading == Reading.MEMBERS) {
                    IntStream.of(found)
                            .flatMap(partner -> subset.map(index -> index.withTwins(partner))
                                    .orElseGet(() -> IntStream.of(partner)))
                            .forEach(member -> cover.add(member, number));
                }
                readings.add(reading);
                partners.add(reading == Reading.MEMBERS ? found : new int[0]);
            }
        }
        List<List<float[]>> kept = Stream.<List<float[]>>generate(ArrayList::new)
                .limit(readings.size())
                .toList();
        if (readings.contains(Reading.EXAMPLES)) {
            try (Lifetime searching = context.newLifetime()) {
                Examples examples = index(given, readings, kept, context.monitor(), searching);
                // A member of another bundle lies nearer to that one than to any example.
                BitSet taken = cover.taken();
                tracks.forEach(context.workers(), () -> {
                    Examples.Search search = examples.new Search();
                    return (streamline, xyz, at) -> {
                        if (!taken.get(streamline)) {
                            search.bundlesNear(xyz, at, radius).stream()
                                    .forEach(bundle -> cover.add(streamline, bundle));
                        }
                    };
                });
            }
        }
        return new Membership(given, readings, partners, cover.build(readings.size()), kept);
    }

    private static Reading reading(GivenBundles.Given bundle, int[] partners, Monitor monitor) {
        long found = IntStream.of(partners).filter(partner -> partner >= 0).count();
        boolean members = 2 * found >= partners.length;
        if (found > 0 && found < partners.length) {
            monitor.warn(
                    WarningCode.BUNDLES_UNMATCHED,
                    bundle.file() + ": only " + found + " of the " + partners.length + " streamlines of "
                            + bundle.name() + " are in the tractogram. "
                            + (members
                                    ? "Those are its members, and the others get no weight."
                                    : "So all are read as examples.")
                            + " Select a bundle from the tractogram that is fitted, without cutting or moving its streamlines.");
        }
        return partners.length == 0 ? Reading.EMPTY : members ? Reading.MEMBERS : Reading.EXAMPLES;
    }

    private static Examples index(
            GivenBundles given, List<Reading> readings, List<List<float[]>> kept, Monitor monitor, Lifetime lifetime) {
        var owners = new Cover.Builder(given.streamlines());
        int count = 0;
        for (int bundle = 0; bundle < readings.size(); bundle++) {
            for (int streamline : readings.get(bundle) == Reading.EXAMPLES
                    ? given.bundles().get(bundle).streamlines()
                    : new int[0]) {
                owners.add(streamline, bundle);
                count++;
            }
        }
        lifetime.reserve(
                Examples.BYTES_EACH * count + (long) Integer.BYTES * given.streamlines(),
                count + " example streamlines");
        var examples = new Examples(count);
        Cover cover = owners.build(readings.size());
        given.knots().orElseThrow().forEachInOrder(monitor, (streamline, xyz, at) -> {
            for (int bundle : cover.setsOf(streamline)) {
                examples.add(bundle, xyz, at);
                if (Sampling.share((double) EXAMPLES_KEPT
                                        / given.bundles().get(bundle).streamlines().length)
                                .test(streamline)
                        && !Float.isNaN(xyz[3 * at])) {
                    kept.get(bundle).add(Arrays.copyOfRange(xyz, 3 * at, 3 * (at + Knots.SHAPE)));
                }
            }
        });
        examples.build();
        return examples;
    }
}
