package life.job;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import life.analysis.Passages;
import life.analysis.Subset;
import life.error.BadInputException;
import life.io.Fingerprint;
import life.io.image.ImageReader;
import life.io.image.Images;
import life.io.image.Masks;
import life.io.image.Volume;
import life.io.text.IndexList;
import life.io.tracks.TrackReader;
import life.io.tracks.Tractograms;
import life.model.Decomposition;
import life.model.Provenance;
import life.option.Options;
import life.runtime.Lifetime;
import life.settings.Tract;
import life.summary.Input;
import org.jspecify.annotations.Nullable;

/** The streamlines that a {@link Tract} names, and the files that say so. */
final class TractChoice {

    private final List<BitSet> included = new ArrayList<>();
    private final List<BitSet> excluded = new ArrayList<>();
    private final SavedFit fit;
    private final Job job;

    /** From a model and its weights, the streamlines that are named outright. Null if regions alone choose them. */
    private @Nullable BiFunction<Decomposition, float[], BitSet> listed;

    private Optional<String> bundle = Optional.empty();

    /** Reads all but a tractogram. */
    TractChoice(Tract tract, SavedFit fit, Job job) {
        this.fit = fit;
        this.job = job;
        add(tract);
    }

    private void add(Tract tract) {
        switch (tract) {
            case Tract.Indices(Path file) -> {
                BitSet indices =
                        IndexList.read(file, (int) fit.reader().extent().streamlines());
                listed = (_, _) -> indices;
                record("indices", file, List.of(file));
            }
            case Tract.Streamlines(Path file) -> {
                listed = (model, _) -> find(file, model);
                try (TrackReader tracks = Tractograms.open(file, null, _ -> {})) {
                    record("tract", file, tracks.files());
                }
            }
            case Tract.Bundle(String name) -> {
                var bundles = new SavedBundles(fit);
                bundle = Optional.of(name);
                int number = bundles.number(name);
                listed = (_, weights) -> bundles.members(number, weights);
                record("members", bundles.file(), List.of(bundles.file()));
            }
            case Tract.Regions(List<Path> masks) -> {
                if (masks.isEmpty()) {
                    throw new BadInputException("A tract needs at least one region. Give " + Options.ROI + " a mask.");
                }
                masks.forEach(mask -> addRegion(mask, "roi_", included));
            }
            case Tract.Excluding(Tract rest, List<Path> masks) -> {
                add(rest);
                masks.forEach(mask -> addRegion(mask, "exclude_", excluded));
            }
            case Tract.Edges _ ->
                throw new BadInputException(Options.REFIT + " and " + Options.EXCLUDE + " are for one tract, not for "
                        + Options.ASSIGNMENTS + ". Name an edge's streamlines with " + Options.INDICES + " or "
                        + Options.TRACT + ".");
        }
    }

    private void addRegion(Path mask, String role, List<BitSet> regions) {
        try (ImageReader image = Images.open(mask, job.monitor::warn);
                Lifetime reading = job.context.newLifetime()) {
            reading.reserve(Volume.bytes(image.grid()), "the region");
            regions.add(Masks.region(
                    Volume.read(image, mask, "region"), fit.reader().extent().grid(), job.monitor::warn));
            record(role + regions.size(), mask, image.files());
        }
    }

    private void record(String role, Path path, List<Path> parts) {
        Input input = Provenance.describe(path, Fingerprint.of(parts));
        job.inputs.add(parts, () -> Map.of(role, input));
    }

    /** Its name, if it is a whole bundle. */
    Optional<String> bundle() {
        return bundle.filter(_ -> needsNoPaths());
    }

    /** Whether {@link #in} a fit's own model is right for the streamlines of zero weight, whose paths it lacks. */
    boolean needsNoPaths() {
        return included.isEmpty() && excluded.isEmpty();
    }

    BitSet in(Decomposition model, float[] weights) {
        var tract = new BitSet();
        tract.set(0, model.streamlines());
        if (listed != null) {
            tract.and(listed.apply(model, weights));
        }
        var passages = new Passages(model, job.context);
        included.forEach(region -> tract.and(passages.through(region)));
        excluded.forEach(region -> tract.andNot(passages.through(region)));
        return tract;
    }

    private BitSet find(Path file, Decomposition model) {
        try (Lifetime reading = job.context.newLifetime();
                TrackReader part = Tractograms.open(file, model.storedGrid(), job.monitor::warn)) {
            List<TrackReader> whole = fit.tracks(Options.TRACT).open(model, reading);
            return Subset.find(part, file, whole, model.streamlines(), job.context, reading);
        }
    }
}
