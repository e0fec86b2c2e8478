package life.job;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import life.connectome.RegionChecks;
import life.connectome.Regions;
import life.io.Fingerprint;
import life.io.image.ImageReader;
import life.io.image.Images;
import life.io.image.Volume;
import life.io.text.LabelTable;
import life.model.OpenScan;
import life.model.Provenance;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Connecting;
import life.summary.Input;

/** A connectome's image of regions and its table of names. */
final class AtlasFiles {
    private final Connecting choices;
    private final ImageReader image;
    private final Path path;
    private final Map<Integer, String> names;
    private final Context context;
    private final Lifetime lifetime;

    AtlasFiles(Connecting choices, Context context, Lifetime lifetime) {
        this.choices = choices;
        this.context = context;
        this.lifetime = lifetime;
        image = OpenScan.open(choices.regions(), context, lifetime);
        path = OpenScan.pathOf(choices.regions());
        names = choices.labels().map(LabelTable::read).orElse(Map.of());
    }

    Map<Integer, String> names() {
        return names;
    }

    List<Path> files() {
        return Stream.concat(image.files().stream(), choices.labels().stream()).toList();
    }

    Map<String, Input> describe() {
        Map<String, Input> inputs = new LinkedHashMap<>();
        inputs.put("regions", OpenScan.describe(choices.regions(), image));
        choices.labels()
                .ifPresent(table -> inputs.put("labels", Provenance.describe(table, Fingerprint.of(List.of(table)))));
        return inputs;
    }

    Regions read() {
        context.monitor().begin("assign");
        lifetime.reserve(Volume.bytes(image.grid()) / 2, "the regions");
        context.budget().require(2 * Volume.bytes(image.grid()), "the regions");
        String role = "parcellation";
        var regions = new Regions(
                Volume.read(Images.onto(image, image.grid().canonical(), path, role), path, role), choices.radius());
        checks(regions).ofNumbers();
        choices.labels().ifPresent(table -> checks(regions).ofNames(table, names));
        return regions;
    }

    RegionChecks checks(Regions regions) {
        return new RegionChecks(path, regions, context.monitor());
    }
}
