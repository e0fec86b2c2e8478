package life.io.image;

import static life.io.image.TestImages.GRID;
import static life.io.image.TestImages.NO_WARNING;
import static life.io.image.TestImages.VOLUMES;
import static life.io.image.TestImages.ramp;
import static life.io.image.TestImages.readAll;
import static life.io.image.TestImages.readOnto;
import static life.io.image.TestImages.writeRamp;
import static life.testing.Refusals.assertWarned;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import life.error.LifeException;
import life.space.Affine;
import life.space.Axes;
import life.space.Grid;
import life.testing.Outside;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MifTests {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            .mif 1,2,3,4 float32le 0,1
            .mif -1,-2,3,4 float32be 0,1
            .mif 2,3,4,1 int16be 0,1
            .mif.gz -3,4,-2,1 uint16le -10,0.5
            .mih 3,-1,4,2 float64be 0,1
            .mih 4,-2,-1,3 uint8 0,1
            .mif -2,3,1,-4 int32le 7,0.25
            .mif.gz 4,3,2,-1 uint64be 0,1
            .nii.gz -3,1,-2,4 int8 0,1
            """)
    void readsWhatMrtrixMakesOfOurImage(String extension, String strides, String type, String scaling)
            throws IOException {
        Path source = writeRamp(folder.resolve("source.nii.gz"), GRID, VOLUMES);
        Path file = folder.resolve("converted" + extension);
        Outside.run("mrconvert", source, file, "-strides", strides, "-datatype", type, "-scaling", scaling);
        assertArrayEquals(ramp(GRID.voxels() * VOLUMES), readOnto(file, GRID));
    }

    @Test
    void largeInterleavedVolumesGoThroughAScratchFileThatIsRemoved() throws IOException {
        var grid = new Grid(101, 103, 97, Affine.IDENTITY);
        Path source = writeRamp(folder.resolve("source.nii"), grid, 9);
        Path file = folder.resolve("interleaved.mif");
        Outside.run("mrconvert", source, file, "-strides", "-2,3,4,1");
        assertArrayEquals(ramp(grid.voxels() * 9), readOnto(file, grid));
        try (var left = Files.list(folder)) {
            assertEquals(2, left.count());
        }
        var failure = assertThrows(
                LifeException.class, () -> readAll(Images.open(file, folder.resolve("absent"), NO_WARNING)));
        assertTrue(failure.getMessage().contains("37 MB"), failure.getMessage());
    }

    @Test
    void readsABitMaskAsMrtrixDoes() {
        Path bits = Outside.data("formats/niivue/mask_1bit.mif");
        Path bytes = folder.resolve("mask.nii");
        Outside.run("mrconvert", bits, bytes, "-datatype", "uint8", "-strides", "2,-3,1");
        Grid grid = Images.open(bytes, NO_WARNING).grid();
        BitSet mask = TestImages.readMask(bits, grid);
        assertEquals(TestImages.readMask(bytes, grid), mask);
        assertEquals(
                Outside.run("mrstats", bits, "-mask", bits, "-output", "count").strip(),
                String.valueOf(mask.cardinality()));
    }

    @Test
    void volumesOfBitsNeedNotEndWithAByte() throws IOException {
        Path file = mih("dim: 3,1,1,3", "datatype: Bit", "transform: 1,0,0,0\n0,1,0,0\n0,0,1,0", "file: a.dat");
        Files.write(folder.resolve("a.dat"), new byte[] {(byte) 0b1000_1101, (byte) 0x80});
        assertArrayEquals(new float[] {1, 0, 0, 0, 1, 1, 0, 1, 1}, readAll(Images.open(file, NO_WARNING)));
    }

    @Test
    void readsAHandWrittenHeaderWithSeveralDataFiles() throws IOException {
        Path file = mih("dim: 2, 1, 1, 2 # a comment", "datatype: UInt8", "file: a b.dat", "file: c.dat 1");
        Files.write(folder.resolve("a b.dat"), new byte[] {0x1f, (byte) 0x8b});
        Files.write(folder.resolve("c.dat"), new byte[] {9, 3, 4});
        List<String> warnings = new ArrayList<>();
        ImageReader image = Images.open(file, warning -> warnings.add(warning.message()));
        assertWarned(file, warnings, "no transform");
        assertArrayEquals(new double[] {-1, 0, 0}, image.grid().voxelToWorld().apply(0, 0, 0), 0);
        assertEquals(List.of(file, folder.resolve("a b.dat"), folder.resolve("c.dat")), image.files());
        assertEquals("MRtrix, uint8", image.format());
        assertArrayEquals(new float[] {31, 139, 3, 4}, readAll(image));
    }

    @Test
    void aMaskIsItsPositiveVoxelsInTheScansOrder() throws IOException {
        float[] values = new float[GRID.voxels()];
        values[3] = 0.25f;
        values[4] = -1;
        values[5] = Float.NaN;
        values[41] = 2;
        Path file = folder.resolve("mask.nii");
        NiftiWriter.write(file, Axes.ALL.get(29).applyTo(GRID), GRID, 1, _ -> values);
        assertEquals("{3, 41}", TestImages.readMask(file, GRID).toString());
    }

    @Test
    void mrtrixReadsWhatIsWrittenWithItsTable() throws IOException {
        double[][] table = {{0, 0, 0, 0}, {0.6, -0.8, 0, 1000}};
        float[] ramp = TestImages.ramp(120);
        for (String name : new String[] {"a.mif", "a.mif.gz"}) {
            Path file = folder.resolve(name);
            MifWriter.write(
                    file,
                    Axes.ALL.get(29).applyTo(GRID),
                    GRID,
                    table,
                    v -> Arrays.copyOfRange(ramp, 60 * v, 60 * v + 60));
            assertArrayEquals(ramp, TestImages.readOnto(file, GRID));
            Outside.run("mrconvert", file, folder.resolve("a.nii"), "-force");
            assertArrayEquals(ramp, TestImages.readOnto(folder.resolve("a.nii"), GRID));
            assertEquals(
                    "0 0 0 0 0.6 -0.8 0 1000",
                    Outside.run("mrinfo", file, "-dwgrad").strip().replaceAll("\\s+", " "));
        }
    }

    private Path mih(String... lines) throws IOException {
        return Files.writeString(
                folder.resolve("image.mih"),
                "mrtrix image\r\nvox: 2,2,2,nan\r\nlayout: +0,+1,+2,+3\r\n" + String.join("\r\n", lines) + "\r\nEND");
    }
}
