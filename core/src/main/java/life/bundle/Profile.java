package life.bundle;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.analysis.Cover;
import life.analysis.Knots;
import life.analysis.TrackPass;
import life.fit.EvaluatedFit;
import life.group.ScalarMap;
import life.io.tracks.TrackBatch;
import life.io.tracks.TrackReader;
import life.model.OpenTracks;
import life.model.Provenance;
import life.runtime.Context;
import life.signal.Orthonormal;
import life.signal.Voxels;

/**
 * The scalars along one bundle, as means over its streamlines by their weights.
 *
 * @param direction from the first place to the last, in anatomical words; empty for a bundle with no weight
 * @param values for each map, at each place; NaN where no streamline has one
 */
public record Profile(String direction, List<double[]> values) {
    public static final int PLACES = 100;

    /** Before the maps' sums come those of the two ends and of the weight. */
    private static final int ENDS = 7;

    /** What an extent along each axis counts. Many tracts of the human brain rise at about 45°, and would otherwise lie near a tie. */
    private static final double[] PREFERENCE = {1, 1, 0.4};

    /** Reads the tractograms again, and refuses one that has changed. */
    public static List<Profile> all(
            List<Bundle> bundles,
            Cover cover,
            List<ScalarMap> maps,
            OpenTracks tracks,
            EvaluatedFit fit,
            Context context) {
        float[] weights = fit.fitted().weights();
        List<double[]> centres =
                bundles.stream().map(bundle -> centreLine(bundle.sample())).toList();
        double[][] sums = new double[bundles.size()][ENDS + 2 * PLACES * maps.size()];
        var pass = new TrackPass(context);
        for (int part = 0; part < tracks.paths().size(); part++) {
            try (TrackReader reader = tracks.open(part)) {
                pass.read(reader, (batch, first) -> sums(batch, first, cover, weights, centres, maps), some -> {
                    some.forEach((bundle, terms) -> Orthonormal.addScaled(sums[bundle], 1, terms));
                    context.monitor().advance((double) pass.streamlines() / weights.length);
                });
                fit.whole().provenance().requireSame(Provenance.tracksRole(part), reader.fingerprint());
            }
        }
        Voxels voxels = fit.whole().voxels();
        double midline = IntStream.range(0, voxels.count())
                .mapToDouble(voxel -> voxels.centre(voxel)[0])
                .average()
                .orElseThrow();
        return Stream.of(sums).map(own -> oriented(own, maps.size(), midline)).toList();
    }

    /** The mean of the knots, once each streamline is turned to lie nearest to it. */
    private static double[] centreLine(List<float[]> sample) {
        double[] centre = new double[3 * Knots.SHAPE];
        for (int round = 0; round < 3; round++) {
            // The mean runs on as the streamlines are added, so the first ones need no reference.
            for (float[] knots : sample) {
                boolean reversed = runsAgainst(centre, knots);
                for (int at = 0; at < centre.length; at++) {
                    centre[at] += knots[reversed ? opposite(at) : at];
                }
            }
        }
        return centre;
    }

    /** Whether the knots lie nearer to a line, or to any multiple of it, in the reverse order. */
    private static boolean runsAgainst(double[] line, float[] knots) {
        double product = 0;
        for (int at = 0; at < line.length; at++) {
            product += line[at] * (knots[at] - knots[opposite(at)]);
        }
        return product < 0;
    }

    private static int opposite(int at) {
        return 3 * (Knots.SHAPE - 1 - at / 3) + at % 3;
    }

    /** By bundle: the weighted first and last point, the weight, and for each map and place the weighted value and its weight. */
    private static Map<Integer, double[]> sums(
            TrackBatch batch, int first, Cover cover, float[] weights, List<double[]> centres, List<ScalarMap> maps) {
        Map<Integer, double[]> sums = new HashMap<>();
        float[] knots = new float[3 * Knots.SHAPE];
        float[] xyz = new float[3 * PLACES];
        double[] values = new double[PLACES * maps.size()];
        for (int i = 0; i < Math.min(batch.streamlines(), weights.length - first); i++) {
            double weight = weights[first + i];
            if (weight == 0 || cover.setsOf(first + i).isEmpty()) {
                continue;
            }
            Knots.resample(batch, i, PLACES, xyz, 0);
            for (int at = 0; at < knots.length; at++) {
                knots[at] = xyz[at / 3 * 3 * (PLACES - 1) / (Knots.SHAPE - 1) + at % 3];
            }
            for (int at = 0; at < values.length; at++) {
                int point = 3 * (at % PLACES);
                values[at] = maps.get(at / PLACES).at(xyz[point], xyz[point + 1], xyz[point + 2]);
            }
            for (int bundle : cover.setsOf(first + i)) {
                add(
                        sums.computeIfAbsent(bundle, _ -> new double[ENDS + 2 * values.length]),
                        weight,
                        knots,
                        values,
                        runsAgainst(centres.get(bundle), knots));
            }
        }
        return sums;
    }

    private static void add(double[] sums, double weight, float[] knots, double[] values, boolean reversed) {
        for (int axis = 0; axis < 3; axis++) {
            sums[axis + (reversed ? 3 : 0)] += weight * knots[axis];
            sums[axis + (reversed ? 0 : 3)] += weight * knots[opposite(axis)];
        }
        sums[ENDS - 1] += weight;
        for (int start = 0; start < values.length; start += PLACES) {
            for (int place = 0; place < PLACES; place++) {
                double value = values[start + (reversed ? PLACES - 1 - place : place)];
                if (!Double.isNaN(value)) {
                    sums[ENDS + 2 * (start + place)] += weight * value;
                    sums[ENDS + 2 * (start + place) + 1] += weight;
                }
            }
        }
    }

    /** Along the axis on which the ends lie furthest apart. Sideways within a hemisphere it runs outwards, so that the two sides agree. */
    private static Profile oriented(double[] sums, int maps, double midline) {
        double weight = sums[ENDS - 1];
        IntToDoubleFunction extent = axis -> (sums[3 + axis] - sums[axis]) / weight;
        int axis = IntStream.range(0, 3)
                .boxed()
                .max(Comparator.comparingDouble(one -> PREFERENCE[one] * Math.abs(extent.applyAsDouble(one))))
                .orElseThrow();
        double side = (sums[0] + sums[3]) / 2 / weight - midline;
        boolean outwards = axis == 0 && 4 * Math.abs(side) > Math.abs(extent.applyAsDouble(0));
        boolean reversed = extent.applyAsDouble(axis) * (outwards ? side : 1) < 0;
        List<double[]> values = IntStream.range(0, maps)
                .mapToObj(map -> IntStream.range(0, PLACES)
                        .map(place -> ENDS + 2 * (map * PLACES + (reversed ? PLACES - 1 - place : place)))
                        .mapToDouble(at -> sums[at] / sums[at + 1])
                        .toArray())
                .toList();
        String direction = outwards
                ? "medial-lateral"
                : List.of("left-right", "posterior-anterior", "inferior-superior")
                        .get(axis);
        return new Profile(weight > 0 ? direction : "", values);
    }
}
