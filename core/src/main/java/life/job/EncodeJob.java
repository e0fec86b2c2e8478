package life.job;

import java.nio.file.Path;
import java.util.List;
import life.encode.Roughness;
import life.encode.Selection;
import life.error.BadInputException;
import life.io.InputFiles;
import life.io.output.ResultFile;
import life.model.Decomposition;
import life.model.ModelBuilder;
import life.model.ModelWriter;
import life.model.TimedModel;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Encoding;
import life.settings.Scan;
import life.settings.Tractogram;
import life.store.BlockFile;
import life.summary.CommandResult;
import life.summary.ModelSummary;

/** {@code life encode}: builds the decomposition straight into a model file. */
public final class EncodeJob {
    private EncodeJob() {}

    public static CommandResult<?> run(Scan scan, Tractogram tractogram, Encoding encoding, Path file, Setup setup) {
        long began = System.nanoTime();
        try (Context context = setup.newContextBeside(file);
                Lifetime lifetime = context.newLifetime()) {
            var builder = new ModelBuilder(scan, tractogram, encoding, Roughness::halfAVoxel, context, lifetime);
            requireNoData(file);
            try (ResultFile result = ResultFile.claim(file, setup.overwrite(), builder.files())) {
                ModelSummary summary;
                double readSeconds;
                // Windows renames no file that is still mapped.
                try (lifetime) {
                    BlockFile blocks = BlockFile.create(result.stage(), file, lifetime);
                    TimedModel loaded = builder.build(Selection.ALL, blocks, Setup.folderOf(file), _ -> 0, lifetime);
                    readSeconds = loaded.readSeconds();
                    context.monitor().begin("write");
                    ModelWriter.complete(loaded.model(), blocks);
                    summary = Summaries.ofModel(loaded.model());
                }
                double encodeSeconds = Summaries.secondsSince(began) - readSeconds;
                result.commit();
                context.monitor().end();
                return CommandResult.of("encode", summary, context.monitor().warnings())
                        .took("read", readSeconds)
                        .took("encode", encodeSeconds)
                        .since(began);
            }
        }
    }

    /** A pattern such as *.tck can put a second tractogram where the model's name belongs. */
    private static void requireNoData(Path file) {
        InputFiles.Kind kind = InputFiles.kindOf(file);
        if (kind == InputFiles.Kind.IMAGE || kind == InputFiles.Kind.TRACTOGRAM) {
            throw new BadInputException(
                    file,
                    "is " + kind.phrase() + ", which a model never replaces. The order is DWI TRACKS MODEL; give the"
                            + " model a name such as brain.life.");
        }
    }

    /** Saves a model that is already open. */
    public static void save(Decomposition model, Path file, boolean overwrite, List<Path> inputs, Context context) {
        try (ResultFile result = ResultFile.claim(file, overwrite, inputs)) {
            try (Lifetime lifetime = context.newLifetime()) {
                ModelWriter.copy(model, BlockFile.create(result.stage(), file, lifetime), context);
            }
            result.commit();
        }
    }
}
