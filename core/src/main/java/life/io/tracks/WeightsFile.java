package life.io.tracks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import life.io.InputFiles;

/** One weight a line, as MRtrix's {@code -tck_weights_in} reads them. */
public final class WeightsFile {
    private static final int BUFFER_CHARS = 1 << 16;

    /** More than any weight's line takes. */
    private static final long LINE_BYTES = 32;

    private WeightsFile() {}

    /**
     * Writes each weight with the fewest digits that read back as the same float.
     *
     * @param positiveOnly leaves out the zeros, to match a pruned tractogram
     */
    public static void write(Path file, float[] weights, boolean positiveOnly) throws IOException {
        try (Writer out = new OutputStreamWriter(Files.newOutputStream(file), US_ASCII)) {
            write(
                    out,
                    IntStream.range(0, weights.length)
                            .mapToDouble(i -> weights[i])
                            .filter(weight -> weight != 0 || !positiveOnly));
        }
    }

    /** The same of weights that are floats. */
    public static void write(Writer out, DoubleStream weights) throws IOException {
        var lines = new StringBuilder();
        for (var all = weights.iterator(); all.hasNext(); ) {
            float weight = (float) all.nextDouble();
            if (!Float.isFinite(weight)) {
                throw new IllegalArgumentException("a weight is " + weight);
            }
            append(weight, lines);
            if (lines.length() >= BUFFER_CHARS) {
                out.append(lines);
                lines.setLength(0);
            }
        }
        out.append(lines);
    }

    /** In words, the first way in which a file is not what {@link #write} makes of these weights. */
    public static Optional<String> difference(Path file, float[] weights) {
        InputFiles.requireReadable(file);
        try (BufferedReader lines = Files.newBufferedReader(file, ISO_8859_1)) {
            if (Files.size(file) > LINE_BYTES * weights.length) {
                return Optional.of("it is too long for " + weights.length + " weights");
            }
            int count = 0;
            int number = 1;
            for (String line = lines.readLine(); line != null; line = lines.readLine(), number++) {
                if (line.isBlank()) {
                    continue;
                }
                if (count == weights.length) {
                    return Optional.of("it has more lines than the " + weights.length + " streamlines");
                }
                if (!reads(line, weights[count++])) {
                    return Optional.of(
                            "line " + number + " is " + InputFiles.quote(line) + ", not " + weights[count - 1]);
                }
            }
            return count == weights.length
                    ? Optional.empty()
                    : Optional.of("it has " + count + " lines for " + weights.length + " streamlines");
        } catch (IOException e) {
            throw InputFiles.unreadable(file, e);
        }
    }

    private static boolean reads(String line, float weight) {
        try {
            return Float.parseFloat(line) == weight;
        } catch (NumberFormatException _) {
            return false;
        }
    }

    private static void append(float weight, StringBuilder lines) {
        if (weight == 0) {
            lines.append("0\n");
            return;
        }
        int start = lines.length();
        lines.append(weight).append('\n');
        // Java writes 2 as "2.0" and 0.0001 as "1.0E-4".
        int point = lines.indexOf(".", start);
        if (lines.charAt(point + 1) == '0' && !Character.isDigit(lines.charAt(point + 2))) {
            lines.delete(point, point + 2);
        }
    }
}
