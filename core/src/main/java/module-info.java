import org.jspecify.annotations.NullMarked;

/** Linear Fascicle Evaluation. Only the exported packages are API. */
@NullMarked
@SuppressWarnings("module") // life.cli is compiled later.
module life.core {
    requires life.blas;
    requires tools.jackson.core;
    requires jdk.management;
    requires static jdk.incubator.vector;
    requires static transitive org.jspecify;

    exports life;
    exports life.error;
    exports life.settings;
    // The command line builds its flags and help from the table of options.

    exports life.option to
            life.cli;
}
