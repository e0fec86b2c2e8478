package life.model;

import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import life.encode.Sample;
import life.io.gradients.GradientTable;
import life.option.Choices;
import life.option.Group;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Encoding;
import life.signal.Signal;
import life.signal.TabulatedResponse;
import life.signal.Voxels;
import life.space.Affine;
import life.space.Grid;
import life.store.Block;
import life.summary.Input;
import life.tensor.Tensor;
import life.tensor.Tile;
import life.tensor.TileShape;
import life.text.Warning;
import life.text.WarningCode;

/** Opens a model file. The tiles stay in the file, mapped; the rest is copied to memory. */
public final class ModelReader {
    private static final int SHAPE_FIELDS = 5;

    private final Path file;
    private final Lifetime lifetime;
    private final Sections sections;

    /** Checks the header and the directory, and reads no more. */
    public ModelReader(Path file, Lifetime lifetime) {
        this.file = file;
        this.lifetime = lifetime;
        sections = guarded(() -> new Sections(file, lifetime));
    }

    /** Its checksums hold but its contents disagree only if another program wrote it. */
    private <T> T guarded(Supplier<T> reading) {
        try {
            return reading.get();
        } catch (IllegalArgumentException | IndexOutOfBoundsException | ArithmeticException e) {
            throw ModelHeader.damaged(file, String.valueOf(e.getMessage()));
        }
    }

    public int formatVersion() {
        return sections.header.version();
    }

    /** As an input of a fit. The directory's checksum covers those of all other parts. */
    public Input describe() {
        return Provenance.describe(
                file,
                sections.mapping.bytes(),
                "directory-crc32c:%08x".formatted(sections.header.directory().crc32c()));
    }

    /** The sizes that decide the memory needed, before any of it is taken. */
    public Extent extent() {
        return guarded(() -> new Extent(
                grid("grid"),
                sections.bytes("places") / Integer.BYTES,
                (int) (sections.bytes("scan_b") / Double.BYTES),
                sections.bytes("norms") / Float.BYTES,
                sections.mapping.bytes() / 10,
                sections.directory.pairs()));
    }

    /** In the axis order of the scan's file. */
    public Grid storedGrid() {
        return guarded(() -> grid("stored_grid"));
    }

    public Encoding encoding() {
        return guarded(() -> {
            Choices options = sections.directory.options();
            Encoding encoding = Encoding.defaults();
            if (sections.has("response")) {
                encoding = encoding.withResponse(
                        new TabulatedResponse(sections.doubles("response_b"), sections.floats("response")));
            }
            encoding = sections.directory
                    .derived()
                    .fibreResponse()
                    .map(FibreResponses::of)
                    .map(encoding::withResponse)
                    .orElse(encoding);
            return options.only(Group.MODEL).applyTo(encoding);
        });
    }

    public GradientTable table() {
        return guarded(() -> table("scan"));
    }

    /** A warning if the first release fitted it, with b-values that are not in shells. */
    public Optional<Warning> flaw() {
        GradientTable used = table();
        return used.inShells()
                        && !new GradientTable(used.directions(), used.b(), used.fileToWorld(), used.unweightedB())
                                .inShells()
                ? Optional.of(WarningCode.NOT_IN_SHELLS.of(
                        file + ": its b-values are not in shells, but it was fitted as if they were, so its weights"
                                + " hold isotropic decay. Fit the scan and the tractogram again."))
                : Optional.empty();
    }

    public Provenance provenance() {
        Directory directory = sections.directory;
        List<Warning> warnings = Stream.concat(
                        Warning.stored(directory.warnings(), directory.warningCodes()).stream(), flaw().stream())
                .toList();
        return new Provenance(
                directory.inputs(),
                directory.counts(),
                directory.options().only(Group.SCAN),
                directory.derived(),
                warnings);
    }

    /** Everything but the tiles and skipped voxels is verified as it is read. */
    public Decomposition read() {
        Extent extent = extent();
        lifetime.reserve(extent.modelBytes() - extent.signalBytes(), "this model");
        return guarded(() -> {
            Encoding encoding = encoding();
            var voxels = new Voxels(extent.grid(), sections.ints("places"));
            float[] norms = sections.floats("norms");
            return new Decomposition(
                    encoding,
                    storedGrid(),
                    signal("scan", voxels),
                    sections.floats("anatomy"),
                    tensor(Tensor.Modes.of(encoding, voxels.bricks().count(), norms.length)),
                    norms,
                    extent.pairs(),
                    new SkippedVoxelBlocks(sections.mapping, sections.blocks("detour_blocks")),
                    sample(),
                    provenance(),
                    sections.directory.fit().map(fit -> fitted(fit, voxels)).orElse(null));
        });
    }

    /** Checks the tiles and skipped voxels of the model that {@link #read} returned. */
    public void verify(Decomposition model, Context context) {
        List<Block> blocks = new ArrayList<>(model.skipped().blocks());
        blocks.addAll(sections.blocks("tile_blocks"));
        blocks.sort(Comparator.comparingLong(Block::offset));
        context.workers().forEach(blocks.size(), (_, index) -> {
            sections.verify(blocks.get(index), "the core tensor");
            context.monitor().advance((double) index / blocks.size());
        });
    }

    private Tensor tensor(Tensor.Modes modes) {
        List<Block> blocks = sections.blocks("tile_blocks");
        int[] shapes = sections.ints("tile_shapes");
        int[] spans = sections.has("tile_spans") ? sections.ints("tile_spans") : null;
        List<Tile> tiles = new ArrayList<>();
        for (int i = 0, at = 0; i < blocks.size(); i++, at += SHAPE_FIELDS) {
            var shape = new TileShape(
                    shapes[at],
                    shapes[at + 1],
                    shapes[at + 2],
                    shapes[at + 3],
                    shapes[at + 4],
                    modes.exact(),
                    spans == null ? 0 : spans[2 * i],
                    spans == null ? modes.fascicles() - 1 : spans[2 * i + 1]);
            Objects.checkFromIndexSize(0, shape.bytes(), sections.mapping.sizeOf(blocks.get(i)));
            tiles.add(new Tile(i, shape, MemorySegment.NULL, blocks.get(i)));
        }
        return new Tensor(modes, tiles, sections.mapping, lifetime);
    }

    private WeightsAndErrors fitted(Directory.Fit fit, Voxels voxels) {
        lifetime.reserve(sections.bytes("weights"), "this model");
        return new WeightsAndErrors(
                sections.floats("weights"),
                fit.kernel(),
                sections.floats("rmse"),
                sections.has("cv_rmse") ? sections.floats("cv_rmse") : null,
                sections.has("repeat") ? signal("repeat", voxels) : null,
                fit.folds());
    }

    private Sample sample() {
        float[] points = sections.floats("sample_points");
        List<float[]> streamlines = new ArrayList<>();
        int at = 0;
        for (int length : sections.ints("sample_lengths")) {
            streamlines.add(Arrays.copyOfRange(points, at, at + length));
            at += length;
        }
        return new Sample(streamlines, sections.ints("sample_indices"));
    }

    private Signal signal(String name, Voxels voxels) {
        GradientTable table = table(name);
        MemorySegment values = lifetime.allocate(Signal.bytes(voxels.count(), table.volumes()), "this model");
        sections.read(name, values);
        return new Signal(voxels, table, values);
    }

    private GradientTable table(String name) {
        double[] directions = sections.doubles(name + "_directions");
        double[] b = sections.doubles(name + "_b");
        Affine axes = Affine.of(sections.doubles(name + "_table_axes"));
        if (sections.has(name + Directory.RULES)) {
            double[] rules = sections.doubles(name + Directory.RULES);
            return new GradientTable(directions, b, axes, rules[0], rules[1] != 0);
        }
        // The first release took any b-values for shells. Its fits' errors rest on that, but a bare model does not.
        return sections.directory.fit().isPresent()
                ? new GradientTable(directions, b, axes, GradientTable.UNWEIGHTED_B, true)
                : new GradientTable(directions, b, axes);
    }

    private Grid grid(String name) {
        int[] size = sections.ints(name + "_size");
        return new Grid(size[0], size[1], size[2], Affine.of(sections.doubles(name + "_affine")));
    }
}
