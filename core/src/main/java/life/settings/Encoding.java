package life.settings;

import java.nio.file.Path;
import java.util.Objects;
import life.option.Choices;
import life.option.Chosen;
import life.option.Options;

/** The choices that define a model. Immutable: each {@code with} method returns a copy. */
public final class Encoding extends Chosen<Encoding> {
    private static final Encoding DEFAULTS = new Encoding(Choices.NONE, FibreResponse.Tensor.STICK);

    private final FibreResponse response;

    /** Looked up once, since loops over voxels ask for it. */
    private final SignalMode signal;

    private Encoding(Choices choices, FibreResponse response) {
        super(choices);
        this.response = Objects.requireNonNull(response);
        signal = choices.get(Options.SIGNAL, SignalMode.class);
    }

    @Override
    protected Encoding with(Choices others) {
        return new Encoding(
                others,
                Options.isTensor(others)
                        ? new FibreResponse.Tensor(others.get(Options.AXIAL), others.get(Options.RADIAL))
                        : response);
    }

    /** The decomposition at L = 360, with length weighting, the raw signal and the paper's stick. */
    public static Encoding defaults() {
        return DEFAULTS;
    }

    /** The defaults, but with exact lengths, a measured response, the tissue's S0, mending, and smoothing where the streamlines are rough. */
    public static Encoding automatic() {
        return DEFAULTS.with(Choices.NONE.with(Options.SMOOTH, Double.NaN).with(Options.DAMAGE, Options.AUTOMATIC))
                .withWeighting(Weighting.EXACT)
                .withS0(S0.AUTO)
                .withMeasuredResponse();
    }

    /** L: tangents' angles are rounded to multiples of π/L. The explicit model has no grid. */
    public int grid() {
        return choices.get(Options.GRID);
    }

    /** Sets {@link #grid()}, from 4 to 2000. */
    public Encoding withGrid(int grid) {
        return with(choices.with(Options.GRID, grid));
    }

    /** What each node adds. */
    public Weighting weighting() {
        return choices.get(Options.WEIGHTING, Weighting.class);
    }

    /** Sets {@link #weighting()}. */
    public Encoding withWeighting(Weighting weighting) {
        return with(choices.with(Options.WEIGHTING, weighting));
    }

    /** The standard deviation in mm of the Gaussian that smooths each streamline; 0 for none, NaN if it is chosen from the data. */
    public double smoothing() {
        return choices.get(Options.SMOOTH);
    }

    /** Sets {@link #smoothing()}, from 0 to 20. */
    public Encoding withSmoothing(double millimetres) {
        return with(choices.with(Options.SMOOTH, Options.SMOOTH.inRange(millimetres)));
    }

    /** The units of the fitted signal. */
    public SignalMode signal() {
        return signal;
    }

    /** Sets {@link #signal()}. */
    public Encoding withSignal(SignalMode signal) {
        return with(choices.with(Options.SIGNAL, signal));
    }

    /** What the fibres' signal is a share of. */
    public S0 s0() {
        return choices.get(Options.S0, S0.class);
    }

    /** Sets {@link #s0()}. */
    public Encoding withS0(S0 s0) {
        return with(choices.with(Options.S0, s0));
    }

    /** Whether damaged volumes, slices and values are replaced by what each voxel's other volumes predict. */
    public boolean mending() {
        return !choices.get(Options.DAMAGE).equals("keep");
    }

    /** Sets {@link #mending()}. */
    public Encoding withMending(boolean mending) {
        return with(choices.with(Options.DAMAGE, mending ? "mend" : "keep"));
    }

    /** The signal of one fibre. One that is yet to be measured or read shows as the stick. */
    public FibreResponse response() {
        return response;
    }

    /** Sets {@link #response()}. A saved model keeps any response but the tensor as a table over its b-values. */
    public Encoding withResponse(FibreResponse response) {
        return new Encoding(
                response instanceof FibreResponse.Tensor(double axial, double radial)
                        ? choices.with(Options.RESPONSE, "tensor")
                                .with(Options.AXIAL, axial)
                                .with(Options.RADIAL, radial)
                        : choices.with(Options.RESPONSE, "custom"),
                response);
    }

    /** Has the response measured for each shell from the scan. Where it cannot be, a warning says why the stick is used. */
    public Encoding withMeasuredResponse() {
        return new Encoding(choices.with(Options.RESPONSE, Options.AUTOMATIC), FibreResponse.Tensor.STICK);
    }

    /** Takes the response from a file in the form that MRtrix's {@code dwi2response} writes, with a row for each shell. */
    public Encoding withResponseFile(Path file) {
        return new Encoding(
                choices.with(Options.RESPONSE, "file").with(Options.RESPONSE_SOURCE, file), FibreResponse.Tensor.STICK);
    }

    /** How M is held. */
    public ModelKind model() {
        return choices.get(Options.MODEL, ModelKind.class);
    }

    /** Sets {@link #model()}. */
    public Encoding withModel(ModelKind model) {
        return with(choices.with(Options.MODEL, model));
    }
}
