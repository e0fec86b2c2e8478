package life.io.text;

import java.nio.file.Path;
import java.util.regex.Pattern;
import life.error.BadInputException;
import org.jspecify.annotations.Nullable;

/** Decides, from the whole file, whether its commas separate numbers or are decimal marks. */
final class Commas {
    private static final Pattern THOUSANDS =
            Pattern.compile("[-+]?([1-9][0-9]{0,2}|[1-9][0-9]?,[0-9]{3}),[0-9]{3}(\\.[0-9]*)?");
    private static final Pattern THOUSANDS_POINT = Pattern.compile("[-+]?[1-9][0-9]{0,2}\\.[0-9]{3}");
    private static final Pattern DECIMAL = Pattern.compile("[-+]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?");
    private static final Pattern NOT_TWO_INTEGERS = Pattern.compile(".*,(0[0-9]+|[0-9]+[eE].*)");

    /** The first word that can be read in two ways, until another word settles the matter. */
    private static final class Doubt {
        private @Nullable BadInputException refusal;
        private boolean settled;

        void observe(boolean doubtful, Words words, String readings) {
            settled |= !doubtful;
            if (!settled && refusal == null) {
                refusal = words.refusal("is ambiguous: its comma may " + readings + ". Write numbers with a decimal"
                        + " point and no thousands separator, and put spaces between them.");
            }
        }

        void raise() {
            if (!settled && refusal != null) {
                throw refusal;
            }
        }
    }

    private Commas() {}

    static boolean separate(Path file, Numbers.Content content) {
        var thousands = new Doubt();
        var quotedThousands = new Doubt();
        var zeroFraction = new Doubt();
        boolean onlySeparator = false;
        boolean notTwoIntegers = false;
        boolean otherSeparator = false;
        boolean anyComma = false;
        BadInputException groupedByPoint = null;
        try (var words = new Words(file, false)) {
            while (words.next()) {
                otherSeparator |= !words.startsLine();
                anyComma |= words.hasComma();
                if (content == Numbers.Content.REALS
                        && groupedByPoint == null
                        && THOUSANDS_POINT.matcher(words.text()).matches()) {
                    groupedByPoint = words.refusal(
                            "is ambiguous: beside decimal commas, its point may mark thousands. Write numbers with no thousands separator.");
                }
                boolean decided = onlySeparator || (content == Numbers.Content.PAIRS && !otherSeparator);
                if (!words.hasComma() || (decided && thousands.settled && !words.isQuoted())) {
                    continue;
                }
                String word = words.text();
                boolean grouped = THOUSANDS.matcher(word).matches();
                (words.isQuoted() ? quotedThousands : thousands)
                        .observe(grouped, words, "mark thousands, mark decimals or separate two numbers");
                if (!words.isQuoted()) {
                    onlySeparator |= !DECIMAL.matcher(word).matches();
                    notTwoIntegers =
                            notTwoIntegers || NOT_TWO_INTEGERS.matcher(word).matches();
                    zeroFraction.observe(word.endsWith(",0"), words, "mark decimals or separate two numbers");
                }
            }
        }
        quotedThousands.raise();
        if (content == Numbers.Content.PAIRS && !otherSeparator) {
            return true;
        }
        thousands.raise();
        if (onlySeparator) {
            return true;
        }
        if (anyComma && groupedByPoint != null) {
            throw groupedByPoint;
        }
        if (otherSeparator || notTwoIntegers || content == Numbers.Content.REALS) {
            return false;
        }
        zeroFraction.raise();
        return true;
    }
}
