package life.summary;

import java.util.List;
import java.util.Optional;

/** The findings of {@code life encode}. */
public record ModelSummary(@Flat Size size, @Flat Origin origin) {
    public record Size(
            int streamlines,
            int voxels,
            int directions,
            List<Shell> shells,
            long entries,
            @Flat Counts counts,
            long modelBytes,
            long explicitBytes,
            @Flat DerivedSettings derived) {}

    /** Only where the scan's b-values are not in shells, {@code bRange} has the least and the greatest. */
    public record Shell(long b, int directions, Optional<List<Long>> bRange) {
        public Shell(long b, int directions) {
            this(b, directions, Optional.empty());
        }
    }

    /** What the encoding used and left out. */
    public record Counts(
            long streamlinesTooShort,
            long streamlinesOutside,
            long voxelsUnusable,
            long nodes,
            long pointsOutsideImage) {}
}
