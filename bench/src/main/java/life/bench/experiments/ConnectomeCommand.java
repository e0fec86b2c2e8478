package life.bench.experiments;

import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import life.bench.common.Table;
import life.bench.common.Table.Column;
import life.error.BadInputException;
import life.group.DenseRule;
import life.group.Rule;
import life.job.BundlesJob;
import life.job.ConnectomeJob;
import life.settings.Bundling;
import life.settings.Connecting;
import life.settings.FitOutput;
import life.settings.Scan;
import life.settings.Tractogram;
import life.summary.FitSummary;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "connectome",
        customSynopsis = "bench/run connectome DWI TRACKS NODES OUT [OPTION...]",
        description =
                "Connectomes by a rule with other constants, each in a folder named for its changes. A folder as NODES holds bundles.")
public final class ConnectomeCommand extends Experiment {
    private static final String UNCHANGED = "default";

    @Option(names = "--rule", paramLabel = "N", description = "Default: that of life connectome.")
    @Nullable
    Integer number;

    @Option(
            names = "--set",
            paramLabel = "NAME=VALUE,...",
            description = "The rule's constants, or \"" + UNCHANGED + "\". Repeat it for more connectomes.")
    List<String> variants = new ArrayList<>();

    ConnectomeCommand() {
        super(2);
    }

    @Override
    void run(Scan scan, Lab lab) throws IOException {
        boolean bundles = Files.isDirectory(paths.getLast());
        Connecting choices = Connecting.of(paths.getLast());
        choices = number == null ? choices : choices.withRule(number);
        Map<String, Rule> rules = new LinkedHashMap<>();
        for (String changes : variants.isEmpty() ? List.of(UNCHANGED) : variants) {
            rules.put(changes, changed(bundles ? DenseRule.ofBundles() : Rule.numbered(choices.rule()), changes));
        }
        var table = new Table("Changes", Column.count("edges", "Edges"), Column.fixed("seconds", "Seconds", 1));
        for (Map.Entry<String, Rule> variant : rules.entrySet()) {
            long began = System.nanoTime();
            var output = FitOutput.in(lab.folder.resolve(variant.getKey()));
            Tractogram tracks = Tractogram.of(paths.getFirst());
            var fit = (FitSummary) (bundles
                            ? BundlesJob.run(
                                    scan, tracks, Bundling.of(paths.getLast()), variant.getValue(), output, lab.setup())
                            : ConnectomeJob.run(scan, tracks, choices, variant.getValue(), output, lab.setup()))
                    .findings();
            table.add(
                    variant.getKey(),
                    fit.connectome()
                            .map(found -> (long) found.counts().edgesKept())
                            .orElseGet(() -> fit.bundles().orElseThrow().table().stream()
                                    .filter(row -> row.weight() > 0)
                                    .count()),
                    (System.nanoTime() - began) * 1e-9);
        }
        lab.write("connectomes", "Edges with weight", table);
    }

    /** Sets the rule's constants, and returns it. */
    static Rule changed(Rule rule, String changes) {
        for (String change : changes.equals(UNCHANGED) ? new String[0] : changes.split(",", -1)) {
            String[] sides = change.split("=", 2);
            try {
                Field constant = rule.getClass().getField(sides[0]);
                String value = sides.length < 2 ? "" : sides[1];
                constant.set(
                        rule,
                        constant.getType() == int.class
                                ? (Object) Integer.valueOf(value)
                                : (Object) Double.valueOf(value));
            } catch (ReflectiveOperationException | IllegalArgumentException _) {
                throw new BadInputException("--set " + change
                        + " is not NAME=VALUE with a number of its type, for one of "
                        + Stream.of(rule.getClass().getFields())
                                .map(Field::getName)
                                .collect(Collectors.joining(", ")) + ".");
            }
        }
        return rule;
    }
}
