package life.settings;

import java.nio.file.Path;
import java.util.List;

/** What a virtual lesion removes. Later releases may add kinds, so a switch needs a default. */
public sealed interface Tract {
    /** The streamlines whose indices, counted from 0, a text file lists. */
    record Indices(Path file) implements Tract {}

    /** The streamlines that pass through every one of these masks. */
    record Regions(List<Path> masks) implements Tract {
        /** Keeps a copy of the list. */
        public Regions {
            masks = List.copyOf(masks);
        }
    }

    /** The streamlines of a TCK, TRK or TRX file, all of which are in the tractogram that was fitted. */
    record Streamlines(Path file) implements Tract {}

    /** The streamlines of one bundle of a fit that {@code life bundles} made. */
    record Bundle(String name) implements Tract {}

    /** Those of another tract's streamlines that pass through none of these masks. */
    record Excluding(Tract tract, List<Path> masks) implements Tract {
        /** Keeps a copy of the list. */
        public Excluding {
            masks = List.copyOf(masks);
        }
    }

    /** Every edge of a connectome in turn, from the file that {@code tck2connectome -out_assignments} writes. */
    record Edges(Path assignments) implements Tract {}
}
