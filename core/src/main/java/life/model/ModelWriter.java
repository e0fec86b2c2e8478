package life.model;

import static java.lang.foreign.MemorySegment.ofArray;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import life.encode.Sample;
import life.encode.SkippedVoxels;
import life.io.Json;
import life.io.gradients.GradientTable;
import life.runtime.Background;
import life.runtime.Context;
import life.runtime.Workers;
import life.signal.Directions;
import life.signal.Signal;
import life.signal.TabulatedResponse;
import life.space.Grid;
import life.store.Block;
import life.store.BlockFile;
import life.tensor.Extractor;
import life.tensor.Tensor;
import life.tensor.Tile;
import life.tensor.TileShape;
import life.text.Warning;

/** Writes a model file: the tiles, named sections, a JSON directory of those, and last the header. */
public final class ModelWriter {
    /** About 100 MB. */
    private static final long ENTRIES_A_PART = 8_000_000;

    private final Decomposition model;
    private final BlockFile file;
    private final Map<String, Block> sections = new LinkedHashMap<>();

    /** With their blocks in this file. */
    private final List<Tile> tiles = new ArrayList<>();

    private Optional<Background<BlockFile>> syncing = Optional.empty();

    private ModelWriter(Decomposition model, BlockFile file) {
        this.model = model;
        this.file = file;
    }

    /** Completes the file that the model was encoded into. */
    public static void complete(Decomposition model, BlockFile file) {
        var writer = new ModelWriter(model, file);
        writer.tiles.addAll(model.tensor().tiles());
        writer.write(model.skipped().blocks(), _ -> true);
    }

    /** Writes a model into an empty file. Of a fit's model, only what concerns positive weights is kept. */
    public static void copy(Decomposition model, BlockFile file, Context context) {
        var writer = new ModelWriter(model, file);
        WeightsAndErrors fitted = model.fitted();
        IntPredicate kept = streamline -> fitted == null || fitted.weights()[streamline] > 0;
        try {
            if (model.tensor().isInterleaved()
                    || IntStream.range(0, model.streamlines()).anyMatch(i -> model.norms()[i] > 0 && !kept.test(i))) {
                Extractor.inParts(
                        model.tensor(), kept, ENTRIES_A_PART, context, part -> writer.append(part, context.workers()));
            } else {
                writer.append(model.tensor(), context.workers());
            }
            writer.syncing.ifPresent(Background::get);
        } finally {
            writer.syncing.ifPresent(Background::close);
        }
        List<Block> skipped = new ArrayList<>();
        model.skipped().forEachBlock(block -> skipped.add(file.append(ofArray(SkippedVoxels.select(block, kept)))));
        writer.write(skipped, kept);
    }

    /** The disk takes one part while the next is made. */
    private void append(Tensor part, Workers workers) {
        long[] offsets = part.tiles().stream()
                .mapToLong(tile -> file.makeRoom(tile.shape().bytes()))
                .toArray();
        Tile[] written = new Tile[offsets.length];
        workers.forEach(written.length, (_, index) -> {
            Tile tile = part.tiles().get(index);
            MemorySegment bytes = part.bytesOf(tile);
            file.write(offsets[index], bytes);
            written[index] = new Tile(
                    tiles.size() + index,
                    tile.shape(),
                    MemorySegment.NULL,
                    new Block(offsets[index], bytes.byteSize(), BlockFile.checksum(bytes)));
        });
        tiles.addAll(List.of(written));
        syncing.ifPresent(Background::get);
        syncing = Optional.of(new Background<>(() -> {
            file.sync();
            return file;
        }));
    }

    private void write(List<Block> skipped, IntPredicate kept) {
        put(
                "tile_blocks",
                tiles.stream().map(tile -> Objects.requireNonNull(tile.block())).toList());
        putShapes(
                "tile_shapes",
                shape ->
                        IntStream.of(shape.brick(), shape.slices(), shape.slots(), shape.fascicles(), shape.entries()));
        putShapes("tile_spans", shape -> IntStream.of(shape.first(), shape.last()));
        put("detour_blocks", skipped);
        put("grid", model.voxels().grid());
        put("stored_grid", model.storedGrid());
        put("places", ofArray(model.voxels().places()));
        put("anatomy", ofArray(model.anatomy()));
        put("scan", model.signal());
        put("norms", ofArray(model.normsOf(kept)));
        put(model.sample().where(kept));
        putResponse();

        Provenance from = model.provenance();
        var directory = new Directory(
                from.options(model.encoding()),
                from.inputs(),
                from.counts(),
                from.derived(),
                Warning.messages(from.warnings()),
                Optional.of(Warning.codes(from.warnings())),
                model.pairs(),
                Optional.ofNullable(model.fitted()).map(this::put),
                sections);
        Block json = file.append(ofArray(Json.line(directory).getBytes(UTF_8)));
        file.write(0, new ModelHeader(directory.format(), json).toBytes());
        file.sync();
    }

    private void putShapes(String name, Function<TileShape, IntStream> fields) {
        Stream<TileShape> shapes = tiles.stream().map(Tile::shape);
        put(name, ofArray(shapes.flatMapToInt(fields).toArray()));
    }

    private Directory.Fit put(WeightsAndErrors fitted) {
        put("weights", ofArray(fitted.weights()));
        put("rmse", ofArray(fitted.rmse()));
        if (fitted.cvRmse() != null) {
            put("cv_rmse", ofArray(fitted.cvRmse()));
        }
        if (fitted.repeat() != null) {
            put("repeat", fitted.repeat());
        }
        return new Directory.Fit(fitted.kernel(), fitted.folds());
    }

    private void putResponse() {
        if (!FibreResponses.isCustom(model.encoding())) {
            return;
        }
        WeightsAndErrors fitted = model.fitted();
        Signal second = fitted == null || fitted.repeat() == null ? model.signal() : fitted.repeat();
        TabulatedResponse table = FibreResponses.tabulated(
                model.encoding(), Stream.of(model.directions(), Directions.of(second.table())));
        put("response_b", ofArray(table.b()));
        put("response", ofArray(table.values()));
    }

    private void put(Sample sample) {
        int[] lengths =
                sample.streamlines().stream().mapToInt(points -> points.length).toArray();
        float[] points = new float[Arrays.stream(lengths).sum()];
        for (int i = 0, at = 0; i < lengths.length; at += lengths[i++]) {
            System.arraycopy(sample.streamlines().get(i), 0, points, at, lengths[i]);
        }
        put("sample_indices", ofArray(sample.indices()));
        put("sample_lengths", ofArray(lengths));
        put("sample_points", ofArray(points));
    }

    private void put(String name, Signal signal) {
        GradientTable table = signal.table();
        put(name, signal.values());
        put(name + "_directions", ofArray(table.directions()));
        put(name + "_b", ofArray(table.b()));
        put(name + "_table_axes", ofArray(table.fileToWorld().toArray()));
        if (table.unweightedB() != GradientTable.UNWEIGHTED_B || !table.inShells()) {
            put(name + Directory.RULES, ofArray(new double[] {table.unweightedB(), table.inShells() ? 1 : 0}));
        }
    }

    private void put(String name, Grid grid) {
        put(name + "_size", ofArray(new int[] {grid.nx(), grid.ny(), grid.nz()}));
        put(name + "_affine", ofArray(grid.voxelToWorld().toArray()));
    }

    private void put(String name, List<Block> blocks) {
        put(
                name,
                ofArray(blocks.stream()
                        .flatMapToLong(block -> LongStream.of(block.offset(), block.bytes(), block.crc32c()))
                        .toArray()));
    }

    private void put(String name, MemorySegment bytes) {
        sections.put(name, file.append(bytes));
    }
}
