package life.model;

import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.io.Fingerprint;
import life.option.Choices;
import life.option.Options;
import life.runtime.Context;
import life.settings.Encoding;
import life.signal.Bands;
import life.signal.Directions;
import life.signal.Legendre;
import life.signal.Robust;
import life.signal.ShellResponse;
import life.signal.TabulatedResponse;
import life.summary.DerivedSettings;
import life.summary.FitSummary;
import life.summary.Input;
import life.text.WarningCode;
import life.text.Wording;

/** Settles a fibre response that depends on the scan: one that is measured there, or read from a file. */
public final class FibreResponses {
    private static final int FEWEST_VOXELS = 20;

    /** χ² against a signal that ignores the fibres' direction. The response's height is then known to a seventh. */
    private static final double LEAST_EVIDENCE = 50;

    /** A scan's own response, measured in other voxels than ours, stays within this factor. */
    private static final double MOST_GAIN = 1.2;

    private final Encoding encoding;
    private final Directions directions;
    private final Bands bands;
    private final Optional<Path> path;
    private final Optional<ResponseFile> file;

    /** Refuses a file that does not suit these directions. */
    FibreResponses(Encoding encoding, Directions directions) {
        this.encoding = encoding;
        this.directions = directions;
        bands = Bands.of(directions);
        path = Choices.of(encoding).find(Options.RESPONSE_SOURCE).filter(_ -> is(encoding, "file"));
        file = path.map(given -> ResponseFile.read(given, directions));
    }

    private static boolean is(Encoding encoding, String kind) {
        return Choices.of(encoding).get(Options.RESPONSE).equals(kind);
    }

    static boolean isCustom(Encoding encoding) {
        return is(encoding, "custom");
    }

    /** The encoding's response at the b-values of all these directions. */
    static TabulatedResponse tabulated(Encoding encoding, Stream<Directions> scans) {
        DoubleStream b =
                scans.flatMapToDouble(scan -> IntStream.range(0, scan.count()).mapToDouble(scan::b));
        return TabulatedResponse.of(encoding.response(), b.toArray());
    }

    List<Path> files() {
        return path.stream().toList();
    }

    /** As an input. A caller's own function is known by its values. */
    Optional<Input> describe() {
        if (isCustom(encoding)) {

            float[] values = tabulated(encoding, Stream.of(directions)).values();
            return Optional.of(Provenance.describe(MemorySegment.ofArray(values)));
        }
        return path.map(given -> Provenance.describe(given, Fingerprint.of(files())));
    }

    /** Empty if the model keeps the response that it was encoded with. */
    Optional<DerivedSettings.Response> settle(
            Decomposition model, Path scan, Optional<IntPredicate> subset, Context context) {
        if (file.isEmpty() && !is(encoding, Options.AUTOMATIC)) {
            return Optional.empty();
        }
        SingleFibreVoxels single = SingleFibreVoxels.of(model, subset, context);
        List<ShellProfile> profiles = profiles(model, single);
        Optional<String> obstacle = file.isPresent() ? Optional.empty() : obstacle(single, profiles);
        if (obstacle.isPresent()) {
            context.monitor()
                    .warn(
                            WarningCode.RESPONSE_UNMEASURED,
                            scan + ": the fibre response cannot be measured, since " + obstacle.get()
                                    + ". The paper's stick is used. Give " + Options.RESPONSE_SOURCE + " a file, or "
                                    + Options.AXIAL + " and " + Options.RADIAL + ".");
            return Optional.empty();
        }
        file.filter(read -> !read.relative()).ifPresent(read -> checkUnits(read.response(), model, single, context));
        ShellResponse response = file.map(read ->
                        read.relative() ? read.response() : read.response().times(1 / typicalS0(model)))
                .orElseGet(() -> new ShellResponse(
                        bands.meanB(),
                        profiles.stream().map(ShellProfile::coefficients).toArray(double[][]::new)));
        return Optional.of(new DerivedSettings.Response(
                single.voxels().length,
                IntStream.range(0, response.b().length)
                        .mapToObj(row -> new DerivedSettings.Shell(
                                response.b()[row],
                                boxed(response.coefficients()[row]),
                                measuredAt(response.b()[row], profiles)))
                        .toList()));
    }

    /** A file with no unweighted row is taken to be in this scan's units, which a group's response is not. */
    private void checkUnits(ShellResponse response, Decomposition model, SingleFibreVoxels single, Context context) {
        double measured = 0;
        double stated = 0;
        for (int i = 0; i < single.voxels().length; i++) {
            double[] axis = single.axes()[i];
            for (int d = 0; d < directions.count(); d++) {
                measured += model.signal().get(directions.volume(d), single.voxels()[i]);
                stated += response.signal(directions.b(d), Math.abs(directions.dot(d, axis[0], axis[1], axis[2])));
            }
        }
        if (Math.max(measured / stated, stated / measured) > MOST_GAIN) {
            context.monitor()
                    .warn(
                            WarningCode.RESPONSE_UNITS,
                            path.orElseThrow()
                                    + ": it has no row for b = 0, so it is taken to be in this scan's units, but the scan's single-fibre voxels have "
                                    + Wording.digits(measured / stated, 2)
                                    + " times its signal. The weights then scale with the scanner's gain. Give a response with that row, as 'dwi2response dhollander' writes, or one subject's "
                                    + FitSummary.RESPONSE_FILE + ".");
        }
    }

    private List<ShellProfile> profiles(Decomposition model, SingleFibreVoxels single) {
        List<ShellProfile> profiles =
                Stream.generate(ShellProfile::new).limit(bands.count()).toList();
        double[] y = new double[directions.count()];
        double[] cosines = new double[y.length];
        double[][] byTerm = new double[ShellProfile.TERMS][y.length];
        double[] terms = new double[ShellProfile.TERMS];
        for (int i = 0; i < single.voxels().length; i++) {
            int voxel = single.voxels()[i];
            double[] axis = single.axes()[i];
            for (int d = 0; d < y.length; d++) {
                cosines[d] = Math.abs(directions.dot(d, axis[0], axis[1], axis[2]));
                Legendre.evaluate(cosines[d], terms);
                for (int term = 1; term < terms.length; term++) {
                    byTerm[term][d] = terms[term];
                }
            }
            Stream.of(byTerm).forEach(directions::demean);
            model.signal().demeaned(voxel, directions, y);
            for (int d = 0; d < y.length; d++) {
                for (int term = 0; term < terms.length; term++) {
                    terms[term] = byTerm[term][d];
                }
                profiles.get(bands.ofDirection()[d])
                        .add(model.s0(voxel), model.signal().get(directions.volume(d), voxel), y[d], cosines[d], terms);
            }
        }
        return profiles;
    }

    private Optional<String> obstacle(SingleFibreVoxels single, List<ShellProfile> profiles) {
        if (single.voxels().length < FEWEST_VOXELS) {
            return Optional.of("the streamlines agree on one direction in only " + single.voxels().length + " voxels");
        }
        return profiles.stream().mapToDouble(ShellProfile::evidence).sum() >= LEAST_EVIDENCE
                ? Optional.empty()
                : Optional.of(
                        "in the " + single.voxels().length
                                + " voxels where the streamlines agree, the signal is not clearly lower along them than across");
    }

    /** The median over the evaluated voxels. */
    private static double typicalS0(Decomposition model) {
        return Robust.median(IntStream.range(0, model.voxels().count()).mapToDouble(model::s0));
    }

    private List<Double> measuredAt(double b, List<ShellProfile> profiles) {
        return IntStream.range(0, profiles.size())
                .filter(shell -> ResponseFile.isSameShell(b, bands.meanB()[shell]))
                .mapToObj(shell -> boxed(profiles.get(shell).byAngle()))
                .findFirst()
                .orElse(List.of());
    }

    private static List<Double> boxed(double[] values) {
        return DoubleStream.of(values).boxed().toList();
    }

    public static ShellResponse of(DerivedSettings.Response recorded) {
        return new ShellResponse(
                recorded.shells().stream().mapToDouble(DerivedSettings.Shell::b).toArray(),
                recorded.shells().stream()
                        .map(shell -> shell.coefficients().stream()
                                .mapToDouble(Double::doubleValue)
                                .toArray())
                        .toArray(double[][]::new));
    }
}
