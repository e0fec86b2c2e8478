package life.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import life.option.Choices;
import life.option.Options;
import life.settings.Kernel;
import life.settings.Weighting;
import life.store.Block;
import life.summary.DerivedSettings;
import life.summary.Flat;
import life.summary.Input;
import life.summary.ModelSummary;

/** The JSON that says where a model came from, and where its named arrays lie in the file. */
record Directory(
        Choices options,
        Map<String, Input> inputs,
        ModelSummary.Counts counts,
        @Flat DerivedSettings derived,
        List<String> warnings,
        Optional<List<String>> warningCodes,
        long pairs,
        Optional<Fit> fit,
        Map<String, Block> sections) {
    /** Ends the name of a section that says how a gradient table is read, where that is not as in format 1. */
    static final String RULES = "_rules";

    record Fit(Kernel kernel, int folds) {}

    /** The lowest format that holds it, so that an earlier release opens what it can read rightly, and no more. */
    int format() {
        boolean newer = options.get(Options.WEIGHTING, Weighting.class) == Weighting.EXACT
                || options.get(Options.SMOOTH) != 0
                || !List.of("tensor", "custom").contains(options.get(Options.RESPONSE))
                || derived.streamlinesByFile().isPresent()
                || sections.keySet().stream().anyMatch(name -> name.endsWith(RULES));
        return derived.tissueS0().isPresent() ? 3 : newer ? 2 : 1;
    }
}
