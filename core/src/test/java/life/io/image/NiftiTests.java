package life.io.image;

import static life.io.image.TestImages.GRID;
import static life.io.image.TestImages.NO_WARNING;
import static life.io.image.TestImages.readAll;
import static life.io.image.TestImages.writeRamp;
import static life.testing.Refusals.assertWarned;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import life.space.Affine;
import life.space.Axes;
import life.space.Grid;
import life.testing.Outside;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NiftiTests {
    @TempDir
    Path folder;

    @Test
    void readsEveryVersionTypeAndByteOrderAsNibabelDoes() throws IOException {
        List<Path> files = Outside.python("""
                        import sys, itertools, numpy as np, nibabel as nib
                        from scipy.spatial.transform import Rotation
                        rng = np.random.default_rng(1)
                        kinds = [(nib.Nifti1Image, '.nii'), (nib.Nifti2Image, '.nii.gz'),
                                 (nib.Nifti1Pair, '.img'), (nib.Nifti2Pair, '.hdr.gz')]
                        types = 'u1 i1 u2 i2 u4 i4 u8 i8 f4 f8'.split()
                        for n, (t, order, (kind, ext)) in enumerate(itertools.product(types, '<>', kinds)):
                            affine = np.eye(4)
                            affine[:3, :3] = Rotation.random(random_state=n).as_matrix() * [(-1)**(n//7), 2, 3.5]
                            affine[:3, 3] = rng.normal(0, 50, 3)
                            shape = (5, 4, 3, 1, 2) if n % 11 == 0 else (5, 4, 3, 2)
                            data = (rng.normal(0, 100, shape).astype(t) if t[0] == 'f' else
                                    rng.integers(np.iinfo(t).min, np.iinfo(t).max, shape, t))
                            image = kind(data, affine, kind.header_class(endianness=order), dtype=t)
                            image.set_qform(affine, 1)
                            image.set_sform(affine, 0 if n % 3 == 0 else 2)
                            if n % 5 < 2:
                                image.header.set_slope_inter(0.37, -12.5)
                            if n % 7 == 0:
                                image.header.extensions.append(nib.nifti1.Nifti1Extension(6, b'a comment'))
                            name = f'{sys.argv[1]}/scan {n}{ext}'
                            image.to_filename(name)
                            print(name)
                        """, folder).lines().map(Path::of).toList();
        assertEquals(80, files.size());
        assertReadAsByNibabel(files);
    }

    @Test
    void readsOtherProgramsFilesAsNibabelDoes() throws IOException {
        assertReadAsByNibabel(Stream.of(
                        "formats/nibabel/anatomical.nii",
                        "formats/nibabel/example_nifti2.nii.gz",
                        "formats/nibabel/standard.nii.gz",
                        "formats/niivue/ras.hdr",
                        "formats/niivue/ras.img",
                        "formats/dipy/small_25.nii.gz",
                        "formats/dipy/small_64D.nii",
                        "formats/dipy/small_101D.nii.gz",
                        "prisma/dwi.nii.gz",
                        "philips32/wm.nii.gz")
                .map(Outside::data)
                .toList());
    }

    private void assertReadAsByNibabel(List<Path> files) throws IOException {
        Outside.python("""
                import sys, numpy as np, nibabel as nib
                for n, name in enumerate(sys.argv[2:]):
                    image = nib.load(name)
                    parts = [image.shape[:3], image.affine[:3].ravel(), image.get_fdata().ravel('F')]
                    np.concatenate(parts).astype('>f4').tofile(f'{sys.argv[1]}/{n}.expected')
                """, Stream.concat(Stream.of(folder), files.stream()).toArray());
        for (int n = 0; n < files.size(); n++) {
            Path file = files.get(n);
            var expected = ByteBuffer.wrap(Files.readAllBytes(folder.resolve(n + ".expected")))
                    .asFloatBuffer();
            assertTrue(TestImages.isImage(file));
            ImageReader image = Images.open(file, NO_WARNING);
            for (int axis = 0; axis < 3; axis++) {
                assertEquals(expected.get(), (float) image.grid().size(axis), file.toString());
            }
            for (double entry : image.grid().voxelToWorld().toArray()) {
                assertEquals(expected.get(), entry, 1e-4, file.toString());
            }
            assertEquals(
                    file.toString().matches(".*\\.nii(\\.gz)?") ? 1 : 2,
                    image.files().size());
            float[] values = new float[expected.remaining()];
            expected.get(values);
            assertArrayEquals(values, readAll(image), 1e-30f, file.toString());
        }
    }

    @Test
    void whatWeWriteOverlaysInNibabelInEveryAxisOrder() throws IOException {
        List<Object> files = new ArrayList<>(List.of(writeRamp(folder.resolve("base.nii"), GRID, 1)));
        for (Axes axes : Axes.ALL) {
            Path file = folder.resolve(files.size() + ".nii.gz");
            NiftiWriter.write(file, axes.applyTo(GRID), GRID, 1, _ -> TestImages.ramp(GRID.voxels()));
            files.add(file);
        }
        String affine = Outside.python("""
                import sys, numpy as np, nibabel as nib
                base = nib.load(sys.argv[1])
                for image in map(nib.load, sys.argv[1:]):
                    assert image.header['qform_code'] == 1 and image.header['sform_code'] == 1
                    assert np.allclose(image.get_qform(), image.get_sform(), atol=2e-3)
                    turned = nib.as_closest_canonical(image)
                    assert np.allclose(turned.affine, base.affine, atol=1e-5)
                    assert np.array_equal(turned.get_fdata(), np.arange(60).reshape((5, 4, 3), order='F'))
                print(*base.affine[:3].ravel())
                """, files.toArray());
        assertArrayEquals(
                GRID.voxelToWorld().toArray(),
                Arrays.stream(affine.strip().split(" "))
                        .mapToDouble(Double::parseDouble)
                        .toArray(),
                1e-5);
    }

    @Test
    void shearIsWrittenWithoutAQform() throws IOException {
        var sheared = new Grid(5, 4, 3, Affine.of(2, 0.5, 0, 0, 0, 2, 0, 0, 0, 0, 2, 0));
        try (ImageReader image = Images.open(writeRamp(folder.resolve("shear.nii"), sheared, 1), NO_WARNING)) {
            assertEquals(sheared, image.grid());
        }
    }

    @Test
    void theSformWinsWithAWarning() throws IOException {
        Path file = writeRamp(folder.resolve("moved.nii"), GRID, 1);
        byte[] bytes = Files.readAllBytes(file);
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putFloat(292, -3);
        List<String> warnings = new ArrayList<>();
        try (ImageReader image = Images.open(Files.write(file, bytes), warning -> warnings.add(warning.message()))) {
            assertEquals(-3, image.grid().voxelToWorld().get(0, 3));
        }
        assertWarned(file, warnings, "sform and qform disagree by up to 7.0 mm", "The sform is used");
    }

    @Test
    void readsQuadruplePrecision() {
        ByteBuffer data =
                ByteBuffer.allocate(48).putLong(0, 0xc000_4000_0000_0000L).putLong(32, 0x7fff_8000L << 32);
        assertEquals(-2.5, SampleType.FLOAT128.get(data, 0));
        assertEquals(0, SampleType.FLOAT128.get(data, 1));
        assertEquals(Double.NaN, SampleType.FLOAT128.get(data, 2));
        assertEquals(
                1, SampleType.FLOAT128.get(data.order(ByteOrder.LITTLE_ENDIAN).putLong(8, 0x3fffL << 48), 0));
    }

    @Test
    void readsPastTwoGigabytes() throws IOException {
        var grid = new Grid(128, 128, 64, Affine.IDENTITY);
        int volumes = 520;
        Path file = writeRamp(folder.resolve("large.nii"), grid, 2);
        try (var sparse = new RandomAccessFile(file.toFile(), "rw")) {
            sparse.seek(48);
            sparse.writeShort(Short.reverseBytes((short) volumes));
            sparse.seek(352 + 4L * grid.voxels() * volumes - 4);
            sparse.writeInt(Integer.reverseBytes(Float.floatToIntBits(42)));
        }
        assertTrue(Files.size(file) > 1L << 31);
        float[] volume = new float[grid.voxels()];
        try (ImageReader image = Images.open(file, NO_WARNING)) {
            for (int v = 0; v < volumes; v++) {
                image.readVolume(volume);
            }
        }
        assertEquals(42, volume[volume.length - 1]);
    }
}
