package life.option;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * What an option takes.
 *
 * @param item the class of its value, or of each item of a list
 * @param arity how many words follow the flag, such as "2" or "1..*"
 */
@SuppressWarnings("UnusedTypeParameter") // It is the type of the whole value.
public record Kind<T>(Class<?> item, String arity, boolean isList) {
    static final Kind<Boolean> SWITCH = new Kind<>(boolean.class, "0", false);
    static final Kind<String> WORD = new Kind<>(String.class, "1", false);
    static final Kind<Integer> INTEGER = new Kind<>(Integer.class, "1", false);
    static final Kind<Long> LONG = new Kind<>(Long.class, "1", false);
    static final Kind<Double> NUMBER = new Kind<>(Double.class, "1", false);
    static final Kind<List<Double>> NUMBERS = new Kind<>(Double.class, "1", true);
    static final Kind<Path> FILE = new Kind<>(Path.class, "1", false);
    static final Kind<List<Path>> TWO_FILES = new Kind<>(Path.class, "2", true);
    static final Kind<List<Path>> FILE_EACH_TIME = new Kind<>(Path.class, "1", true);
    static final Kind<List<Map.Entry<String, Path>>> NAMED_FILES = new Kind<>(Map.Entry.class, "1", true);
    static final Kind<List<Path>> FILES = new Kind<>(Path.class, "1..*", true);
}
