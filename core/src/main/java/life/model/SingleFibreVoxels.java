package life.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import life.runtime.Context;
import life.runtime.PerWorker;
import life.signal.Bricks;
import life.tensor.Entry;
import life.tensor.SlotCells;
import life.tensor.Tensor;
import life.tensor.Tile;

/** Voxels in which the streamlines agree on one direction, and that direction. */
record SingleFibreVoxels(int[] voxels, double[][] axes) {
    /** The mean squared cosine to the axis, here that of 18°. */
    private static final double AGREEMENT = 0.9;

    /** Where too few voxels agree so well, the best serve, down to 30°. */
    private static final double LEAST_AGREEMENT = 0.75;

    private static final int ENOUGH = 200;
    private static final int MOST = 5000;
    private static final int TILES_A_BRICK = 4;
    private static final int ENTRIES_A_BRICK = 20_000;

    /** Of the fuller half of the voxels, since a few streamlines agree by chance. It reads all tiles of the {@code subset}, if there is one. */
    static SingleFibreVoxels of(Decomposition model, Optional<IntPredicate> subset, Context context) {
        int count = model.voxels().count();
        float[] mass = new float[count];
        float[] agreement = new float[count];
        float[] axes = new float[3 * count];
        var cells = new PerWorker<>(context.workers(), SlotCells::new);
        context.workers().forEach(model.voxels().bricks().count(), (worker, brick) -> {
            double[][] moments = moments(model.tensor(), brick, subset, cells.get(worker));
            for (int voxel = model.voxels().first(brick); voxel < model.voxels().first(brick + 1); voxel++) {
                double[] moment = moments[model.voxels().places()[voxel] % Bricks.CELLS];
                mass[voxel] = (float) (moment[0] + moment[4] + moment[8]);
                agreement[voxel] =
                        mass[voxel] > 0 ? (float) (largestEigenvalue(moment, axes, 3 * voxel) / mass[voxel]) : 0;
            }
        });
        double[] masses = IntStream.range(0, count)
                .mapToDouble(voxel -> mass[voxel])
                .filter(value -> value > 0)
                .sorted()
                .toArray();
        int[] full = IntStream.range(0, count)
                .filter(voxel -> mass[voxel] > 0 && mass[voxel] >= masses[masses.length / 2])
                .toArray();
        double[] ranked = IntStream.of(full)
                .mapToDouble(voxel -> agreement[voxel])
                .sorted()
                .toArray();
        double least = full.length == 0
                ? 1
                : Math.clamp(ranked[Math.max(0, full.length - ENOUGH)], LEAST_AGREEMENT, AGREEMENT);
        int[] agreeing =
                IntStream.of(full).filter(voxel -> agreement[voxel] >= least).toArray();
        int taken = Math.min(MOST, agreeing.length);
        int[] chosen = IntStream.range(0, taken)
                .map(i -> agreeing[(int) ((long) i * agreeing.length / taken)])
                .toArray();
        return new SingleFibreVoxels(
                chosen,
                IntStream.of(chosen)
                        .mapToObj(voxel -> new double[] {axes[3 * voxel], axes[3 * voxel + 1], axes[3 * voxel + 2]})
                        .toArray(double[][]::new));
    }

    /** Each cell's Σ coefficient · uuᵀ, estimated from evenly spaced entries. */
    private static double[][] moments(Tensor tensor, int brick, Optional<IntPredicate> subset, SlotCells cells) {
        List<Tile> tiles = tensor.tilesOf(brick).stream()
                .filter(tile -> subset.orElse(_ -> true).test(tile.shape().first()))
                .toList();
        double[][] moments = new double[Bricks.CELLS][];
        Arrays.fill(moments, new double[9]);
        int tileStep = subset.isPresent() ? 1 : Math.max(1, Math.ceilDiv(tiles.size(), TILES_A_BRICK));
        int step = Math.max(
                1,
                Math.toIntExact(
                        tiles.stream().mapToLong(tile -> tile.shape().entries()).sum() / tileStep / ENTRIES_A_BRICK));
        if (!tiles.isEmpty()) {
            Arrays.setAll(moments, _ -> new double[9]);
        }
        double[] u = new double[3];
        for (int i = 0; i < tiles.size(); i += tileStep) {
            Tile tile = tensor.read(tiles.get(i));
            cells.load(tile);
            for (int entry = 0; entry < tile.shape().entries(); entry += step) {
                int slot = tile.slotOf(entry);
                tensor.modes().tangent(tile, slot, u);
                double weight = (double) tileStep * step * Entry.coefficient(tile.atomWord(slot), tile.linkWord(slot));
                double[] moment = moments[cells.cellOf(slot)];
                for (int at = 0; at < 9; at++) {
                    moment[at] += weight * u[at / 3] * u[at % 3];
                }
            }
        }
        return moments;
    }

    /** By powers, which settle quickly wherever the streamlines agree. Stores the eigenvector at {@code axes[at]}. */
    private static double largestEigenvalue(double[] moment, float[] axes, int at) {
        int row = moment[0] >= Math.max(moment[4], moment[8]) ? 0 : moment[4] >= moment[8] ? 3 : 6;
        double x = moment[row];
        double y = moment[row + 1];
        double z = moment[row + 2];
        double value = 0;
        for (int power = 0; power < 6; power++) {
            value = Math.sqrt(x * x + y * y + z * z);
            axes[at] = (float) (x / value);
            axes[at + 1] = (float) (y / value);
            axes[at + 2] = (float) (z / value);
            x = moment[0] * axes[at] + moment[1] * axes[at + 1] + moment[2] * axes[at + 2];
            y = moment[3] * axes[at] + moment[4] * axes[at + 1] + moment[5] * axes[at + 2];
            z = moment[6] * axes[at] + moment[7] * axes[at + 1] + moment[8] * axes[at + 2];
        }
        return value;
    }
}
