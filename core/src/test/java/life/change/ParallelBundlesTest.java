package life.change;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import life.Life;
import life.Summary;
import life.io.text.Csv;
import life.io.tracks.Tractograms;
import life.settings.Bundling;
import life.settings.Connecting;
import life.settings.Encoding;
import life.settings.FibreResponse;
import life.settings.FitOutput;
import life.settings.Image;
import life.testing.Outputs;
import life.testing.Subject;
import life.testing.SubjectFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Straight bundles along x, each an edge, in up to 25 lanes of 2 x 2 voxels. */
class ParallelBundlesTest {
    private static final int LENGTH = 36;
    private static final int WIDTH = 15;
    private static final int VOXELS = LENGTH * WIDTH * WIDTH;
    private static final double[] AFFINE = {2, 0, 0, 1, 0, 2, 0, 1, 0, 0, 2, 1};
    private static final double[][] TABLE = Subject.table(1, 30, 2000);
    private static final double NOISE = 15;

    /** It fills a share of its lane's voxels, from the first to the last along x. One side has {@code 1 + skew} times that, and the other less. */
    private record Bundle(int lane, int first, int last, double share, double skew) {
        boolean holds(int voxel) {
            int y = voxel / LENGTH % WIDTH;
            int z = voxel / (LENGTH * WIDTH);
            return y % 3 < 2
                    && z % 3 < 2
                    && y / 3 + 5 * (z / 3) == lane
                    && voxel % LENGTH >= first
                    && voxel % LENGTH <= last;
        }

        Bundle times(double factor) {
            return new Bundle(lane, first, last, factor * share, skew);
        }
    }

    private static final Bundle LONG = new Bundle(0, 0, LENGTH - 1, 0.4, 0);
    private static final Bundle SHORT = new Bundle(0, 16, 19, 0.2, 0.75);

    private final SplittableRandom random = new SplittableRandom(1);

    @TempDir
    Path folder;

    /** The noise is Rician, and the unweighted volumes have a gain of their own. */
    private Subject scan(List<Bundle> bundles, double unweightedGain, double noise) {
        float[] values = new float[VOXELS * TABLE.length];
        for (int voxel = 0; voxel < VOXELS; voxel++) {
            double share = 0;
            for (Bundle bundle : bundles) {
                share += bundle.holds(voxel) ? bundle.share * (1 + bundle.skew * (1 - 2 * (voxel / LENGTH % 3))) : 0;
            }
            for (int volume = 0; volume < TABLE.length; volume++) {
                double b = TABLE[volume][3] / 1000;
                double signal = b == 0
                        ? unweightedGain
                        : share * Math.exp(-b * TABLE[volume][0] * TABLE[volume][0]) + (1 - share) * Math.exp(-b * 0.7);
                values[volume * VOXELS + voxel] =
                        (float) Math.hypot(random.nextGaussian(1000 * signal, noise), random.nextGaussian(0, noise));
            }
        }
        return new Subject(new Image.Voxels(LENGTH, WIDTH, WIDTH, AFFINE, values), TABLE, List.of(), null);
    }

    /** With four streamlines for each bundle, whose ends get {@code labels}. */
    private Subject tracked(List<Bundle> bundles, float[] labels) {
        List<float[]> streamlines = new ArrayList<>();
        for (int i = 0; i < bundles.size(); i++) {
            Bundle bundle = bundles.get(i);
            for (int voxel : IntStream.range(0, VOXELS).filter(bundle::holds).toArray()) {
                int x = voxel % LENGTH;
                if (x == bundle.first) {
                    float y = 2 * (voxel / LENGTH % WIDTH) + 1;
                    float z = 2 * (voxel / (LENGTH * WIDTH)) + 1;
                    streamlines.add(
                            Subject.subdivided(new float[] {2 * x + 0.01f, y, z, 2 * bundle.last + 1.99f, y, z}, 80));
                    labels[voxel] = 2 * i + 1;
                    labels[voxel + bundle.last - x] = 2 * i + 2;
                }
            }
        }
        return scan(bundles, 1, NOISE).with(streamlines).withMask(_ -> true);
    }

    private void connect(List<Bundle> bundles) {
        float[] labels = new float[VOXELS];
        Subject first = tracked(bundles, labels);
        Life.defaults()
                .connectome(
                        first.scan(),
                        first.tractogram(),
                        Connecting.of(first.onGrid(labels))
                                .withKeepAll(true)
                                .withEncoding(Encoding.automatic()
                                        .withResponse(FibreResponse.Tensor.STICK)
                                        .withSmoothing(0)),
                        FitOutput.in(folder.resolve("first")));
    }

    private Summary change(Subject later) {
        return Life.defaults().withOverwrite(true).change(folder.resolve("first"), later.scan(), folder.resolve("out"));
    }

    private double[] changes() {
        return Outputs.lines(folder.resolve("out/edges.csv")).stream()
                .skip(1)
                .mapToDouble(line -> Double.parseDouble(Csv.cells(line, 10).get(5)))
                .toArray();
    }

    private static void assertTrustedWithFlagged(int flagged, Summary summary) {
        assertEquals(
                true, summary.toMap().get("pair_trusted"), summary.warnings().toString());
        assertEquals(flagged, summary.number("edges_weaker") + summary.number("edges_stronger"));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 12, 19, 20})
    void whatTheScannerDoesToAllEdgesIsNoChange(int edges) {
        List<Bundle> bundles = IntStream.range(0, edges)
                .mapToObj(lane -> new Bundle(lane, 0, LENGTH - 1, 0.6 - 0.01 * lane, 0))
                .toList();
        connect(bundles);
        for (Subject later : List.of(scan(bundles, 1.025, NOISE), scan(bundles, 0.98, NOISE), scan(bundles, 1, 65))) {
            assertTrustedWithFlagged(0, change(later));
        }
        assertEquals(false, change(scan(bundles, 1.08, NOISE)).toMap().get("pair_trusted"));

        List<Bundle> thinned = new ArrayList<>(bundles);
        thinned.set(0, bundles.getFirst().times(0.8));
        assertTrustedWithFlagged(1, change(scan(thinned, 0.98, NOISE)));
        assertEquals(-0.2, changes()[0], 0.03);
    }

    @Test
    void aShortEdgeInALesionLosesNoMoreThanTheLesionDoes() {
        connect(List.of(LONG, SHORT));
        change(scan(List.of(LONG, SHORT.times(0.6), new Bundle(0, 12, 23, -0.4 * LONG.share, 0)), 1, NOISE));
        assertEquals(-0.4, changes()[1], 0.06);
    }

    @Test
    void aChangeInATractThatWasNotGivenFlagsNoNamedBundleBesideIt() throws IOException {
        var other = new Bundle(0, 8, 23, 0.3, 0.75);
        Subject first = tracked(List.of(LONG, other), new float[VOXELS]);
        Path given = Files.createDirectory(folder.resolve("given"));
        Tractograms.write(
                given.resolve("long.tck"),
                SubjectFiles.grid(first.image()),
                first.streamlines().subList(0, 4).iterator());
        Life.defaults()
                .bundles(
                        first.scan(),
                        first.tractogram(),
                        Bundling.of(given)
                                .withEncoding(Encoding.automatic()
                                        .withResponse(FibreResponse.Tensor.STICK)
                                        .withSmoothing(0)),
                        FitOutput.in(folder.resolve("first")));
        assertTrustedWithFlagged(0, change(scan(List.of(LONG, other.times(0.7)), 1, NOISE)));
        assertTrustedWithFlagged(1, change(scan(List.of(LONG.times(0.7), other), 1, NOISE)));
    }

    /** Where it lies, the fibres lose only 10%. */
    @Test
    void anEdgeThatChangedAloneInsideABundleKeepsItsChange() {
        connect(List.of(LONG, SHORT));
        assertTrustedWithFlagged(1, change(scan(List.of(LONG, SHORT.times(0.7)), 1, NOISE)));
        assertArrayEquals(new double[] {0, -0.3}, changes(), 0.06);
    }
}
