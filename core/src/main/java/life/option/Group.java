package life.option;

import java.util.List;

/** A heading of the help. It also decides where its options are recorded. */
public enum Group {
    COMMON("On every command"),
    SCAN("Scan"),
    MODEL("Model"),
    SOLVER("Solver"),
    VALIDATION("Cross-validation"),
    CONNECTOME("Connectome"),
    BUNDLES("Bundles"),
    OUTPUT("Output"),
    TRACT("Tract (give one)"),
    LESION("Lesion"),
    PREDICTION("Output"),
    CHECKS("Checks"),
    PHANTOM("Phantom");

    /** Those that a model file records, and so has fixed. */
    public static final List<Group> OF_MODEL = List.of(MODEL, SCAN);

    /** Those that a fit's summary records, and that a resumed fit must repeat. */
    public static final List<Group> OF_FIT = List.of(MODEL, SCAN, SOLVER, VALIDATION, CONNECTOME);

    private final String title;

    Group(String title) {
        this.title = title;
    }

    public String title() {
        return title;
    }

    public List<Option<?>> options() {
        return Options.all().stream().filter(option -> option.group() == this).toList();
    }
}
