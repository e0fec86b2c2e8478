package life.job;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.analysis.Knots;
import life.analysis.TrackPass;
import life.bundle.BundleNames;
import life.bundle.GivenBundles;
import life.error.BadInputException;
import life.io.Fingerprint;
import life.io.InputFiles;
import life.io.tracks.FileTrackReader;
import life.io.tracks.Tractograms;
import life.model.Provenance;
import life.space.Grid;
import life.summary.Input;

/** A folder with a tractogram for each bundle, or a TRX with groups. */
final class BundleFiles {
    /** Each takes a row, a file and a picture. */
    private static final int MOST = 2000;

    private static final String REMEDY =
            " Give a folder with a .tck, .trk or .trx file for each bundle, or a TRX with groups.";

    /** {@code group} is empty for a whole file. */
    private record Source(String name, Path file, Optional<String> group) {}

    private final Path path;
    private final Grid scanGrid;
    private final Job job;
    private final List<Source> sources = new ArrayList<>();
    private final Map<Path, List<Path>> parts = new LinkedHashMap<>();
    private final Map<Path, Fingerprint> contents = new HashMap<>();

    /** Reads only headers. */
    BundleFiles(Path path, Grid scanGrid, Job job) {
        this.path = path;
        this.scanGrid = scanGrid;
        this.job = job;
        boolean isFolder = Files.isDirectory(path) && InputFiles.kindOf(path) == InputFiles.Kind.OTHER;
        for (Path file : isFolder ? list() : List.of(path)) {
            try (FileTrackReader reader = open(file)) {
                parts.put(file, reader.files());
                if (isFolder) {
                    sources.add(new Source(BundleNames.of(String.valueOf(file.getFileName())), file, Optional.empty()));
                } else {
                    reader.groupSizes()
                            .keySet()
                            .forEach(group ->
                                    sources.add(new Source(BundleNames.printable(group), file, Optional.of(group))));
                }
            }
        }
        if (sources.isEmpty() || sources.size() > MOST) {
            throw new BadInputException(
                    path,
                    sources.isEmpty()
                            ? (isFolder ? "holds no tractogram." : "is one tractogram with no groups.") + REMEDY
                            : "has " + sources.size() + " bundles, and the limit is " + MOST
                                    + ". Give fewer, or make a connectome.");
        }
        sources.sort(Comparator.comparing(Source::name));
        requireDistinct();
        job.inputs.add(parts.values().stream().flatMap(List::stream).toList(), this::describe);
    }

    private List<Path> list() {
        try (Stream<Path> files = Files.list(path)) {
            return files.filter(file -> !InputFiles.lowerCaseName(file).startsWith("."))
                    .filter(file -> BundleNames.isTractogram(InputFiles.lowerCaseName(file))
                            || InputFiles.kindOf(file) == InputFiles.Kind.TRACTOGRAM)
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw InputFiles.unreadable(path, e);
        }
    }

    private FileTrackReader open(Path file) {
        return Tractograms.open(file, scanGrid, job.monitor::warn);
    }

    /** As files' names too, on a system that ignores case. */
    private void requireDistinct() {
        Map<String, Source> seen = new HashMap<>();
        Function<Source, String> origin =
                source -> InputFiles.quote(source.group.orElse(String.valueOf(source.file.getFileName())));
        for (Source source : sources) {
            Source other = seen.put(BundleNames.asFile(source.name).toLowerCase(Locale.ROOT), source);
            if (other != null) {
                throw new BadInputException(
                        path,
                        origin.apply(other) + " and " + origin.apply(source) + " give the same name, "
                                + BundleNames.asFile(source.name) + ". Keep one, or rename it.");
            }
        }
    }

    List<String> names() {
        return sources.stream().map(Source::name).toList();
    }

    private Map<String, Input> describe() {
        Map<String, Input> inputs = new LinkedHashMap<>();
        for (Source source : sources) {
            Fingerprint found = contents.computeIfAbsent(
                    source.file, file -> Fingerprint.of(Objects.requireNonNull(parts.get(file))));
            inputs.put(
                    source.group.isPresent() ? "bundles" : "bundle_" + source.name,
                    Provenance.describe(source.file, found));
        }
        return inputs;
    }

    /** {@code tracks} are the fitted tractograms.  */
    GivenBundles read(List<Path> tracks) {
        Optional<Knots> knots = tracks.size() == 1 && isSame(tracks.getFirst())
                ? Optional.empty()
                : Optional.of(new Knots(Knots.SHAPE, job.context.scratch(), job.lifetime));
        var pass = new TrackPass(job.context);
        List<GivenBundles.Given> bundles = new ArrayList<>();
        for (Path file : sources.stream().map(Source::file).distinct().toList()) {
            try (FileTrackReader reader = open(file)) {
                int first = pass.streamlines();
                if (knots.isPresent()) {
                    pass.read(reader, knots.get()::add, _ -> {});
                    contents.put(file, reader.fingerprint());
                }
                for (Source source :
                        sources.stream().filter(one -> one.file.equals(file)).toList()) {
                    int[] streamlines = source.group
                            .map(reader::group)
                            .orElseGet(() ->
                                    IntStream.range(first, pass.streamlines()).toArray());
                    // With their partners in the tractogram.
                    job.lifetime.reserve(2L * Integer.BYTES * streamlines.length, "the bundles");
                    bundles.add(new GivenBundles.Given(source.name, file, streamlines));
                }
            }
            job.monitor.advance((double) bundles.size() / sources.size());
        }
        return new GivenBundles(path, bundles, knots, pass.streamlines());
    }

    private boolean isSame(Path tracks) {
        try {
            return Files.isSameFile(path, tracks);
        } catch (IOException _) {
            return false;
        }
    }
}
