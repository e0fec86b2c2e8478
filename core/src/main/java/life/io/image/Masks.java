package life.io.image;

import java.util.BitSet;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import life.error.BadInputException;
import life.option.Options;
import life.space.Grid;
import life.space.Resampler;
import life.text.Warning;
import life.text.WarningCode;
import life.text.Wording;

/** Turns an image on any grid into a set of the scan's voxels, and says where that may not be what was meant. */
public final class Masks {
    /** More of a map's voxels than this must be faint before taking them all matters. */
    private static final double FAINT_SHARE = 0.02;

    private static final double OUTSIDE_SHARE = 0.05;

    private Masks() {}

    /** The indices in {@code scan} of the voxels that lie mostly where the image is above {@code threshold}, or 0. */
    public static BitSet mask(Volume image, OptionalDouble threshold, Grid scan, Consumer<Warning> warnings) {
        BitSet own = above(image, threshold.orElse(0), "mask");
        if (threshold.isEmpty()) {
            var levels = Levels.of(image, own);
            if (levels.isGraded()) {
                warnings.accept(WarningCode.MASK_VALUES.of(gradedWarning(image, levels, "mask") + " Give "
                        + Options.MASK_THRESHOLD + " " + show(levels.half()) + ", or another level."));
            }
        }
        var resampler = new Resampler(image.grid(), scan);
        return checked(image, own, resampler, resampler.mostlyIn(own), "mask", warnings);
    }

    /** The same for a region, which may be thinner than the scan's voxels, and so takes every one that it reaches. */
    public static BitSet region(Volume image, Grid scan, Consumer<Warning> warnings) {
        BitSet own = above(image, 0, "region");
        var levels = Levels.of(image, own);
        if (levels.isGraded()) {
            warnings.accept(WarningCode.MASK_VALUES.of(gradedWarning(image, levels, "region")
                    + " Threshold it with \"mrcalc FILE " + show(levels.half()) + " -gt region.nii.gz\"."));
        } else if (levels.labels() && levels.lowest() < levels.highest()) {
            warnings.accept(WarningCode.MASK_VALUES.of(image.file() + ": has several labels, from "
                    + show(levels.lowest()) + " to "
                    + show(levels.highest()) + ", like a parcellation, and all of them together are taken as one"
                    + " region. Take a single label with \"mrcalc FILE LABEL -eq region.nii.gz\"."));
        }
        var resampler = new Resampler(image.grid(), scan);
        return checked(image, own, resampler, resampler.reachedBy(own), "region", warnings);
    }

    private static BitSet above(Volume image, double threshold, String role) {
        float[] values = image.values();
        // Rounded as the values were, so that a stored 0.3 is not above 0.3.
        float level = (float) threshold;
        var inside = new BitSet(values.length);
        for (int voxel = 0; voxel < values.length; voxel++) {
            if (values[voxel] > level) {
                inside.set(voxel);
            }
        }
        if (inside.isEmpty()) {
            throw new BadInputException(
                    image.file(),
                    threshold == 0
                            ? "the " + role + " has no voxel above zero. Give another."
                            : "the mask has no voxel above " + show(threshold) + ". Lower " + Options.MASK_THRESHOLD
                                    + ".");
        }
        return inside;
    }

    private static String gradedWarning(Volume image, Levels levels, String role) {
        return image.file() + ": has graded values up to " + show(levels.highest()) + ", like a probability map, and"
                + " every voxel above zero is taken as the " + role + ", though " + percent(levels.faintShare())
                + " of them are at most " + show(levels.half()) + ".";
    }

    private static BitSet checked(
            Volume image, BitSet own, Resampler resampler, BitSet resampled, String role, Consumer<Warning> warnings) {
        if (resampler.isExact()) {
            return resampled;
        }
        double outside = resampler.shareOutside(own);
        String grids = "is on another grid (" + image.grid().describe() + ") than the scan ("
                + resampler.to().describe() + ")";
        String register = "register it and apply the result with mrtransform.";
        if (outside == 1) {
            throw new BadInputException(
                    image.file(),
                    "the " + role + " " + grids + " and lies wholly outside it. Its grid spans "
                            + image.grid().bounds().describe() + ", and the scan's "
                            + resampler.to().bounds().describe() + ". If it is in another space, " + register);
        }
        if (resampled.isEmpty()) {
            throw new BadInputException(
                    image.file(),
                    "the " + role + " " + grids + ", and fills half of no voxel there. Give a larger one.");
        }
        warnings.accept(WarningCode.MASK_RESAMPLED.of(
                image.file() + ": the " + role + " " + grids + ", so it was resampled, to "
                        + resampled.cardinality() + " voxels."
                        + (outside > OUTSIDE_SHARE ? " " + percent(outside) + " of it lies outside the scan." : "")
                        + " That is right if the two are aligned in world space. If not, " + register));
        return resampled;
    }

    private static String percent(double share) {
        return Math.round(100 * share) + "%";
    }

    private static String show(double value) {
        return Wording.digits(value, 6);
    }

    /**
     * What an image's finite values above zero are like.
     *
     * @param labels whether they are whole numbers in patches, which a probability stored as 0 to 255 is not
     */
    private record Levels(double lowest, double highest, double half, double faintShare, boolean labels) {
        static Levels of(Volume image, BitSet inside) {
            float[] values = image.values();
            float lowest = Float.MAX_VALUE;
            float highest = 0;
            boolean whole = true;
            for (int voxel = inside.nextSetBit(0); voxel >= 0; voxel = inside.nextSetBit(voxel + 1)) {
                float value = values[voxel];
                lowest = Math.min(lowest, value);
                highest = value > highest && Float.isFinite(value) ? value : highest;
                whole &= value == Math.rint(value);
            }
            if (lowest >= highest) {
                return new Levels(lowest, lowest, 0, 0, whole);
            }
            // Interpolation overshoots 1 a little.
            float half = highest > 0.6 && highest < 1.5 ? 0.5f : highest / 2;
            int[] steps = {
                1, image.grid().nx(), image.grid().nx() * image.grid().ny()
            };
            int faint = 0;
            int belowHighest = 0;
            int inPatches = 0;
            for (int voxel = inside.nextSetBit(0); voxel >= 0; voxel = inside.nextSetBit(voxel + 1)) {
                faint += values[voxel] <= half ? 1 : 0;
                if (values[voxel] < highest) {
                    belowHighest++;
                    inPatches += equalNeighbours(values, voxel, steps) >= 2 ? 1 : 0;
                }
            }
            boolean labels = whole && (2 * inPatches >= belowHighest || belowHighest < highest);
            return new Levels(lowest, highest, half, (double) faint / inside.cardinality(), labels);
        }

        private static int equalNeighbours(float[] values, int voxel, int[] steps) {
            int equal = 0;
            for (int step : steps) {
                equal += voxel >= step && values[voxel - step] == values[voxel] ? 1 : 0;
                equal += voxel + step < values.length && values[voxel + step] == values[voxel] ? 1 : 0;
            }
            return equal;
        }

        boolean isGraded() {
            return !labels && faintShare > FAINT_SHARE;
        }
    }
}
