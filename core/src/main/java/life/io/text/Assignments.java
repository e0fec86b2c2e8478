package life.io.text;

import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import life.error.BadInputException;

/** The file that {@code tck2connectome -out_assignments} writes: the two nodes of each streamline, a line each. */
public final class Assignments {
    /** Node 0 means that an end was not assigned. */
    @FunctionalInterface
    public interface Row {
        void accept(int streamline, int nodeA, int nodeB);
    }

    private final Path file;
    private final int streamlines;
    private final Row sink;
    private long rows;
    private long line;
    private long nodesInRow;
    private int firstNode;

    private Assignments(Path file, int streamlines, Row sink) {
        this.file = file;
        this.streamlines = streamlines;
        this.sink = sink;
    }

    /** Gives {@code row} each streamline in order. A refusal can come after some have been given. */
    public static void read(Path file, int streamlines, Row row) {
        var assignments = new Assignments(file, streamlines, row);
        Numbers.forEach(file, "a file of assignments", Numbers.Content.PAIRS, assignments::add);
        assignments.requirePair();
        if (assignments.rows != streamlines) {
            throw new BadInputException(
                    file,
                    "has " + assignments.rows + " rows, but the tractogram has " + streamlines + " streamlines. Run"
                            + " tck2connectome -out_assignments on the tractogram that was fitted, not a pruned one.");
        }
    }

    /** Hears that a streamline is in a set. Both count from 0. */
    public interface Membership {
        void accept(int streamline, int set);
    }

    /** Reads a line for each streamline with any number of so many sets, counted from 1, or 0. Returns the number of lines. */
    public static int readSets(Path file, int sets, Membership receiver) {
        var lines = new AtomicInteger();
        Numbers.forEach(file, "a list of members", Numbers.Content.PAIRS, number -> {
            int line = lines.addAndGet(number.startsRow() ? 1 : 0);
            int set = number.wholeUpTo(sets, "Put the file back as it was written.");
            if (set > 0) {
                receiver.accept(line - 1, set - 1);
            }
        });
        return lines.get();
    }

    private void add(Numbers number) {
        if (number.startsRow()) {
            requirePair();
            rows++;
            line = number.line();
            nodesInRow = 0;
        }
        int node = number.wholeUpTo(Integer.MAX_VALUE, "Nodes are numbered from 1, and 0 means unassigned.");
        if (++nodesInRow == 1) {
            firstNode = node;
        } else if (nodesInRow == 2 && rows <= streamlines) {
            sink.accept((int) rows - 1, firstNode, node);
        }
    }

    private void requirePair() {
        if (rows > 0 && nodesInRow != 2) {
            throw new BadInputException(
                    file,
                    "line " + line + " has " + nodesInRow + (nodesInRow == 1 ? " node" : " nodes") + ", but each"
                            + " streamline needs 2. Run tck2connectome without -vector or -assignment_all_voxels.");
        }
    }
}
