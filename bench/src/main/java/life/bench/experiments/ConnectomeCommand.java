package life.bench.experiments;

import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import life.bench.common.Table;
import life.bench.common.Table.Column;
import life.connectome.Rule;
import life.error.BadInputException;
import life.job.ConnectomeJob;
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
        description = "Connectomes by a rule with other constants, each in a folder named for its changes.")
public final class ConnectomeCommand extends Experiment {
    private static final String UNCHANGED = "default";

    @Option(names = "--rule", paramLabel = "N", description = "Default: that of life connectome.")
    @Nullable
    Integer number;

    @Option(
            names = "--set",
            paramLabel = "NAME=VALUE,...",
            description = "Components of the rule's record, or \"" + UNCHANGED + "\". Repeat it for more connectomes.")
    List<String> variants = new ArrayList<>();

    ConnectomeCommand() {
        super(2);
    }

    @Override
    void run(Scan scan, Lab lab) throws IOException {
        Connecting choices = Connecting.of(paths.getLast());
        choices = number == null ? choices : choices.withRule(number);
        Map<String, Rule> rules = new LinkedHashMap<>();
        for (String changes : variants.isEmpty() ? List.of(UNCHANGED) : variants) {
            rules.put(changes, changes.equals(UNCHANGED) ? Rule.of(choices) : changed(Rule.of(choices), changes));
        }
        var table = new Table("Changes", Column.count("edges", "Edges"), Column.fixed("seconds", "Seconds", 1));
        for (Map.Entry<String, Rule> variant : rules.entrySet()) {
            long began = System.nanoTime();
            var output = FitOutput.in(lab.folder.resolve(variant.getKey()));
            var fit = (FitSummary) ConnectomeJob.run(
                            scan, Tractogram.of(paths.getFirst()), choices, variant.getValue(), output, lab.setup())
                    .findings();
            table.add(variant.getKey(), fit.connectome().orElseThrow().edgesKept(), (System.nanoTime() - began) * 1e-9);
        }
        lab.write("connectomes", "Edges with weight", table);
    }

    static Rule changed(Rule rule, String changes) {
        RecordComponent[] components = rule.getClass().getRecordComponents();
        List<String> names = Stream.of(components).map(RecordComponent::getName).toList();
        try {
            Object[] values = new Object[components.length];
            for (int i = 0; i < values.length; i++) {
                values[i] = components[i].getAccessor().invoke(rule);
            }
            for (String change : changes.split(",", -1)) {
                String[] sides = change.split("=", 2);
                int i = names.indexOf(sides[0]);
                if (i < 0 || sides.length < 2) {
                    throw new BadInputException(
                            "--set " + change + " is not NAME=VALUE with one of " + String.join(", ", names) + ".");
                }
                values[i] = components[i].getType() == int.class
                        ? (Object) Integer.valueOf(sides[1])
                        : (Object) Double.valueOf(sides[1]);
            }
            return (Rule) rule.getClass().getConstructors()[0].newInstance(values);
        } catch (NumberFormatException notANumber) {
            throw new BadInputException(
                    "--set " + changes + " has a value that is not a number of its constant's type.");
        } catch (ReflectiveOperationException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
