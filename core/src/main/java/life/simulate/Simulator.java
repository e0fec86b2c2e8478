package life.simulate;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.io.gradients.GradientTable;
import life.io.gradients.GradientTables;
import life.io.image.NiftiWriter;
import life.io.tracks.Tractograms;
import life.io.tracks.WeightsFile;
import life.settings.Phantom;
import life.space.Grid;
import life.summary.ModelSummary;
import life.summary.PhantomSummary;

/** Writes a phantom's files. */
public record Simulator(Phantom phantom, Function<String, Path> fileFor, Brain brain, Grid grid) {
    private static final List<String> SCANS = List.of("dwi", "repeat");
    private static final List<String> ROIS = List.of("roi_left.nii.gz", "roi_right.nii.gz");
    private static final String MASK = "mask.nii.gz";
    private static final String NODES = "nodes.nii.gz";
    private static final String TRACKS = "tracks.tck";
    private static final String PARTIAL = "partial.tck";
    private static final String WEIGHTS = "true_weights.txt";
    private static final Bundle BETWEEN_ROIS = Bundle.FORCEPS_MAJOR;
    private static final List<Bundle> NOT_IN_PARTIAL = List.of(Bundle.CALLOSAL, Bundle.ARCUATE_LEFT);

    /** Every file that {@link #write} makes. */
    public static final Set<String> FILE_NAMES = Stream.of(
                    SCANS.stream().flatMap(scan -> Stream.of(scan + ".nii.gz", scan + ".bvec", scan + ".bval")),
                    ROIS.stream(),
                    Stream.of(MASK, NODES, TRACKS, PARTIAL, WEIGHTS),
                    Arrays.stream(Bundle.values()).flatMap(bundle -> Stream.of(indexFile(bundle), trackFile(bundle))))
            .flatMap(names -> names)
            .collect(Collectors.toUnmodifiableSet());

    /** An upper bound on the heap that {@link #write} uses, in bytes. */
    public static long memoryNeeded(Phantom phantom) {
        long voxels = new Brain(phantom.size()).voxels();
        // Bundles fill less than a third of the image.
        return 48 * voxels + voxels / 3 * (16 + 8L * Scanner.volumes(phantom)) + 12L * phantom.streamlines();
    }

    /** Writes each of {@link #FILE_NAMES} where {@code fileFor} says, and returns a summary. */
    public static PhantomSummary write(Phantom phantom, Function<String, Path> fileFor) throws IOException {
        var brain = new Brain(phantom.size());
        return new Simulator(phantom, fileFor, brain, brain.grid()).write();
    }

    private PhantomSummary write() throws IOException {
        GradientTable table = Scanner.table(phantom);
        var tissue = new Tissue(phantom, table);
        writeScans(table, tissue);
        writeImage(MASK, tissue.mask());
        writeRegions();
        WeightsFile.write(fileFor.apply(WEIGHTS), tissue.weights(), false);

        return new PhantomSummary(
                phantom.size(),
                countPositive(tissue.mask()),
                phantom.streamlines(),
                countPositive(tissue.weights()),
                phantom.directions() * phantom.shells().length,
                Arrays.stream(phantom.shells())
                        .mapToObj(b -> new ModelSummary.Shell(Math.round(b), phantom.directions()))
                        .toList(),
                Optional.of(phantom.snr()).filter(Double::isFinite),
                phantom.seed(),
                writeTractograms(),
                NOT_IN_PARTIAL.stream().map(Bundle::label).toList(),
                BETWEEN_ROIS.label());
    }

    private void writeScans(GradientTable table, Tissue tissue) throws IOException {
        for (String name : SCANS) {
            NiftiWriter.write(
                    fileFor.apply(name + ".nii.gz"),
                    grid,
                    grid,
                    table.volumes(),
                    volume -> Scanner.measure(phantom, SCANS.indexOf(name), volume, tissue.volume(volume)));
            GradientTables.writeFsl(table, grid, fileFor.apply(name + ".bvec"), fileFor.apply(name + ".bval"));
        }
    }

    private void writeRegions() throws IOException {
        float[] labels = brain.parcellation();
        writeImage(NODES, labels);
        for (int end = 0; end < ROIS.size(); end++) {
            float[] region = new float[labels.length];
            for (int voxel = 0; voxel < labels.length; voxel++) {
                region[voxel] = (int) labels[voxel] == BETWEEN_ROIS.node(end) ? 1 : 0;
            }
            writeImage(ROIS.get(end), region);
        }
    }

    private void writeImage(String name, float[] values) throws IOException {
        NiftiWriter.write(fileFor.apply(name), grid, grid, 1, volume -> values);
    }

    private Map<String, PhantomSummary.TrueBundle> writeTractograms() throws IOException {
        Bundle[] bundleOf = new Bundle[phantom.streamlines()];
        Iterator<Fibre> all = Fibres.of(phantom).iterator();
        Stream<Fibre> tracks = IntStream.range(0, bundleOf.length).mapToObj(index -> {
            Fibre fibre = all.next();
            if (fibre.bundle() != null) {
                bundleOf[index] = fibre.bundle();
            }
            return fibre;
        });
        Map<Path, Predicate<Fibre>> files = new LinkedHashMap<>();
        files.put(fileFor.apply(TRACKS), _ -> true);
        files.put(fileFor.apply(PARTIAL), fibre -> fibre.bundle() == null || !NOT_IN_PARTIAL.contains(fibre.bundle()));
        for (Bundle bundle : Bundle.values()) {
            Path file = fileFor.apply(trackFile(bundle));
            Files.createDirectories(file.resolveSibling(""));
            files.put(file, fibre -> fibre.bundle() == bundle);
        }
        Tractograms.write(files, grid, tracks.iterator(), Fibre::points);

        Map<String, PhantomSummary.TrueBundle> bundles = new LinkedHashMap<>();
        for (Bundle bundle : Bundle.values()) {

            bundles.put(
                    bundle.label(),
                    new PhantomSummary.TrueBundle(
                            writeIndices(bundle, bundleOf), List.of(bundle.node(0), bundle.node(1))));
        }
        return bundles;
    }

    private int writeIndices(Bundle bundle, Bundle[] bundleOf) throws IOException {
        int count = 0;
        try (Writer out = Files.newBufferedWriter(fileFor.apply(indexFile(bundle)))) {
            for (int index = 0; index < bundleOf.length; index++) {
                if (bundleOf[index] == bundle) {
                    out.write(index + "\n");
                    count++;
                }
            }
        }
        return count;
    }

    private static String indexFile(Bundle bundle) {
        return "bundle_" + bundle.label() + ".txt";
    }

    private static String trackFile(Bundle bundle) {
        return "bundles/" + bundle.label() + ".tck";
    }

    private static long countPositive(float[] values) {
        return IntStream.range(0, values.length).filter(i -> values[i] > 0).count();
    }
}
