package life.job;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import life.io.output.OutputFailure;
import life.runtime.Context;
import life.settings.Phantom;
import life.simulate.Simulator;
import life.summary.CommandResult;
import life.summary.PhantomSummary;

/** {@code life simulate}: writes a phantom's folder. */
public final class SimulateJob {
    private SimulateJob() {}

    public static CommandResult<?> run(Phantom phantom, Path folder, Setup setup) {
        Set<String> names = new HashSet<>(Simulator.FILE_NAMES);
        names.add(OutputFolder.SUMMARY);
        try (Context context = setup.newContext(folder);
                var results = new OutputFolder(folder, "simulate", names, setup.overwrite(), List.of())) {
            context.budget().require(Simulator.memoryNeeded(phantom), "a phantom of this size");
            context.monitor().begin("simulate");
            PhantomSummary written = Simulator.write(phantom, name -> {
                context.monitor().checkCancelled();
                return results.stage(name);
            });
            var summary = results.commit(
                    CommandResult.of("simulate", written, context.monitor().warnings()), () -> {});
            context.monitor().end();
            return summary;
        } catch (IOException e) {
            throw OutputFailure.of(folder, e);
        }
    }
}
