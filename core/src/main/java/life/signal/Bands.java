package life.signal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import life.io.gradients.GradientTable;

/**
 * Groups of directions whose b-values are so near that a fibre's signal has one shape. In a scan with shells they are
 * the shells.
 *
 * @param ofDirection each direction's band
 * @param meanB ascending
 */
public record Bands(int[] ofDirection, double[] meanB) {
    public static Bands of(Directions directions) {
        List<List<Integer>> bands = new ArrayList<>();
        for (List<Integer> chain : GradientTable.chains(IntStream.range(0, directions.count()), directions::b)) {
            addInHalves(chain, directions, bands);
        }
        int[] ofDirection = new int[directions.count()];
        IntStream.range(0, bands.size())
                .forEach(band -> bands.get(band).forEach(direction -> ofDirection[direction] = band));
        return new Bands(
                ofDirection,
                bands.stream().mapToDouble(band -> meanB(band, directions)).toArray());
    }

    private static void addInHalves(List<Integer> byB, Directions directions, List<List<Integer>> bands) {
        double mean = meanB(byB, directions);
        if (byB.stream().allMatch(direction -> ShellResponse.covers(mean, mean, directions.b(direction)))) {
            bands.add(byB);
            return;
        }
        int below = (int)
                byB.stream().filter(direction -> directions.b(direction) < mean).count();
        addInHalves(byB.subList(0, below), directions, bands);
        addInHalves(byB.subList(below, byB.size()), directions, bands);
    }

    private static double meanB(List<Integer> band, Directions directions) {
        return band.stream().mapToDouble(directions::b).average().orElseThrow();
    }

    public int count() {
        return meanB.length;
    }
}
