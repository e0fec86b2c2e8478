package life.model;

import life.summary.CommandResult;

/** A model, and the seconds that it took to read its scan or file and to encode it. */
public record TimedModel(Decomposition model, double readSeconds, double encodeSeconds) {
    public <T extends Record> CommandResult<T> timesIn(CommandResult<T> summary) {
        return summary.took("read", readSeconds).took("encode", encodeSeconds);
    }
}
