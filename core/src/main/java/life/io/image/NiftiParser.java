package life.io.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.error.BadInputException;
import life.io.ForeignFormats;
import life.space.Affine;
import life.space.Grid;
import life.text.Warning;
import life.text.WarningCode;
import life.text.Wording;

/** Reads a NIfTI-1 or NIfTI-2 header. */
record NiftiParser(Path file, ByteBuffer bytes, NiftiLayout layout, Consumer<Warning> warnings) {
    private static final Pattern PAIR_NAME = Pattern.compile("(?is)(.*)\\.(hdr|img)(\\.gz)?");
    private static final int METRES = 1;
    private static final int MICRONS = 3;

    static ImageHeader parse(Path file, InputStream in, Consumer<Warning> warnings) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(in.readNBytes(NiftiLayout.TWO.size()));
        for (NiftiLayout layout : List.of(NiftiLayout.ONE, NiftiLayout.TWO)) {
            for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
                if (bytes.limit() >= Integer.BYTES && bytes.order(order).getInt(0) == layout.size()) {
                    if (bytes.limit() < layout.size()) {
                        throw new EOFException();
                    }
                    return new NiftiParser(file, bytes, layout, warnings).header();
                }
            }
        }
        throw ForeignFormats.refusal(
                file,
                "is not a NIfTI, MRtrix or MGH image. Check the order of the arguments, or save it as NIfTI from the"
                        + " program that made it.");
    }

    /** The file itself, unless it is the .img of a pair. */
    static Path headerOf(Path file) {
        Matcher name = PAIR_NAME.matcher(String.valueOf(file.getFileName()));
        return name.matches() && name.group(2).equalsIgnoreCase("img") ? partner(file, "hdr") : file;
    }

    private static Path partner(Path file, String extension) {
        Matcher name = PAIR_NAME.matcher(String.valueOf(file.getFileName()));
        if (!name.matches()) {
            throw new BadInputException(file, "is the header of a .hdr/.img pair. Give it the extension .hdr.");
        }
        boolean capitals = Character.isUpperCase(name.group(2).charAt(0));
        String partner = name.group(1) + "." + (capitals ? extension.toUpperCase(Locale.ROOT) : extension);
        return Stream.of(name.group(3) == null ? "" : name.group(3), "", ".gz")
                .map(suffix -> file.resolveSibling(partner + suffix))
                .filter(Files::exists)
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        file, "is half of a .hdr/.img pair, and " + partner + " is missing. Put both in one folder."));
    }

    private ImageHeader header() {
        String magic = ISO_8859_1.decode(bytes.slice(layout.magic(), 4)).toString();
        boolean single = magic.equals("n+" + layout.version() + "\0");
        if (!single && !magic.equals("ni" + layout.version() + "\0")) {
            throw new BadInputException(
                    file,
                    "has no NIfTI signature. It is damaged, or an Analyze 7.5 image, which does not record left and"
                            + " right. Convert it to NIfTI from its source.");
        }
        long rank = dim(0);
        if (rank < 1 || rank > 7) {
            throw damaged("the number of dimensions is " + rank);
        }
        int[] sizes = ImageHeader.checkedSizes(
                file, IntStream.rangeClosed(1, (int) rank).mapToLong(this::dim).toArray());
        Storage storage = storage(single);
        Grid grid = grid(sizes);
        int units = (layout.version() == 1 ? bytes.get(layout.units()) : bytes.getInt(layout.units())) & 7;
        if (units == METRES || units == MICRONS) {
            warnings.accept(
                    WarningCode.IMAGE_HEADER.of(
                            file + ": its header gives lengths in " + (units == METRES ? "metres" : "micrometres")
                                    + ". Its numbers are taken as millimetres, unconverted, so the tractogram must use the same ones."));
        }
        return new ImageHeader(
                file, "NIfTI-" + layout.version(), grid, sizes[3], grid.voxels(), false, storage, Optional::empty);
    }

    private Storage storage(boolean single) {
        int code = bytes.getShort(layout.datatype());
        SampleType type = SampleType.ofNifti(code)
                .orElseThrow(() -> new BadInputException(
                        file,
                        "has NIfTI data type " + code + ", which is complex, colour or unknown. Save real values,"
                                + " such as the magnitude from mrcalc -abs."));
        double offset = layout.version() == 1
                ? bytes.getFloat(layout.dataOffset())
                : (double) bytes.getLong(layout.dataOffset());
        if (offset != Math.rint(offset) || offset < 0 || offset > 0x1p50) {
            throw damaged("the data offset is " + offset);
        }
        var part = single
                ? new Storage.Part(file, Math.max((long) offset, layout.firstDataOffset()), false)
                : new Storage.Part(partner(file, "img"), (long) offset, true);
        double[] scaling = reals(layout.scaling(), 0, 2);
        if (scaling[0] == 0 || !Double.isFinite(scaling[0])) {
            return new Storage(List.of(part), type, bytes.order(), 1, 0, false);
        }
        if (!Double.isFinite(scaling[1])) {
            throw damaged("the intercept is " + scaling[1]);
        }
        return new Storage(List.of(part), type, bytes.order(), scaling[0], scaling[1], false);
    }

    private Grid grid(int[] sizes) {
        boolean hasQform = formCode(0) > 0;
        if (formCode(1) <= 0) {
            if (!hasQform) {
                throw new BadInputException(
                        file,
                        "has neither an sform nor a qform, so each program places it differently. Convert it again"
                                + " from its source, or set its orientation with fslorient.");
            }
            return ImageHeader.checkedGrid(file, sizes, qform().toAffine(), "qform");
        }
        Grid grid = ImageHeader.checkedGrid(file, sizes, Affine.of(reals(layout.forms(), 6, 12)), "sform");
        if (hasQform && !qform().agreesWith(grid)) {
            warnings.accept(WarningCode.IMAGE_HEADER.of(Wording.format(
                    "%s: its sform and qform disagree by up to %.1f mm. The sform is used; check that the tractogram"
                            + " was made with it too.",
                    file, grid.largestShiftUnder(qform().toAffine()))));
        }
        return grid;
    }

    private Qform qform() {
        double[] q = reals(layout.forms(), 0, 3);
        double[] pixdim = reals(layout.pixdim(), 0, 4);
        double[] edges = {Math.abs(pixdim[1]), Math.abs(pixdim[2]), Math.abs(pixdim[3])};
        return new Qform(q[0], q[1], q[2], pixdim[0] < 0 ? -1 : 1, edges, reals(layout.forms(), 3, 3));
    }

    private long dim(int i) {
        return layout.version() == 1 ? bytes.getShort(layout.dim() + 2 * i) : bytes.getLong(layout.dim() + 8 * i);
    }

    private int formCode(int i) {
        return layout.version() == 1
                ? bytes.getShort(layout.formCodes() + 2 * i)
                : bytes.getInt(layout.formCodes() + 4 * i);
    }

    private double[] reals(int field, int first, int count) {
        return IntStream.range(first, first + count)
                .mapToDouble(
                        i -> layout.version() == 1 ? bytes.getFloat(field + 4 * i) : bytes.getDouble(field + 8 * i))
                .toArray();
    }

    private BadInputException damaged(String what) {
        return new BadInputException(file, "is damaged: in its header, " + what + ". Write it again.");
    }
}
