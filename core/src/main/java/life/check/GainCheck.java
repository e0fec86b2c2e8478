package life.check;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import life.io.gradients.GradientTable;
import life.signal.Directions;
import life.signal.Monomials;
import life.signal.Orthonormal;
import life.text.Wording;

/**
 * Notices runs of different gain that were joined into one scan. It explains the logarithm of each volume's brightness
 * by its b, its direction and a steady drift, and asks whether a step over some consecutive volumes explains much more.
 */
public final class GainCheck {
    private static final double LEAST_STEP = Math.log(1.05);
    private static final double CERTAIN = 6;

    /** Outside shells the dependence on b is only approximated, and what is left of it can look like a step. */
    private static final double CERTAIN_OUTSIDE_SHELLS = 10;

    /** More than drift, or a first volume's longer relaxation, does to unweighted volumes. */
    private static final double UNWEIGHTED_SPREAD = 1.15;

    /** A head's mean diffusivity is below this, in mm²/s. */
    private static final double FASTEST = 1.5e-3;

    /** Volumes differ by this much in the steadiest scan. */
    private static final double LEAST_NOISE = 0.006;

    /** Fewer volumes than this are outliers, and no run. */
    private static final int SHORTEST_RUN = 3;

    private static final String CAUSE = ", as when runs of different gain are joined. The fit takes the difference for"
            + " anatomy. Bring the runs to one scale before you join them, as dwicat does.";

    private final GradientTable table;
    private final Directions directions;
    private final int[] shells;

    /** The fitted and the unweighted ones. */
    private final int[] volumes;

    private GainCheck(GradientTable table) {
        this.table = table;
        directions = Directions.of(table);
        shells = table.shells();
        volumes = IntStream.range(0, table.volumes())
                .filter(volume -> table.isFitted(volume) || table.isUnweighted(volume))
                .toArray();
    }

    /** {@code levels} has each volume's mean */
    public static Optional<String> warning(GradientTable table, double[] levels, Path scan) {
        var check = new GainCheck(table);
        double[] logarithms = check.byVolume(volume -> Math.log(levels[volume]));
        return Arrays.stream(logarithms).allMatch(Double::isFinite)
                ? check.verdict(logarithms, scan).or(() -> ofUnweighted(table, levels, scan))
                : Optional.empty();
    }

    /** Many runs make no one step, but each has its unweighted volumes. */
    private static Optional<String> ofUnweighted(GradientTable table, double[] levels, Path scan) {
        List<Integer> byLevel = IntStream.range(0, table.volumes())
                .filter(table::isUnweighted)
                .boxed()
                .sorted(Comparator.comparingDouble(volume -> levels[volume]))
                .toList();
        int dim = byLevel.getFirst();
        int bright = byLevel.getLast();
        double ratio = levels[bright] / levels[dim];
        return ratio > UNWEIGHTED_SPREAD * Math.exp(FASTEST * Math.max(0, table.b()[dim] - table.b()[bright]))
                ? Optional.of(Wording.format(
                        "%s: the unweighted volume %d (from 0) is %.2f times as bright as the unweighted volume %d"
                                + CAUSE,
                        scan,
                        bright,
                        ratio,
                        dim))
                : Optional.empty();
    }

    private double[] byVolume(IntToDoubleFunction value) {
        return Arrays.stream(volumes).mapToDouble(value).toArray();
    }

    /** What brightness may depend on, the finer terms only while most of the volumes are left to judge by. */
    private double[][] causes() {
        List<double[]> causes = new ArrayList<>();
        for (int shell = -1; shell < directions.shellCount(); shell++) {
            int one = shell;
            causes.add(byVolume(volume -> shells[volume] == one ? 1 : 0));
        }
        causes.add(byVolume(volume -> volume));
        for (int power = 1; power <= (table.inShells() ? 1 : 4); power++) {
            int exponent = power;
            causes.add(byVolume(volume -> table.isFitted(volume) ? Math.pow(table.b()[volume] / 1000, exponent) : 0));
        }
        causes.addAll(shapes(2, 0));
        for (List<double[]> finer : List.of(shapes(2, 1), shapes(4, 0))) {
            if (2 * (causes.size() + finer.size()) <= volumes.length + 12) {
                causes.addAll(finer);
            }
        }
        return causes.toArray(double[][]::new);
    }

    /** The even polynomials of the direction, times a power of b. */
    private List<double[]> shapes(int degree, int power) {
        var monomials = new Monomials(degree);
        double[][] shapes = new double[monomials.count()][volumes.length];
        double[] values = new double[monomials.count()];
        double[] g = table.directions();
        for (int row = 0; row < volumes.length; row++) {
            int volume = volumes[row];
            double b =
                    table.inShells() && table.isFitted(volume) ? directions.meanB(shells[volume]) : table.b()[volume];
            monomials.evaluate(g[3 * volume], g[3 * volume + 1], g[3 * volume + 2], values);
            for (int shape = 0; shape < values.length && table.isFitted(volume); shape++) {
                shapes[shape][row] = values[shape] * Math.pow(b / 1000, power);
            }
        }
        return List.of(shapes);
    }

    private Optional<String> verdict(double[] rest, Path scan) {
        Orthonormal explained = Orthonormal.of(causes());
        explained.subtractSpan(rest);
        double[][] basis = explained.basis();
        int freedom = rest.length - basis.length - 1;
        Run toEnd = bestRun(rest, basis, rest.length - 1);
        Run any = bestRun(rest, basis, 0);
        // Several runs may explain the same, and one step is likelier than two.
        Run run = any.explained() > 1.05 * toEnd.explained() ? any : toEnd;
        double noise = Math.sqrt(Math.max(0, Orthonormal.dot(rest, rest) - run.explained()) / freedom);
        double certainty = Math.sqrt(run.explained()) / Math.max(LEAST_NOISE, noise);
        if (freedom < 6
                || Math.abs(run.step()) < LEAST_STEP
                || certainty < (table.inShells() ? CERTAIN : CERTAIN_OUTSIDE_SHELLS)) {
            return Optional.empty();
        }
        return Optional.of(Wording.format(
                "%s: volumes %d to %d (from 0) are %.2f times as bright as the others" + CAUSE,
                scan,
                volumes[run.first()],
                volumes[run.last()],
                Math.exp(run.step())));
    }

    /** @param explained the squares that a step over these rows takes away */
    private record Run(int first, int last, double step, double explained) {}

    private static Run bestRun(double[] rest, double[][] basis, int earliestLast) {
        var best = new Run(0, 0, 0, 0);
        // A run at the start is found as the one after it.
        for (int first = 1; first < rest.length; first++) {
            double[] along = new double[basis.length];
            double sum = 0;
            for (int last = first; last < rest.length; last++) {
                int length = last - first + 1;
                double unexplained = length;
                for (int k = 0; k < along.length; k++) {
                    along[k] += basis[k][last];
                    unexplained -= along[k] * along[k];
                }
                sum += rest[last];
                boolean isRun = last >= earliestLast
                        && Math.min(length, rest.length - length) >= SHORTEST_RUN
                        && unexplained > 0.1;
                if (isRun && sum * sum / unexplained > best.explained()) {
                    best = new Run(first, last, sum / unexplained, sum * sum / unexplained);
                }
            }
        }
        return best;
    }
}
