package life.group;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import life.analysis.Errors;
import life.model.Decomposition;
import life.runtime.Context;
import life.settings.Fitting;
import life.signal.Dictionary;
import life.signal.Orthonormal;
import life.signal.Robust;

/**
 * The size of a fit's residual as a bundle meets it: along a fibre's signal, and summed over a cube of some voxels. For white noise
 * that is its standard deviation. It is more where neighbours share their noise, as after upsampling, where the model misses
 * something, and where too few streamlines stand for the fibres.
 */
final class SharedResidual {
    /** A cube counts with at most this many times the median square. */
    private static final double WINSORISED = 5;

    private static final double GOLDEN = (1 + Math.sqrt(5)) / 2;

    /** The axes of an icosahedron, over which a fibre's signal has the same mean square in any orientation. */
    private static final double[][] AXES = {
        {0, 1, GOLDEN}, {0, -1, GOLDEN}, {1, GOLDEN, 0}, {-1, GOLDEN, 0}, {GOLDEN, 0, 1}, {GOLDEN, 0, -1}
    };

    private static final class Cube {
        final double[] sums = new double[AXES.length];
        int voxels;

        double square() {
            return Orthonormal.dot(sums, sums) / sums.length / voxels;
        }
    }

    private SharedResidual() {}

    /** {@code factors} are those of the voxels' residuals, and {@code edge} is the cubes', in mm. */
    static double of(Decomposition model, float[] weights, float[] factors, double edge, Context context) {
        double[][] atoms = new double[AXES.length][model.directions().count()];
        var dictionary = new Dictionary(model.encoding().response(), model.directions());
        double length = Math.hypot(1, GOLDEN);
        for (int i = 0; i < atoms.length; i++) {
            dictionary.atom(AXES[i][0] / length, AXES[i][1] / length, AXES[i][2] / length, atoms[i]);
        }
        double norm = Math.sqrt(Orthonormal.meanSquare(atoms));
        float[] along = new float[AXES.length * factors.length];
        Errors.residuals(model, weights, Fitting.defaults().kernel(), model.signal(), context, (voxel, residual) -> {
            for (int i = 0; i < atoms.length; i++) {
                along[AXES.length * voxel + i] = (float) (factors[voxel] * Orthonormal.dot(atoms[i], residual) / norm);
            }
        });
        Map<Long, Cube> cubes = new LinkedHashMap<>();
        for (int voxel = 0; voxel < factors.length; voxel++) {
            long place = 0;
            for (double coordinate : model.voxels().centre(voxel)) {
                place = place * 1_000_003 + Math.round(coordinate / edge);
            }
            Cube cube = cubes.computeIfAbsent(place, _ -> new Cube());
            for (int i = 0; i < atoms.length; i++) {
                cube.sums[i] += along[AXES.length * voxel + i];
            }
            cube.voxels++;
        }
        // Each cube counts once for each of its voxels, so that those at the mask's border count less.
        double[] squares = cubes.values().stream()
                .flatMapToDouble(cube -> DoubleStream.generate(cube::square).limit(cube.voxels))
                .toArray();
        double most = WINSORISED * Robust.median(squares);
        return Math.sqrt(DoubleStream.of(squares)
                .map(square -> Math.min(square, most))
                .average()
                .orElseThrow());
    }
}
