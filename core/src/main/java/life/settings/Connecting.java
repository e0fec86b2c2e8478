package life.settings;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import life.error.BadInputException;
import life.option.Choices;
import life.option.Chosen;
import life.option.Options;
import life.option.ScalarNames;
import org.jspecify.annotations.Nullable;

/** The choices of a connectome. Immutable: each {@code with} method returns a copy. */
public final class Connecting extends Chosen<Connecting> {
    private final Image regions;
    private final Encoding encoding;
    private final @Nullable Scan repeat;
    private final Map<String, Image> scalars;

    private Connecting(
            Choices choices, Image regions, Encoding encoding, @Nullable Scan repeat, Map<String, Image> scalars) {
        super(choices);
        if (choices.given(Options.DENSITY) && choices.get(Options.KEEP_ALL)) {
            throw new BadInputException(
                    Options.DENSITY + " and " + Options.KEEP_ALL + " both say which edges to keep. Give one of them.");
        }
        this.regions = Objects.requireNonNull(regions);
        this.encoding = encoding;
        this.repeat = repeat;
        this.scalars = scalars;
    }

    @Override
    protected Connecting with(Choices others) {
        return new Connecting(others, regions, encoding, repeat, scalars);
    }

    /** The edges between the regions of an image of whole numbers on any grid. 0 is no region. */
    public static Connecting of(Image regions) {
        return new Connecting(Choices.NONE, regions, Encoding.automatic(), null, Map.of())
                .withRadius(Choices.NONE.get(Options.RADIUS))
                .withRule(2);
    }

    /** The same from a file. */
    public static Connecting of(Path regions) {
        return of(new Image.File(regions));
    }

    /** The image of labels. */
    public Image regions() {
        return regions;
    }

    /** The regions' names, and the rows of the matrices: a look-up table, a BIDS {@code dseg.tsv}, or a list of names. */
    public Optional<Path> labels() {
        return choices.find(Options.LABELS);
    }

    /** Sets {@link #labels()}. */
    public Connecting withLabels(Path table) {
        return with(choices.with(Options.LABELS, table));
    }

    /** The maps that are averaged along each edge, by name, in the order in which they were added. */
    public Map<String, Image> scalars() {
        return scalars;
    }

    /** Adds a map on any grid to {@link #scalars()}. Its name has up to 40 letters, digits, _ and -, and begins with a letter. */
    public Connecting withScalar(String name, Image map) {
        ScalarNames.require(name, scalars.keySet());
        Map<String, Image> more = new LinkedHashMap<>(scalars);
        more.put(name, Objects.requireNonNull(map));
        return new Connecting(choices, regions, encoding, repeat, Collections.unmodifiableMap(more));
    }

    /** In mm. An end belongs to the nearest labelled voxel within it or, at 0, to the voxel that holds it. */
    public double radius() {
        return choices.get(Options.RADIUS);
    }

    /** Sets {@link #radius()}, from 0 to 20. */
    public Connecting withRadius(double millimetres) {
        return with(choices.with(Options.RADIUS, millimetres));
    }

    /** 2, unless set to 1 for the connectome of release 1.1.0. */
    public int rule() {
        return choices.get(Options.RULE);
    }

    /** Sets {@link #rule()}. */
    public Connecting withRule(int rule) {
        return with(choices.with(Options.RULE, rule));
    }

    /** The share of all pairs of regions to keep, in place of the automatic choice. */
    public Optional<Double> density() {
        return choices.find(Options.DENSITY);
    }

    /** Sets {@link #density()}, above 0 and at most 1. */
    public Connecting withDensity(double share) {
        return with(choices.with(Options.DENSITY, share));
    }

    /** Whether no edge is removed. The fit can still give one a weight of 0. */
    public boolean keepAll() {
        return choices.get(Options.KEEP_ALL);
    }

    /** Sets {@link #keepAll()}. */
    public Connecting withKeepAll(boolean keepAll) {
        return with(choices.with(Options.KEEP_ALL, keepAll));
    }

    /** Whether the streamlines that join no two regions are fitted too in rule 1. Rule 2 fits them, unless it prunes as rule 1 does. */
    public boolean keepUnassigned() {
        return choices.get(Options.KEEP_UNASSIGNED);
    }

    /** Sets {@link #keepUnassigned()}. */
    public Connecting withKeepUnassigned(boolean keepUnassigned) {
        return with(choices.with(Options.KEEP_UNASSIGNED, keepUnassigned));
    }

    /** {@link Encoding#automatic()} unless set. A chosen smoothing is stronger than a fit's, and rule 1 chooses the voxel's S0. */
    public Encoding encoding() {
        return rule() == 1 && encoding.s0() == S0.AUTO ? encoding.withS0(S0.VOXEL) : encoding;
    }

    /** Sets {@link #encoding()}: a decomposition that weights streamlines by their length. */
    public Connecting withEncoding(Encoding encoding) {
        if (encoding.model() != ModelKind.TUCKER
                || !List.of(Weighting.EXACT, Weighting.LENGTH).contains(encoding.weighting())) {
            throw new BadInputException(
                    "A connectome needs the decomposition, with streamlines weighted by their length.");
        }
        return new Connecting(choices, regions, encoding, repeat, scalars);
    }

    /** The second scan that the error is measured on. It takes no part in any choice. */
    public Optional<Scan> repeat() {
        return Optional.ofNullable(repeat);
    }

    /** Sets {@link #repeat()}: a scan on the same grid, with its own gradient table and no mask. */
    public Connecting withRepeat(Scan repeat) {
        return new Connecting(choices, regions, encoding, Objects.requireNonNull(repeat), scalars);
    }
}
