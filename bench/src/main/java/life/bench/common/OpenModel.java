package life.bench.common;

import java.nio.file.Path;
import life.job.ModelSource;
import life.job.Setup;
import life.model.Decomposition;
import life.runtime.Context;
import life.runtime.Lifetime;
import life.settings.Encoding;
import life.settings.Scan;
import life.settings.Tractogram;

/** A default decomposition with its insides in reach, which the API's {@code Model} hides. */
public record OpenModel(Decomposition model, Context context, Lifetime lifetime) implements AutoCloseable {
    public static OpenModel encode(Scan scan, Path tracks, Setup setup, Path scratch) {
        Context context = setup.newContext(scratch);
        try {
            Lifetime lifetime = context.newLifetime();
            ModelSource source = ModelSource.of(scan, Tractogram.of(tracks), Encoding.defaults())
                    .open(context, lifetime);
            return new OpenModel(source.load(_ -> 0).model(), context, lifetime);
        } catch (RuntimeException e) {
            context.close();
            throw e;
        }
    }

    @Override
    public void close() {
        context.close();
    }
}
