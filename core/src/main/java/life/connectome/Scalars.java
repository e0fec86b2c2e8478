package life.connectome;

import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import life.analysis.EdgeIndex;
import life.encode.Selection;
import life.error.BadInputException;
import life.io.tracks.TrackBatch;
import life.runtime.Monitor;
import life.space.Grid;
import life.summary.Verdict;

/** Takes each map's mean along the streamlines that another selection lets be encoded, and later along the edges. */
public final class Scalars implements Selection {
    private static final double MOST_MISSING = 0.05;

    private final List<ScalarMap> maps;
    private final Selection selection;
    private final double longestSegment;
    private final Monitor monitor;
    private final List<ScalarMap.Coverage> coverage;

    /** By the number of a batch's first streamline: for each map, its streamlines' means. */
    private final SortedMap<Integer, float[][]> batches = new TreeMap<>();

    public Scalars(List<ScalarMap> maps, Selection selection, Grid scan, Monitor monitor) {
        this.maps = maps;
        this.selection = selection;
        this.monitor = monitor;
        longestSegment = 2 * scan.smallestEdge();
        coverage = Stream.generate(ScalarMap.Coverage::new).limit(maps.size()).toList();
    }

    public long bytesAStreamline() {
        return (long) Float.BYTES * maps.size();
    }

    List<String> names() {
        return maps.stream().map(map -> map.name).toList();
    }

    @Override
    public double plan(long streamlines) {
        return selection.plan(streamlines);
    }

    @Override
    public Wanted in(TrackBatch batch, int first) {
        Wanted wanted = selection.in(batch, first);
        float[][] means = new float[maps.size()][batch.streamlines()];
        for (int map = 0; map < means.length; map++) {
            var seen = new ScalarMap.Coverage();
            for (int i = 0; i < batch.streamlines(); i++) {
                means[map][i] = wanted.test(i)
                        ? maps.get(map)
                                .meanAlong(
                                        batch.coordinates(), batch.start(i), batch.start(i + 1), longestSegment, seen)
                        : Float.NaN;
            }
            synchronized (batches) {
                coverage.get(map).places += seen.places;
                coverage.get(map).missing += seen.missing;
                batches.put(first, means);
            }
        }
        return wanted;
    }

    @Override
    public void ended() {
        selection.ended();
        for (int i = 0; i < maps.size(); i++) {
            ScalarMap map = maps.get(i);
            double missing = (double) coverage.get(i).missing / coverage.get(i).places;
            String cause = " of the streamlines' points lie outside it or where it is not finite";
            String remedy = " It spans " + map.grid.bounds().describe() + ". Check that it is registered to the scan.";
            if (missing == 1) {
                throw new BadInputException(map.file, "all" + cause + "." + remedy);
            }
            if (missing > MOST_MISSING) {
                monitor.warn(map.file + ": " + Verdict.percent(missing) + cause + ", and are left out of the means of "
                        + map.name + "." + remedy);
            }
        }
    }

    /** For each map and edge, the weighted mean of its streamlines that have one, or NaN. */
    double[][] byEdge(EdgeIndex edges, float[] weights) {
        double[][] means = new double[maps.size()][edges.edges()];
        for (int next = 0; next < means.length; next++) {
            int map = next;
            double[] sums = means[map];
            double[] totals = new double[sums.length];
            batches.forEach((first, batch) -> {
                for (int i = 0; i < batch[map].length; i++) {
                    int edge = edges.groups().of(first + i);
                    if (edge >= 0 && !Float.isNaN(batch[map][i])) {
                        sums[edge] += (double) weights[first + i] * batch[map][i];
                        totals[edge] += weights[first + i];
                    }
                }
            });
            Arrays.setAll(sums, edge -> sums[edge] / totals[edge]);
        }
        return means;
    }
}
