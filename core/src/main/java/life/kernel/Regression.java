package life.kernel;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import life.runtime.Background;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.Sizes;
import life.signal.Bricks;
import life.signal.Orthonormal;
import life.signal.Voxels;
import life.solve.Hessian;
import life.solve.LeastSquares;
import life.store.MemoryPool;
import life.tensor.Extractor;
import life.tensor.Picker;
import life.tensor.Tensor;
import org.jspecify.annotations.Nullable;

/** The fit of M to a signal, for the solvers. A gradient is one fused pass over the tensor, or over its reserve. */
public final class Regression implements LeastSquares {
    /** The reserve leaves this share of the whole tensor's size to the working set, which is read far more often. */
    private static final double WORKING_SET_SHARE = 0.04;

    /** A larger shard, as that of a tensor which was not cut by the encoder, is read twice rather than held. */
    private static final long LARGEST_HELD = 256 * Sizes.MIB;

    private final Products products;
    private final Basis basis;
    private final Voxels voxels;
    private final Context context;
    private final Lifetime lifetime;
    private final Lifetime solving;
    private final Tensor whole;
    private final MemorySegment reducedSignal;
    private final double[] squaresOfBrick;
    private final double unreachableSquares;
    private final float[] gradientAtZero;
    private final int[] numbering;
    private final Optional<Sketch.Maker> sketches;
    private final MemoryPool setPool;
    private double valueAtZero = Double.NaN;
    private MemorySegment duals = MemorySegment.NULL;
    private Tensor active;
    private @Nullable Surveys surveys;

    public Regression(Products products, Products.VoxelRow signal, Context context, Lifetime lifetime) {
        this.products = products;
        this.context = context;
        this.lifetime = lifetime;
        basis = products.method.basis();
        voxels = products.design.voxels();
        whole = products.design.tensor();
        active = whole;
        reducedSignal = lifetime.allocate(4L * voxels.count() * basis.reducedWidth(), "the signal");
        squaresOfBrick = new double[voxels.bricks().count()];
        lifetime.reserve(4L * voxels.count() * (basis.width() + 1), "the gradient");
        solving = context.newLifetime();
        lifetime.onClose(solving::close);
        solving.reserve(8L * norms().length, "the gradient");
        gradientAtZero = new float[norms().length];
        numbering = new int[norms().length];
        products.sweeper.waves.makeRoom(whole.runsIn());
        // The buffers that build a sketch grow with it.
        setPool = new MemoryPool(solving, context.budget().limit() / 32);
        lifetime.onClose(this::widen);
        sketches = products.design
                .method()
                .sketchedAtoms(products.backend)
                .filter(_ -> Arrays.stream(whole.runsIn()).allMatch(runs -> runs <= SketchBuilder.MOST_COLUMNS))
                .map(atoms -> new Sketch.Maker(products.design, atoms, products.sweeper.waves, context, lifetime));
        products.sweeper.sweep(whole, null, (brick, rows) -> reduce(brick, signal, rows), null);
        unreachableSquares = totalSquares();
    }

    /** With the products' own, and beside the tensor. */
    public static long memoryNeeded(KernelChoice choice, long voxels, long fascicles, long pairs, int threads) {
        long brickBytes = 4L
                * Bricks.CELLS
                * Math.max(choice.width(), choice.dictionary().directions().count());
        return choice.memoryNeeded(pairs)
                + 4 * voxels * (2L * choice.width() + 1)
                + 8 * fascicles
                + 4L * threads * brickBytes;
    }

    /** Stores a brick's signal in reduced coordinates, and notes the squares that those leave out. */
    private void reduce(int brick, Products.VoxelRow signal, Sweeper.BrickBuffers rows) {
        int count = voxels.countIn(brick);
        double[] values = new double[products.design.directions()];
        double squares = 0;
        for (int row = 0; row < count; row++) {
            signal.accept(voxels.first(brick) + row, values);
            Products.write(values, 1, rows.spare, row);
            squares += Orthonormal.dot(values, values);
        }
        basis.reduceSignal().apply(count, rows.spare, rows.sums);
        int width = basis.reducedWidth();
        MemorySegment.copy(rows.sums, 0, reducedSignal, JAVA_FLOAT, 4L * voxels.first(brick) * width, count * width);
        squaresOfBrick[brick] = Math.max(0, squares - squares(rows.sums, count * width));
    }

    private static double squares(float[] values, int count) {
        double squares = 0;
        for (int i = 0; i < count; i++) {
            squares += (double) values[i] * values[i];
        }
        return squares;
    }

    private double totalSquares() {
        double total = 0;
        for (double squares : squaresOfBrick) {
            total += squares;
        }
        return total;
    }

    @Override
    public float[] norms() {
        return products.design.norms();
    }

    @Override
    public double gradient(float[] w, float[] gradient) {
        products.sweeper.sweep(active, w, this::residuals, gradient);
        return value();
    }

    @Override
    public double gradientAtZero(float[] gradient) {
        if (Double.isNaN(valueAtZero)) {
            products.sweeper.sweep(whole, null, this::residuals, gradientAtZero);
            valueAtZero = value();
        }
        System.arraycopy(gradientAtZero, 0, gradient, 0, gradientAtZero.length);
        return valueAtZero;
    }

    private void residuals(int brick, Sweeper.BrickBuffers rows) {
        int count = voxels.countIn(brick);
        int width = basis.reducedWidth();
        basis.toReduced().apply(count, rows.sums, rows.spare);
        MemorySegment.copy(reducedSignal, JAVA_FLOAT, 4L * voxels.first(brick) * width, rows.sums, 0, count * width);
        squaresOfBrick[brick] =
                rows.math.residuals(rows.spare, rows.sums, products.design.scales(), voxels.first(brick), count, width);
        basis.fromReduced().apply(count, rows.spare, rows.sums);
    }

    private double value() {
        return (totalSquares() + unreachableSquares) / 2;
    }

    /**
     * The residual needs only the positive weights, which are in the reserve. With it known, a shard's gradient is
     * complete while its entries are still at hand, so one read gives both the gradient and the next reserve.
     */
    @Override
    public double survey(float @Nullable [] w, float[] gradient, Chooser chooser) {
        int width = basis.width();
        if (duals.byteSize() == 0) {
            duals = lifetime.arena().allocate(4L * voxels.count() * width, Lifetime.ALIGNMENT);
        }
        Sweeper.Step keep = (brick, rows) -> {
            residuals(brick, rows);
            MemorySegment.copy(
                    rows.sums, 0, duals, JAVA_FLOAT, 4L * voxels.first(brick) * width, voxels.countIn(brick) * width);
        };
        Sweeper.Step recall = (brick, rows) -> MemorySegment.copy(
                duals, JAVA_FLOAT, 4L * voxels.first(brick) * width, rows.sums, 0, voxels.countIn(brick) * width);
        products.sweeper.sweep(active, w, keep, null);
        surveys = surveys == null ? new Surveys() : surveys;
        Extractor extractor = surveys.nextReserve();
        surveys.forEachShard(shard -> {
            products.sweeper.sweep(shard.tensor(), null, recall, gradient, shard.first(), shard.end());
            IntPredicate chosen = chooser.choose(shard.first(), shard.end());
            for (int column = shard.first(); column < shard.end(); column++) {
                numbering[column] = chosen.test(column) ? column : Picker.LEFT_OUT;
            }
            extractor.add(shard.tensor(), numbering, null);
        });
        active = extractor.finish();
        return value();
    }

    @Override
    public void widen() {
        active = whole;
        if (surveys != null) {
            surveys.close();
            surveys = null;
        }
    }

    /** Ends all solving, which frees its memory. Returns the reserve if there is one, and otherwise the whole tensor. */
    public Tensor finish() {
        solving.close();
        if (surveys != null) {
            surveys.ofShards.close();
        }
        return active;
    }

    @Override
    public Hessian hessian() {
        return normal(active, () -> {});
    }

    @Override
    public boolean canRestrict() {
        return products.method.restrictable();
    }

    @Override
    public Hessian hessianOf(int[] columns, int count, boolean rough) {
        Arrays.fill(numbering, Picker.LEFT_OUT);
        for (int i = 0; i < count; i++) {
            numbering[columns[i]] = i;
        }
        if (rough && sketches.isPresent()) {
            return sketches.get().make(active, numbering, count, setPool);
        }
        Lifetime ofCopy = context.newLifetime();
        var extractor = new Extractor(whole.modes().withFascicles(count), setPool, context, ofCopy);
        return normal(extractor.add(active, numbering, null).finish(), ofCopy::close);
    }

    /** The memory that one survey hands on to the next. */
    private final class Surveys {
        final Lifetime ofShards = context.newLifetime();
        private final List<MemoryPool> held = List.of(new MemoryPool(ofShards, 0), new MemoryPool(ofShards, 0));
        private List<Tensor.Shard> shards = whole.shards();
        private final Lifetime ofReserves = context.newLifetime();
        private final MemoryPool reserves = new MemoryPool(
                ofReserves,
                (long) (WORKING_SET_SHARE * whole.bytes()) + context.budget().limit() / 32);
        private Lifetime ofLast = context.newLifetime();

        /** The next shard is read meanwhile. Each survey begins where the last one ended, since the system still has that part of the file. */
        void forEachShard(Consumer<Tensor.Shard> action) {
            shards = shards.reversed();
            Optional<Tensor.Shard> current = Optional.empty();
            for (int i = 0; i < shards.size(); i++) {
                int index = i;
                try (var next = new Background<>(() -> read(index))) {
                    current.ifPresent(action);
                    current = Optional.of(next.get());
                }
            }
            current.ifPresent(action);
        }

        private Tensor.Shard read(int index) {
            Tensor.Shard shard = shards.get(index);
            return shard.tensor().bytes() > LARGEST_HELD
                    ? shard
                    : new Tensor.Shard(shard.tensor().heldIn(held.get(index % 2)), shard.first(), shard.end());
        }

        Extractor nextReserve() {
            ofLast.close();
            ofLast = context.newLifetime();
            return new Extractor(whole.modes(), reserves, context, ofLast);
        }

        void close() {
            List.of(ofLast, ofReserves, ofShards).forEach(Lifetime::close);
        }
    }

    /** MᵀM for a tensor: the fused pass with a signal of zeros. */
    private Hessian normal(Tensor tensor, Runnable release) {
        return new Hessian() {

            @Override
            public int size() {
                return tensor.fascicles();
            }

            @Override
            public long cost() {
                return tensor.entries();
            }

            @Override
            public void multiply(float[] h, float[] product) {
                Sweeper.Step gram = (brick, rows) -> {
                    int count = voxels.countIn(brick);
                    int width = basis.reducedWidth();
                    basis.toReduced().apply(count, rows.sums, rows.spare);
                    Arrays.fill(rows.sums, 0, count * width, 0);
                    rows.math.residuals(
                            rows.spare, rows.sums, products.design.scales(), voxels.first(brick), count, width);
                    basis.fromReduced().apply(count, rows.spare, rows.sums);
                };
                products.sweeper.sweep(tensor, h, gram, product);
            }

            @Override
            public void close() {
                release.run();
            }
        };
    }
}
