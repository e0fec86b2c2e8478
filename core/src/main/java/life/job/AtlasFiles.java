package life.job;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import life.connectome.Atlas;
import life.connectome.RegionChecks;
import life.connectome.Regions;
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
import life.settings.Image;
import life.space.Grid;
import life.summary.Input;

/** An image of regions and its table of names. */
final class AtlasFiles implements Inputs {
    private final String name;
    private final Image regions;
    private final Optional<Path> table;
    private final double radius;
    private final ImageReader image;
    private final Path path;
    private final Map<Integer, String> names;
    private final Context context;
    private final Lifetime lifetime;

    private AtlasFiles(
            String name, Image regions, Optional<Path> table, double radius, Context context, Lifetime lifetime) {
        this.name = name;
        this.regions = regions;
        this.table = table;
        this.radius = radius;
        this.context = context;
        this.lifetime = lifetime;
        path = OpenScan.pathOf(regions);
        ForeignFormats.refuseSurface(path);
        image = OpenScan.open(regions, context, lifetime);
        if (image.volumes() > 1) {
            throw ForeignFormats.probabilisticAtlas(path, image.volumes());
        }
        names = table.map(LabelTable::read).orElse(Map.of());
    }

    /** The one that steers the fit, and then the further ones. */
    static List<AtlasFiles> all(Connecting choices, Context context, Lifetime lifetime) {
        List<AtlasFiles> all = new ArrayList<>();
        all.add(new AtlasFiles("", choices.regions(), choices.labels(), choices.radius(), context, lifetime));
        choices.atlases()
                .forEach((name, image) -> all.add(
                        new AtlasFiles(name, image, choices.atlasLabels(name), choices.radius(), context, lifetime)));
        return all;
    }

    @Override
    public List<Path> files() {
        return Stream.concat(image.files().stream(), table.stream()).toList();
    }

    @Override
    public Map<String, Input> inputs() {
        String suffix = name.isEmpty() ? "" : "_" + name;
        Map<String, Input> inputs = new LinkedHashMap<>();
        inputs.put("regions" + suffix, OpenScan.describe(regions, image));
        table.ifPresent(
                file -> inputs.put("labels" + suffix, Provenance.describe(file, Fingerprint.of(List.of(file)))));
        return inputs;
    }

    Atlas read(Grid scan) {
        RegionChecks.ofRadius(path, radius, scan, context.monitor());
        lifetime.reserve(Volume.bytes(image.grid()) / 2, "the regions");
        context.budget().require(2 * Volume.bytes(image.grid()), "the regions");
        String role = "parcellation";
        Volume labels = Volume.read(Images.onto(image, image.grid().canonical(), path, role), path, role);
        var atlas = new Atlas(name, path, new Regions(labels, image.step(), radius), names);
        var checks = new RegionChecks(atlas, context.monitor());
        checks.ofNumbers();
        table.ifPresent(file -> checks.ofNames(file, names));
        return atlas;
    }
}
