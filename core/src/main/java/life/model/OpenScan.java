package life.model;

import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import life.error.BadInputException;
import life.io.Fingerprint;
import life.io.gradients.GradientTable;
import life.io.gradients.GradientTables;
import life.io.image.ImageReader;
import life.io.image.Images;
import life.io.image.Masks;
import life.io.image.Volume;
import life.option.Choices;
import life.option.Options;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Gradients;
import life.settings.Image;
import life.settings.Scan;
import life.signal.Directions;
import life.space.Affine;
import life.space.Grid;
import life.summary.Input;
import life.text.Warning;
import life.text.WarningCode;
import org.jspecify.annotations.Nullable;

/** A scan whose header and gradient table have been read and checked, but none of its voxels yet. */
public final class OpenScan {
    private final Scan scan;
    private final Context context;
    private final ImageReader image;
    private final GradientTables.Loaded gradients;
    private final GradientTable table;
    private final @Nullable ImageReader mask;

    /** The files stay open for {@code lifetime}. For a repeat, {@code otherwise} is the first scan's table. */
    public OpenScan(Scan scan, @Nullable GradientTable otherwise, Context context, Lifetime lifetime) {
        this.scan = scan;
        this.context = context;
        Consumer<Warning> warnings = context.monitor()::warn;
        image = open(scan.image(), context, lifetime);
        if (scan.image() instanceof Image.Voxels && scan.gradients() instanceof Gradients.Beside) {
            throw new BadInputException("A scan in arrays has no files beside it. Give its gradient table.");
        }
        if (otherwise != null
                && otherwise.volumes() == image.volumes()
                && scan.gradients() instanceof Gradients.Beside
                && !GradientTables.hasOwn(path(), image)) {
            warnings.accept(WarningCode.TABLE_BORROWED.of(
                    path() + ": it has no gradient table of its own, so the first scan's is used."));
            gradients = new GradientTables.Loaded(otherwise, List.of());
        } else {
            Options.Table flags = otherwise == null ? Options.SCAN_TABLE : Options.REPEAT_TABLE;
            double unweightedB = otherwise == null || Choices.of(scan).given(Options.B0_THRESHOLD)
                    ? scan.b0Threshold()
                    : otherwise.unweightedB();
            var rules = new GradientTables.Rules(scan.bScaling(), unweightedB, flags);
            gradients = GradientTables.load(scan.gradients(), rules, path(), image, warnings);
        }
        table = without(scan.excludedVolumes());
        mask = scan.mask().map(given -> open(given, context, lifetime)).orElse(null);
        if (mask == null && otherwise == null && scan.maskThreshold() != 0) {
            throw new BadInputException(
                    Options.MASK_THRESHOLD + " applies to " + Options.MASK + ", which is not given.");
        }
    }

    private GradientTable without(List<Integer> volumes) {
        GradientTable all = gradients.table();
        if (volumes.isEmpty()) {
            return all;
        }
        if (volumes.getLast() >= all.volumes()) {
            throw new BadInputException(
                    path(),
                    "has no volume " + volumes.getLast() + ". " + Options.EXCLUDE_VOLUMES
                            + " counts from 0, so give volumes up to " + (all.volumes() - 1) + ".");
        }
        GradientTable left = all.without(volumes);
        if (IntStream.range(0, all.volumes()).noneMatch(left::isUnweighted)
                || Directions.of(left).count() < 2) {
            throw new BadInputException(
                    path(),
                    Options.EXCLUDE_VOLUMES
                            + " leaves it no unweighted volume, or under two weighted ones. Exclude fewer; they are counted from 0.");
        }
        return left;
    }

    public List<Integer> excludedVolumes() {
        return scan.excludedVolumes();
    }

    /** It stays open for {@code lifetime}. */
    public static ImageReader open(Image image, Context context, Lifetime lifetime) {
        ImageReader reader = switch (image) {
            case Image.File(Path path) -> Images.open(path, context.scratch(), context.monitor()::warn);
            case Image.Voxels(int nx, int ny, int nz, double[] affine, float[] values) -> {
                var grid = new Grid(nx, ny, nz, Affine.of(affine));
                if (grid.voxelToWorld().determinant() == 0) {
                    throw new BadInputException("An image's affine is singular. Give its top three rows, row by row.");
                }
                yield Images.inMemory(grid, values.length / grid.voxels(), values);
            }
        };
        lifetime.onClose(reader::close);
        return reader;
    }

    public static Path pathOf(Image image) {
        return image instanceof Image.File(Path path) ? path : Provenance.ARRAYS;
    }

    public Path path() {
        return pathOf(scan.image());
    }

    public Choices options() {
        return Choices.of(scan);
    }

    boolean isMasked() {
        return mask != null;
    }

    /** In the axis order of the file. */
    public Grid grid() {
        return image.grid();
    }

    public GradientTable table() {
        return table;
    }

    /** The file that the table came from. */
    Path tablePath() {
        return gradients.files().isEmpty() ? path() : gradients.files().getFirst();
    }

    /** Its volumes in the voxel order of {@code grid}; a scan on other voxels is refused. */
    public ImageReader onto(Grid grid, String role) {
        return Images.onto(image, grid, path(), role);
    }

    /** Refuses a scan on other voxels than those of {@code grid}. */
    public void requireOn(Grid grid, String role) {
        onto(grid, role);
    }

    /** The mask's voxels as indices of {@code grid}, or null without a mask. Call it once. */
    @Nullable
    BitSet readMask(Grid grid) {
        if (mask == null) {
            return null;
        }
        Path path = pathOf(scan.mask().orElseThrow());
        OptionalDouble threshold = Choices.of(scan).given(Options.MASK_THRESHOLD)
                ? OptionalDouble.of(scan.maskThreshold())
                : OptionalDouble.empty();
        try (Lifetime reading = context.newLifetime()) {
            reading.reserve(Volume.bytes(mask.grid()), "the mask");
            return Masks.mask(Volume.read(mask, path, "mask"), threshold, grid, context.monitor()::warn);
        }
    }

    public List<Path> files() {
        List<Path> files = new ArrayList<>(image.files());
        files.addAll(gradients.files());
        if (mask != null) {
            files.addAll(mask.files());
        }
        return files;
    }

    /** The size and checksum of each part, under roles such as "scan" and "gradients". This reads the files whole. */
    public Map<String, Input> describe(String imageRole, String tableRole) {
        Map<String, Input> inputs = new LinkedHashMap<>();
        inputs.put(imageRole, describe(scan.image(), image));
        if (!gradients.files().isEmpty()) {
            Input table = Provenance.describe(tablePath(), Fingerprint.of(gradients.files()));
            inputs.put(
                    tableRole,
                    gradients.files().size() > 1
                            ? table.withBval(gradients.files().getLast())
                            : table);
        } else if (scan.gradients() instanceof Gradients.Rows(double[][] rows)) {
            double[] numbers =
                    Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
            inputs.put(tableRole, Provenance.describe(MemorySegment.ofArray(numbers)));
        }
        if (mask != null) {
            inputs.put("mask", describe(scan.mask().orElseThrow(), mask));
        }
        return inputs;
    }

    public static Input describe(Image image, ImageReader reader) {
        return image instanceof Image.Voxels voxels
                ? Provenance.describe(MemorySegment.ofArray(voxels.values()))
                : Provenance.describe(pathOf(image), Fingerprint.of(reader.files()));
    }
}
