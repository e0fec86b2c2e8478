package life.simulate;

import life.space.Affine;
import life.space.Grid;

/** The phantom's grid and the images that depend on nothing else: the unweighted signal and the bundles' ends. */
record Brain(int size) {
    static final double VOXEL_MM = 2;
    static final double WHITE_MATTER_S0 = 1000;
    private static final double END_RADIUS = Bundle.RADIUS + 0.09;

    Grid grid() {
        double origin = -VOXEL_MM * (size - 1) / 2;
        return new Grid(
                size, size, size, Affine.of(VOXEL_MM, 0, 0, origin, 0, VOXEL_MM, 0, origin, 0, 0, VOXEL_MM, origin));
    }

    int voxels() {
        return size * size * size;
    }

    /** The length of one of {@link Bundle}'s units. */
    double unitMm() {
        return VOXEL_MM * size / 2;
    }

    /** The voxel that holds a point of a streamline. No streamline leaves the image. */
    int voxelOf(float[] points, int point) {
        int voxel = 0;
        for (int axis = 2; axis >= 0; axis--) {
            voxel = voxel * size + (int) Math.floor(points[3 * point + axis] / VOXEL_MM + size / 2.0);
        }
        return voxel;
    }

    /** Zero outside the head; inside, white matter with a brighter cortex and ventricles, under a slight linear bias field. */
    float[] s0() {
        float[] s0 = new float[voxels()];
        for (int voxel = 0; voxel < s0.length; voxel++) {
            double x = coordinate(voxel, 0);
            double y = coordinate(voxel, 1);
            double z = coordinate(voxel, 2);
            double radius = Math.sqrt(squaredLength(x / (0.87 - 0.05 * y), y / 0.98, z / 0.87));
            if (radius < 1) {
                double cortex = 0.55 * bump(squaredLength((radius - 0.88) / 0.09, 0, 0));
                double ventricles = 0.9 * bump(squaredLength((Math.abs(x) - 0.1 - y * y) / 0.08, y / 0.25, z / 0.12));
                double edge = Math.min(1, 0.35 + 9 * (1 - radius));
                s0[voxel] = (float) (WHITE_MATTER_S0 * (1 + cortex + ventricles) * (1 + 0.08 * z - 0.06 * y) * edge);
            }
        }
        return s0;
    }

    /** Gives a ball around each end of each bundle its {@link Bundle#node}. Where balls meet, the nearer end wins. */
    float[] parcellation() {
        float[] labels = new float[voxels()];
        Bundle[] bundles = Bundle.values();
        double radius = END_RADIUS + 1.0 / size;
        for (int voxel = 0; voxel < labels.length; voxel++) {
            double nearest = radius * radius;
            for (Bundle bundle : bundles) {
                for (int end = 0; end < 2; end++) {
                    double distance = squaredLength(
                            coordinate(voxel, 0) - bundle.control(3 * end, 0),
                            coordinate(voxel, 1) - bundle.control(3 * end, 1),
                            coordinate(voxel, 2) - bundle.control(3 * end, 2));
                    if (distance < nearest) {
                        nearest = distance;
                        labels[voxel] = (float) bundle.node(end);
                    }
                }
            }
        }
        return labels;
    }

    private double coordinate(int voxel, int axis) {
        int index = axis == 0 ? voxel % size : axis == 1 ? voxel / size % size : voxel / size / size;
        return (2.0 * index + 1) / size - 1;
    }

    private static double bump(double squaredDistance) {
        return StrictMath.exp(-squaredDistance);
    }

    static double squaredLength(double x, double y, double z) {
        return x * x + y * y + z * z;
    }
}
