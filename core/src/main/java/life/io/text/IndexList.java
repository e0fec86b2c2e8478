package life.io.text;

import java.nio.file.Path;
import java.util.BitSet;
import life.error.BadInputException;

/** A text file of streamline indices, counted from 0. */
public final class IndexList {
    private IndexList() {}

    /** The indices, in rows or columns and in any order. Repeats count once. */
    public static BitSet read(Path file, int streamlines) {
        String rule = "The tractogram has " + streamlines + " streamlines, so indices run from 0 to "
                + (streamlines - 1) + "; subtract 1 from those that MATLAB or R gives.";
        var indices = new BitSet();
        long count = 0;
        int column = 0;
        int firstInRow = 0;
        long pairs = 0;
        long firstRowNumber = 0;
        boolean numberedRows = true;
        try (var numbers = new Numbers(file, "an index list", Numbers.Content.INTEGERS)) {
            for (; numbers.next(); count++) {
                int index = numbers.wholeUpTo(streamlines - 1, rule);
                indices.set(index);
                column = numbers.startsRow() ? 0 : column + 1;
                if (column == 0) {
                    firstInRow = index;
                } else {
                    firstRowNumber = pairs == 0 ? firstInRow : firstRowNumber;
                    numberedRows &= column == 1 && firstRowNumber <= 1 && firstInRow == firstRowNumber + pairs;
                    pairs++;
                }
            }
        }
        if (numberedRows && pairs > 1) {
            throw new BadInputException(
                    file, "has two columns, and the first seems to number the rows. Save the indices alone.");
        }
        if (count == streamlines && streamlines > 2 && indices.length() <= 2) {
            throw new BadInputException(
                    file, "holds a 0 or a 1 for each streamline, not indices. List the positions of the ones, from 0.");
        }
        return indices;
    }
}
