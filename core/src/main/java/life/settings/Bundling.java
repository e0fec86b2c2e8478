package life.settings;

import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import life.option.Choices;
import life.option.Chosen;
import life.option.Names;
import life.option.Options;
import org.jspecify.annotations.Nullable;

/** The choices of a fit of named bundles. Immutable: each {@code with} method returns a copy. */
public final class Bundling extends Chosen<Bundling> {
    private final Path bundles;
    private final Encoding encoding;
    private final @Nullable Scan repeat;
    private final Map<String, Image> scalars;

    private Bundling(
            Choices choices, Path bundles, Encoding encoding, @Nullable Scan repeat, Map<String, Image> scalars) {
        super(choices);
        this.bundles = Objects.requireNonNull(bundles);
        this.encoding = encoding;
        this.repeat = repeat;
        this.scalars = scalars;
    }

    @Override
    protected Bundling with(Choices others) {
        return new Bundling(others, bundles, encoding, repeat, scalars);
    }

    /** The bundles in a folder with a tractogram for each, or the groups of a TRX. */
    public static Bundling of(Path bundles) {
        Choices fixed = Choices.NONE.with(Options.RULE, 3).with(Options.KEEP_UNASSIGNED, true);
        return new Bundling(fixed, bundles, Encoding.automatic(), null, Map.of())
                .withRadius(Choices.NONE.get(Options.EXAMPLE_RADIUS));
    }

    /** The folder or the TRX. */
    public Path bundles() {
        return bundles;
    }

    /** In mm: how far a member may lie from the nearest example, as the root mean square over twelve points along each. */
    public double radius() {
        return choices.get(Options.RADIUS);
    }

    /** Sets {@link #radius()}, from 0 to 20. */
    public Bundling withRadius(double millimetres) {
        return with(choices.with(Options.RADIUS, millimetres));
    }

    /** The maps that are averaged and profiled along each bundle, by name, in the order in which they were added. */
    public Map<String, Image> scalars() {
        return scalars;
    }

    /** Adds a map to {@link #scalars()}, as {@link Connecting#withScalar} does. */
    public Bundling withScalar(String name, Image map) {
        Names.requireScalarOfBundles(name, scalars.keySet());
        return new Bundling(choices, bundles, encoding, repeat, Connecting.plus(scalars, name, map));
    }

    /** {@link Encoding#automatic()} unless set. */
    public Encoding encoding() {
        return encoding;
    }

    /** Sets {@link #encoding()}, as {@link Connecting#withEncoding} does. */
    public Bundling withEncoding(Encoding encoding) {
        return new Bundling(choices, bundles, Connecting.byLength(encoding, "A fit of bundles"), repeat, scalars);
    }

    /** The second scan that the error and the virtual lesions are measured on. It takes no part in any choice. */
    public Optional<Scan> repeat() {
        return Optional.ofNullable(repeat);
    }

    /** Sets {@link #repeat()}: a scan on the same grid, with its own gradient table and no mask. */
    public Bundling withRepeat(Scan repeat) {
        return new Bundling(choices, bundles, encoding, Objects.requireNonNull(repeat), scalars);
    }
}
