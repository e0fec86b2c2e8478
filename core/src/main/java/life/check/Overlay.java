package life.check;

import life.space.Affine;

/**
 * A tractogram's segments over a scan, to be tried in other places and with other gradient tables.
 *
 * @param unit a voxel's edge in mm, or in a fine scan the size of its anatomy's details
 * @param unknown what a segment scores where nothing is known of the scan
 */
record Overlay(Segments segments, Anisotropy scan, double unit, double unknown) {
    /** Enough segments to tell a better guess from a worse one. */
    static final int SOME = 1000;

    static final int ALL = Integer.MAX_VALUE;
    private static final int UNITS_A_PATCH = 3;

    Overlay with(Segments others) {
        return new Overlay(others, scan, unit, unknown);
    }

    Overlay withUnknown(double score) {
        return new Overlay(segments, scan, unit, score);
    }

    double score(Placement placement, int few) {
        return segments.mean(scan, placement.map(), placement.orientation(), few, unknown);
    }

    Agreement judge(Placement placement) {
        return segments.judge(scan, placement.map(), placement.orientation(), UNITS_A_PATCH * unit);
    }

    /** If the table's directions were changed by this map of world space. */
    double scoreTable(Affine change, int few) {
        return segments.mean(scan, Affine.IDENTITY, change.inverse(), few, unknown);
    }

    Agreement judgeTable(Affine change) {
        return segments.judge(scan, Affine.IDENTITY, change.inverse(), UNITS_A_PATCH * unit);
    }
}
