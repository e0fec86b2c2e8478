package life;

import static life.testing.Messages.assertRefusal;
import static life.testing.Messages.assertWarning;
import static life.testing.Vectors.assertNear;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import life.settings.Encoding;
import life.settings.FibreResponse;
import life.settings.FitOutput;
import life.settings.Fitting;
import life.settings.Image;
import life.settings.S0;
import life.settings.Scan;
import life.settings.Tractogram;
import life.settings.Weighting;
import life.signal.ShellResponse;
import life.summary.DerivedSettings;
import life.summary.Input;
import life.summary.ModelSummary;
import life.summary.Records;
import life.testing.Outside;
import life.testing.Subject;
import life.testing.SubjectFiles;
import life.testing.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A fibre response that is measured from the scan, or read from MRtrix's file. */
class ResponseTest {
    private static final Life LIFE = Life.defaults();

    @TempDir
    Path folder;

    /** Straight bundles along many directions, each in slices of its own, whose signal is a tensor's. */
    private static Subject bundles(FibreResponse.Tensor fibre, double noise, double[][] table) {
        var random = new SplittableRandom(7);
        int size = 14;
        var image = new Image.Voxels(
                size,
                size,
                size,
                new double[] {2, 0, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0},
                new float[size * size * size * table.length]);
        List<float[]> streamlines = new ArrayList<>();
        for (int slice = 0; slice < size; slice++) {
            double x = Math.cos(0.45 * slice);
            double y = Math.sin(0.45 * slice);
            for (double offset = -7; offset <= 7; offset += 0.5) {
                double[] middle = {13 - offset * y, 13 + offset * x};
                streamlines.add(Subject.subdivided(
                        new float[] {
                            (float) (middle[0] - 11 * x),
                            (float) (middle[1] - 11 * y),
                            2 * slice,
                            (float) (middle[0] + 11 * x),
                            (float) (middle[1] + 11 * y),
                            2 * slice
                        },
                        20));
            }
            for (int volume = 0; volume < table.length; volume++) {
                double signal =
                        800 * fibre.signal(table[volume][3], Math.abs(table[volume][0] * x + table[volume][1] * y));
                for (int voxel = 0; voxel < size * size; voxel++) {
                    image.values()[(volume * size + slice) * size * size + voxel] =
                            (float) (signal + 800 * noise * random.nextGaussian());
                }
            }
        }
        return new Subject(image, table, streamlines, null);
    }

    private static ModelSummary summary(Model model) {
        return Records.read(model.summary().toMap(), ModelSummary.class);
    }

    @ParameterizedTest
    @CsvSource({
        "adult, 1.7e-3, 0.3e-3, 1000, 3000, 0.03",
        "infant, 1.6e-3, 1.0e-3, 700, 1500, 0.04",
        "fixed tissue, 0.45e-3, 0.15e-3, 4000, 8000, 0.04",
        "weak phantom, 1.7e-3, 1.45e-3, 650, 1500, 0.02"
    })
    void theMeasuredResponseIsTheTrueOne(
            String tissue, double axial, double radial, double low, double high, double noise) {
        var fibre = new FibreResponse.Tensor(axial, radial);
        try (Model model = bundles(fibre, noise, Subject.table(1, 30, low, high))
                .encode(Encoding.defaults().withMeasuredResponse())) {
            assertEquals(List.of(), own(model.summary()));
            for (DerivedSettings.Shell shell : summary(model)
                    .size()
                    .derived()
                    .fibreResponse()
                    .orElseThrow()
                    .shells()) {
                var measured = new ShellResponse(new double[] {shell.b()}, new double[][] {
                    shell.coefficients().stream().mapToDouble(c -> c).toArray()
                });
                double range = fibre.signal(shell.b(), 0) - fibre.signal(shell.b(), 1);
                for (double cosine = 0; cosine <= 1; cosine += 0.125) {
                    assertEquals(
                            fibre.signal(shell.b(), cosine) - fibre.signal(shell.b(), 0.5),
                            measured.signal(shell.b(), cosine) - measured.signal(shell.b(), 0.5),
                            0.06 * range,
                            tissue);
                }
                assertEquals(
                        fibre.signal(shell.b(), Math.cos(Math.toRadians(49.5))),
                        shell.measured().get(5),
                        0.2 * range);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"a ramp, 1000, 34, 0", "two wide shells, 930, 2.4, 1500", "a sparse ramp, 400, 85, 0"})
    void outsideShellsItIsMeasuredAlongBAndItsFileRepeatsTheFit(String scheme, double lowest, double step, double gap)
            throws IOException {
        double[][] table = Subject.table(1, 60, 1000);
        for (int volume = 0, weighted = 0; volume < table.length; volume++) {
            table[volume][3] = table[volume][3] > 50 ? lowest + step * weighted + gap * (weighted++ % 2) : 0;
        }
        var fibre = new FibreResponse.Tensor(1.7e-3, 0.3e-3);
        Subject subject = bundles(fibre, 0.01, table);
        Fitting fitting = Fitting.defaults().withL2(0.01);
        Path out = folder.resolve("out");
        Summary summary = LIFE.fit(
                subject.scan(),
                subject.tractogram(),
                Encoding.defaults().withMeasuredResponse(),
                fitting,
                FitOutput.in(out));
        assertEquals(List.of(), own(summary));
        float[] weights = SubjectFiles.weights(out.resolve("weights.txt"));
        assertNear(
                Vectors.doubles(subject.fit(Encoding.defaults().withResponse(fibre), fitting)
                        .weights()),
                weights,
                0.03,
                scheme);
        Encoding fromFile = Encoding.defaults().withResponseFile(out.resolve("fibre_response.txt"));
        assertArrayEquals(weights, subject.fit(fromFile, fitting).weights());

        Path tooFew = Files.writeString(folder.resolve("wm.txt"), "# Shells: 1500,2000\n900 -300\n700 -280\n");
        assertRefusal(
                () -> subject.encode(Encoding.defaults().withResponseFile(tooFew)),
                "wm.txt",
                "no row for the scan's volume at b = " + Math.round(lowest));
    }

    @Test
    void whereItCannotBeMeasuredTheStickIsUsedAndTheReasonGiven() {
        double[][] table = Subject.table(1, 30, 1000);
        Subject isotropic = bundles(new FibreResponse.Tensor(1e-3, 0.99999e-3), 0.05, table);
        Fit fit = isotropic.fit(Encoding.defaults().withMeasuredResponse(), Fitting.defaults());
        assertWarning(fit.summary(), "cannot be measured", "not clearly lower along them", "stick");
        assertArrayEquals(isotropic.fit().weights(), fit.weights());

        Subject few =
                isotropic.with(List.of(Arrays.copyOf(isotropic.streamlines().getFirst(), 15)));
        assertWarning(
                few.fit(Encoding.defaults().withMeasuredResponse(), Fitting.defaults())
                        .summary(),
                "agree on one direction in only");
    }

    @Test
    void anAutomaticFitIsRepeatedFromItsSummaryAndFromItsModel() throws IOException {
        Path phantom = Outside.project("testdata/phantom");
        Scan scan = Scan.of(phantom.resolve("dwi.nii.gz"));
        Tractogram tracks = Tractogram.of(phantom.resolve("tracks.tck"));
        Fitting fitting = Fitting.defaults().withAutomaticL2();
        Summary chosen = LIFE.fit(
                scan,
                tracks,
                Encoding.automatic(),
                fitting.withRepeat(Scan.of(phantom.resolve("repeat.nii.gz"))),
                FitOutput.in(folder.resolve("a")));
        assertEquals(List.of(), own(chosen));

        Encoding spelledOut = Encoding.defaults()
                .withS0(S0.TISSUE)
                .withWeighting(Weighting.EXACT)
                .withSmoothing(chosen.number("smooth_chosen"))
                .withResponseFile(folder.resolve("a/fibre_response.txt"));
        LIFE.fit(
                scan,
                tracks,
                spelledOut,
                fitting.withL2(chosen.number("l2_chosen")),
                FitOutput.in(folder.resolve("b")));
        LIFE.encode(scan, tracks, Encoding.automatic(), folder.resolve("model.life"));
        LIFE.fit(folder.resolve("model.life"), fitting, FitOutput.in(folder.resolve("c")));
        for (String other : List.of("b", "c")) {
            assertEquals(
                    -1, Files.mismatch(folder.resolve("a/weights.txt"), folder.resolve(other + "/weights.txt")), other);
            assertEquals(3, LIFE.info(folder.resolve(other + "/model.life")).number("model_format"));
            LIFE.verify(folder.resolve(other));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "900 -300 60| has rows for 1 weighted shells, and the scan has 2",
                "# Shells: 2000/900 -300 60| no row for the scan's shell at b = 1000",
                "# Shells: 0,1000,3000/3000 0/900 -300/500 -200| no row for the scan's shell at b = 2000",
                "# Shells: 0,1000/3000 0/900 -300/500 -200| does not give as many",
                "3000/900/500| grey matter",
                "900 nan/500 -200| is not a fibre response",
                "0 0 1 1000/0 1 0 2000| is not a fibre response"
            })
    void aFileThatDoesNotSuitTheScanIsRefused(String text, String cause) throws IOException {
        Path file = Files.writeString(folder.resolve("wm.txt"), text.replace('/', '\n'));
        Subject subject = Subject.random(1, 11, 5, Subject.table(1, 8, 1000, 2000));
        assertRefusal(() -> subject.encode(Encoding.defaults().withResponseFile(file)), "wm.txt", cause);
    }

    @Test
    void mrtrixsOwnFilesGiveTheWeightsOfTheTrueResponse() throws IOException {
        var fibre = new FibreResponse.Tensor(1.7e-3, 0.3e-3);
        Subject subject = bundles(fibre, 0, Subject.table(1, 60, 1000, 2000));
        SubjectFiles files = SubjectFiles.save(subject, folder);
        Path mask = SubjectFiles.save(subject.onGrid(subject.withMask(_ -> true).mask()), folder.resolve("mask.nii"));
        Path scan = folder.resolve("dwi.mif");
        Outside.run("mrconvert", files.dwi(), scan, "-grad", folder.resolve("dwi.b"));
        double[] expected = Vectors.doubles(subject.fit(
                        Encoding.defaults().withResponse(fibre),
                        Fitting.defaults().withL2(0.01))
                .weights());
        Outside.run("dwi2tensor", scan, folder.resolve("tensor.mif"));
        Outside.run(
                "tensor2metric",
                folder.resolve("tensor.mif"),
                "-vector",
                folder.resolve("axis.mif"),
                "-modulate",
                "none");
        for (String shells : List.of("0,1000,2000", "1000,2000")) {
            Path file = folder.resolve(shells + ".txt");
            Outside.run("amp2response", scan, mask, folder.resolve("axis.mif"), file, "-shells", shells);
            assertNear(
                    expected,
                    subject.fit(
                                    Encoding.defaults().withResponseFile(file),
                                    Fitting.defaults().withL2(0.01))
                            .weights(),
                    0.01,
                    shells);
        }
    }

    @Test
    void twoCallersResponsesAreDifferentInputs() {
        Subject subject = Subject.small(1);
        Set<Input> inputs = new HashSet<>();
        for (double axial : new double[] {1e-3, 1e-3, 1.2e-3}) {
            try (Model model = subject.encode(
                    Encoding.defaults().withResponse((b, cosine) -> Math.exp(-b * axial * cosine * cosine)))) {
                inputs.add(summary(model).origin().inputs().get("response"));
            }
        }
        assertEquals(2, inputs.size());
    }

    /** The bundles' streamlines leave the image's corners empty, which is rightly warned of. */
    private static List<String> own(Summary summary) {
        return summary.warnings().stream()
                .filter(text -> !text.contains("a part of the brain"))
                .toList();
    }
}
