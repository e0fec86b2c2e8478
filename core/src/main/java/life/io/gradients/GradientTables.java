package life.io.gradients;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import life.error.BadInputException;
import life.io.image.ImageReader;
import life.io.image.Images;
import life.option.Options;
import life.settings.Gradients;
import life.space.Affine;
import life.space.Grid;
import life.text.Warning;
import life.text.WarningCode;

/** Reads gradient tables in FSL's and MRtrix's formats, and writes FSL's. */
public final class GradientTables {
    /** A table, and the files other than the scan that it came from. */
    public record Loaded(GradientTable table, List<Path> files) {}

    /**
     * How a table is read.
     *
     * @param scaleB whether directions that are not of unit length scale their b-values
     * @param flags the options that name this scan's table
     */
    public record Rules(boolean scaleB, double unweightedB, Options.Table flags) {}

    private GradientTables() {}

    /**
     * Reads a scan's table and checks it.
     *
     * @param image as it was opened, since FSL's directions follow the axes as they are stored
     */
    public static Loaded load(Gradients source, Rules rules, Path scan, ImageReader image, Consumer<Warning> warnings) {
        Options.Table flags = rules.flags();
        if (image.volumes() == 1) {
            throw new BadInputException(
                    scan,
                    "is a 3-D image (" + image.grid().describe() + "), but a diffusion scan is 4-D, with a volume for"
                            + " each direction. Is it a mask or a map, given in the scan's place?");
        }
        var files = new TableFiles(scan, image.volumes(), flags);
        BiFunction<Path, double[][], GradientTable> inWorld = (file, rows) ->
                new TableChecks(file, file, rules.unweightedB(), warnings).check(rows, Affine.IDENTITY, rules.scaleB());
        return switch (source) {
            case Gradients.Beside _ -> TableSearch.best(scan, image, rules, warnings);
            case Gradients.Fsl(Path bvec, Path bval) -> {
                GradientTable table = new TableChecks(bvec, bval, rules.unweightedB(), warnings)
                        .check(files.fsl(bvec, bval), fslToWorld(image.grid()), rules.scaleB());
                warnOfStrides(bvec, scan, image, flags, warnings);
                yield new Loaded(table, List.of(bvec, bval));
            }
            case Gradients.Mrtrix(Path file) -> new Loaded(inWorld.apply(file, files.mrtrix(file)), List.of(file));
            case Gradients.Rows(double[][] rows) -> new Loaded(inWorld.apply(scan, files.given(rows)), List.of());
        };
    }

    /** Whether a scan has a table in its header or beside it. */
    public static boolean hasOwn(Path scan, ImageReader image) {
        return !TableSearch.find(scan, image).isEmpty();
    }

    private static Affine fslToWorld(Grid grid) {
        Affine axes = grid.voxelToWorld().unitAxes();
        return axes.determinant() > 0 ? axes.after(Affine.scaling(-1, 1, 1)) : axes;
    }

    /** In RAS and LAS order a bvec means the same whether it follows the stored axes or the header's. */
    private static void warnOfStrides(
            Path bvec, Path scan, ImageReader image, Options.Table flags, Consumer<Warning> warnings) {
        String order = image.grid().orientation();
        if (image.format().startsWith(Images.MRTRIX) && !order.endsWith("AS")) {
            warnings.accept(WarningCode.TABLE_STRIDES.of(bvec + ": its directions are taken along the axes of " + scan
                    + " as they are stored ("
                    + order + "). That is wrong if the strides changed after it was written; a table in MRtrix's"
                    + " format (" + flags.mrtrix() + ") does not depend on them."));
        }
    }

    /** For an image that is stored on {@code grid}. */
    public static void writeFsl(GradientTable table, Grid grid, Path bvec, Path bval) throws IOException {
        double[][] columns = TableFiles.transpose(rows(table, fslToWorld(grid).inverse()));
        Files.writeString(bvec, line(columns[0]) + line(columns[1]) + line(columns[2]));
        Files.writeString(bval, line(columns[3]));
    }

    /** A row {@code x y z b} for each volume, in world space. */
    public static double[][] rows(GradientTable table) {
        return rows(table, Affine.IDENTITY);
    }

    private static double[][] rows(GradientTable table, Affine worldToFile) {
        double[] world = table.directions();
        return IntStream.range(0, table.volumes())
                .mapToObj(v -> {
                    double[] d = worldToFile.apply(world[3 * v], world[3 * v + 1], world[3 * v + 2]);
                    double length = Math.max(TableChecks.length(d), Double.MIN_NORMAL);
                    return new double[] {d[0] / length, d[1] / length, d[2] / length, table.b()[v]};
                })
                .toArray(double[][]::new);
    }

    private static String line(double[] values) {
        return Arrays.stream(values)
                .mapToObj(value -> BigDecimal.valueOf(value)
                        .setScale(10, RoundingMode.HALF_EVEN)
                        .stripTrailingZeros()
                        .toPlainString())
                .collect(Collectors.joining(" ", "", "\n"));
    }
}
