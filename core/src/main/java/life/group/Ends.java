package life.group;

import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import life.io.tracks.TrackBatch;
import life.runtime.Lifetime;
import life.runtime.Workers;
import life.store.Block;
import life.store.BlockFile;
import life.store.Mapping;

/** Each streamline's first and last point. They wait in a scratch file, since they are read once for each atlas. */
public final class Ends {
    /** Hears of one streamline, on any thread. Its ends are the points {@code at} and the next, and NaN if it has none. */
    public interface Visitor {
        void visit(int streamline, float[] xyz, int at);
    }

    private record Batch(int first, Block block) {}

    private final BlockFile file;
    private final Lifetime lifetime;
    private final List<Batch> batches = Collections.synchronizedList(new ArrayList<>());

    Ends(Path scratch, Lifetime lifetime) {
        this.lifetime = lifetime;
        file = BlockFile.scratch(scratch, lifetime);
    }

    /** Keeps those of a batch whose first streamline has this number, and returns them. */
    float[] add(TrackBatch batch, int first) {
        float[] xyz = new float[6 * batch.streamlines()];
        Arrays.fill(xyz, Float.NaN);
        for (int i = 0; i < batch.streamlines(); i++) {
            if (batch.start(i + 1) > batch.start(i)) {
                System.arraycopy(batch.coordinates(), 3 * batch.start(i), xyz, 6 * i, 3);
                System.arraycopy(batch.coordinates(), 3 * batch.start(i + 1) - 3, xyz, 6 * i + 3, 3);
            }
        }
        batches.add(new Batch(first, file.append(MemorySegment.ofArray(xyz), 0)));
        return xyz;
    }

    public void forEach(Workers workers, Visitor visitor) {
        Mapping mapping = file.map(lifetime);
        workers.forEach(batches.size(), (_, index) -> {
            Batch batch = batches.get(index);
            float[] xyz = new float[(int) (batch.block.bytes() / Float.BYTES)];
            mapping.copy(batch.block, MemorySegment.ofArray(xyz));
            for (int i = 0; i < xyz.length / 6; i++) {
                visitor.visit(batch.first + i, xyz, 2 * i);
            }
        });
    }
}
