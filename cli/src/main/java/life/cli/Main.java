package life.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Locale;

/** Connects the program to its process: streams, signals and the exit code. */
final class Main {
    private Main() {}

    static void main(String[] arguments) {
        loadVectorModule();
        Locale.setDefault(Locale.ROOT);
        // This process is ours, so the library may collect its garbage to keep within --memory.
        System.setProperty("life.collect", "true");
        // Every argument has a converter of ours, and picocli's own would load java.sql and java.time.
        System.setProperty("picocli.converters.excludes", "java.*");
        var program = new Program(stream(FileDescriptor.out), stream(FileDescriptor.err), errorIsTerminal());
        System.exit(Interruption.guard(stopped -> program.run(List.of(arguments), stopped)));
    }

    /** Unlike {@code --add-modules}, this prints no warning. The jar's manifest grants the access. */
    private static void loadVectorModule() {
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, "jdk.incubator.vector");
        } catch (ReflectiveOperationException _) {
            // The core finds the module absent, runs in plain Java, and says how to mend it.
        }
    }

    private static PrintStream stream(FileDescriptor descriptor) {
        return new PrintStream(new FileOutputStream(descriptor), true, UTF_8);
    }

    /** Java can tell only whether standard input and output are terminals, so the launcher says. */
    @SuppressWarnings("SystemConsoleNull") // From Java 25 there is again no console without a terminal.
    private static boolean errorIsTerminal() {
        String told = System.getProperty("life.terminal");
        return told != null ? Boolean.parseBoolean(told) : System.console() != null;
    }
}
