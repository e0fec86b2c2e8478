package life.testing;

import java.nio.file.Path;
import life.fit.Problem;
import life.fit.Rows;
import life.job.ModelSource;
import life.kernel.Backend;
import life.kernel.Products;
import life.kernel.Regression;
import life.model.Decomposition;
import life.runtime.Context;
import life.settings.Encoding;
import life.settings.Kernel;
import life.settings.Listener;

/** A subject's default model with its context, for tests below the public API. */
public record Loaded(Decomposition model, Context context) implements AutoCloseable {
    public static Loaded of(Subject subject, int threads, Path scratch) {
        var context = new Context(threads, 1L << 31, scratch, new Listener() {}, () -> false);
        ModelSource.Opener opener = ModelSource.of(subject.scan(), subject.tractogram(), Encoding.defaults());
        return new Loaded(
                opener.open(context, context.newLifetime()).load(_ -> 0).model(), context);
    }

    public Problem problem() {
        return new Problem(model, Rows.of(model), Kernel.AUTO, context);
    }

    /** Unless it is {@code roomy}, the budget is then spent, and all that it makes goes to disk. */
    public Regression regression(boolean roomy) {
        var lifetime = context.newLifetime();
        var products =
                Products.repeated(model.design(model.directions(), Kernel.AUTO), Backend.best(), context, lifetime);
        var regression =
                new Regression(products, model.observed(model.signal(), model.directions()), context, lifetime);
        lifetime.reserve(roomy ? 0 : context.budget().available(), "nothing");
        return regression;
    }

    @Override
    public void close() {
        context.close();
    }
}
