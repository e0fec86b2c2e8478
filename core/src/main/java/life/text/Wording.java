package life.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Numbers in plain ASCII, whatever the locale. */
public final class Wording {
    private Wording() {}

    /** Ascending numbers after their noun, as in "volumes 3, 7 to 9". */
    public static String ranges(String noun, List<Integer> numbers) {
        List<String> ranges = new ArrayList<>();
        for (int from = 0, to = 1; to <= numbers.size(); to++) {
            if (to == numbers.size() || numbers.get(to) != numbers.get(to - 1) + 1) {
                ranges.add(numbers.get(from)
                        + (to - from == 1 ? "" : (to - from == 2 ? ", " : " to ") + numbers.get(to - 1)));
                from = to;
            }
        }
        return noun + (numbers.size() == 1 ? " " : "s ") + String.join(", ", ranges);
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
    public static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }

    /** A finite value to at most so many significant digits, with no exponent. */
    public static String digits(double value, int most) {
        return new BigDecimal(value, new MathContext(most)).stripTrailingZeros().toPlainString();
    }
}
