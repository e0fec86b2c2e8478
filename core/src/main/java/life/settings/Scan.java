package life.settings;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import life.option.Choices;
import life.option.Chosen;
import life.option.Options;
import org.jspecify.annotations.Nullable;

/** A diffusion scan with its gradient table and mask. Immutable; nothing is read until it is used. */
public final class Scan extends Chosen<Scan> {
    private final Image image;
    private final Gradients gradients;

    private final @Nullable Image mask;

    private Scan(Image image, Gradients gradients, Choices choices, @Nullable Image mask) {
        super(choices);
        this.image = Objects.requireNonNull(image);
        this.gradients = Objects.requireNonNull(gradients);
        this.mask = mask;
    }

    @Override
    protected Scan with(Choices others) {
        return new Scan(image, gradients, others, mask);
    }

    /** The scan in a file, with the gradient table inside it or beside it. */
    public static Scan of(Path file) {
        return of(new Image.File(file), new Gradients.Beside());
    }

    /** A scan from a file or arrays, with the given table. */
    public static Scan of(Image image, Gradients gradients) {
        return new Scan(image, gradients, Choices.NONE, null);
    }

    /** The 4-D image. */
    public Image image() {
        return image;
    }

    /** The gradient table. */
    public Gradients gradients() {
        return gradients;
    }

    /** Whether b is scaled by a direction's squared length where lengths differ from 1 by over 1%. True unless set. */
    public boolean bScaling() {
        return choices.get(Options.B_SCALING);
    }

    /** Sets {@link #bScaling()}. */
    public Scan withBScaling(boolean bScaling) {
        return with(choices.with(Options.B_SCALING, bScaling));
    }

    /** Volumes with b up to this, in s/mm², are unweighted. Unless set it is 50, or for a repeat the first scan's. */
    public double b0Threshold() {
        return choices.get(Options.B0_THRESHOLD);
    }

    /** Sets {@link #b0Threshold()}. */
    public Scan withB0Threshold(double b) {
        return with(choices.with(Options.B0_THRESHOLD, b));
    }

    /** The volumes that are left out, counted from 0, in ascending order. */
    public List<Integer> excludedVolumes() {
        return choices.find(Options.EXCLUDE_VOLUMES).stream()
                .flatMap(Pattern.compile(",")::splitAsStream)
                .map(range -> Stream.of(range.split("-", -1))
                        .mapToInt(Integer::parseInt)
                        .summaryStatistics())
                .flatMap(ends ->
                        IntStream.rangeClosed(ends.getMin(), ends.getMax()).boxed())
                .sorted()
                .distinct()
                .toList();
    }

    /** Sets {@link #excludedVolumes()}. */
    public Scan withExcludedVolumes(List<Integer> volumes) {
        return with(
                volumes.isEmpty()
                        ? choices.only(option -> !option.equals(Options.EXCLUDE_VOLUMES))
                        : choices.with(
                                Options.EXCLUDE_VOLUMES,
                                volumes.stream().map(String::valueOf).collect(Collectors.joining(","))));
    }

    /** The mask holds the voxels whose value is above this. 0 unless set. */
    public double maskThreshold() {
        return choices.get(Options.MASK_THRESHOLD);
    }

    /** Sets {@link #maskThreshold()}. */
    public Scan withMaskThreshold(double threshold) {
        return with(choices.with(Options.MASK_THRESHOLD, threshold));
    }

    /** The voxels to evaluate, on any grid. Without a mask, those that hold a node are evaluated. */
    public Optional<Image> mask() {
        return Optional.ofNullable(mask);
    }

    /** Sets {@link #mask()}. */
    public Scan withMask(Image mask) {
        return new Scan(image, gradients, choices, Objects.requireNonNull(mask));
    }

    /** Sets {@link #mask()} to a file. */
    public Scan withMask(Path mask) {
        return withMask(new Image.File(mask));
    }
}
