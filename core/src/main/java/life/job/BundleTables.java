package life.job;

import java.io.IOException;
import java.io.Writer;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import life.analysis.Cover;
import life.bundle.Bundle;
import life.bundle.BundleNames;
import life.bundle.Membership;
import life.bundle.Profile;
import life.fit.EvaluatedFit;
import life.group.GroupFit;
import life.group.Measures;
import life.io.text.Csv;
import life.io.tracks.WeightsFile;
import life.report.ErrorKind;
import life.summary.BundlesSummary;
import life.summary.BundlesSummary.Reading;

/** The files that bundles add to a fit's folder. There are no {@code profiles} without {@code scalars}. */
record BundleTables(
        Membership membership,
        List<Bundle> bundles,
        List<Profile> profiles,
        List<String> scalars,
        EvaluatedFit outcome) {
    static final String BUNDLES = "bundles.csv";
    static final String MEMBERS = "members.txt";
    private static final String PROFILES = "profiles.csv";

    /** Of the whole folder, with the weights of these bundles. */
    static Set<String> names(List<String> bundles) {
        Set<String> names = new HashSet<>(FitFiles.NAMES);
        names.addAll(List.of(BUNDLES, MEMBERS, PROFILES));
        bundles.forEach(name -> names.add(weightsOf(name)));
        return names;
    }

    /** Those that a finished fit was written with. */
    static Set<String> namesOf(BundlesSummary found) {
        return names(found.table().stream()
                .filter(row -> row.readAs() == Reading.MEMBERS)
                .map(BundlesSummary.Row::name)
                .toList());
    }

    private static String weightsOf(String bundle) {
        return "weights/" + BundleNames.asFile(bundle) + ".txt";
    }

    BundlesSummary summary(GroupFit found, Measures measures) {
        IntUnaryOperator inAtLeast = least -> (int) IntStream.range(0, measures.count())
                .filter(i -> membership.cover().setsOf(i).size() >= least)
                .count();
        return new BundlesSummary(
                found.rule(),
                inAtLeast.applyAsInt(1),
                inAtLeast.applyAsInt(2),
                found.ranking(),
                found.streamlines().l2(),
                Optional.of(measures.subsets()).filter(subsets -> subsets > 1),
                ErrorKind.dataOf(outcome.fitted()),
                scalars,
                bundles.stream().map(Bundle::row).toList());
    }

    /** By their names. */
    Map<String, OutputFolder.Lines> texts() {
        Map<String, OutputFolder.Lines> texts = new LinkedHashMap<>();
        texts.put(MEMBERS, this::writeMembers);
        texts.put(BUNDLES, this::writeBundles);
        texts.put(PROFILES, this::writeProfiles);
        float[] weights = outcome.fitted().weights();
        for (int bundle = 0; bundle < bundles.size(); bundle++) {
            int[] partners = membership.partners().get(bundle);
            if (membership.readings().get(bundle) == Reading.MEMBERS) {
                texts.put(
                        weightsOf(bundles.get(bundle).row().name()),
                        out -> WeightsFile.write(out, IntStream.of(partners).mapToDouble(i -> i < 0 ? 0 : weights[i])));
            }
        }
        return texts;
    }

    private void writeMembers(Writer out) throws IOException {
        Cover cover = membership.cover();
        List<String> lines = cover.setsOfPart().stream()
                .map(sets ->
                        sets.stream().map(set -> Integer.toString(set + 1)).collect(Collectors.joining(" ", "", "\n")))
                .toList();
        out.write(
                "# life bundles: the rows of bundles.csv that each streamline belongs to, counted from 1; 0 is none\n");
        for (int i = 0; i < outcome.whole().streamlines(); i++) {
            out.write(cover.parts().of(i) < 0 ? "0\n" : lines.get(cover.parts().of(i)));
        }
    }

    private void writeBundles(Writer out) throws IOException {
        Csv.writeRow(
                out,
                scalars,
                "name,read_as,streamlines,nonzero,weight,strength,mean_length,confidence,supported,strength_of_evidence,earth_movers_distance");
        for (Bundle bundle : bundles) {
            BundlesSummary.Row row = bundle.row();
            Csv.writeRow(
                    out,
                    bundle.scalars().stream().map(Double::floatValue).toList(),
                    Csv.cell(row.name()),
                    row.readAs().word(),
                    row.streamlines(),
                    row.nonzero(),
                    row.weight(),
                    (float) row.strength(),
                    (float) bundle.meanLength(),
                    (float) bundle.confidence(),
                    row.supported() ? 1 : 0,
                    (float) bundle.evidence().strength(),
                    (float) bundle.evidence().earthMoversDistance());
        }
    }

    private void writeProfiles(Writer out) throws IOException {
        Csv.writeRow(out, scalars, "name,direction,position");
        for (int bundle = 0; bundle < profiles.size(); bundle++) {
            Profile profile = profiles.get(bundle);
            String name = Csv.cell(bundles.get(bundle).row().name());
            for (int place = 0; place < Profile.PLACES; place++) {
                int at = place;
                Csv.writeRow(
                        out,
                        profile.values().stream()
                                .map(values -> (float) values[at])
                                .toList(),
                        name,
                        profile.direction(),
                        place + 1);
            }
        }
    }
}
