package life.bundle;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import life.analysis.Cover;
import life.analysis.Evidence;
import life.analysis.GroupLesions;
import life.analysis.Groups;
import life.analysis.Knots;
import life.analysis.Lesions;
import life.fit.EvaluatedFit;
import life.group.GroupFit;
import life.group.Measures;
import life.model.Decomposition;
import life.model.Extent;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.Monitor;
import life.signal.Signal;
import life.summary.BundlesSummary;

/**
 * One named bundle, after the fit.
 *
 * @param meanLength in mm, weighted; NaN without weight
 * @param confidence the penalty at which the last of it leaves
 * @param evidence of its virtual lesion
 * @param scalars each map's weighted mean along it; NaN where there is none
 * @param sample the knots of some members, drawn in proportion to their weights
 */
public record Bundle(
        BundlesSummary.Row row,
        double meanLength,
        double confidence,
        Evidence evidence,
        List<Double> scalars,
        List<float[]> sample) {
    private static final int SAMPLE = 300;

    /** The sample, and the errors of the lesions. */
    public static long memoryNeeded(int bundles, Extent extent, Context context) {
        return (long) bundles * SAMPLE * (3L * Float.BYTES * Knots.SHAPE + 32)
                + Signal.bytes(extent.voxels(), extent.volumes())
                + GroupLesions.memoryNeeded(extent, context);
    }

    public static List<Bundle> all(
            Membership membership, Measures measures, GroupFit found, EvaluatedFit fit, Context context) {
        Cover cover = membership.cover();
        float[] weights = fit.fitted().weights();
        double[] confidence = new double[cover.count()];
        double[] ofParts = found.path().confidence();
        for (int part = 0; part < ofParts.length; part++) {
            for (int bundle : cover.setsOfPart().get(part)) {
                confidence[bundle] = Math.max(confidence[bundle], ofParts[part]);
            }
        }
        Decomposition model = fit.support();
        List<Bundle> bundles;
        try (Lifetime lesioning = context.newLifetime()) {
            var lesions = new Lesions(model, fit.fitted(), context, lesioning);
            bundles = cover.bySet(false, groups -> {
                Groups.Totals totals = groups.totals(weights);
                double[] lengths = groups.means(measures.lengths(), weights);
                List<double[]> means = measures.scalars().values().stream()
                        .map(values -> groups.means(values, weights))
                        .toList();
                Evidence[] evidence = GroupLesions.of(lesions, model.tensor(), groups, context);
                return bundle -> {
                    GivenBundles.Given given = membership.given().bundles().get(bundle);
                    double weight = totals.weight()[bundle];
                    var row = new BundlesSummary.Row(
                            given.name(),
                            membership.readings().get(bundle),
                            given.streamlines().length,
                            totals.streamlines()[bundle],
                            totals.positive()[bundle],
                            weight,
                            weight * model.voxels().grid().voxelVolume(),
                            weight > 0 && confidence[bundle] >= found.supportedFrom());
                    return new Bundle(
                            row,
                            lengths[bundle],
                            confidence[bundle],
                            evidence[bundle],
                            means.stream().map(ofMap -> ofMap[bundle]).toList(),
                            new ArrayList<>());
                };
            });
        }
        drawSamples(bundles, cover, weights, measures.knots(), context.monitor());
        return bundles;
    }

    /** By systematic sampling along each bundle's summed weight. */
    private static void drawSamples(List<Bundle> bundles, Cover cover, float[] weights, Knots knots, Monitor monitor) {
        double[] due = new double[bundles.size()];
        knots.forEachInOrder(monitor, (streamline, xyz, at) -> {
            for (int number : weights[streamline] > 0 ? cover.setsOf(streamline) : List.<Integer>of()) {
                Bundle bundle = bundles.get(number);
                due[number] += SAMPLE * weights[streamline] / bundle.row.weight();
                while (bundle.sample.size() + 0.5 < due[number]) {
                    bundle.sample.add(Arrays.copyOfRange(xyz, 3 * at, 3 * (at + Knots.SHAPE)));
                }
            }
        });
    }
}
