package life;

import static life.testing.Messages.assertRefusal;
import static life.testing.Messages.assertWarning;
import static life.testing.Refusals.assertWarned;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import life.settings.Encoding;
import life.settings.FibreResponse;
import life.settings.Fitting;
import life.settings.Gradients;
import life.settings.Scan;
import life.settings.SignalMode;
import life.testing.Subject;
import life.testing.SubjectFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Scans and repeats that read well but would mislead are noticed, and sound ones are not. */
class SignalWarningsTest {
    private static final Subject SUBJECT = Subject.random(1, 11, 60, Subject.table(1, 40, 1500));

    private static Summary fitWith(Scan repeat) {
        return SUBJECT.fit(Encoding.defaults(), Fitting.defaults().withRepeat(repeat))
                .summary();
    }

    private static Subject scaled(float factor) {
        float[] values = SUBJECT.image().values().clone();
        IntStream.range(0, values.length).forEach(i -> values[i] *= factor);
        return SUBJECT.withValues(values);
    }

    @Test
    void aRepeatOnAnotherIntensityScale() {
        assertEquals(List.of(), fitWith(scaled(1.05f).scan()).warnings());
        assertWarning(fitWith(scaled(4).scan()), "S0 is 4.00 times");
        assertWarning(fitWith(scaled(0.8f).scan()), "S0 is 0.800 times");
    }

    @Test
    void aRepeatWithAFlippedTableEvenIfSomeValuesAreMissing() {
        double[][] flipped = Arrays.stream(SUBJECT.table())
                .map(row -> new double[] {row[0], -row[1], row[2], row[3]})
                .toArray(double[][]::new);
        Subject repeat = scaled(1).withTable(flipped);
        Arrays.fill(repeat.image().values(), 5 * SUBJECT.voxels(), 5 * SUBJECT.voxels() + 200, Float.NaN);
        assertWarning(fitWith(repeat.scan()), "y axis flipped");
    }

    private static Subject withGain(Subject subject, IntToDoubleFunction ofVolume) {
        float[] values = subject.image().values().clone();
        IntStream.range(0, values.length)
                .forEach(i -> values[i] *= (float) ofVolume.applyAsDouble(i / subject.voxels()));
        return subject.withValues(values);
    }

    private static List<String> encodingWarnings(Subject subject) {
        try (Model model = subject.encode(Encoding.defaults())) {
            return model.summary().warnings();
        }
    }

    @ParameterizedTest
    @CsvSource({"22, 41, 1.30", "22, 41, 0.92", "10, 24, 1.10", "38, 41, 2.00"})
    void runsOfDifferentGain(int first, int last, String gain) {
        Subject joined = withGain(SUBJECT, volume -> volume >= first && volume <= last ? Double.parseDouble(gain) : 1);
        String phrase = "volumes " + first + " to " + last + " (from 0) are " + gain + " times as bright";
        assertWarning(joined.fit().summary(), phrase, "dwicat");
        assertWarning(fitWith(joined.scan()), phrase);
    }

    @Test
    void aRunOfAShellOfItsOwnIsJudgedByItsUnweightedVolume() {
        int[] order = IntStream.concat(
                        IntStream.range(0, 21).map(i -> 2 * i),
                        IntStream.range(0, 21).map(i -> 2 * i + 1))
                .toArray();
        Subject runs =
                Subject.random(1, 11, 60, Subject.table(1, 20, 1000, 2500)).withVolumes(order);
        assertEquals(List.of(), encodingWarnings(runs));
        assertWarning(withGain(runs, volume -> volume < 21 ? 1 : 1.2).fit().summary(), "21 to 41 (from 0) are 1.20");
    }

    @Test
    void manyRunsAreJudgedByTheirUnweightedVolumes() {
        int[] order = IntStream.range(0, 42)
                .map(volume -> volume % 6 == 0 ? 0 : volume)
                .toArray();
        Subject runs = SUBJECT.withVolumes(order);
        assertEquals(List.of(), encodingWarnings(runs));
        assertWarning(
                withGain(runs, volume -> Math.pow(1.06, Math.floorDiv(volume, 6)))
                        .fit()
                        .summary(),
                "volume 36 (from 0) is 1.42 times",
                "dwicat");
        assertWarning(
                withGain(runs, volume -> volume / 6 % 2 == 0 ? 1 : 1.25).fit().summary(), "1.25 times", "dwicat");
    }

    @Test
    void aDriftOrOneDimVolumeIsNoChangeOfGain() {
        assertEquals(List.of(), encodingWarnings(withGain(SUBJECT, volume -> 1 - 0.003 * volume)));
        assertWarned(
                Path.of("(arrays)"),
                encodingWarnings(withGain(SUBJECT, volume -> volume == 17 ? 0.8 : 1)),
                "all of volume 17 ");
        assertEquals(List.of(), encodingWarnings(withGain(SUBJECT, volume -> volume == 0 ? 1.1 : 1)));
    }

    @Test
    void aFewVoxelsAtTheRepeatsEdgeAreLeftOutWithoutAlarm() {
        Subject repeat = scaled(1.02f);
        for (int volume = 0; volume < 42; volume++) {
            Arrays.fill(repeat.image().values(), volume * 990, volume * 990 + 30, 0);
        }
        Fit fit = SUBJECT.withMask(_ -> true)
                .fit(Encoding.defaults(), Fitting.defaults().withRepeat(repeat.scan()));
        assertEquals(List.of(), fit.summary().warnings());
        float[] errors = fit.cvRmse().orElseThrow();
        assertEquals(
                30,
                IntStream.range(0, 990)
                        .filter(voxel -> Float.isNaN(errors[voxel]))
                        .count());
    }

    @Test
    void voxelsOutsideTheRepeatsFieldOfViewAreLeftOut() {
        Subject repeat = scaled(1.02f);
        Fit whole = SUBJECT.withMask(_ -> true)
                .fit(Encoding.defaults(), Fitting.defaults().withRepeat(repeat.scan()));
        for (int volume = 0; volume < 42; volume++) {
            Arrays.fill(repeat.image().values(), volume * 990 + 594, (volume + 1) * 990, 0);
        }
        Fit cropped = SUBJECT.withMask(_ -> true)
                .fit(Encoding.defaults(), Fitting.defaults().withRepeat(repeat.scan()));
        assertEquals(1, cropped.summary().warnings().size(), cropped.summary()::toJson);
        assertWarning(cropped.summary(), "field of view", "396 voxels, which are left out");
        float[] before = whole.cvRmse().orElseThrow();
        float[] after = cropped.cvRmse().orElseThrow();
        assertEquals(
                594,
                IntStream.range(0, 990)
                        .filter(voxel -> after[voxel] == before[voxel])
                        .count());
        assertEquals(
                396,
                IntStream.range(0, 990)
                        .filter(voxel -> Float.isNaN(after[voxel]))
                        .count());
        assertRefusal(() -> fitWith(scaled(0).scan()), "is zero in all");
    }

    @Test
    void diffusivitiesInOtherUnits() {
        assertRefusal(() -> fitWith(new FibreResponse.Tensor(1.7e-9, 0)), "--axial", "m^2/s", "a million");
        assertWarning(fitWith(new FibreResponse.Tensor(1.7e-5, 0)), "--axial", "cm^2/s");
        assertWarning(fitWith(new FibreResponse.Tensor(1.7e-3, 3e-10)), "--radial", "m^2/s");
        assertEquals(List.of(), fitWith(new FibreResponse.Tensor(2e-4, 2e-5)).warnings());
    }

    private static Summary fitWith(FibreResponse response) {
        return SUBJECT.fit(Encoding.defaults().withResponse(response), Fitting.defaults())
                .summary();
    }

    @Test
    void aTableThatPutsAnUnweightedVolumeInTheWrongPlace() {
        double[][] table = SUBJECT.table().clone();
        table[1] = table[9];
        table[9] = table[0];
        assertWarning(SUBJECT.withTable(table).fit().summary(), "volume 1 (from 0) has b = 1500", "as bright");
    }

    @Test
    void aTinyS0MattersOnlyToTheRelativeSignal() {
        Encoding relative = Encoding.defaults().withSignal(SignalMode.RELATIVE);
        Subject subject = scaled(1).withMask(_ -> true);
        assertEquals(
                List.of(), subject.fit(relative, Fitting.defaults()).summary().warnings());
        subject.image().values()[400] = 1e-3f;
        subject.image().values()[SUBJECT.voxels() + 400] = 1e-3f;
        assertWarning(subject.fit(relative, Fitting.defaults()).summary(), "in 1 voxel S0 is smaller", "100%");
        assertEquals(List.of(), subject.fit().summary().warnings());
    }

    @Test
    void adviceOnARepeatsTableNamesTheRepeatsOptions(@TempDir Path folder) throws IOException {
        Path shorter = SubjectFiles.save(SUBJECT.withVolumes(0, 2, 3, 4, 5).image(), folder.resolve("repeat.nii"));
        assertRefusal(() -> fitWith(Scan.of(shorter)), "--repeat-fslgrad BVEC BVAL or --repeat-grad FILE");
        Path bvec = Files.writeString(folder.resolve("vectors"), "0 1 0 0 1\n".repeat(3));
        assertRefusal(() -> fitWith(Scan.of(SUBJECT.image(), new Gradients.Mrtrix(bvec))), "use --repeat-fslgrad");
    }
}
