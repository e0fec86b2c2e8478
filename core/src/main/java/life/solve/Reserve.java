package life.solve;

import java.util.function.IntPredicate;

/**
 * Among millions of columns, those that rounds can be confined to: the positive weights, and the others that are nearest
 * to entering. They are chosen range by range, as the gradient becomes known.
 */
final class Reserve implements LeastSquares.Chooser {
    /** It takes this many for each column that would enter, within these shares of the columns at their bound. */
    private static final double MARGIN = 6;

    private static final double LEAST_SHARE = 0.04;
    private static final double MOST_SHARE = 0.13;

    /** Where more of it ends positive, as under a ridge, a reserve would have to hold most of the columns. */
    private static final double FULLEST = 0.7;

    final boolean[] columns;
    int size;

    private final Ranking ranking;
    /** The columns that the survey at zero has yet to offer. */
    private int unseen;

    /** At zero the steepest columns are all alike, so the first reserve is then taken at random. */
    Reserve(int capacity, Ranking ranking, boolean atZero) {
        columns = new boolean[capacity];
        this.ranking = ranking;
        unseen = atZero ? capacity : 0;
    }

    @Override
    public IntPredicate choose(int from, int to) {
        int entering = ranking.rank(from, to, unseen > 0);
        int bound = ranking.possible - ranking.positive;
        int lowest = ranking.lowestFor(Math.clamp(MARGIN * entering, LEAST_SHARE * bound, MOST_SHARE * bound));
        for (int i = from; i < to; i++) {
            size -= columns[i] ? 1 : 0;
            columns[i] = ranking.rank(i) >= lowest;
            size += columns[i] ? 1 : 0;
        }
        unseen = Math.max(0, unseen - (to - from));
        return column -> columns[column];
    }

    boolean isTooFull() {
        ranking.rank(0, columns.length, false);
        return ranking.positive > FULLEST * size;
    }
}
