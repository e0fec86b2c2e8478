package life.io.tracks;

import static life.io.tracks.FileTrackReader.damaged;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import life.error.BadInputException;
import life.io.InputFiles;
import life.space.Affine;
import life.space.Axes;
import life.space.Grid;
import life.text.Warning;
import life.text.WarningCode;
import life.text.Wording;
import org.jspecify.annotations.Nullable;

/** Where TrackVis coordinates lie: millimetres from the corner of the first voxel, along the axes of voxel_order. */
final class TrkSpace {
    /** For each world axis, the letter of its negative direction and then of its positive one. */
    private static final String LETTERS = "LRPAIS";

    private static final String REMEDY = " Save it again with its reference image, or convert it to TCK.";

    private TrkSpace() {}

    /** From stored coordinates to world space. */
    static Affine toWorld(Path file, TrkHeader header, @Nullable Grid scanGrid, Consumer<Warning> warnings) {
        double[] sizes = header.voxelSizes();
        if (!Arrays.stream(sizes).allMatch(size -> size > 0 && Double.isFinite(size))) {
            throw new BadInputException(
                    file,
                    "gives its voxel size as " + millimetres(sizes) + ", so its points cannot be placed." + REMEDY);
        }
        String order = header.voxelOrder();
        if (!order.isEmpty() && !isAxisCodes(order)) {
            throw damaged(file, "its voxel_order is %s, and must be like LPS or RAS", InputFiles.quote(order));
        }
        Affine matrix = header.matrix();
        if (matrix != null) {
            return byMatrix(file, header, matrix, warnings).after(toVoxels(sizes));
        }
        if (scanGrid != null) {
            return byScan(file, header, scanGrid, warnings).after(toVoxels(sizes));
        }
        warnings.accept(WarningCode.TRK_SPACE.of(
                file + ": it has no voxel-to-world matrix, and there is no scan to place it by."
                        + " Its coordinates are taken as stored, from the corner of its own grid."));
        return Affine.IDENTITY;
    }

    static Affine toVoxels(double[] sizes) {
        return Affine.of(1 / sizes[0], 0, 0, -0.5, 0, 1 / sizes[1], 0, -0.5, 0, 0, 1 / sizes[2], -0.5);
    }

    static boolean isInvertible(Affine matrix) {
        return Arrays.stream(matrix.toArray()).allMatch(Double::isFinite) && Math.abs(matrix.determinant()) > 1e-30;
    }

    private static Affine byMatrix(Path file, TrkHeader header, Affine matrix, Consumer<Warning> warnings) {
        if (!isInvertible(matrix)) {
            throw new BadInputException(file, "has a voxel-to-world matrix that is singular or not finite." + REMEDY);
        }
        String codes = axisCodes(matrix);
        String order = header.voxelOrder();
        if (order.isEmpty()) {
            order = "LPS";
            if (!order.equals(codes)) {
                warnings.accept(WarningCode.TRK_SPACE.of(
                        file + ": it has no voxel_order. LPS is assumed, as in TrackVis and nibabel, though"
                                + " its matrix is " + codes + ". Check that the streamlines overlay the scan."));
            }
        }
        Axes axes = axesBetween(codes, order);
        double[] origin = new double[3];
        for (int axis = 0; axis < 3; axis++) {
            if (axes.reversed()[axis] && header.dimensions()[axis] < 1) {
                throw new BadInputException(
                        file,
                        "has voxel_order " + order + " and a matrix that is " + codes
                                + ", but no dimensions to turn one into the other." + REMEDY);
            }
            origin[axis] = axes.reversed()[axis] ? header.dimensions()[axis] - 1 : 0;
        }
        if (!Arrays.equals(axes.source(), new int[] {0, 1, 2})) {
            warnings.accept(WarningCode.TRK_SPACE.of(
                    file + ": its voxel_order " + order + " has the axes in another order than its matrix, " + codes
                            + ". It is read as nibabel reads it. Check that the streamlines overlay the scan."));
        }
        // Rows and columns as nibabel has them, since it is what writes files whose axes are permuted.
        return matrix.after(axes.matrix().movedTo(origin[0], origin[1], origin[2]));
    }

    private static Affine byScan(Path file, TrkHeader header, Grid scanGrid, Consumer<Warning> warnings) {
        String scanCodes = axisCodes(scanGrid.voxelToWorld());
        String order = header.voxelOrder().isEmpty() ? scanCodes : header.voxelOrder();
        Grid grid = axesBetween(scanCodes, order).applyTo(scanGrid);
        int[] own = header.dimensions();
        if (!Arrays.equals(own, new int[] {grid.nx(), grid.ny(), grid.nz()})) {
            throw new BadInputException(
                    file,
                    Wording.format(
                                    "has no voxel-to-world matrix, and its dimensions, %d x %d x %d, are not the scan's,"
                                            + " %d x %d x %d, so its points cannot be placed.",
                                    own[0], own[1], own[2], grid.nx(), grid.ny(), grid.nz())
                            + REMEDY);
        }
        warnings.accept(WarningCode.TRK_SPACE.of(file
                + ": it has no voxel-to-world matrix, so it is placed by the scan's grid, whose dimensions"
                + " match, with " + (header.voxelOrder().isEmpty() ? "the scan's axis order " : "its voxel_order ")
                + order + ". Check that the streamlines overlay the scan."));
        double[] edges = IntStream.range(0, 3)
                .mapToDouble(grid.voxelToWorld()::columnLength)
                .toArray();
        if (IntStream.range(0, 3).anyMatch(axis -> Math.abs(header.voxelSizes()[axis] / edges[axis] - 1) > 0.01)) {
            warnings.accept(WarningCode.TRK_SPACE.of(file + ": its voxels of " + millimetres(header.voxelSizes())
                    + " are scaled to the scan's " + millimetres(edges) + ". Check that it was made from this scan."));
        }
        return grid.voxelToWorld();
    }

    private static String millimetres(double[] sizes) {
        return Wording.format("%.3g x %.3g x %.3g mm", sizes[0], sizes[1], sizes[2]);
    }

    /** The direction in which each voxel axis mostly runs, such as "LAS". */
    static String axisCodes(Affine voxelToWorld) {
        var codes = new StringBuilder();
        boolean[] taken = new boolean[3];
        for (int column = 0; column < 3; column++) {
            int best = -1;
            for (int row = 0; row < 3; row++) {
                if (!taken[row]
                        && (best < 0
                                || Math.abs(voxelToWorld.get(row, column))
                                        > Math.abs(voxelToWorld.get(best, column)))) {
                    best = row;
                }
            }
            taken[best] = true;
            codes.append(LETTERS.charAt(2 * best + (voxelToWorld.get(best, column) < 0 ? 0 : 1)));
        }
        return codes.toString();
    }

    private static boolean isAxisCodes(String order) {
        return order.matches("[" + LETTERS + "]{3}")
                && order.chars().map(TrkSpace::worldAxis).distinct().count() == 3;
    }

    /** Turns the axes that one code names into those of another. */
    private static Axes axesBetween(String from, String to) {
        List<Integer> along = from.chars().mapToObj(TrkSpace::worldAxis).toList();
        int[] source = to.chars().map(TrkSpace::worldAxis).map(along::indexOf).toArray();
        boolean[] reversed = new boolean[3];
        for (int axis = 0; axis < 3; axis++) {
            reversed[axis] = from.charAt(source[axis]) != to.charAt(axis);
        }
        return new Axes(source, reversed);
    }

    private static int worldAxis(int letter) {
        return LETTERS.indexOf(letter) / 2;
    }
}
