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
        try (var job = new Job("encode", Setup.folderOf(file), setup)) {
            var builder =
                    new ModelBuilder(scan, tractogram, encoding, Roughness::halfAVoxel, job.context, job.lifetime);
            requireNoData(file);
            job.inputs.protect(builder.files());
            ResultFile result = job.claimFile(file, job.overwrite);
            BlockFile blocks = BlockFile.create(result.stage(), file, job.lifetime);
            TimedModel loaded = builder.build(Selection.ALL, blocks, Setup.folderOf(file), _ -> 0, job.lifetime);
            job.monitor.begin("write");
            ModelWriter.complete(loaded.model(), blocks);
            ModelSummary summary = Summaries.ofModel(loaded.model());
            // Windows renames no file that is still mapped.
            job.lifetime.close();
            double encodeSeconds = Summaries.secondsSince(job.began) - loaded.readSeconds();
            result.commit();
            job.monitor.end();
            return job.result(summary)
                    .took("read", loaded.readSeconds())
                    .took("encode", encodeSeconds)
                    .since(job.began);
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
