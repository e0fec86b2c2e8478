package life.job;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import life.fit.EvaluatedFit;
import life.fit.Fitter;
import life.group.GroupFit;
import life.group.GroupProblem;
import life.group.Measurer;
import life.group.Measures;
import life.group.Rule;
import life.group.ScalarMap;
import life.model.Decomposition;
import life.model.Extent;
import life.model.ModelBuilder;
import life.model.TimedModel;
import life.option.Choices;
import life.runtime.Sizes;
import life.settings.Encoding;
import life.settings.FitOutput;
import life.settings.Fitting;
import life.settings.Image;
import life.settings.Scan;
import life.settings.Tractogram;
import life.signal.Signal;
import life.summary.CommandResult;
import life.summary.FitSummary;
import life.text.WarningCode;

/** The steps that a fit of streamlines in groups has, whatever the groups are. */
final class GroupedFit {
    final ModelBuilder builder;
    final ModelSource source;
    private final Rule rule;
    private final Job job;
    private final ScalarFiles scalars;
    private final Fitting fitting;
    private final Fitter fitter;

    record Loaded(TimedModel timed, Measures measures, List<ScalarMap> maps, long solverBytes) {
        Decomposition model() {
            return timed.model();
        }
    }

    record Fitted(GroupFit found, EvaluatedFit fit) {}

    /** Opens the inputs. */
    GroupedFit(
            Scan scan,
            Tractogram tractogram,
            Encoding encoding,
            Map<String, Image> maps,
            Optional<Scan> repeat,
            Rule rule,
            Job job) {
        this.rule = rule;
        this.job = job;
        builder = new ModelBuilder(scan, tractogram, encoding, rule::smoothing, job.context, job.lifetime);
        source = ModelSource.of(builder, encoding, job.context, job.lifetime);
        scalars = new ScalarFiles(maps, job);
        fitting = repeat.map(rule.fitting()::withRepeat).orElse(rule.fitting());
        fitter = source.openFitter(fitting, job);
    }

    /** What the process keeps resident of the stages before the last solve, beyond the ledger's entries: the heap does not shrink at once. It grows with the streamlines only until the heap is collected. */
    private static long retained(long streamlines) {
        return Math.min(192 * Sizes.MIB, 520 * streamlines);
    }

    /** Runs {@code work} in the claimed folder, unless a resumed fit had finished. */
    CommandResult<FitSummary> run(
            Set<String> names, Choices own, FitOutput output, Function<FitFolder, CommandResult<FitSummary>> work) {
        // The summary lists them after the files of the groups.
        scalars.addToInputs();
        var folder = new FitFolder(names, source, source.options().and(own), fitting, output, job);
        if (folder.isFinished()) {
            return folder.leave();
        }
        fitter.warmUp(job.lifetime);
        return work.apply(folder);
    }

    /** {@code ownNeeds} is the memory that the groups will take. */
    Loaded load(Measurer.Filter filter, ToLongFunction<Extent> ownNeeds) {
        List<ScalarMap> maps = scalars.read();
        long bytesAStreamline = Measures.bytesAStreamline(maps.size());
        var measurer = new Measurer(rule, filter, maps, source.grid(), builder.smoothing(), job.context, job.lifetime);
        ToLongFunction<Extent> toFit =
                extent -> fitter.memoryNeeded(extent.part(measurer.subsets())) + measurer.memoryForSubsets(extent);
        ToLongFunction<Extent> needs = extent -> toFit.applyAsLong(extent)
                + retained(extent.streamlines())
                + bytesAStreamline * extent.streamlines()
                + ownNeeds.applyAsLong(extent);
        TimedModel loaded = ModelSource.encode(builder, measurer, needs, job.context, job.lifetime);
        Decomposition model = loaded.model();
        job.lifetime.reserve(bytesAStreamline * model.streamlines(), "the streamlines' measures");
        job.lifetime.reserve(retained(model.streamlines()), "this fit");
        Measures measures = measurer.measures(model.streamlines());
        if (model.provenance().derived().quality().orElseThrow().upsampled()) {
            job.monitor.warn(
                    WarningCode.UPSAMPLED,
                    builder.scan().path()
                            + ": it seems to have been upsampled or smoothed, since neighbouring voxels share their noise. On such a grid the fit is slower, needs more streamlines, and gives other strengths. Bring it back to the resolution at which it was acquired, as \"mrgrid DWI regrid -voxel MM\" does; the streamlines and regions can stay as they are.");
        }
        return new Loaded(loaded, measures, maps, toFit.applyAsLong(Extent.of(model)));
    }

    Fitted fit(Loaded loaded, GroupProblem problem, FitFolder folder) {
        job.context.budget().require(loaded.solverBytes, "this fit");
        Signal repeat = fitter.prepare(loaded.model(), job.lifetime);
        GroupFit found = rule.fit(problem, folder.checkpoints(), job.context, job.lifetime);
        if (!found.streamlines().solution().converged()) {
            job.monitor.warn(
                    WarningCode.NOT_CONVERGED,
                    "The fit has not converged, so the strengths are not final. Check the inputs, and any other warnings.");
        }
        return new Fitted(found, fitter.evaluate(loaded.model(), found.streamlines(), repeat));
    }
}
