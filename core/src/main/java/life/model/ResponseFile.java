package life.model;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.error.BadInputException;
import life.io.InputFiles;
import life.io.gradients.GradientTable;
import life.io.text.Numbers;
import life.option.Options;
import life.signal.Bands;
import life.signal.Directions;
import life.signal.ShellResponse;

/**
 * A response as MRtrix's {@code dwi2response} writes it: a row of zonal harmonics for each shell, in rising order of b,
 * in scanner units. A comment {@code # Shells:} may give each row's b.
 *
 * @param relative whether an unweighted row has given it relative to S0
 */
public record ResponseFile(ShellResponse response, boolean relative) {
    private static final Pattern SHELLS = Pattern.compile("(?im)^\\W*#\\s*shells\\s*:(.*)$");
    private static final double ISOTROPIC_UNIT = Math.sqrt(4 * Math.PI);
    private static final int MOST_TERMS = 33;

    /** Keeps the rows for a scan's shells and for others that the file names, which a repeat may have. */
    static ResponseFile read(Path file, Directions scan) {
        double[][] rows = Numbers.readTable(file, "a fibre response");
        if (rows[0].length > MOST_TERMS
                || !Stream.of(rows).flatMapToDouble(DoubleStream::of).allMatch(Double::isFinite)
                || Stream.of(rows).anyMatch(row -> !(row[0] > 0))) {
            throw new BadInputException(
                    file,
                    "is not a fibre response, whose rows hold a few finite numbers of which the first is positive. Give the file that dwi2response wrote.");
        }
        double[] shells = Bands.of(scan).meanB();
        double[] b = stated(file, rows.length).orElseGet(() -> inferred(file, rows, shells));
        int first = b[0] <= Math.min(100, shells[0] / 2) ? 1 : 0;
        for (int direction = 0; direction < scan.count(); direction++) {
            double wanted = scan.inShells() ? shells[scan.shell(direction)] : scan.b(direction);
            // Outside shells no file has a row for each b, so the rows are interpolated.
            int row = IntStream.range(first, b.length)
                    .filter(i ->
                            scan.inShells() ? isSameShell(b[i], wanted) : ShellResponse.covers(b[first], b[i], wanted))
                    .findFirst()
                    .orElseThrow(() -> new BadInputException(
                            file,
                            "has no row for the scan's " + (scan.inShells() ? "shell" : "volume") + " at b = "
                                    + Math.round(wanted) + ", only for " + Arrays.toString(b) + "." + forEveryShell()));
            if (rows[row].length < 2 || !(rows[row][1] < 0)) {
                throw new BadInputException(
                        file,
                        "at b = " + Math.round(wanted)
                                + " its signal is no lower along the fibre than across it. Give the white matter's response, not that of grey matter or fluid.");
            }
        }
        var response =
                new ShellResponse(Arrays.copyOfRange(b, first, b.length), Arrays.copyOfRange(rows, first, b.length));
        return new ResponseFile(first == 0 ? response : response.times(ISOTROPIC_UNIT / rows[0][0]), first == 1);
    }

    public static boolean isSameShell(double b, double ofScan) {
        return Math.abs(b - ofScan) <= Math.max(GradientTable.SHELL_GAP, 0.05 * ofScan);
    }

    private static String forEveryShell() {
        return " 'dwi2response dhollander' writes one for every shell, and " + Options.RESPONSE_SOURCE
                + " auto measures them.";
    }

    private static Optional<double[]> stated(Path file, int rows) {
        // Without its zero bytes, UTF-16 reads as well.
        Matcher comment = SHELLS.matcher(new String(InputFiles.start(file, 1 << 16), ISO_8859_1).replace("\0", ""));
        if (!comment.find()) {
            return Optional.empty();
        }
        double[] b = Pattern.compile("\\d+(\\.\\d*)?([eE][+-]?\\d+)?")
                .matcher(comment.group(1))
                .results()
                .mapToDouble(number -> Double.parseDouble(number.group()))
                .toArray();
        if (b.length != rows || IntStream.range(1, rows).anyMatch(i -> b[i] <= b[i - 1])) {
            throw new BadInputException(
                    file,
                    "has " + rows
                            + " rows, but its comment 'Shells' does not give as many rising b-values. Correct the comment, or remove it.");
        }
        return Optional.of(b);
    }

    /** Without the comment, the rows must be the scan's shells. An unweighted row before them shows by being isotropic. */
    private static double[] inferred(Path file, double[][] rows, double[] shells) {
        int first = rows.length > 1 && DoubleStream.of(rows[0]).skip(1).allMatch(value -> value == 0) ? 1 : 0;
        if (rows.length - first != shells.length) {
            throw new BadInputException(
                    file,
                    "has rows for " + (rows.length - first) + " weighted shells, and the scan has " + shells.length
                            + "." + forEveryShell());
        }
        return IntStream.range(0, rows.length)
                .mapToDouble(row -> row < first ? 0 : shells[row - first])
                .toArray();
    }

    /** The text that {@link #read} takes for exactly this response. */
    public static String text(ShellResponse response) {
        double[] unweighted = new double[response.coefficients()[0].length];
        unweighted[0] = ISOTROPIC_UNIT;
        return "# Shells: 0," + joined(response.b(), ",") + "\n"
                + Stream.concat(Stream.<double[]>of(unweighted), Stream.of(response.coefficients()))
                        .map(row -> joined(row, " ") + "\n")
                        .collect(Collectors.joining());
    }

    private static String joined(double[] values, String separator) {
        return DoubleStream.of(values).mapToObj(Double::toString).collect(Collectors.joining(separator));
    }
}
