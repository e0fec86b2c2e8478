import org.jspecify.annotations.NullMarked;

/** The command line. It parses, calls the API of life.core, and prints. */
@NullMarked
module life.cli {
    requires life.core;
    requires info.picocli;
    requires tools.jackson.core;
}
