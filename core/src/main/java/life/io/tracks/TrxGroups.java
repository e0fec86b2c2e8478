package life.io.tracks;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import life.io.tracks.TrxContainer.Member;
import org.jspecify.annotations.Nullable;

/** The named sets among a TRX's {@code streamlines}. */
record TrxGroups(TrxContainer source, long streamlines) {
    private static final int BUFFER_BYTES = 1 << 13;

    /** Empty unless the group is a list of the streamlines' indices. */
    Optional<int[]> read(TrxArray group) throws IOException {
        if (group.type().isFloat() || group.member().bytes() % group.type().bytes != 0) {
            return Optional.empty();
        }
        IntStream.Builder indices = IntStream.builder();
        try (InputStream in = source.open(group.member())) {
            var numbers = new ByteSource(in, ByteOrder.LITTLE_ENDIAN, BUFFER_BYTES);
            for (long left = group.numbers(); left > 0; left--) {
                long index = numbers.readWhole(group.type());
                if (index < 0 || index >= streamlines) {
                    return Optional.empty();
                }
                indices.add((int) index);
            }
        }
        return Optional.of(indices.build().toArray());
    }

    /**
     * Carries the groups, their data and the notes on arrays over to a pruned copy. Returns the groups that were dropped:
     * all without a writer, and otherwise those that lost every streamline or are not lists of streamlines.
     *
     * @param kept the former numbers of the streamlines that are kept; a streamline's place here is its new number
     */
    List<String> copyTo(@Nullable TrxWriter writer, int[] kept) throws IOException {
        List<String> dropped = new ArrayList<>();
        Set<String> copied = new HashSet<>();
        for (TrxArray group : source.arrays("groups/")) {
            int[] left = writer == null || copied.contains(group.name()) ? new int[0] : renumbered(group, kept);
            if (writer != null && left.length > 0) {
                writer.addGroup(group.name(), left);
                copied.add(group.name());
                for (Member data : source.startingWith("dpg/" + group.name() + "/")) {
                    writer.add(data.name(), source.open(data));
                }
            } else {
                dropped.add("group " + group.name());
            }
        }
        for (Member member : source.startingWith("dp")) {
            if (writer != null && member.name().matches("dp[sv]/.*\\.json")) {
                writer.add(member.name(), source.open(member));
            }
        }
        return dropped;
    }

    private int[] renumbered(TrxArray group, int[] kept) throws IOException {
        return read(group).stream()
                .flatMapToInt(IntStream::of)
                .map(index -> Arrays.binarySearch(kept, index))
                .filter(index -> index >= 0)
                .toArray();
    }
}
