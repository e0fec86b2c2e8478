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
import life.option.Names;
import life.option.Options;
import org.jspecify.annotations.Nullable;

/** The choices of a connectome. Immutable: each {@code with} method returns a copy. */
public final class Connecting extends Chosen<Connecting> {
    private final Image regions;
    private final Encoding encoding;
    private final @Nullable Scan repeat;
    private final Named named;

    /** The inputs that have names of their own. */
    private record Named(Map<String, Image> scalars, Map<String, Image> atlases, Map<String, Path> labels) {}

    private Connecting(Choices choices, Image regions, Encoding encoding, @Nullable Scan repeat, Named named) {
        super(choices);
        if (choices.given(Options.DENSITY) && choices.get(Options.KEEP_ALL)) {
            throw new BadInputException(
                    Options.DENSITY + " and " + Options.KEEP_ALL + " both say which edges to keep. Give one of them.");
        }
        this.regions = Objects.requireNonNull(regions);
        this.encoding = encoding;
        this.repeat = repeat;
        this.named = named;
    }

    @Override
    protected Connecting with(Choices others) {
        return new Connecting(others, regions, encoding, repeat, named);
    }

    /** The edges between the regions of an image of whole numbers on any grid. 0 is no region. */
    public static Connecting of(Image regions) {
        return new Connecting(
                        Choices.NONE, regions, Encoding.automatic(), null, new Named(Map.of(), Map.of(), Map.of()))
                .withRadius(Choices.NONE.get(Options.RADIUS))
                .withRule(3);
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
        return named.scalars;
    }

    /** Adds a map on any grid to {@link #scalars()}. Its name has up to 40 letters, digits, _ and -, and begins with a letter. */
    public Connecting withScalar(String name, Image map) {
        Names.requireScalar(name, scalars().keySet());
        return with(new Named(plus(named.scalars, name, map), named.atlases, named.labels));
    }

    /** Further images of regions, by name, that the same weights are summed by. Only {@link #regions()} steers the fit. */
    public Map<String, Image> atlases() {
        return named.atlases;
    }

    /** Adds to {@link #atlases()}. Its name has up to 40 letters, digits, _ and -, and begins with a letter or a digit. */
    public Connecting withAtlas(String name, Image regions) {
        Names.requireAtlas(name, atlases().keySet());
        return with(new Named(named.scalars, plus(named.atlases, name, regions), named.labels));
    }

    /** As {@link #labels()}, for one of the {@link #atlases()}. */
    public Optional<Path> atlasLabels(String name) {
        return Optional.ofNullable(named.labels.get(name));
    }

    /** Sets {@link #atlasLabels}, once, for an atlas that has been added. */
    public Connecting withAtlasLabels(String name, Path table) {
        if (!atlases().containsKey(name) || named.labels.containsKey(name)) {
            throw new BadInputException(
                    table,
                    Options.ATLAS_LABELS + " gives it to the atlas '" + name + "', which "
                            + (atlases().containsKey(name)
                                    ? "has a table already. Give one."
                                    : "no " + Options.ATLAS + " names. Give both the same name."));
        }
        return with(new Named(named.scalars, named.atlases, plus(named.labels, name, table)));
    }

    private Connecting with(Named others) {
        return new Connecting(choices, regions, encoding, repeat, others);
    }

    static <T> Map<String, T> plus(Map<String, T> map, String name, T value) {
        Map<String, T> more = new LinkedHashMap<>(map);
        more.put(name, Objects.requireNonNull(value));
        return Collections.unmodifiableMap(more);
    }

    /** In mm. An end belongs to the nearest labelled voxel within it or, at 0, to the voxel that holds it. */
    public double radius() {
        return choices.get(Options.RADIUS);
    }

    /** Sets {@link #radius()}, from 0 to 20. */
    public Connecting withRadius(double millimetres) {
        return with(choices.with(Options.RADIUS, millimetres));
    }

    /** 3, unless set to 2 for the connectome of release 1.2.0, or to 1 for that of 1.1.0. */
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

    /** Whether the streamlines that join no two regions are fitted too in rule 1. Rule 3 fits them, and so does rule 2 unless it prunes. */
    public boolean keepUnassigned() {
        return choices.get(Options.KEEP_UNASSIGNED);
    }

    /** Sets {@link #keepUnassigned()}. */
    public Connecting withKeepUnassigned(boolean keepUnassigned) {
        return with(choices.with(Options.KEEP_UNASSIGNED, keepUnassigned));
    }

    /** {@link Encoding#automatic()} unless set. A chosen smoothing is stronger than a fit's, rule 1 chooses the voxel's S0, and only rule 3 mends unasked. */
    public Encoding encoding() {
        boolean keeps = rule() < 3 && Choices.of(encoding).get(Options.DAMAGE).equals(Options.AUTOMATIC);
        Encoding settled = keeps ? encoding.withMending(false) : encoding;
        return rule() == 1 && settled.s0() == S0.AUTO ? settled.withS0(S0.VOXEL) : settled;
    }

    /** Sets {@link #encoding()}: a decomposition that weights streamlines by their length. */
    public Connecting withEncoding(Encoding encoding) {
        return new Connecting(choices, regions, byLength(encoding, "A connectome"), repeat, named);
    }

    static Encoding byLength(Encoding encoding, String user) {
        if (encoding.model() != ModelKind.TUCKER
                || !List.of(Weighting.EXACT, Weighting.LENGTH).contains(encoding.weighting())) {
            throw new BadInputException(user + " needs the decomposition, with streamlines weighted by their length.");
        }
        return encoding;
    }

    /** The second scan that the error is measured on. It takes no part in any choice. */
    public Optional<Scan> repeat() {
        return Optional.ofNullable(repeat);
    }

    /** Sets {@link #repeat()}: a scan on the same grid, with its own gradient table and no mask. */
    public Connecting withRepeat(Scan repeat) {
        return new Connecting(choices, regions, encoding, Objects.requireNonNull(repeat), named);
    }
}
