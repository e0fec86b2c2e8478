package life.solve;

/** The last few steps and their changes of gradient, and the L-BFGS direction that they give on the free weights. */
final class QuasiNewton {
    static final int PAIRS = 5;

    private final Blocks blocks;
    private final float[][] steps = new float[PAIRS][];
    private final float[][] changes = new float[PAIRS][];
    private final double[] shares = new double[PAIRS];
    private final float[] masked;
    private int newest;
    private int count;
    private float length = 1;

    QuasiNewton(int capacity, Blocks blocks) {
        this.blocks = blocks;
        masked = new float[capacity];
        for (int pair = 0; pair < PAIRS; pair++) {
            steps[pair] = new float[capacity];
            changes[pair] = new float[capacity];
        }
    }

    void forget() {
        count = 0;
    }

    boolean isEmpty() {
        return count == 0;
    }

    /** Makes room for a pair, to be written to {@link #step} and {@link #change}. */
    void advance() {
        newest = (newest + 1) % PAIRS;
        count = Math.min(count + 1, PAIRS);
    }

    float[] step() {
        return steps[newest];
    }

    float[] change() {
        return changes[newest];
    }

    /**
     * Works towards about the inverse Hessian times the gradient, within the free weights. Each change to
     * {@code direction} waits for the pass that next reads it, and the last is returned for the caller's pass.
     *
     * @param free 1 for a free weight and 0 for a bound one
     * @param guess a diagonal that is about proportional to the inverse Hessian
     */
    Blocks.Loop direction(int n, float[] gradient, float[] free, float[] guess, float[] direction) {
        double[] curvatures =
                blocks.sums(count == 0 ? 0 : n, PAIRS + 1, (from, to) -> curvatures(free, guess, from, to));
        Blocks.Loop change = (from, to) -> Blocks.multiply(gradient, free, direction, from, to);

        for (int age = 0; age < count; age++) {
            int pair = pairAt(age);
            if (curvatures[pair] > 0) {
                shares[pair] = blocks.dotAfter(n, change, steps[pair], direction) / curvatures[pair];
                change = (from, to) ->
                        Blocks.addProduct((float) -shares[pair], changes[pair], free, direction, from, to);
            }
        }
        length = curvatures[newest] > 0 ? (float) (curvatures[newest] / curvatures[PAIRS]) : count > 0 ? length : 1;
        float factor = length;
        Blocks.Loop last = change;
        change = (from, to) -> {
            last.run(from, to);
            scale(factor, guess, direction, from, to);
        };
        for (int age = count - 1; age >= 0; age--) {
            int pair = pairAt(age);
            if (curvatures[pair] > 0) {
                float share = (float)
                        (shares[pair] - blocks.dotAfter(n, change, changes[pair], direction) / curvatures[pair]);
                change = (from, to) -> Blocks.addProduct(share, steps[pair], free, direction, from, to);
            }
        }
        return change;
    }

    private int pairAt(int age) {
        return Math.floorMod(newest - age, PAIRS);
    }

    /** Each pair's step times its change within the free weights, and after those the newest change's guessed square. */
    private double[] curvatures(float[] free, float[] guess, int from, int to) {
        double[] sums = new double[PAIRS + 1];
        for (int age = count - 1; age >= 0; age--) {
            Blocks.multiply(changes[pairAt(age)], free, masked, from, to);
            sums[pairAt(age)] = Blocks.dot(steps[pairAt(age)], masked, from, to);
        }
        Blocks.multiply(masked, guess, masked, from, to);
        sums[PAIRS] = Blocks.dot(masked, changes[newest], from, to);
        return sums;
    }

    private static void scale(float factor, float[] diagonal, float[] vector, int from, int to) {
        for (int i = from; i < to; i++) {
            vector[i] = vector[i] * diagonal[i] * factor;
        }
    }
}
