package life.cli;

import java.math.BigDecimal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import life.option.Option;
import life.option.Options;
import picocli.CommandLine.TypeConversionException;

/** Reads the words of a command line, the same in any locale. The options check their ranges. */
final class Parsers {
    private Parsers() {}

    /** One word of an option's value. */
    static Object parse(Option<?> option, String word) {
        String lower = word.toLowerCase(Locale.ROOT);
        Object named = option.words().get(lower);
        return named != null
                ? named
                : switch (option.kind().item().getSimpleName()) {
                    case "Path" -> path(word);
                    case "Entry" -> namedPath(word);
                    case "Integer" -> (Object) integer(word);
                    case "Long" -> (Object) (option.equals(Options.MEMORY) ? bytes(word) : wholeNumber(word));
                    case "Double" -> (Object) number(word);
                    default -> option.equals(Options.BUNDLE) ? word : lower;
                };
    }

    private static Map.Entry<String, Path> namedPath(String word) {
        int sign = word.indexOf('=');
        if (sign < 0) {
            throw not(word, "a name and a file, such as FA=fa.nii.gz");
        }
        return Map.entry(word.substring(0, sign), path(word.substring(sign + 1)));
    }

    static Path path(String word) {
        if (word.isEmpty()) {
            throw new TypeConversionException("the path is empty");
        }
        // Java has already replaced the bytes that it could not decode, so this would name another file.
        if (word.indexOf('\uFFFD') >= 0) {
            throw not(word, "a name in this locale's encoding. Rename it, or set LC_ALL to its encoding");
        }
        try {
            return Path.of(word);
        } catch (InvalidPathException e) {
            throw not(word, "a path (" + e.getReason() + ")");
        }
    }

    static boolean namesImage(Path file) {
        return hasExtension(file, "nii|hdr|img|mif|mih|mgh|mgz");
    }

    static boolean namesTractogram(Path file) {
        return hasExtension(file, "tck|trk|trx");
    }

    private static boolean hasExtension(Path file, String extensions) {
        return file.toString().matches("(?is).*\\.(" + extensions + ")(\\.gz)?");
    }

    static int integer(String word) {
        long value = wholeNumber(word);
        if (value != (int) value) {
            throw not(word, "within this option's range");
        }
        return (int) value;
    }

    static long wholeNumber(String word) {
        try {
            return new BigDecimal(word).longValueExact();
        } catch (NumberFormatException | ArithmeticException _) {
            throw not(word, "a whole number");
        }
    }

    static double number(String word) {
        try {
            return new BigDecimal(word).doubleValue();
        } catch (NumberFormatException _) {
            throw not(word, "a number such as 0.5 or 1e-5");
        }
    }

    /** Every unit is binary, as in SLURM and Java. A bare number is refused: tools disagree on its unit. */
    static long bytes(String word) {
        Matcher size = Pattern.compile("(\\d+(?:\\.\\d+)?) ?([KMGT])(?:I?B)?").matcher(word.toUpperCase(Locale.ROOT));
        if (!size.matches()) {
            throw not(word, "a size such as 4G, 1.5G or 512M");
        }
        return (long) Math.ceil(Math.scalb(number(size.group(1)), 10 * (1 + "KMGT".indexOf(size.group(2)))));
    }

    private static TypeConversionException not(String word, String expected) {
        return new TypeConversionException("'" + word + "' is not " + expected);
    }
}
