package life.io.image;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import life.error.BadInputException;
import life.io.MrtrixHeader;
import life.space.Affine;
import life.space.Axes;
import life.space.Grid;
import life.text.Warning;
import life.text.WarningCode;

/** Reads the header of an MRtrix image (.mif, .mif.gz or .mih). */
record MifParser(Path file, MrtrixHeader text) {
    static final String SIGNATURE = "mrtrix image";
    private static final int MAX_ITEMS = 16;

    static ImageHeader parse(Path file, InputStream in, Consumer<Warning> warnings) throws IOException {
        return new MifParser(file, MrtrixHeader.read(file, in, SIGNATURE)).header(warnings);
    }

    private ImageHeader header(Consumer<Warning> warnings) {
        long[] dimensions = Arrays.stream(items("dim", text.required("dim"), "[0-9]{1,18}"))
                .mapToLong(Long::parseLong)
                .toArray();
        int[] sizes = ImageHeader.checkedSizes(file, dimensions);
        String[] layout = items("layout", text.required("layout"), "[-+]?[0-9]{1,2}");
        int[] ranks = Arrays.stream(layout)
                .mapToInt(item -> Math.abs(Integer.parseInt(item)))
                .toArray();
        if (ranks.length < 3) {
            throw new BadInputException(file, "has fewer than three dimensions. Check that it is the right file.");
        }
        if (ranks.length != dimensions.length || Arrays.stream(ranks).distinct().count() != ranks.length) {
            throw text.invalid("layout", text.required("layout"));
        }
        int[] fastestFirst = IntStream.range(0, 3)
                .boxed()
                .sorted(Comparator.comparingInt(axis -> ranks[axis]))
                .mapToInt(Integer::intValue)
                .toArray();
        boolean[] reversed = new boolean[3];
        for (int axis = 0; axis < 3; axis++) {
            reversed[axis] = layout[fastestFirst[axis]].startsWith("-");
        }
        Grid grid = new Axes(fastestFirst, reversed).applyTo(grid(sizes, warnings));

        int run = grid.voxels();
        boolean lastVolumeFirst = false;
        for (int axis = 3; axis < ranks.length; axis++) {
            if (dimensions[axis] > 1) {
                lastVolumeFirst = layout[axis].startsWith("-");
                for (int spatial = 0; spatial < 3; spatial++) {
                    run /= ranks[spatial] > ranks[axis] ? sizes[spatial] : 1;
                }
            }
        }
        Storage storage = storage((long) grid.voxels() * sizes[3]);
        return new ImageHeader(file, Images.MRTRIX, grid, sizes[3], run, lastVolumeFirst, storage, this::gradients);
    }

    private Grid grid(int[] sizes, Consumer<Warning> warnings) {
        double[] edges = numbers("vox", text.required("vox"));
        if (edges.length < 3 || Arrays.stream(edges, 0, 3).anyMatch(edge -> edge <= 0)) {
            throw text.invalid("vox", text.required("vox"));
        }
        Affine affine = Affine.scaling(edges[0], edges[1], edges[2]);
        double[][] rows = rowsOfFour("transform");
        if (rows.length == 0) {
            warnings.accept(WarningCode.IMAGE_HEADER.of(
                    file + ": its header has no transform, so it is centred on the origin, as in MRtrix."));
            double[] corner = affine.apply((1 - sizes[0]) / 2.0, (1 - sizes[1]) / 2.0, (1 - sizes[2]) / 2.0);
            affine = affine.movedTo(corner[0], corner[1], corner[2]);
        } else if (rows.length == 3 || rows.length == 4) {
            affine = Affine.of(Arrays.stream(rows, 0, 3)
                            .flatMapToDouble(Arrays::stream)
                            .toArray())
                    .after(affine);
        } else {
            throw text.invalid("transform", rows.length + " rows");
        }
        return ImageHeader.checkedGrid(file, sizes, affine, "transform");
    }

    private Storage storage(long samples) {
        String name = text.required("datatype").toLowerCase(Locale.ROOT);
        if (name.startsWith("cfloat")) {
            throw new BadInputException(file, "holds complex values. Save their magnitude with mrcalc -abs.");
        }
        SampleType type = SampleType.named(name.replaceFirst("[lb]e$", ""))
                .orElseThrow(() -> text.invalid("datatype", text.required("datatype")));
        String scalingText = text.last("scaling").orElse("0,1");
        double[] scaling = numbers("scaling", scalingText);
        if (scaling.length != 2 || !Arrays.stream(scaling).allMatch(Double::isFinite)) {
            throw text.invalid("scaling", scalingText);
        }
        List<Storage.Part> parts = text.dataFiles().stream().map(this::part).toList();
        if (samples % parts.size() != 0) {
            throw text.invalid("file", "a list of " + parts.size() + " files");
        }
        ByteOrder order = name.endsWith("be") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        return new Storage(parts, type, order, scaling[1], scaling[0], false);
    }

    private Storage.Part part(MrtrixHeader.DataFile data) {
        try {
            boolean bare = !data.name().equals(".");
            return new Storage.Part(bare ? file.resolveSibling(data.name()) : file, data.offset(), bare);
        } catch (InvalidPathException _) {
            throw text.invalid("file", data.name());
        }
    }

    private Optional<double[][]> gradients() {
        return Optional.of(rowsOfFour("dw_scheme")).filter(rows -> rows.length > 0);
    }

    private double[][] rowsOfFour(String key) {
        return text.all(key).stream()
                .map(value -> {
                    double[] row = numbers(key, value);
                    if (row.length != 4) {
                        throw text.invalid(key, value);
                    }
                    return row;
                })
                .toArray(double[][]::new);
    }

    private double[] numbers(String key, String value) {
        return Arrays.stream(items(key, value, "(?i)[-+]?(nan|([0-9]++\\.?[0-9]*+|\\.[0-9]++)(e[-+]?[0-9]++)?)"))
                .mapToDouble(item ->
                        Character.isLetter(item.charAt(item.length() - 1)) ? Double.NaN : Double.parseDouble(item))
                .toArray();
    }

    private String[] items(String key, String value, String pattern) {
        String[] items =
                Arrays.stream(value.split(",", MAX_ITEMS)).map(String::strip).toArray(String[]::new);
        if (!Arrays.stream(items).allMatch(item -> item.matches(pattern))) {
            throw text.invalid(key, value);
        }
        return items;
    }
}
