package life.job;

import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import life.connectome.Connectome;
import life.connectome.Edge;
import life.fit.EvaluatedFit;
import life.group.GroupFit;
import life.group.Measures;
import life.option.Names;
import life.summary.ConnectomeSummary;
import life.summary.FitSummary;

/** The files that a connectome adds to a fit's folder. The first of the {@code connectomes} steered the fit. */
record ConnectomeFiles(List<Connectome> connectomes, EvaluatedFit outcome) {
    private static final String MATRIX = "connectome.csv";
    private static final String SUPPORTED = "supported.csv";
    private static final String SUPPORTED_STRENGTHS = AtlasTables.matrixOf("supported");

    /** Of the whole folder, with these scalars and further atlases. */
    static Set<String> names(Collection<String> scalars, Collection<String> atlases) {
        Set<String> names = new HashSet<>(FitFiles.NAMES);
        names.addAll(List.of(MATRIX, SUPPORTED, SUPPORTED_STRENGTHS));
        Stream.concat(Stream.of(""), atlases.stream().filter(Names::isPlain))
                .flatMap(atlas -> AtlasTables.names(atlas, scalars))
                .forEach(names::add);
        return names;
    }

    /** Those that a finished fit of any release may have been written with. */
    static Set<String> namesOf(FitSummary fit) {
        if (fit.connectome().isEmpty()) {
            return fit.bundles().map(BundleTables::namesOf).orElse(FitFiles.NAMES);
        }
        ConnectomeSummary found = fit.connectome().orElseThrow();
        Optional<ConnectomeSummary.Matrices> matrices = found.counts().matrices();
        Set<String> names = names(
                matrices.map(ConnectomeSummary.Matrices::scalars).orElse(List.of()),
                found.atlases().orElse(Map.of()).keySet());
        if (found.atlases().isEmpty()) {
            names.remove(SUPPORTED_STRENGTHS);
        }
        if (matrices.isEmpty()) {
            names.removeIf(
                    name -> name.equals(AtlasTables.NODES) || name.equals(SUPPORTED) || name.startsWith("matrices/"));
        }
        return names;
    }

    ConnectomeSummary summary(GroupFit found, Measures measures) {
        ConnectomeSummary.Counts counts = connectomes.getFirst().counts();
        Map<String, ConnectomeSummary.Counts> further = new LinkedHashMap<>();
        connectomes.stream()
                .skip(1)
                .forEach(other -> further.put(other.assignment().atlas().name, other.counts()));
        return new ConnectomeSummary(
                counts,
                Optional.of(found.rule()),
                found.ranking(),
                found.shift(),
                found.loss().applyAsDouble(outcome.squares()),
                found.path().steps,
                Optional.of((int)
                        connectomes.getFirst().kept().filter(Edge::supported).count()),
                Optional.of(found.streamlines().l2()),
                Optional.of(measures.sampled()).filter(sampled -> sampled < measures.count()),
                Optional.of(measures.subsets()).filter(subsets -> subsets > 1),
                Optional.of(further));
    }

    /** By their names. */
    Map<String, OutputFolder.Lines> texts() {
        Map<String, OutputFolder.Lines> texts = new LinkedHashMap<>();
        connectomes.forEach(connectome -> texts.putAll(new AtlasTables(connectome).texts()));
        var steering = new AtlasTables(connectomes.getFirst());
        texts.put(MATRIX, steering.weightsByLabel(Edge::kept));
        texts.put(SUPPORTED, steering.weightsByLabel(Edge::supported));
        texts.put(SUPPORTED_STRENGTHS, steering.strengths(Edge::supported));
        return texts;
    }
}
