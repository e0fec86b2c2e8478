package life.simulate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import life.settings.Phantom;
import life.testing.Outside;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulatorTest {
    private static final Phantom SMALL = Phantom.defaults().withSize(17).withStreamlines(120);

    /** Builds M from the files, and prints the least-squares weights' relative error and the lowest signal. */
    private static final String RECOVER = """
            import sys, os, numpy as np, nibabel as nib
            os.chdir(sys.argv[1])
            image = nib.load('dwi.nii.gz')
            mask = nib.load('mask.nii.gz').get_fdata() > 0
            data = image.get_fdata()[mask]
            row = np.cumsum(mask).reshape(mask.shape) - 1
            b, g = np.loadtxt('dwi.bval'), np.loadtxt('dwi.bvec').T * [-1, 1, 1]
            tracks = nib.streamlines.load('tracks.tck').streamlines
            M = np.zeros((len(tracks),) + data.shape)
            for column, points in zip(M, tracks):
                points = points.astype(float)
                steps = np.linalg.norm(np.diff(points, axis=0), axis=1)
                assert 0 < steps.min() and steps.max() < 2
                u = np.gradient(points, axis=0)
                u /= np.linalg.norm(u, axis=1, keepdims=True)
                ijk = tuple(np.floor(nib.affines.apply_affine(np.linalg.inv(image.affine), points) + .5).astype(int).T)
                length = (np.r_[0, steps] + np.r_[steps, 0]) / 2 * mask[ijk]
                np.add.at(column, row[ijk], length[:, None] * np.exp(-b * 1e-3 * (u @ g.T) ** 2))
            M *= data[:, b == 0].mean(axis=1, keepdims=True)
            lowest = data.min()
            for shell in np.unique(b):
                M[..., b == shell] -= M[..., b == shell].mean(axis=-1, keepdims=True)
                data[:, b == shell] -= data[:, b == shell].mean(axis=-1, keepdims=True)
            M = M.reshape(len(tracks), -1)
            weights, truth = np.linalg.solve(M @ M.T, M @ data.ravel()), np.loadtxt('true_weights.txt')
            print(np.linalg.norm(weights - truth) / np.linalg.norm(truth), lowest, (truth == 0).mean())
            """;

    @TempDir
    Path folder;

    @Test
    void reproducesTheCommittedPhantom() throws IOException {
        Simulator.write(Phantom.defaults(), folder::resolve);
        try (var files = Files.walk(folder)) {
            assertEquals(
                    Simulator.FILE_NAMES,
                    files.filter(Files::isRegularFile)
                            .map(file -> folder.relativize(file).toString().replace(File.separatorChar, '/'))
                            .collect(Collectors.toSet()));
        }
        long bytes = 0;
        for (String name : Simulator.FILE_NAMES) {
            Path committed = Outside.project("testdata/phantom/" + name);
            assertArrayEquals(contents(committed), contents(folder.resolve(name)), name);
            bytes += Files.size(committed);
        }
        assertTrue(bytes < 2_500_000, bytes + " bytes");
    }

    @Test
    void theNoiseFreeSignalDeterminesTheTrueWeights() throws IOException {
        Simulator.write(
                SMALL.withSnr(Double.POSITIVE_INFINITY).withShells(1000, 5000).withDirections(12), folder::resolve);
        double[] result = numbers(Outside.python(RECOVER, folder));
        assertEquals(0, result[0], 1e-5);
        assertTrue(result[1] > 0);
        assertEquals(SMALL.falseShare(), result[2], 1e-12);
    }

    @Test
    void theTwoScansHaveIndependentRicianNoise() throws IOException {
        Path clean = Files.createDirectory(folder.resolve("clean"));
        Simulator.write(SMALL.withSnr(Double.POSITIVE_INFINITY), clean::resolve);
        Simulator.write(SMALL.withSnr(5), folder::resolve);
        double[] result = numbers(Outside.python("""
                import sys, numpy as np, nibabel as nib
                clean, a, b = (nib.load(f'{sys.argv[1]}/{n}.nii.gz').get_fdata() for n in ['clean/dwi', 'dwi', 'repeat'])
                a, b = ((scan ** 2 - clean ** 2)[clean > 0] for scan in (a, b))
                print(np.sqrt(a.mean() / 2), np.sqrt(b.mean() / 2), np.corrcoef(a, b)[0, 1])
                """, folder));
        assertEquals(200, result[0], 4);
        assertEquals(200, result[1], 4);
        assertEquals(0, result[2], 0.03);
    }

    @Test
    void mrtrixFindsEachBundleBetweenItsRegions() throws IOException {
        var bundles = Simulator.write(Phantom.defaults(), folder::resolve).bundles();
        Path tracks = folder.resolve("tracks.tck");
        Path assignments = folder.resolve("assignments.txt");
        Outside.run(
                "tck2connectome",
                tracks,
                folder.resolve("nodes.nii.gz"),
                folder.resolve("connectome.csv"),
                "-out_assignments",
                assignments);
        List<String> ends = Files.readAllLines(assignments).stream()
                .filter(line -> !line.startsWith("#"))
                .toList();
        for (Bundle bundle : Bundle.values()) {
            var facts = bundles.get(bundle.label());
            List<Integer> nodes = facts.nodes();
            List<String> indices = Files.readAllLines(folder.resolve("bundle_" + bundle.label() + ".txt"));
            assertEquals(facts.streamlines(), indices.size());
            for (String index : indices) {
                assertEquals(nodes.get(0) + " " + nodes.get(1), ends.get(Integer.parseInt(index)), bundle.label());
            }
        }
        Path selected = folder.resolve("selected.tck");
        Outside.run(
                "tckedit",
                tracks,
                selected,
                "-include",
                folder.resolve("roi_left.nii.gz"),
                "-include",
                folder.resolve("roi_right.nii.gz"));
        assertTrue(Outside.run("tckinfo", "-count", selected).contains("actual count in file: 80"));
    }

    @Test
    void theSeedChangesTheStreamlines() {
        assertFalse(Arrays.equals(
                Fibres.of(SMALL).iterator().next().points(),
                Fibres.of(SMALL.withSeed(2)).iterator().next().points()));
    }

    @Test
    void noStreamlineLeavesTheImage() {
        Phantom crowded = SMALL.withSize(12).withStreamlines(20_000).withFalseShare(0.5);
        Fibres.of(crowded).forEach(fibre -> {
            for (float coordinate : fibre.points()) {
                assertTrue(Math.abs(coordinate) < 12);
            }
        });
    }

    // Compressed bytes depend on the machine's zlib.
    private static byte[] contents(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return (file.toString().endsWith(".gz") ? new GZIPInputStream(in) : in).readAllBytes();
        }
    }

    private static double[] numbers(String line) {
        return Arrays.stream(line.strip().split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }
}
