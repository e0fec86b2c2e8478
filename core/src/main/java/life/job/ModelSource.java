package life.job;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import life.encode.Roughness;
import life.encode.Selection;
import life.fit.Fitter;
import life.io.gradients.GradientTable;
import life.model.Decomposition;
import life.model.Extent;
import life.model.FittedTracks;
import life.model.ModelBuilder;
import life.model.ModelReader;
import life.model.Provenance;
import life.model.TimedModel;
import life.option.Choices;
import life.option.Options;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Encoding;
import life.settings.Fitting;
import life.settings.Scan;
import life.settings.Tractogram;
import life.space.Grid;
import life.store.BlockFile;
import life.summary.Input;
import life.text.WarningCode;

/**
 * Where a fit's model comes from: a scan and a tractogram, or a model file. Opening one reads only headers.
 *
 * @param options those of the scan and the encoding
 * @param grid the canonical one
 * @param tractograms how many were joined
 * @param tracks their files, for pruning. It refuses one that cannot be read again as it was encoded
 * @param inputs by their roles. It may read the {@code files} whole
 */
public record ModelSource(
        Encoding encoding,
        Choices options,
        Grid grid,
        GradientTable table,
        int tractograms,
        Supplier<List<Path>> tracks,
        List<Path> files,
        Supplier<Map<String, Input>> inputs,
        Function<ToLongFunction<Extent>, TimedModel> loader) {
    /** Opens a source once its job has a context. Its files stay open for {@code lifetime}. */
    public interface Opener {
        ModelSource open(Context context, Lifetime lifetime);
    }

    public static Opener of(Scan scan, Tractogram tractogram, Encoding encoding) {
        return (context, lifetime) -> {
            var builder = new ModelBuilder(scan, tractogram, encoding, Roughness::halfAVoxel, context, lifetime);
            return of(builder, encoding, context, lifetime);
        };
    }

    static ModelSource of(ModelBuilder builder, Encoding encoding, Context context, Lifetime lifetime) {
        List<Path> tracks = builder.tracks().paths();
        return new ModelSource(
                encoding,
                builder.scan().options().and(Choices.of(encoding)),
                builder.scan().grid().canonical(),
                builder.scan().table(),
                tracks.size(),
                () -> tracks.stream()
                        .map(path -> FittedTracks.requireFile(path, Options.PRUNED))
                        .toList(),
                builder.files(),
                builder::describeInputs,
                laterNeeds -> encode(builder, Selection.ALL, laterNeeds, context, lifetime));
    }

    /** A file that {@code life encode} or an earlier fit wrote. */
    public static Opener of(Path file) {
        return (context, lifetime) -> {
            var reader = new ModelReader(file, lifetime);
            Encoding encoding = reader.encoding();
            Grid grid = reader.extent().grid();
            Provenance provenance = reader.provenance();
            return new ModelSource(
                    encoding,
                    provenance.options(encoding),
                    grid,
                    reader.table(),
                    provenance.derived().streamlinesByFile().map(List::size).orElse(1),
                    () -> FittedTracks.of(provenance, Options.PRUNED).paths(),
                    List.of(file),
                    () -> inputsOf(reader),
                    laterNeeds -> read(file, reader, laterNeeds, context));
        };
    }

    /** Call it once. {@code laterNeeds} is the memory that the caller needs beside the model. */
    public TimedModel load(ToLongFunction<Extent> laterNeeds) {
        return loader.apply(laterNeeds);
    }

    /** Opens what else the fitting reads, and enters that and this source among the job's inputs. */
    Fitter openFitter(Fitting fitting, Job job) {
        var fitter = new Fitter(fitting, encoding, grid, table, job.context, job.lifetime);
        job.inputs.add(files, inputs);
        fitter.repeat()
                .ifPresent(scan -> job.inputs.add(scan.files(), () -> scan.describe("repeat", "repeat_gradients")));
        fitting.weights().ifPresent(file -> job.inputs.addFile("weights", file));
        return fitter;
    }

    /** Encodes into a scratch file. */
    static TimedModel encode(
            ModelBuilder builder,
            Selection selection,
            ToLongFunction<Extent> laterNeeds,
            Context context,
            Lifetime lifetime) {
        Path scratch = context.scratch();
        return builder.build(selection, BlockFile.scratch(scratch, lifetime), scratch, laterNeeds, lifetime);
    }

    private static Map<String, Input> inputsOf(ModelReader reader) {
        Map<String, Input> inputs = new LinkedHashMap<>(reader.provenance().inputs());
        inputs.put("model", reader.describe());
        return inputs;
    }

    private static TimedModel read(Path file, ModelReader reader, ToLongFunction<Extent> laterNeeds, Context context) {
        long began = System.nanoTime();
        Extent extent = reader.extent();
        context.budget().require(extent.modelBytes() + laterNeeds.applyAsLong(extent), "this model");
        context.monitor().begin("read");
        Decomposition model = reader.read();
        reader.verify(model, context);
        model.provenance().warnings().forEach(context.monitor()::warn);
        if (model.fitted() != null) {
            context.monitor()
                    .warn(
                            WarningCode.FITTED_MODEL,
                            file + ": a fit's own model holds only the streamlines that had positive weight, so"
                                    + " the others stay at 0. To have them all, start from the tractogram or 'life encode'.");
        }
        return new TimedModel(model, Summaries.secondsSince(began), 0);
    }
}
