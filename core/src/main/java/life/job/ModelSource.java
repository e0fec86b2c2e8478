package life.job;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import life.encode.Roughness;
import life.encode.Selection;
import life.io.gradients.GradientTable;
import life.model.Decomposition;
import life.model.Extent;
import life.model.FittedTracks;
import life.model.ModelBuilder;
import life.model.ModelReader;
import life.model.TimedModel;
import life.option.Choices;
import life.option.Options;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Encoding;
import life.settings.Scan;
import life.settings.Tractogram;
import life.space.Grid;
import life.store.BlockFile;
import life.summary.Input;
import life.text.WarningCode;

/** Where a fit's model comes from: a scan and a tractogram, or a model file. Opening one reads only headers. */
public interface ModelSource extends Inputs {
    Encoding encoding();

    /** Those of the scan and the encoding. */
    Choices options();

    /** The canonical grid. */
    Grid grid();

    GradientTable table();

    /** How many were joined. */
    int tractograms();

    /** The tractograms' files, for pruning. Refuses one that cannot be read again as it was encoded. */
    List<Path> tracks();

    /** Call it once. {@code laterNeeds} is the memory that the caller needs beside the model. */
    TimedModel load(ToLongFunction<Extent> laterNeeds);

    /** Opens a source once its job has a context. Its files stay open for {@code lifetime}. */
    interface Opener {
        ModelSource open(Context context, Lifetime lifetime);
    }

    static Opener of(Scan scan, Tractogram tractogram, Encoding encoding) {
        return (context, lifetime) -> new Encoded(
                new ModelBuilder(scan, tractogram, encoding, Roughness::halfAVoxel, context, lifetime),
                encoding,
                context,
                lifetime);
    }

    static Opener of(Path file) {
        return (context, lifetime) -> new Saved(file, new ModelReader(file, lifetime), context);
    }

    /** Encodes into a scratch file. */
    record Encoded(ModelBuilder builder, Encoding encoding, Context context, Lifetime lifetime) implements ModelSource {
        @Override
        public Choices options() {
            return builder.scan().options().and(Choices.of(encoding));
        }

        @Override
        public Grid grid() {
            return builder.scan().grid().canonical();
        }

        @Override
        public GradientTable table() {
            return builder.scan().table();
        }

        @Override
        public List<Path> files() {
            return builder.files();
        }

        @Override
        public int tractograms() {
            return builder.tracks().paths().size();
        }

        @Override
        public List<Path> tracks() {
            return builder.tracks().paths().stream()
                    .map(path -> FittedTracks.requireFile(path, Options.PRUNED))
                    .toList();
        }

        @Override
        public Map<String, Input> inputs() {
            return builder.describeInputs();
        }

        @Override
        public TimedModel load(ToLongFunction<Extent> laterNeeds) {
            return load(Selection.ALL, laterNeeds);
        }

        TimedModel load(Selection selection, ToLongFunction<Extent> laterNeeds) {
            return builder.build(
                    selection, BlockFile.scratch(context.scratch(), lifetime), context.scratch(), laterNeeds, lifetime);
        }
    }

    /** Maps a file that {@code life encode} or an earlier fit wrote. */
    record Saved(Path file, ModelReader reader, Context context) implements ModelSource {
        @Override
        public Encoding encoding() {
            return reader.encoding();
        }

        @Override
        public Choices options() {
            return reader.provenance().options(encoding());
        }

        @Override
        public Grid grid() {
            return reader.extent().grid();
        }

        @Override
        public GradientTable table() {
            return reader.table();
        }

        @Override
        public List<Path> files() {
            return List.of(file);
        }

        @Override
        public int tractograms() {
            return reader.provenance().tracks().size();
        }

        @Override
        public List<Path> tracks() {
            return FittedTracks.of(reader.provenance(), Options.PRUNED).paths();
        }

        @Override
        public Map<String, Input> inputs() {
            Map<String, Input> inputs = new LinkedHashMap<>(reader.provenance().inputs());
            inputs.put("model", reader.describe());
            return inputs;
        }

        @Override
        public TimedModel load(ToLongFunction<Extent> laterNeeds) {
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
}
