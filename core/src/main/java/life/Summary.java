package life;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import life.io.Json;
import life.report.ClosingText;
import life.summary.CommandResult;
import life.text.Warning;

/**
 * What a command found: the contents of its {@code summary.json}. Immutable.
 *
 * <p>Later releases may add keys, but rename and drop none. The wording of warnings may change.
 */
public final class Summary {
    private final String json;
    private final String text;
    private final List<Warning> warnings;

    Summary(CommandResult<?> result, List<Path> paths) {
        text = ClosingText.of(result, paths);
        json = Json.indented(result);
        warnings = result.coded();
    }

    /** As the file has it. */
    public String toJson() {
        return json;
    }

    /** In plain words, as the command line prints it. The wording may change. */
    public String toText() {
        return text;
    }

    /** A copy as maps, lists, strings, booleans, {@code Long} and {@code Double}. JSON's null is NaN. */
    public Map<String, Object> toMap() {
        return Json.parse(json);
    }

    /**
     * A number, such as {@code number("nonzero")} or {@code number("seconds", "total")}.
     *
     * @throws NoSuchElementException if there is none under these keys
     */
    public double number(String... keys) {
        Object value = toMap();
        for (String key : keys) {
            value = value instanceof Map<?, ?> map ? map.get(key) : null;
        }
        if (value instanceof Number number) {
            return number.doubleValue();
        }
        throw new NoSuchElementException("the summary has no number '" + String.join(".", keys) + "'");
    }

    /** What the user should know before trusting the result. */
    public List<String> warnings() {
        return Warning.messages(warnings);
    }

    /** The code of each of the {@link #warnings()}, in their order. Later releases keep them. */
    public List<String> warningCodes() {
        return Warning.codes(warnings);
    }

    /** The same as {@link #toJson()}. */
    @Override
    public String toString() {
        return json;
    }
}
