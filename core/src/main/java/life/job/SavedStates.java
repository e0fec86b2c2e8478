package life.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import life.error.BadInputException;
import life.fit.Checkpoints;
import life.io.Json;
import life.io.output.OutputFailure;
import life.option.Options;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.solve.State;
import life.store.Block;
import life.store.BlockFile;
import life.store.Mapping;
import life.summary.Records;

/** A long fit's state on disk: one file for each stage, replaced now and then by renaming. */
final class SavedStates implements Checkpoints {
    private static final int FORMAT = 2;

    /** A file holds the state's vectors as blocks, and then this as JSON, to which its header points. */
    record About(int format, Identity fit, int iteration, List<Block> vectors) {}

    private static final String SUFFIX = ".state";
    private static final long LEAST_INTERVAL_NANOS = 2_000_000_000;

    /** Saving takes at most one part in this many of the time. */
    private static final int INTERVAL_OVER_COST = 50;

    private final Path folder;
    private final Identity identity;
    private final Context context;
    private long due;
    private boolean saving;

    /** Saves nothing before a job that began at {@code began} has run for a while. */
    SavedStates(Path folder, Identity identity, long began, Context context) {
        this.folder = folder;
        this.identity = identity;
        this.context = context;
        due = began + LEAST_INTERVAL_NANOS;
    }

    private static List<Path> files(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(SUFFIX)).toList();
        } catch (IOException _) {
            return List.of();
        }
    }

    /** Refuses to resume the state of another fit. Returns whether there is any state. */
    static boolean requireSameFit(Path folder, Identity identity, Path output, Context context) {
        boolean any = false;
        for (Path file : files(folder)) {
            Optional<Identity> saved = read(file, context, (about, _) -> about.fit());
            List<String> changed = saved.map(identity::differencesFrom).orElse(List.of());
            if (!changed.isEmpty()) {
                throw new BadInputException(
                        output,
                        "cannot resume, since " + String.join(" and ", changed) + " changed after the state was saved."
                                + " Repeat the first command, or leave out " + Options.RESUME + " to start afresh.");
            }
            any |= saved.isPresent();
        }
        return any;
    }

    /** Removes what an earlier run saved. */
    void discard() {
        try {
            for (Path file : files(folder)) {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw OutputFailure.of(folder, e);
        }
    }

    @Override
    public void offer(String stage, Supplier<State> state, boolean last) {
        long start = System.nanoTime();
        if (start - due < 0 && !(last && saving)) {
            return;
        }
        Path partial = folder.resolve("partial");
        try {
            try (Lifetime lifetime = context.newLifetime()) {
                write(identity, state.get(), BlockFile.create(partial, folder, lifetime));
            } catch (RuntimeException e) {
                Files.deleteIfExists(partial);
                throw e;
            }
            Files.move(partial, folder.resolve(stage + SUFFIX), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw OutputFailure.of(folder, e);
        }
        saving = true;
        long end = System.nanoTime();
        due = end + Math.max(LEAST_INTERVAL_NANOS, INTERVAL_OVER_COST * (end - start));
    }

    @Override
    public Optional<State> saved(String stage) {
        return read(folder.resolve(stage + SUFFIX), context, SavedStates::state);
    }

    private static void write(Identity identity, State state, BlockFile file) {
        var about = new About(
                FORMAT,
                identity,
                state.iteration(),
                state.vectors().stream()
                        .map(vector -> file.append(MemorySegment.ofArray(vector)))
                        .toList());
        Block json = file.append(MemorySegment.ofArray(Json.line(about).getBytes(UTF_8)));
        ByteBuffer header = ByteBuffer.allocate(BlockFile.HEADER_BYTES);
        file.write(
                0,
                MemorySegment.ofArray(header.putLong(json.offset())
                        .putLong(json.bytes())
                        .putInt(json.crc32c())
                        .array()));
    }

    private static State state(About about, Mapping mapping) {
        List<float[]> vectors = new ArrayList<>();
        for (Block block : about.vectors()) {
            vectors.add(new float[Math.toIntExact(verified(block, mapping).bytes() / Float.BYTES)]);
            mapping.copy(block, MemorySegment.ofArray(vectors.getLast()));
        }
        return new State(about.iteration(), vectors);
    }

    /** A file that fails a checksum, or is of another format, reads as absent. */
    private static <T> Optional<T> read(Path file, Context context, BiFunction<About, Mapping, T> reading) {
        try (Lifetime lifetime = context.newLifetime()) {
            Mapping mapping = Mapping.of(file, lifetime);
            ByteBuffer header = ByteBuffer.wrap(mapping.read(new Block(0, BlockFile.HEADER_BYTES, 0)));
            Block json = verified(new Block(header.getLong(), header.getLong(), header.getInt()), mapping);
            var about = Records.read(Json.parse(new String(mapping.read(json), UTF_8)), About.class);
            return about.format() == FORMAT ? Optional.of(reading.apply(about, mapping)) : Optional.empty();
        } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException _) {
            return Optional.empty();
        }
    }

    private static Block verified(Block block, Mapping mapping) {
        if (mapping.checksum(block) != block.crc32c()) {
            throw new IllegalArgumentException("damaged");
        }
        return block;
    }
}
