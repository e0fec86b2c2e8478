package life.text;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Something that the user should know. */
public record Warning(WarningCode code, String message) {
    /** From the two lists that a file holds. Releases before 1.3 wrote no codes. */
    public static List<Warning> stored(List<String> messages, Optional<List<String>> codes) {
        List<String> words = codes.orElse(List.of());
        return IntStream.range(0, messages.size())
                .mapToObj(i ->
                        WarningCode.named(i < words.size() ? words.get(i) : "").of(messages.get(i)))
                .toList();
    }

    public static List<String> messages(List<Warning> warnings) {
        return warnings.stream().map(Warning::message).toList();
    }

    public static List<String> codes(List<Warning> warnings) {
        return warnings.stream().map(warning -> warning.code.word()).toList();
    }
}
