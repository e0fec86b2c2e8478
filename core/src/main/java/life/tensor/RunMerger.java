package life.tensor;

import java.util.Arrays;
import life.runtime.Lifetime;

/** One thread's way to put the picks from tiles of interleaved subsets in one order of fascicles. */
final class RunMerger {
    private final Lifetime lifetime;
    private long[] entries = {};
    /** Each run's fascicle, above its rank among the runs. */
    private long[] order = {};
    /** By rank: each run's first entry, and after them the entries' end. */
    private int[] starts = {0};

    private int runs;

    RunMerger(Lifetime lifetime) {
        this.lifetime = lifetime;
    }

    /** Takes the last pick, of so many fascicles. */
    void add(Picker picker, int fascicles) {
        int end = starts[runs];
        entries = lifetime.atLeast(entries, end + picker.starts[fascicles]);
        order = lifetime.atLeast(order, runs + fascicles);
        starts = lifetime.atLeast(starts, runs + fascicles + 1);
        System.arraycopy(picker.entries, 0, entries, end, picker.starts[fascicles]);
        for (int i = 0; i < fascicles; i++, runs++) {
            order[runs] = (long) picker.numbers[i] << Integer.SIZE | runs;
            starts[runs + 1] = end + picker.starts[i + 1];
        }
    }

    void drainTo(TileBuilder builder) {
        Arrays.sort(order, 0, runs);
        for (int i = 0; i < runs; i++) {
            builder.add(
                    (int) (order[i] >>> Integer.SIZE), entries, starts[(int) order[i]], starts[(int) order[i] + 1], 0);
        }
        runs = 0;
    }
}
