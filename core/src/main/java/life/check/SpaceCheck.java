package life.check;

import java.nio.file.Path;
import java.util.function.Consumer;
import life.encode.TrackCounts;
import life.error.BadInputException;
import life.space.Box;
import life.space.Grid;
import life.text.Warning;
import life.text.WarningCode;

/**
 * Notices a tractogram that does not lie in the scan's space.
 *
 * @param grid in the axis order of the scan's file
 */
public record SpaceCheck(Path tracks, Grid grid) {
    /** Enough points that a few sorted bundles outside a thin slab do not decide. */
    private static final long ENOUGH_POINTS = 10_000_000;

    /** Refuses a large tractogram in the wrong space without reading all of it. */
    public void early(TrackCounts soFar) {
        if (soFar.points() >= ENOUGH_POINTS && soFar.pointsOffImage() > 0.75 * soFar.points()) {
            throw wrongSpace(soFar, "of the first " + soFar.points() + " points");
        }
    }

    public void whole(TrackCounts seen, boolean masked, Consumer<Warning> warnings) {
        if (seen.streamlines() == 0) {
            throw empty();
        }
        if (seen.points() == 0) {
            throw new BadInputException(
                    tracks,
                    "none of its " + seen.streamlines() + " streamlines has two different points, so there is"
                            + " nothing to fit. Check the step that made it.");
        }
        if (seen.pointsOffImage() > 0.5 * seen.points()) {
            throw wrongSpace(seen, "of the points");
        }
        String evaluated = masked ? "the mask's usable voxels" : "the scan's usable voxels";
        if (seen.nodesEvaluated() == 0) {
            throw new BadInputException(tracks, "no streamline enters " + evaluated + ". " + boxes(seen));
        }
        if (seen.pointsOffImage() > 0.05 * seen.points()) {
            warnings.accept(
                    WarningCode.TRACTOGRAM_SPACE.of(tracks + ": " + percent(seen.pointsOffImage(), seen.points())
                            + " of the points lie outside the scan. " + boxes(seen)));
        } else if (seen.nodesEvaluated() < 0.5 * seen.nodes()) {
            warnings.accept(
                    WarningCode.TRACTOGRAM_SPACE.of(tracks + ": only " + percent(seen.nodesEvaluated(), seen.nodes())
                            + " of the nodes lie in " + evaluated + ". " + boxes(seen)));
        } else if (looksLikeVoxelUnits(seen.bounds()) && grid.bounds().minX() < -0.25 * span(grid.bounds())) {
            warnings.accept(WarningCode.TRACTOGRAM_SPACE.of(
                    tracks + ": the streamlines lie only where every coordinate is positive. " + boxes(seen)));
        } else if (looksLikeVoxelUnits(seen.bounds()) && fillsOnlyTheVoxelRange(seen.bounds())) {
            warnings.accept(WarningCode.TRACTOGRAM_SPACE.of(
                    tracks + ": the streamlines lie in one corner of the scan. " + boxes(seen)));
        }
    }

    public BadInputException empty() {
        return new BadInputException(
                tracks, "the tractogram is empty: it has no streamlines. Check the step that made it.");
    }

    private BadInputException wrongSpace(TrackCounts seen, String ofWhat) {
        return new BadInputException(
                tracks,
                percent(seen.pointsOffImage(), seen.points()) + " " + ofWhat + " lie outside the scan. " + boxes(seen));
    }

    private String boxes(TrackCounts seen) {
        return "The streamlines span " + seen.bounds().describe() + ", and the scan spans "
                + grid.bounds().describe() + ". "
                + (looksLikeVoxelUnits(seen.bounds())
                        ? "The streamlines' coordinates may be in voxel units: save them in world space (RAS, mm)."
                        : "If the tractogram is in another space, transform it into the scan's, as tcktransform does.");
    }

    private boolean looksLikeVoxelUnits(Box box) {
        return Math.min(box.minX(), Math.min(box.minY(), box.minZ())) >= -1
                && box.maxX() <= grid.nx() + 1
                && box.maxY() <= grid.ny() + 1
                && box.maxZ() <= grid.nz() + 1;
    }

    /** Where the scan's origin is at its corner, voxel coordinates all fall inside it, in a shrunken copy. */
    private boolean fillsOnlyTheVoxelRange(Box box) {
        return grid.smallestEdge() > 1.2
                && span(box) > 0.4 * grid.nx()
                && box.maxY() - box.minY() > 0.4 * grid.ny()
                && box.maxZ() - box.minZ() > 0.4 * grid.nz();
    }

    private static double span(Box box) {
        return box.maxX() - box.minX();
    }

    private static String percent(long part, long whole) {
        return Math.round(100.0 * part / whole) + "%";
    }
}
