package life.solve;

import life.runtime.Workers;

/** Loops over long vectors in parallel. Blocks have a fixed size and sums a fixed order, whatever the threads. */
final class Blocks {
    /** Works on elements {@code from} up to {@code to}. */
    interface Loop {
        void run(int from, int to);
    }

    /** Also returns those elements' share of a sum. */
    interface Sum {
        double run(int from, int to);
    }

    /** Returns several such shares. */
    interface Sums {
        double[] run(int from, int to);
    }

    private static final int SIZE = 1 << 13;

    /** Below this many blocks, waking the threads costs more than it saves. */
    private static final int PARALLEL_FROM = 8;

    private final Workers workers;
    private final double[][] shares;

    Blocks(int capacity, Workers workers) {
        this.workers = workers;
        shares = new double[Math.ceilDiv(capacity, SIZE)][];
    }

    void each(int length, Loop loop) {
        int blocks = Math.ceilDiv(length, SIZE);
        Workers.Task task = (_, block) -> loop.run(block * SIZE, Math.min(length, (block + 1) * SIZE));
        if (blocks >= PARALLEL_FROM) {
            workers.forEach(blocks, task);
        } else {
            for (int block = 0; block < blocks; block++) {
                task.run(0, block);
            }
        }
    }

    double sum(int length, Sum sum) {
        return sums(length, 1, (from, to) -> new double[] {sum.run(from, to)})[0];
    }

    double[] sums(int length, int count, Sums sums) {
        each(length, (from, to) -> shares[from / SIZE] = sums.run(from, to));
        double[] totals = new double[count];
        for (int block = 0; block < Math.ceilDiv(length, SIZE); block++) {
            for (int i = 0; i < count; i++) {
                totals[i] += shares[block][i];
            }
        }
        return totals;
    }

    /** Of two vectors that a loop has changed, in the same pass. */
    double dotAfter(int length, Loop loop, float[] a, float[] b) {
        return sum(length, (from, to) -> {
            loop.run(from, to);
            return dot(a, b, from, to);
        });
    }

    double dot(int length, float[] a, float[] b) {
        return sum(length, (from, to) -> dot(a, b, from, to));
    }

    /** Four sums side by side hide the latency of an addition. */
    static double dot(float[] a, float[] b, int from, int to) {
        double sum0 = 0;
        double sum1 = 0;
        double sum2 = 0;
        double sum3 = 0;
        int i = from;
        for (; i < to - 3; i += 4) {
            sum0 += (double) a[i] * b[i];
            sum1 += (double) a[i + 1] * b[i + 1];
            sum2 += (double) a[i + 2] * b[i + 2];
            sum3 += (double) a[i + 3] * b[i + 3];
        }
        for (; i < to; i++) {
            sum0 += (double) a[i] * b[i];
        }
        return (sum0 + sum1) + (sum2 + sum3);
    }

    static void multiply(float[] a, float[] b, float[] product, int from, int to) {
        for (int i = from; i < to; i++) {
            product[i] = a[i] * b[i];
        }
    }

    static void addProduct(float factor, float[] a, float[] b, float[] sum, int from, int to) {
        for (int i = from; i < to; i++) {
            sum[i] += factor * a[i] * b[i];
        }
    }

    static void addScaled(float factor, float[] term, float[] sum, int from, int to) {
        for (int i = from; i < to; i++) {
            sum[i] += factor * term[i];
        }
    }
}
