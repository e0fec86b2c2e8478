package life.job;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import life.connectome.Atlas;
import life.connectome.RegionChecks;
import life.connectome.Regions;
import life.connectome.Rule;
import life.io.Fingerprint;
import life.io.ForeignFormats;
import life.io.image.ImageReader;
import life.io.image.Images;
import life.io.image.Volume;
import life.io.text.LabelTable;
import life.model.OpenScan;
import life.model.Provenance;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Connecting;
import life.space.Grid;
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
        path = OpenScan.pathOf(choices.regions());
        ForeignFormats.refuseSurface(path);
        image = OpenScan.open(choices.regions(), context, lifetime);
        if (image.volumes() > 1) {
            throw ForeignFormats.probabilisticAtlas(path, image.volumes());
        }
        names = choices.labels().map(LabelTable::read).orElse(Map.of());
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

    Atlas read(Grid scan) {
        context.monitor().begin("assign");
        RegionChecks.ofRadius(path, choices.radius(), scan, context.monitor());
        lifetime.reserve(Volume.bytes(image.grid()) / 2, "the regions");
        context.budget().require(2 * Volume.bytes(image.grid()), "the regions");
        String role = "parcellation";
        var regions = new Regions(
                Volume.read(Images.onto(image, image.grid().canonical(), path, role), path, role),
                image.step(),
                choices.radius());
        var atlas = new Atlas(regions, names);
        checks(regions).ofNumbers();
        choices.labels().ifPresent(table -> checks(regions).ofNames(table, names, atlas));
        return atlas;
    }

    RegionChecks checks(Regions regions) {
        return new RegionChecks(path, regions, Rule.fitsUnassigned(choices), context.monitor());
    }
}
