package life.job;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.error.BadInputException;
import life.io.output.NpyFile;
import life.kernel.Products;
import life.model.Decomposition;
import life.option.Options;
import life.signal.Bricks;
import life.signal.Dictionary;
import life.signal.OrientationGrid;
import life.space.Grid;
import life.store.BlockFile;
import life.summary.CommandResult;
import life.tensor.Entry;
import life.tensor.SlotCells;
import life.tensor.Tensor;
import life.tensor.Tile;

/** {@code life export}: a model's factors and signal as NumPy arrays. */
public final class ExportJob {
    private static final List<String> OF_ENTRIES = List.of("atom.npy", "voxel.npy", "fascicle.npy", "value.npy");
    private static final Set<String> NAMES = Stream.concat(
                    OF_ENTRIES.stream(),
                    Stream.of("dictionary.npy", "s0.npy", "signal.npy", "voxels.npy", OutputFolder.SUMMARY))
            .collect(Collectors.toSet());

    private final Decomposition model;
    private final Tensor.Modes modes;
    private final Dictionary dictionary;
    private final int directions;
    private final OutputFolder results;
    private final Job job;

    private ExportJob(Decomposition model, OutputFolder results, Job job) {
        this.model = model;
        this.results = results;
        this.job = job;
        modes = model.tensor().modes();
        dictionary = new Dictionary(model.encoding().response(), model.directions());
        directions = dictionary.directions().count();
    }

    public static CommandResult<?> run(Path file, Path folder, Setup setup) {
        try (var job = new Job("export", folder, setup)) {
            Path modelFile = Files.isDirectory(file) ? file.resolve(OutputFolder.MODEL) : file;
            ModelSource source = ModelSource.of(modelFile).open(job.context, job.lifetime);
            job.inputs.protect(source.files());
            OutputFolder results = job.claimFolder(NAMES, job.overwrite);
            Decomposition model = source.load(_ -> 0).model();
            new ExportJob(model, results, job).write(folder);
            return results.finish(job.result(Summaries.ofModel(model)), job.began, () -> {});
        }
    }

    private void write(Path folder) {
        long entries = model.tensor().entries();
        // The explicit model has no grid, so each of its entries has an atom of its own.
        long atoms = modes.exact() ? entries : modes.orientations().atoms();
        int voxels = model.voxels().count();
        if (atoms > Integer.MAX_VALUE) {
            throw new BadInputException("This explicit model has over 2 billion atoms, the limit. Encode it without "
                    + Options.MODEL + " explicit.");
        }
        BlockFile.requireRoom(
                folder,
                Float.BYTES * (OF_ENTRIES.size() * entries + (atoms + voxels) * directions),
                "Free some space, or use another disk.");
        job.monitor.begin("write");
        NpyFile ofAtoms = open(folder, "dictionary.npy", NpyFile.FLOATS, atoms, directions);
        writeEntries(
                OF_ENTRIES.stream()
                        .map(name -> open(
                                folder, name, name.startsWith("value") ? NpyFile.FLOATS : NpyFile.INTEGERS, entries))
                        .toList(),
                ofAtoms);
        if (!modes.exact()) {
            writeAtoms(ofAtoms);
        }
        writeVoxels(
                open(folder, "s0.npy", NpyFile.FLOATS, voxels),
                open(folder, "signal.npy", NpyFile.FLOATS, voxels, directions),
                open(folder, "voxels.npy", NpyFile.INTEGERS, voxels, 3));
        job.lifetime.close();
    }

    private NpyFile open(Path folder, String name, String type, long... shape) {
        var file = new NpyFile(results.stage(name), folder.resolve(name), type, shape);
        job.lifetime.onClose(file::close);
        return file;
    }

    /** Brick by brick. The files are those {@link #OF_ENTRIES}. */
    private void writeEntries(List<NpyFile> files, NpyFile ofAtoms) {
        Tensor tensor = model.tensor();
        long[] firsts = new long[modes.bricks() + 1];
        for (int brick = 0; brick < modes.bricks(); brick++) {
            firsts[brick + 1] = firsts[brick]
                    + tensor.tilesOf(brick).stream()
                            .mapToLong(tile -> tile.shape().entries())
                            .sum();
        }
        job.context.workers().forEach(modes.bricks(), (_, brick) -> {
            List<NpyFile.Part> parts =
                    files.stream().map(file -> file.from(firsts[brick])).toList();
            NpyFile.Part atoms = ofAtoms.from(firsts[brick] * directions);
            int[] rows = new int[Bricks.CELLS];
            model.voxels().rowsOfCells(brick, rows);
            var cells = new SlotCells();
            double[] tangent = new double[3];
            double[] atom = new double[directions];
            long index = firsts[brick];
            for (Tile stored : tensor.tilesOf(brick)) {
                Tile tile = tensor.read(stored);
                cells.load(tile);
                for (int entry = 0; entry < tile.shape().entries(); entry++, index++) {
                    int slot = tile.slotOf(entry);
                    int word = tile.atomWord(slot);
                    parts.get(0)
                            .put(
                                    modes.exact()
                                            ? (int) index
                                            : modes.orientations().atom(Entry.polar(word), Entry.azimuth(word)));
                    parts.get(1).put(model.voxels().first(brick) + rows[cells.cellOf(slot)]);
                    parts.get(2).put(tile.fascicle(Entry.link(tile.linkWord(slot))));
                    parts.get(3).put(Float.floatToRawIntBits(Entry.coefficient(word, tile.linkWord(slot))));
                    if (modes.exact()) {
                        modes.tangent(tile, slot, tangent);
                        dictionary.atom(tangent[0], tangent[1], tangent[2], atom);
                        atoms.putFloats(atom);
                    }
                }
                job.monitor.advance((double) index / firsts[modes.bricks()]);
            }
            parts.forEach(NpyFile.Part::flush);
            atoms.flush();
        });
    }

    private void writeAtoms(NpyFile file) {
        OrientationGrid grid = modes.orientations();
        job.context.workers().forEach(grid.steps(), (_, polar) -> {
            NpyFile.Part part = file.from((long) grid.atom(polar, 0) * directions);
            double[] u = new double[3];
            double[] atom = new double[directions];
            for (int azimuth = 0; azimuth < (polar == 0 ? 1 : grid.steps()); azimuth++) {
                grid.unitVector(polar, azimuth, u);
                dictionary.atom(u[0], u[1], u[2], atom);
                part.putFloats(atom);
            }
            part.flush();
        });
    }

    private void writeVoxels(NpyFile ofS0, NpyFile ofSignal, NpyFile ofIndices) {
        List<NpyFile.Part> parts = List.of(ofS0.from(0), ofSignal.from(0), ofIndices.from(0));
        Grid stored = model.storedGrid();
        int[] indices = model.voxels().indicesOn(stored);
        Products.VoxelRow observed = model.observed(model.signal(), dictionary.directions());
        double[] y = new double[directions];
        for (int voxel = 0; voxel < indices.length; voxel++) {
            observed.accept(voxel, y);
            parts.get(0).putFloats(model.s0(voxel) / model.signalUnit(voxel));
            parts.get(1).putFloats(y);
            IntStream.of(
                            indices[voxel] % stored.nx(),
                            indices[voxel] / stored.nx() % stored.ny(),
                            indices[voxel] / stored.nx() / stored.ny())
                    .forEach(parts.get(2)::put);
        }
        parts.forEach(NpyFile.Part::flush);
    }
}
