package life.model;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import life.check.CoarseScan;
import life.check.ResponseCheck;
import life.check.SpaceCheck;
import life.encode.Encoded;
import life.encode.Encoder;
import life.encode.Roughness;
import life.encode.Sample;
import life.encode.Selection;
import life.encode.SizeEstimate;
import life.encode.Target;
import life.encode.TrackCounts;
import life.error.BadInputException;
import life.option.Options;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.runtime.Monitor;
import life.runtime.Workers;
import life.settings.Encoding;
import life.settings.ModelKind;
import life.settings.Scan;
import life.settings.SignalMode;
import life.settings.Tractogram;
import life.signal.Bricks;
import life.signal.Dictionary;
import life.signal.Directions;
import life.signal.Signal;
import life.signal.Voxels;
import life.space.Grid;
import life.store.BlockFile;
import life.summary.DerivedSettings;
import life.summary.Input;
import life.summary.ModelSummary;
import life.summary.Quality;
import life.summary.SmoothField;
import life.tensor.Tensor;
import life.text.Warning;
import org.jspecify.annotations.Nullable;

/** The way from a scan and a tractogram to a {@link Decomposition}. What can be refused early is. */
public final class ModelBuilder {
    /** Without a mask, a guess at the evaluated volume that few brains exceed, in mm³. */
    private static final double BRAIN_VOLUME = 2e6;

    private final Encoding encoding;
    private final Context context;
    private final Monitor monitor;
    private final OpenScan scan;
    private final OpenTracks tracks;
    private final FibreResponses responses;
    private final Grid grid;
    private final double smoothing;
    private final Map<String, Input> inputs = new LinkedHashMap<>();

    /**
     * Opens the inputs for {@code lifetime}, and reads no more than their beginnings.
     *
     * @param roughSmoothing in mm, for rough streamlines where the smoothing is automatic
     */
    public ModelBuilder(
            Scan scan,
            Tractogram tractogram,
            Encoding encoding,
            ToDoubleFunction<Grid> roughSmoothing,
            Context context,
            Lifetime lifetime) {

        this.encoding = encoding;
        this.context = context;
        monitor = context.monitor();
        ResponseCheck.of(encoding.response(), monitor::warn);
        this.scan = new OpenScan(scan, null, context, lifetime);
        tracks = new OpenTracks(tractogram, this.scan.grid(), monitor::warn, lifetime);
        grid = this.scan.grid().canonical();
        responses = new FibreResponses(encoding, Directions.of(this.scan.table()));
        if (Double.isNaN(encoding.smoothing())) {
            boolean rough = tracks.fromBeginnings(reader -> Roughness.isRough(reader, grid, monitor::checkCancelled))
                    .contains(true);
            smoothing = rough ? roughSmoothing.applyAsDouble(grid) : 0;
        } else {
            smoothing = encoding.smoothing();
        }
    }

    public OpenTracks tracks() {
        return tracks;
    }

    public OpenScan scan() {
        return scan;
    }

    public List<Path> files() {
        List<Path> files = new ArrayList<>(scan.files());
        files.addAll(tracks.files());
        files.addAll(responses.files());
        return files;
    }

    /** What {@link Provenance#inputs} is. Before {@link #build}, this reads every file whole. */
    public Map<String, Input> describeInputs() {
        return describeInputs(false);
    }

    private Map<String, Input> describeInputs(boolean tracksRead) {
        if (inputs.isEmpty()) {
            inputs.putAll(scan.describe("scan", "gradients"));
            inputs.putAll(tracks.describe(tracksRead));
            responses.describe().ifPresent(response -> inputs.put("response", response));
        }
        return inputs;
    }

    /** In mm, as it was given or chosen. */
    public double smoothing() {
        return smoothing;
    }

    /**
     * Reads and encodes. Call it once.
     *
     * @param selection sees the streamlines, and chooses those that are encoded
     * @param file takes the tiles; it lies in {@code folder}
     * @param laterNeeds the memory that the caller will need beside the model, so that one refusal names it all
     */
    public TimedModel build(
            Selection selection, BlockFile file, Path folder, ToLongFunction<Extent> laterNeeds, Lifetime lifetime) {
        long began = System.nanoTime();
        monitor.begin("read");
        Voxels candidates = candidates();
        Extent estimate = estimate(candidates, selection);
        boolean ordered = !file.isScratch() || estimate.keepsOrderInScratch();
        requireResources(estimate, candidates, ordered, folder, laterNeeds);
        Decomposition model;
        Workers.Both<Quality, Optional<SmoothField>> checked;
        // A step that runs beside another keeps its warnings back, so that their order is always the same.
        List<Warning> ofS0 = new ArrayList<>();
        double readSeconds;
        try (Lifetime reading = context.newLifetime()) {
            var values = new ScanValues(scan, candidates, context, reading);
            Voxels usable = usable(candidates, values.anatomy());
            readSeconds = (System.nanoTime() - began) * 1e-9;

            monitor.begin("encode");
            Target target = target(usable, values.anatomy(), selection);
            // A mask settles the voxels, so the scan can be examined meanwhile, or first if it may be refused.
            Supplier<Optional<Examined>> ofMask =
                    () -> scan.isMasked() ? Optional.of(examine(values, usable, lifetime)) : Optional.empty();
            Optional<Examined> first = monitor.isStrict() ? ofMask.get() : Optional.empty();
            first.ifPresent(found -> found.warnings.forEach(monitor::warn));
            Supplier<Encoded> encode = () -> Encoder.encode(
                    tracks.readers(),
                    target,
                    file,
                    ordered,
                    (soFar, part) -> space(part).early(soFar),
                    context,
                    lifetime);
            Workers.Both<Encoded, Optional<Examined>> both = context.workers().both(encode, () -> first.or(ofMask));
            Encoded encoded = both.first();
            selection.ended(encoded.norms().length);
            var skipped = new SkippedVoxelBlocks(file.map(), encoded.skipped());
            Voxels unusable = unusable(candidates, values.anatomy(), skipped);
            Examined examined = both.second()
                    .orElseGet(() -> examine(
                            values, usable.where(voxel -> encoded.reached().get(usable.places()[voxel])), lifetime));
            examined.warnings.forEach(monitor::warn);
            model = assemble(encoded, skipped, examined.signal, values.anatomy(), unusable.count());
            checked = context.workers()
                    .both(
                            () -> new ModelChecks(model, scan, context)
                                    .ofNew(examined.faults, tracks.paths(), encoded, values, usable, unusable),
                            () -> TissueS0.settle(model, scan.path(), ofS0::add));
            ofS0.forEach(monitor::warn);
        }
        lifetime.reserve(Extent.of(model).modelBytes() - Extent.of(model).signalBytes(), "this model");
        Provenance from = model.provenance();
        DerivedSettings derived = from.derived().withQuality(checked.first()).withTissueS0(checked.second());
        Optional<DerivedSettings.Response> response = responses.settle(
                model.with(encoding, from.with(derived, List.of())), scan.path(), selection.representative(), context);
        Encoding used =
                response.map(FibreResponses::of).map(model::adoptResponse).orElse(encoding);
        Decomposition settled = model.with(used, from.with(derived.withResponse(response), monitor.warningsOfData()));
        return new TimedModel(settled, readSeconds, (System.nanoTime() - began) * 1e-9 - readSeconds);
    }

    private record Examined(Signal signal, ModelChecks.Faults faults, List<Warning> warnings) {}

    /** The signal of the evaluated voxels, mended if the encoding says so. */
    private Examined examine(ScanValues values, Voxels voxels, Lifetime lifetime) {
        Signal signal = values.select(voxels, lifetime);
        List<Warning> warnings = new ArrayList<>();
        ModelChecks.Faults faults = ModelChecks.ofVolumes(
                values.whole(), signal, encoding.mending(), values.anatomy(), warnings::add, warnings::add, context);
        return new Examined(signal, faults, warnings);
    }

    private SpaceCheck space(int part) {
        return new SpaceCheck(tracks.paths().get(part), scan.grid());
    }

    /** The mask's voxels, or all. A grid that is far too large is refused before a mask of its size is read. */
    private Voxels candidates() {

        context.budget().requireAtAll(ScanValues.memoryNeeded(grid), "a grid of " + grid.describe());
        BitSet inside = scan.readMask(grid);
        if (inside == null) {
            inside = new BitSet();
            inside.set(0, grid.voxels());
        }
        return Voxels.of(grid, inside);
    }

    /** The model's size, from the tractogram's beginning. */
    private Extent estimate(Voxels candidates, Selection selection) {
        Target target = target(candidates, null, Selection.ALL);
        List<SizeEstimate> sizes = tracks.fromBeginnings(reader -> SizeEstimate.of(reader, target));
        for (int part = 0; part < sizes.size(); part++) {
            if (sizes.get(part).streamlines() == 0) {
                throw space(part).empty();
            }
        }
        SizeEstimate size = sizes.stream().reduce(SizeEstimate::plus).orElseThrow();
        double brainVoxels = BRAIN_VOLUME / grid.voxelVolume();
        long voxels = scan.isMasked()
                ? candidates.count()
                : (long) Math.min(candidates.count(), Math.min(brainVoxels, (double) size.pairs()));
        double share = selection.plan(size.streamlines());
        return new Extent(
                grid, voxels, scan.table().volumes(), size.streamlines(), (long) (share * size.nodes()), (long)
                        (share * size.pairs()));
    }

    private void requireResources(
            Extent extent, Voxels candidates, boolean ordered, Path folder, ToLongFunction<Extent> laterNeeds) {
        long encodingBytes = ScanValues.memoryNeeded(grid)
                + CoarseScan.memoryNeeded(grid, extent.volumes())
                + Encoder.memoryNeeded(extent.entries(), extent.streamlines())
                + extent.signalBytes()
                + Sample.MAX_BYTES;
        context.budget()
                .require(
                        Math.max(encodingBytes, extent.modelBytes() + laterNeeds.applyAsLong(extent)),
                        (encoding.model() == ModelKind.EXPLICIT ? "the explicit matrix of " : "") + "about "
                                + extent.streamlines() + " streamlines on this scan");
        String remedy = "Free some space, or use another disk (for scratch files, with " + Options.SCRATCH + ").";
        long waiting = Signal.bytes(candidates.count(), extent.volumes());
        BlockFile.requireRoom(context.scratch(), waiting, remedy);
        BlockFile.requireRoom(
                folder, extent.diskBytes(ordered) + (folder.equals(context.scratch()) ? waiting : 0), remedy);
    }

    private Target target(Voxels voxels, float @Nullable [] anatomy, Selection selection) {
        double atomNorm = new Dictionary(encoding.response(), Directions.of(scan.table())).typicalNorm();
        if (atomNorm < 1e-9) {
            throw new BadInputException(
                    scan.tablePath(),
                    "at these b-values and directions the fibre response is the same in every direction of each shell,"
                            + " so nothing can be fitted. Check the table, " + Options.AXIAL + " and " + Options.RADIAL
                            + ".");
        }
        return target(encoding.withSmoothing(smoothing), voxels, anatomy, atomNorm, selection);
    }

    static Target target(
            Encoding encoding, Voxels voxels, float @Nullable [] anatomy, double atomNorm, Selection selection) {
        float[] scaleAtPlace = new float[voxels.bricks().count() * Bricks.CELLS];
        for (int voxel = 0; voxel < voxels.count(); voxel++) {
            scaleAtPlace[voxels.places()[voxel]] =
                    anatomy != null && encoding.signal() == SignalMode.RAW ? anatomy[voxels.gridIndex(voxel)] : 1;
        }
        Tensor.Modes modes = Tensor.Modes.of(encoding, voxels.bricks().count(), 0);
        return new Target(voxels.grid(), scaleAtPlace, modes, encoding, atomNorm, selection);
    }

    private Voxels usable(Voxels candidates, float[] anatomy) {
        Voxels usable = candidates.where(voxel -> anatomy[candidates.gridIndex(voxel)] > 0);
        if (usable.count() == 0) {
            throw new BadInputException(
                    scan.path(),
                    "none of the " + candidates.count() + " voxels" + (scan.isMasked() ? " in the mask" : "")
                            + " has a positive S0 and finite values. Check the scan and its b-values.");
        }
        return usable;
    }

    private Decomposition assemble(
            Encoded encoded, SkippedVoxelBlocks skipped, Signal signal, float[] anatomy, long unusable) {
        var derived = new DerivedSettings(
                Optional.of(smoothing).filter(_ -> Double.isNaN(encoding.smoothing())),
                Optional.empty(),
                Optional.of(encoded.seenByFile().stream()
                                .map(seen -> (int) seen.streamlines())
                                .toList())
                        .filter(counts -> counts.size() > 1),
                Optional.empty(),
                Optional.empty());
        TrackCounts seen = encoded.seen();
        var counts = new ModelSummary.Counts(
                seen.tooShort(), seen.outside(), unusable, seen.nodesEvaluated(), seen.pointsOffImage());
        var provenance = new Provenance(describeInputs(true), counts, scan.options(), derived, List.of());
        return new Decomposition(
                encoding,
                scan.grid(),
                signal,
                anatomy,
                encoded.tensor(),
                encoded.norms(),
                encoded.pairs(),
                skipped,
                encoded.sample(),
                provenance,
                null);
    }

    /** The voxels that would have been evaluated if their values were usable. */
    private Voxels unusable(Voxels candidates, float[] anatomy, SkippedVoxelBlocks skipped) {
        boolean masked = scan.isMasked();
        var visited = new BitSet();
        if (!masked) {
            skipped.forEach((_, place) -> visited.set(place));
        }
        return candidates.where(voxel -> anatomy[candidates.gridIndex(voxel)] == 0
                && (masked || visited.get(candidates.places()[voxel])));
    }
}
