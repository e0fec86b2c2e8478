package life.job;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import life.connectome.Atlas;
import life.connectome.RegionChecks;
import life.connectome.Regions;
import life.io.ForeignFormats;
import life.io.image.ImageReader;
import life.io.image.Images;
import life.io.image.Volume;
import life.io.text.LabelTable;
import life.model.OpenScan;
import life.settings.Connecting;
import life.settings.Image;
import life.space.Grid;

/** An image of regions and its table of names. */
final class AtlasFiles {
    private final String name;

    private final Optional<Path> table;
    private final double radius;
    private final ImageReader image;
    private final Path path;
    private final Map<Integer, String> names;
    private final Job job;

    private AtlasFiles(String name, Image regions, Optional<Path> table, double radius, Job job) {
        this.name = name;

        this.table = table;
        this.radius = radius;
        this.job = job;
        path = OpenScan.pathOf(regions);
        ForeignFormats.refuseSurface(path);
        image = OpenScan.open(regions, job.context, job.lifetime);
        if (image.volumes() > 1) {
            throw ForeignFormats.probabilisticAtlas(path, image.volumes());
        }
        names = table.map(LabelTable::read).orElse(Map.of());
        String suffix = name.isEmpty() ? "" : "_" + name;
        job.inputs.addImage("regions" + suffix, regions, image);
        table.ifPresent(file -> job.inputs.addFile("labels" + suffix, file));
    }

    /** The one that steers the fit, and then the further ones. */
    static List<AtlasFiles> all(Connecting choices, Job job) {
        List<AtlasFiles> all = new ArrayList<>();
        all.add(new AtlasFiles("", choices.regions(), choices.labels(), choices.radius(), job));
        choices.atlases()
                .forEach((name, image) ->
                        all.add(new AtlasFiles(name, image, choices.atlasLabels(name), choices.radius(), job)));
        return all;
    }

    Atlas read(Grid scan) {
        RegionChecks.ofRadius(path, radius, scan, job.monitor);
        job.lifetime.reserve(Volume.bytes(image.grid()) / 2, "the regions");
        job.context.budget().require(2 * Volume.bytes(image.grid()), "the regions");
        String role = "parcellation";
        Volume labels = Volume.read(Images.onto(image, image.grid().canonical(), path, role), path, role);
        var atlas = new Atlas(name, path, new Regions(labels, image.step(), radius), names);
        var checks = new RegionChecks(atlas, job.monitor);
        checks.ofNumbers();
        table.ifPresent(file -> checks.ofNames(file, names));
        return atlas;
    }
}
