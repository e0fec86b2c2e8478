package life.job;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import life.group.ScalarMap;
import life.io.image.ImageReader;
import life.io.image.Volume;
import life.model.OpenScan;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Image;
import life.summary.Input;

/** The images that a connectome averages along its edges. */
final class ScalarFiles implements Inputs {
    private record Open(String name, Image image, ImageReader reader) {}

    private final List<Open> images = new ArrayList<>();
    private final Lifetime lifetime;

    ScalarFiles(Map<String, Image> scalars, Context context, Lifetime lifetime) {
        this.lifetime = lifetime;
        scalars.forEach((name, image) -> images.add(new Open(name, image, OpenScan.open(image, context, lifetime))));
    }

    @Override
    public List<Path> files() {
        return images.stream().flatMap(open -> open.reader.files().stream()).toList();
    }

    @Override
    public Map<String, Input> inputs() {
        Map<String, Input> inputs = new LinkedHashMap<>();
        images.forEach(open -> inputs.put("scalar_" + open.name, OpenScan.describe(open.image, open.reader)));
        return inputs;
    }

    List<ScalarMap> read() {
        List<ScalarMap> maps = new ArrayList<>();
        for (Open open : images) {
            lifetime.reserve(Volume.bytes(open.reader.grid()), "the scalar " + open.name);
            maps.add(new ScalarMap(open.name, Volume.read(open.reader, OpenScan.pathOf(open.image), "scalar map")));
        }
        return maps;
    }
}
