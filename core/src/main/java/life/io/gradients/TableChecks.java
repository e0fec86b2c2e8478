package life.io.gradients;

import static life.io.gradients.GradientTable.FEW_DIRECTIONS;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import life.error.BadInputException;
import life.option.Options;
import life.space.Affine;
import life.text.Warning;
import life.text.WarningCode;
import life.text.Wording;

/** Turns the rows {@code x y z b} as written into a table that can be fitted, or says why they cannot be. */
record TableChecks(Path directionsFile, Path bFile, double unweightedB, Consumer<Warning> warnings) {
    private static final double LENGTH_TOLERANCE = 0.01;
    private static final double NO_DIRECTION = 1e-6;
    private static final double MAX_B = 500_000;

    /** Scanners' unweighted volumes reach about this, from the imaging gradients alone. */
    private static final double NEARLY_UNWEIGHTED = 150;

    private static final double SAME_DIRECTION = Math.cos(Math.toRadians(1));
    private static final int MAX_LISTED = 12;

    static double length(double[] row) {
        return Math.hypot(Math.hypot(row[0], row[1]), row[2]);
    }

    static boolean isUnit(double length) {
        return Math.abs(length - 1) <= LENGTH_TOLERANCE;
    }

    GradientTable check(double[][] rows, Affine fileToWorld, boolean scaleB) {
        double[] b = Arrays.stream(rows).mapToDouble(row -> row[3]).toArray();
        requireSane(b, bFile, "");
        requireWeighting(b);
        double[] lengths = IntStream.range(0, b.length)
                .mapToDouble(v -> b[v] <= unweightedB ? 0 : checkedLength(rows[v], v))
                .toArray();
        boolean scaled = scaleB && Arrays.stream(lengths).anyMatch(length -> length > 0 && !isUnit(length));
        if (scaled) {
            scale(b, lengths);
        }
        double[] directions = new double[3 * b.length];
        for (int v = 0; v < b.length; v++) {
            if (lengths[v] > 0 && b[v] > unweightedB) {
                double[] world = fileToWorld.apply(rows[v][0], rows[v][1], rows[v][2]);
                for (int axis = 0; axis < 3; axis++) {
                    directions[3 * v + axis] = world[axis] / length(world);
                }
            }
        }
        var table = new GradientTable(directions, b, fileToWorld, unweightedB);
        Collection<List<Integer>> shells = shellsOf(table);
        requireBothKinds(table, shells, scaled);
        if (scaled) {
            warnings.accept(WarningCode.B_SCALED.of(directionsFile
                    + ": some directions differ from unit length by more than 1%, so each"
                    + " b-value is scaled by its direction's squared length, as MRtrix does. The shells are now "
                    + list(shells.stream()
                            .map(shell -> describe(table, shell, shell.size(), "volume"))
                            .toList())
                    + ". Turn this off with " + Options.B_SCALING + "."));
        }
        warnOfTraceVolumes(table);
        warnOfSmallShells(table, shells);
        return table;
    }

    private static void requireSane(double[] b, Path file, String after) {
        for (int v = 0; v < b.length; v++) {
            if (Double.isNaN(b[v]) || b[v] < 0 || b[v] > MAX_B) {
                throw new BadInputException(
                        file,
                        "volume " + v + " (from 0) has b = " + show(b[v]) + after + ", outside 0 to " + show(MAX_B)
                                + ". Give unit directions, and b-values in s/mm^2 (s/m^2 divided by a million), in"
                                + " the order x y z b.");
            }
        }
    }

    private void requireWeighting(double[] b) {
        double largest = Arrays.stream(b).max().orElse(0);
        if (largest == 0) {
            throw new BadInputException(
                    bFile, "all " + b.length + " b-values are 0. Give a scan with diffusion-weighted volumes.");
        }
        if (largest <= unweightedB) {
            throw new BadInputException(
                    bFile,
                    "the largest b-value is " + show(largest) + ", so no volume counts as weighted (b > "
                            + show(unweightedB) + " s/mm^2). "
                            + (largest <= GradientTable.UNWEIGHTED_B
                                    ? "The values look like ms/um^2: if so, multiply them by 1000."
                                    : "Lower " + Options.B0_THRESHOLD + "."));
        }
    }

    /** Zero for no direction, which converters write as zeros or as NaN. */
    private double checkedLength(double[] row, int volume) {
        if (Arrays.stream(row, 0, 3).allMatch(Double::isNaN)) {
            return 0;
        }
        double length = length(row);
        if (!Double.isFinite(length)) {
            throw new BadInputException(
                    directionsFile,
                    "volume " + volume + " (from 0) has b = " + show(row[3]) + " and the direction "
                            + Arrays.toString(Arrays.copyOf(row, 3)) + ". Correct it, or write 0 0 0 to leave it out.");
        }
        return length < NO_DIRECTION ? 0 : length;
    }

    private void scale(double[] b, double[] lengths) {
        // Where a table has one nominal b throughout, a zero direction is how it marks the unweighted volumes.
        boolean zeroMeansUnweighted = Arrays.stream(b).allMatch(value -> value > unweightedB);
        for (int v = 0; v < b.length; v++) {
            if (lengths[v] > 0 || zeroMeansUnweighted) {
                b[v] *= lengths[v] * lengths[v];
            }
        }
        requireSane(
                b, directionsFile, " once scaled by its direction's squared length (see " + Options.B_SCALING + ")");
    }

    private void requireBothKinds(GradientTable table, Collection<List<Integer>> shells, boolean scaled) {
        if (shells.isEmpty()) {
            throw new BadInputException(
                    directionsFile,
                    scaled
                            ? "its directions are so short that no b-value is above " + show(unweightedB)
                                    + " once scaled by their squared" + " length. Use " + Options.B_SCALING + "."
                            : "no weighted volume has a direction. Give the scan with its separate directions, not"
                                    + " the scanner's trace image.");
        }
        if (IntStream.range(0, table.volumes()).noneMatch(table::isUnweighted)) {
            throw new BadInputException(
                    bFile,
                    "has no unweighted volume: the smallest b-value is "
                            + show(Arrays.stream(table.b()).min().orElseThrow())
                            + ", and S0 needs one of at most " + show(unweightedB) + ". Raise "
                            + Options.B0_THRESHOLD
                            + " to take in those that are unweighted, or add the b=0 volumes to the scan (mrcat) and the table.");
        }
    }

    private void warnOfTraceVolumes(GradientTable table) {
        List<String> traces = IntStream.range(0, table.volumes())
                .filter(v -> !table.isUnweighted(v) && !table.isFitted(v))
                .mapToObj(v -> v + " (b=" + show(table.b()[v]) + ")")
                .toList();
        if (!traces.isEmpty()) {
            warnings.accept(WarningCode.VOLUMES_LEFT_OUT.of(
                    directionsFile + ": weighted volumes with no direction, such as a scanner's trace image,"
                            + " are left out. Counted from 0, they are: " + list(traces) + "." + hint(table)));
        }
    }

    private void warnOfSmallShells(GradientTable table, Collection<List<Integer>> shells) {
        List<String> small = new ArrayList<>();
        for (List<Integer> shell : shells) {
            List<Integer> distinct = new ArrayList<>();
            for (int volume : shell) {
                if (distinct.size() < FEW_DIRECTIONS
                        && distinct.stream().noneMatch(other -> table.cosine(volume, table, other) > SAME_DIRECTION)) {
                    distinct.add(volume);
                }
            }
            if (distinct.size() < FEW_DIRECTIONS) {
                small.add(describe(table, shell, distinct.size(), "direction"));
            }
        }
        if (!small.isEmpty()) {
            warnings.accept(WarningCode.SMALL_SHELL.of(
                    bFile + ": shells of fewer than six directions keep little signal after demeaning, so"
                            + " these add little to the fit: " + list(small) + "." + hint(table)));
        }
    }

    private static String hint(GradientTable table) {
        return IntStream.range(0, table.volumes())
                        .anyMatch(v -> !table.isUnweighted(v) && table.b()[v] <= NEARLY_UNWEIGHTED)
                ? " If the volumes of lowest b are meant as unweighted, raise " + Options.B0_THRESHOLD + "."
                : "";
    }

    private static Collection<List<Integer>> shellsOf(GradientTable table) {
        int[] shells = table.shells();
        return IntStream.range(0, shells.length)
                .filter(table::isFitted)
                .boxed()
                .collect(Collectors.groupingBy(v -> shells[v], TreeMap::new, Collectors.toList()))
                .values();
    }

    private static String describe(GradientTable table, List<Integer> shell, int count, String unit) {
        double mean = shell.stream().mapToDouble(v -> table.b()[v]).average().orElseThrow();
        return "b=" + Math.round(mean) + " (" + count + " " + unit + (count == 1 ? ")" : "s)");
    }

    private static String list(List<String> items) {
        return items.stream().limit(MAX_LISTED).collect(Collectors.joining(", "))
                + (items.size() > MAX_LISTED ? " and " + (items.size() - MAX_LISTED) + " more" : "");
    }

    private static String show(double value) {
        return Math.abs(value) < 1e15 ? Wording.digits(value, 6) : Double.toString(value);
    }
}
