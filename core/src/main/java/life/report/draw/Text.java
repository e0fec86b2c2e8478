package life.report.draw;

import java.math.BigDecimal;
import java.math.MathContext;
import life.text.Wording;

/** Numbers for people to read, the same in any locale, and text made safe for HTML and XML. */
public final class Text {
    private static final String SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
    private static final String[] BYTE_UNITS = {" B", " kB", " MB", " GB", " TB", " PB", " EB"};

    private Text() {}

    public static String escape(String text) {
        var out = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            switch (c) {
                case '&' -> out.append("&amp;");
                case '<' -> out.append("&lt;");
                case '>' -> out.append("&gt;");
                case '"' -> out.append("&quot;");
                default -> out.append(c < ' ' && c != '\n' && c != '\t' ? '\uFFFD' : c);
            }
        }
        return out.toString();
    }

    /** With commas between the thousands. */
    public static String count(long count) {
        return Wording.format("%,d", count).replace('-', '−');
    }

    /** Such as "1 voxel" or "2,000 voxels". */
    public static String count(long count, String noun) {
        return count(count) + " " + (count == 1 ? noun : noun + "s");
    }

    /** To three significant digits. */
    public static String number(double value) {
        return number(value, 3);
    }

    /** To at most so many significant digits, with a power of ten where that is easier to read. */
    public static String number(double value, int digits) {
        if (!Double.isFinite(value)) {
            return "n/a";
        }
        if (value < 0) {
            return "−" + number(-value, digits);
        }
        BigDecimal rounded =
                new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        if (exponent < -4 || exponent > 6) {
            String mantissa = rounded.scaleByPowerOfTen(-exponent).toPlainString();
            return mantissa.equals("1") ? powerOfTen(exponent) : mantissa + "×" + powerOfTen(exponent);
        }
        return rounded.scale() <= 0 ? count(rounded.longValue()) : rounded.toPlainString();
    }

    static String powerOfTen(int exponent) {
        var out = new StringBuilder("10");
        String digits = Integer.toString(exponent);
        for (int i = 0; i < digits.length(); i++) {
            out.append(digits.charAt(i) == '-' ? '⁻' : SUPERSCRIPTS.charAt(digits.charAt(i) - '0'));
        }
        return out.toString();
    }

    public static String bytes(double bytes) {
        int unit = 0;
        double value = bytes;
        for (; value >= 999.5 && unit < BYTE_UNITS.length - 1; unit++) {
            value /= 1000;
        }
        return number(value) + BYTE_UNITS[unit];
    }
}
