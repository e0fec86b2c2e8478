package life.io.tracks;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import life.io.NumberType;
import life.io.tracks.TrxContainer.Member;
import org.jspecify.annotations.Nullable;

/** Carries a TRX's groups, their data and its notes on arrays over to its pruned copy. */
final class TrxGroups {
    private static final int BUFFER_BYTES = 1 << 13;

    private final TrxContainer source;
    private final int streamlines;

    /** The former numbers of the streamlines that are kept. A streamline's place here is its new number. */
    private final int[] kept;

    TrxGroups(TrxContainer source, float[] weights) {
        this.source = source;
        streamlines = weights.length;
        kept = IntStream.range(0, streamlines)
                .filter(index -> weights[index] > 0)
                .toArray();
    }

    /**
     * Returns the groups that were dropped: all without a writer, and otherwise those that lost every streamline or are
     * not lists of streamlines.
     */
    List<String> copyTo(@Nullable TrxWriter writer) throws IOException {
        List<String> dropped = new ArrayList<>();
        Set<String> copied = new HashSet<>();
        for (Member member : source.startingWith("groups/")) {
            TrxArrayName group = TrxArrayName.parse(member.name()).orElse(null);
            if (group == null) {
                continue;
            }
            if (writer != null
                    && !copied.contains(group.name())
                    && writer.add("groups/" + group.name() + ".uint32", sink -> renumber(member, group.type(), sink))) {
                copied.add(group.name());
                for (Member data : source.startingWith("dpg/" + group.name() + "/")) {
                    writer.add(data.name(), sink -> copy(data, sink));
                }
            } else {
                dropped.add("group " + group.name());
            }
        }
        for (Member member : source.members()) {
            if (writer != null && member.name().matches("dp[sv]/.*\\.json")) {
                writer.add(member.name(), sink -> copy(member, sink));
            }
        }
        return dropped;
    }

    private boolean renumber(Member member, NumberType type, ByteSink sink) throws IOException {
        IntStream.Builder indices = IntStream.builder();
        if (!read(source, member, type, streamlines, indices::add)) {
            return false;
        }
        int[] renumbered = indices.build()
                .map(index -> Arrays.binarySearch(kept, index))
                .filter(index -> index >= 0)
                .toArray();
        for (int index : renumbered) {
            sink.putInt(index);
        }
        return renumbered.length > 0;
    }

    /** Returns whether the member is a list of indices below {@code streamlines}. */
    static boolean read(TrxContainer source, Member member, NumberType type, long streamlines, IntConsumer receiver)
            throws IOException {
        if (type.isFloat() || member.bytes() % type.bytes != 0) {
            return false;
        }
        try (InputStream in = source.open(member)) {
            var indices = new ByteSource(in, ByteOrder.LITTLE_ENDIAN, BUFFER_BYTES);
            for (long left = member.bytes() / type.bytes; left > 0; left--) {
                long index = indices.readWhole(type);
                if (index < 0 || index >= streamlines) {
                    return false;
                }
                receiver.accept((int) index);
            }
        }
        return true;
    }

    private boolean copy(Member member, ByteSink sink) throws IOException {
        try (InputStream in = source.open(member)) {
            byte[] piece = new byte[BUFFER_BYTES];
            for (int read = in.read(piece); read >= 0; read = in.read(piece)) {
                sink.putBytes(ByteBuffer.wrap(piece, 0, read));
            }
        }
        return true;
    }
}
