package life.job;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import life.io.output.OutputFailure;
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
        try (var job = new Job("simulate", folder, setup)) {
            OutputFolder results = job.claimFolder(names, job.overwrite);
            job.context.budget().require(Simulator.memoryNeeded(phantom), "a phantom of this size");
            job.monitor.begin("simulate");
            PhantomSummary written = Simulator.write(phantom, name -> {
                job.monitor.checkCancelled();
                return results.stage(name);
            });
            return results.commit(job.result(written), () -> {});
        } catch (IOException e) {
            throw OutputFailure.of(folder, e);
        }
    }
}
