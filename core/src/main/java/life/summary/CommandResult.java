package life.summary;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import life.text.Warning;

/** The whole of a summary.json: one command's findings, and what all commands report. */
public record CommandResult<T extends Record>(
        String command,
        String version,
        int format,
        @Flat T findings,
        List<String> warnings,
        Optional<List<String>> warningCodes,
        Optional<List<String>> files,
        Optional<Map<String, Double>> seconds) {
    /** The version of result folders and their summaries. */
    public static final int FORMAT = 1;

    /** What a summary of any format has. */
    public record Header(String command, long format) {}

    public static <T extends Record> CommandResult<T> of(String command, T findings, List<Warning> warnings) {
        return new CommandResult<>(
                command,
                programVersion(),
                FORMAT,
                findings,
                Warning.messages(warnings),
                Optional.of(Warning.codes(warnings)),
                Optional.empty(),
                Optional.empty());
    }

    @SuppressWarnings("unchecked")
    public static <T extends Record> CommandResult<T> read(Map<?, ?> json, Class<T> findings) {
        return Records.read(json, CommandResult.class, findings);
    }

    public static String programVersion() {
        Module module = CommandResult.class.getModule();
        return (module.isNamed()
                        ? module.getDescriptor().rawVersion()
                        : Optional.ofNullable(CommandResult.class.getPackage().getImplementationVersion()))
                .orElse("development");
    }

    public CommandResult<T> took(String stage, double time) {
        Map<String, Double> all = new LinkedHashMap<>(seconds.orElse(Map.of()));
        all.put(stage, time);
        return new CommandResult<>(command, version, format, findings, warnings, warningCodes, files, Optional.of(all));
    }

    /** With the names of its folder's other files. */
    public CommandResult<T> beside(List<String> names) {
        return new CommandResult<>(
                command, version, format, findings, warnings, warningCodes, Optional.of(names), seconds);
    }

    public List<Warning> coded() {
        return Warning.stored(warnings, warningCodes);
    }

    /** With the total time since {@code nanoTime}. */
    public CommandResult<T> since(long nanoTime) {
        return took("total", (System.nanoTime() - nanoTime) * 1e-9);
    }
}
