package life.io.text;

import java.nio.file.Path;
import life.error.BadInputException;

/** The file that {@code tck2connectome -out_assignments} writes: the two nodes of each streamline, a line each. */
public final class Assignments {
    /** Node 0 means that an end was not assigned. */
    @FunctionalInterface
    public interface Row {
        void accept(int streamline, int nodeA, int nodeB);
    }

    private Assignments() {}

    /** Gives {@code row} each streamline in order. A refusal can come after some have been given. */
    public static void read(Path file, int streamlines, Row row) {
        long rows = 0;
        try (var numbers = new Numbers(file, "a file of assignments", Numbers.Content.PAIRS)) {
            for (boolean more = numbers.next(); more; rows++) {
                long line = numbers.line();
                long nodes = 0;
                int firstNode = 0;
                do {
                    int node =
                            numbers.wholeUpTo(Integer.MAX_VALUE, "Nodes are numbered from 1, and 0 means unassigned.");
                    if (++nodes == 1) {
                        firstNode = node;
                    } else if (nodes == 2 && rows < streamlines) {
                        row.accept((int) rows, firstNode, node);
                    }
                    more = numbers.next();
                } while (more && !numbers.startsRow());
                if (nodes != 2) {
                    throw new BadInputException(
                            file,
                            "line " + line + " has " + nodes + (nodes == 1 ? " node" : " nodes") + ", but each"
                                    + " streamline needs 2. Run tck2connectome without -vector or -assignment_all_voxels.");
                }
            }
        }
        if (rows != streamlines) {
            throw new BadInputException(
                    file,
                    "has " + rows + " rows, but the tractogram has " + streamlines + " streamlines. Run"
                            + " tck2connectome -out_assignments on the tractogram that was fitted, not a pruned one.");
        }
    }

    /** Hears that a streamline is in a set. Both count from 0. */
    public interface Membership {
        void accept(int streamline, int set);
    }

    /** Reads a line for each streamline with any number of so many sets, counted from 1, or 0. Returns the number of lines. */
    public static int readSets(Path file, int sets, Membership receiver) {
        int lines = 0;
        try (var numbers = new Numbers(file, "a list of members", Numbers.Content.PAIRS)) {
            while (numbers.next()) {
                lines += numbers.startsRow() ? 1 : 0;
                int set = numbers.wholeUpTo(sets, "Put the file back as it was written.");
                if (set > 0) {
                    receiver.accept(lines - 1, set - 1);
                }
            }
        }
        return lines;
    }
}
