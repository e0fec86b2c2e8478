package life.job;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import life.group.ScalarMap;
import life.io.image.ImageReader;
import life.io.image.Volume;
import life.model.OpenScan;
import life.settings.Image;

/** The images that a connectome averages along its edges. */
final class ScalarFiles {
    private record Open(String name, Image image, ImageReader reader) {}

    private final List<Open> images = new ArrayList<>();
    private final Job job;

    ScalarFiles(Map<String, Image> scalars, Job job) {
        this.job = job;
        scalars.forEach(
                (name, image) -> images.add(new Open(name, image, OpenScan.open(image, job.context, job.lifetime))));
    }

    void addToInputs() {
        images.forEach(open -> job.inputs.addImage("scalar_" + open.name, open.image, open.reader));
    }

    List<ScalarMap> read() {
        List<ScalarMap> maps = new ArrayList<>();
        for (Open open : images) {
            job.lifetime.reserve(Volume.bytes(open.reader.grid()), "the scalar " + open.name);
            maps.add(new ScalarMap(open.name, Volume.read(open.reader, OpenScan.pathOf(open.image), "scalar map")));
        }
        return maps;
    }
}
