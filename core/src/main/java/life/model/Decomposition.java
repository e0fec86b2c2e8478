package life.model;

import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import life.encode.Sample;
import life.kernel.Design;
import life.kernel.KernelChoice;
import life.kernel.Products;
import life.option.Choices;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.MemoryBudget;
import life.settings.Encoding;
import life.settings.FibreResponse;
import life.settings.Kernel;
import life.settings.SignalMode;
import life.signal.Dictionary;
import life.signal.Directions;
import life.signal.Signal;
import life.signal.Voxels;
import life.space.Grid;
import life.summary.SmoothField;
import life.tensor.Extractor;
import life.tensor.Picker;
import life.tensor.Tensor;
import org.jspecify.annotations.Nullable;

/**
 * A scan and a tractogram, encoded: all that a fit needs. Everything lies on the scan's canonical grid.
 *
 * @param storedGrid the same voxels in the axis order of the scan's file, for the images that we write
 * @param anatomy S0 over the whole grid, and 0 where it is not usable
 * @param norms an estimate of each column's norm; 0 exactly for a streamline with no entry
 * @param pairs the (voxel, fascicle) pairs of the whole tractogram
 * @param fitted present in a fit's own model, whose tensor then holds only the streamlines with positive weight
 */
public record Decomposition(
        Encoding encoding,
        Grid storedGrid,
        Signal signal,
        float[] anatomy,
        Tensor tensor,
        float[] norms,
        long pairs,
        SkippedVoxelBlocks skipped,
        Sample sample,
        Provenance provenance,
        @Nullable WeightsAndErrors fitted) {

    public Voxels voxels() {
        return signal.voxels();
    }

    public Directions directions() {
        return Directions.of(signal.table());
    }

    public int streamlines() {
        return tensor.fascicles();
    }

    /** As measured. */
    public float ownS0(int voxel) {
        return anatomy[voxels().gridIndex(voxel)];
    }

    public boolean hasTissueS0() {
        return provenance.derived().tissueS0().isPresent();
    }

    /** As the model takes it: the tissue's, or the voxel's own. */
    public float s0(int voxel) {
        Optional<SmoothField> tissue = provenance.derived().tissueS0();
        return tissue.isEmpty() ? ownS0(voxel) : (float) tissue.get().at(voxels().centre(voxel));
    }

    /** The fitted signal times this is in scanner units. */
    public float signalUnit(int voxel) {
        return encoding.signal() == SignalMode.RELATIVE ? s0(voxel) : 1;
    }

    public float[] perVoxel(IntToDoubleFunction value) {
        float[] values = new float[voxels().count()];
        for (int voxel = 0; voxel < values.length; voxel++) {
            values[voxel] = (float) value.applyAsDouble(voxel);
        }
        return values;
    }

    /** M for any directions. */
    public Design design(Directions directions, Kernel kernel) {
        float[] scales = perVoxel(voxel -> encoding.signal() == SignalMode.RAW ? s0(voxel) : 1);
        return new Design(tensor, new KernelChoice(encoding, directions, kernel), voxels(), scales, norms);
    }

    /** y from this model's scan or a repeat: demeaned, and in the units that are fitted. */
    public Products.VoxelRow observed(Signal scan, Directions directions) {
        return (voxel, y) -> {
            scan.demeaned(voxel, directions, y);
            double unit = signalUnit(voxel);
            for (int direction = 0; unit != 1 && direction < y.length; direction++) {
                y[direction] /= unit;
            }
        };
    }

    /** The explicit matrix as we store it: a float for each direction of each pair, and two 16-bit indices. */
    public long explicitBytes() {
        return pairs * (4L * directions().count() + 4);
    }

    /** The same with a tensor of only some streamlines, under their own numbers. It lives for {@code lifetime}. */
    public Decomposition keeping(IntPredicate streamlines, Context context, Lifetime lifetime) {
        MemoryBudget.collectVectors(norms.length);
        // First, since the copy takes what the budget has left.
        lifetime.reserve(4L * norms.length, "choosing streamlines");
        Tensor part = Extractor.copy(
                tensor, one -> streamlines.test(one) ? one : Picker.LEFT_OUT, null, streamlines(), context, lifetime);

        return withColumns(part, normsOf(streamlines), pairs);
    }

    /** The others' are 0. */
    float[] normsOf(IntPredicate streamlines) {
        float[] theirNorms = new float[norms.length];
        for (int streamline = 0; streamline < norms.length; streamline++) {
            theirNorms[streamline] = streamlines.test(streamline) ? norms[streamline] : 0;
        }
        return theirNorms;
    }

    /** The same scan with other columns. */
    public Decomposition withColumns(Tensor tensor, float[] norms, long pairs) {
        return new Decomposition(
                encoding, storedGrid, signal, anatomy, tensor, norms, pairs, skipped, sample, provenance, fitted);
    }

    /**
     * Adds the columns up into {@code sums} others, each times its factor. The result lives for {@code lifetime}.
     *
     * @param into each column's number among the sums, in ascending order
     */
    public Decomposition combining(
            IntUnaryOperator into, float[] factors, int sums, Context context, Lifetime lifetime) {
        lifetime.reserve(4L * sums, "combining streamlines");
        Tensor combined = Extractor.copy(
                tensor,
                one -> factors[one] > 0 ? into.applyAsInt(one) : Picker.LEFT_OUT,
                factors,
                sums,
                context,
                lifetime);

        float[] theirNorms = new float[sums];
        for (int column = 0; column < norms.length; column++) {
            if (factors[column] > 0) {
                int sum = into.applyAsInt(column);
                theirNorms[sum] = (float) Math.hypot(theirNorms[sum], factors[column] * norms[column]);
            }
        }
        return withColumns(combined, theirNorms, pairs);
    }

    /** Scales the estimated norms in place to another fibre response, and returns the encoding with it under the same options. */
    Encoding adoptResponse(FibreResponse response) {
        double ratio = new Dictionary(response, directions()).typicalNorm()
                / new Dictionary(encoding.response(), directions()).typicalNorm();
        for (int streamline = 0; streamline < norms.length; streamline++) {
            norms[streamline] *= (float) ratio;
        }
        return Choices.of(encoding).applyTo(encoding.withResponse(response));
    }

    Decomposition with(Encoding settled, Provenance from) {
        return new Decomposition(
                settled, storedGrid, signal, anatomy, tensor, norms, pairs, skipped, sample, from, fitted);
    }

    public Decomposition withFit(WeightsAndErrors fit) {
        return new Decomposition(
                encoding, storedGrid, signal, anatomy, tensor, norms, pairs, skipped, sample, provenance, fit);
    }
}
