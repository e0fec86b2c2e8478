package life.kernel;

import java.lang.foreign.MemorySegment;
import java.util.Optional;
import java.util.function.Supplier;
import life.error.BadInputException;
import life.option.Options;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.Sizes;
import life.settings.Encoding;
import life.settings.Kernel;
import life.signal.Dictionary;
import life.signal.Directions;
import life.signal.LowRank;
import life.signal.OrientationGrid;
import life.tensor.Tensor;

/** The way that products are computed for one dictionary: low-rank, by the full dictionary, or with M stored. */
public final class KernelChoice {
    /** Sharper atoms leave so much out of a sketch that its steps cost more rounds than they save. */
    private static final double LARGEST_SKETCH_ERROR = 0.35;

    private final Dictionary dictionary;
    private final OrientationGrid grid;
    private final boolean exact;
    private final Optional<LowRank> lowRank;

    /** A method made ready. With {@code restrictable}, its kernels also serve tensors extracted from the first. */
    record Ready(String name, Basis basis, Supplier<TileKernel> kernels, boolean restrictable) {}

    public KernelChoice(Encoding encoding, Directions directions, Kernel kernel) {
        dictionary = new Dictionary(encoding.response(), directions);
        Tensor.Modes modes = Tensor.Modes.of(encoding, 0, 0);
        grid = modes.orientations();
        exact = modes.exact();
        if (exact && kernel == Kernel.DICTIONARY) {
            throw new BadInputException(Options.KERNEL + " dictionary does not go with " + Options.MODEL
                    + " explicit, which has no dictionary. Drop one of them.");
        }
        lowRank = exact || kernel == Kernel.DICTIONARY ? Optional.empty() : LowRank.of(dictionary, grid);
    }

    public Dictionary dictionary() {
        return dictionary;
    }

    OrientationGrid orientations() {
        return grid;
    }

    Optional<LowRank> lowRank() {
        return lowRank;
    }

    int width() {
        int terms = lowRank.map(form -> form.monomials().count())
                .orElse(dictionary.directions().count());
        return Sizes.roundUp(terms, RowMath.PADDING);
    }

    /** The size of the dictionary in the form that the kernel reads. */
    public long dictionaryBytes() {
        if (exact) {
            return 0;
        }
        return lowRank.isPresent()
                ? 4L * width() * dictionary.directions().count()
                : DictionaryKernel.tableBytes(grid, width());
    }

    /** For the dictionary, or the explicit matrix. */
    long memoryNeeded(long pairs) {
        return dictionaryBytes() + (exact ? ExplicitKernel.bytes(pairs, width()) : 0);
    }

    Basis basis(Backend backend, Lifetime lifetime) {
        return lowRank.map(form -> Basis.of(form, backend.blas(), lifetime)).orElseGet(() -> Basis.of(dictionary));
    }

    /** The atoms of a {@link Sketch}, where that is both quicker than this method and near enough to it. */
    Optional<LowRank> sketchedAtoms(Backend backend) {
        return lowRank.filter(_ -> backend.vectorBits() > 0)
                .map(_ -> LowRank.ofDegree(dictionary, 4))
                .filter(form -> form.error() < LARGEST_SKETCH_ERROR);
    }

    /** With {@code manyPasses}, tables are worth building; without, atoms are evaluated as they come. */
    Ready prepare(Tensor tensor, boolean manyPasses, Backend backend, Context context, Lifetime lifetime) {
        Basis basis = basis(backend, lifetime);
        String vectors = ", " + backend.describeVectors();
        Supplier<TileKernel> byEntry = () -> new EntryKernel(tensor.modes(), basis);
        if (lowRank.isPresent()) {
            var monomials = lowRank.get().monomials();
            return new Ready(
                    "low-rank degree " + monomials.degree() + vectors,
                    basis,
                    backend.vectorBits() == 0
                            ? byEntry
                            : () -> new LowRankKernel(monomials, basis.width(), grid.step(), lifetime),
                    true);
        }
        if (!manyPasses) {
            return new Ready("direct, scalar", basis, byEntry, true);
        }
        if (exact) {
            ExplicitKernel.Part[] parts = ExplicitKernel.build(tensor, basis, context, lifetime);
            return new Ready(
                    "explicit" + vectors, basis, () -> new ExplicitKernel(parts, basis.width(), backend.rows()), false);
        }
        MemorySegment table = DictionaryKernel.tabulate(grid, basis, context.workers(), lifetime);
        return new Ready(
                "dictionary" + vectors,
                basis,
                () -> new DictionaryKernel(grid, table, basis.width(), backend.rows()),
                true);
    }
}
