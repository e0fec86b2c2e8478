package life.check;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import life.option.Options;
import life.runtime.Workers;
import life.signal.HarmonicFit;
import life.signal.Robust;
import life.signal.Signal;
import life.space.Grid;
import life.summary.Quality;
import life.text.Wording;
import org.jspecify.annotations.Nullable;

/** A scan's damaged volumes, slices and values: what is said of them, and how they are mended. */
public final class Damage {
    private static final int MOST_NAMED = 8;

    /** With more of a volume damaged than this share, its place cannot be told. */
    private static final double SPOILT = 0.1;

    /** Of an unweighted slice's signal. Less is mostly noise. */
    private static final double FAINT = 0.2;

    private final Signal signal;
    private final DamageSearch found;

    /** {@code stored} has the axes of the scan's file. */
    public Damage(Signal signal, Grid stored, Workers workers) {
        this.signal = signal;
        found = new DamageSearch(signal, stored, workers);
    }

    boolean spoils(int volume) {
        return found.volumes.get(volume) || found.shareOf(volume) > SPOILT;
    }

    /**
     * Puts in what the voxel's other volumes of that shell predict.
     *
     * @param anatomy S0 over the grid, which follows a mended unweighted volume; null for a second scan
     */
    public void mend(float @Nullable [] anatomy) {
        Map<BitSet, List<HarmonicFit>> fits = new HashMap<>();
        SliceBrightness brightness = found.slices.brightness();
        int[] unweighted = IntStream.range(0, signal.table().volumes())
                .filter(signal.table()::isUnweighted)
                .toArray();
        for (int voxel = 0; voxel < signal.voxels().count(); voxel++) {
            int slice = brightness.sliceOf[voxel];
            var damaged = (BitSet) found.volumes.clone();
            damaged.or(found.slices.damaged()[slice]);
            Optional.ofNullable(found.wild.get(voxel)).ifPresent(damaged::or);
            if (damaged.isEmpty() || found.unmeasured.get(voxel)) {
                continue;
            }
            for (HarmonicFit fit : fits.computeIfAbsent(
                    damaged,
                    _ -> found.shells.stream()
                            .map(shell -> found.fitWithout(shell, damaged))
                            .toList())) {
                mend(voxel, fit, damaged);
            }
            if (IntStream.of(unweighted).anyMatch(damaged::get)) {
                double weighted = mean(found.shells.getLast(), voxel);
                for (int volume : IntStream.of(unweighted).filter(damaged::get).toArray()) {
                    // Only its own values know where the fluid is, so they are scaled up unless little is left of them.
                    double relative = brightness.relative[volume][slice];
                    double own = signal.get(volume, voxel);
                    signal.set(
                            volume,
                            voxel,
                            relative > FAINT
                                    ? own / relative
                                    : Math.max(own, weighted * brightness.overWeighted(volume, slice)));
                }
                if (anatomy != null) {
                    anatomy[signal.voxels().gridIndex(voxel)] = (float) mean(unweighted, voxel);
                }
            }
        }
    }

    private void mend(int voxel, HarmonicFit fit, BitSet damaged) {
        // Subtracting a residual from a huge value would leave its rounding error.
        IntStream.of(fit.volumes).filter(damaged::get).forEach(volume -> signal.set(volume, voxel, 0));
        double[] residuals = fit.residuals(signal, voxel);
        for (int i = 0; i < residuals.length; i++) {
            if (damaged.get(fit.volumes[i])) {
                signal.set(fit.volumes[i], voxel, -residuals[i]);
            }
        }
    }

    private double mean(int[] volumes, int voxel) {
        return DoubleStream.of(signal.get(volumes, voxel)).average().orElseThrow();
    }

    public Quality.Damage summary(boolean mending) {
        List<Quality.Slice> slices = new ArrayList<>();
        for (int volume = 0; volume < signal.table().volumes(); volume++) {
            for (int slice = 0; slice < found.slices.damaged().length && !found.volumes.get(volume); slice++) {
                if (found.slices.damaged()[slice].get(volume)) {
                    slices.add(new Quality.Slice(volume, slice, brightness(volume, IntStream.of(slice))));
                }
            }
        }
        long values =
                found.wild.values().stream().mapToLong(BitSet::cardinality).sum();
        boolean any = !found.volumes.isEmpty() || !slices.isEmpty() || values > 0;
        return new Quality.Damage(
                found.volumes.stream()
                        .mapToObj(volume -> new Quality.Volume(
                                volume, brightness(volume, IntStream.range(0, found.slices.damaged().length))))
                        .toList(),
                found.slices.axis(),
                slices,
                values,
                mending && any);
    }

    /** To two decimals: the median over some slices. */
    private double brightness(int volume, IntStream slices) {
        double[] known = slices.mapToDouble(slice -> found.slices.brightness().relative[volume][slice])
                .filter(Double::isFinite)
                .toArray();
        return Math.rint(100 * Robust.median(known)) / 100;
    }

    /** Empty if there is none. */
    public Optional<String> warning(Path scan, boolean mending) {
        Quality.Damage damage = summary(mending);
        List<String> parts = new ArrayList<>();
        damage.volumesDamaged().forEach(volume -> parts.add("all of volume " + volume.volume()));
        damage.slicesDamaged().stream()
                .collect(Collectors.groupingBy(
                        Quality.Slice::volume,
                        TreeMap::new,
                        Collectors.mapping(Quality.Slice::slice, Collectors.toList())))
                .forEach((volume, slices) -> parts.add(Wording.ranges("slice", slices) + " of volume " + volume));
        List<String> sentences = new ArrayList<>();
        if (!parts.isEmpty()) {
            sentences.add("these are much darker, brighter or noisier than in the other volumes: "
                    + String.join("; ", parts.subList(0, Math.min(MOST_NAMED, parts.size())))
                    + (parts.size() > MOST_NAMED ? "; and parts of " + (parts.size() - MOST_NAMED) + " more" : "")
                    + " (from 0"
                    + (damage.slicesDamaged().isEmpty() || damage.sliceAxis() == 2
                            ? ""
                            : ", along the file's axis " + damage.sliceAxis())
                    + ")");
        }
        if (damage.valuesDamaged() > 0) {
            var volumes = new BitSet();
            found.wild.values().forEach(volumes::or);
            sentences.add(damage.valuesDamaged() + " of its values, in "
                    + Wording.ranges("volume", volumes.stream().boxed().toList())
                    + " (from 0), lie further than S0 from their voxel's others");
        }
        return Optional.of(scan + ": it is damaged: " + String.join("; and ", sentences) + ". "
                        + (mending
                                ? "They were mended with what each voxel's other volumes predict."
                                        + (damage.slicesDamaged().stream()
                                                        .anyMatch(slice ->
                                                                signal.table().isUnweighted(slice.volume()))
                                                ? " That is only rough for an unweighted volume: if there is another, leave this one out with "
                                                        + Options.EXCLUDE_VOLUMES + "."
                                                : "")
                                : "They were used as they are, and distort the result. Give " + Options.DAMAGE
                                        + " mend, or leave volumes out with " + Options.EXCLUDE_VOLUMES + "."))
                .filter(_ -> !sentences.isEmpty());
    }
}
