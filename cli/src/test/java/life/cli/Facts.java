package life.cli;

import java.util.Locale;
import java.util.Map;

/** A summary, or an object within one, as a script reads it. */
record Facts(Map<?, ?> values) {
    /** NaN where there is none. */
    double number(String key) {
        return values.get(key) instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    boolean has(String key) {
        return Double.isFinite(number(key));
    }

    String count(String key) {
        return String.format(Locale.ROOT, "%,d", Math.round(number(key)));
    }

    String text(String key) {
        return String.valueOf(values.get(key));
    }

    boolean is(String key) {
        return values.get(key) instanceof Boolean truth && truth;
    }

    Facts within(String key) {
        return new Facts(values.get(key) instanceof Map<?, ?> map ? map : Map.of());
    }
}
