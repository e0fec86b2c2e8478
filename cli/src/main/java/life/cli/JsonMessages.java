package life.cli;

import java.io.PrintStream;
import java.io.StringWriter;
import java.util.function.Consumer;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonWriteFeature;

/** One JSON event a line, for programs. The lines are ASCII, so a reader's locale does not matter. */
record JsonMessages(PrintStream err) implements Messages {
    private static final JsonFactory JSON =
            JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

    @Override
    public void progress(String stage, double fraction, double secondsLeft) {
        event("progress", out -> {
            out.writeStringProperty("stage", stage);
            rounded(out, "fraction", fraction);
            rounded(out, "seconds_left", secondsLeft);
        });
    }

    @Override
    public void warning(String code, String message) {
        event("warning", out -> out.writeStringProperty("message", message).writeStringProperty("code", code));
    }

    @Override
    public void error(String message, int exitCode) {
        event("error", out -> out.writeStringProperty("message", message).writeNumberProperty("exit_code", exitCode));
    }

    private void event(String name, Consumer<JsonGenerator> properties) {
        var line = new StringWriter();
        try (JsonGenerator out = JSON.createGenerator(ObjectWriteContext.empty(), line)) {
            properties.accept(out.writeStartObject().writeStringProperty("event", name));
        }
        err.println(line);
    }

    private static void rounded(JsonGenerator out, String key, double value) {
        if (Double.isFinite(value)) {
            out.writeNumberProperty(key, Math.rint(value * 1000) / 1000);
        } else {
            out.writeNullProperty(key);
        }
    }
}
