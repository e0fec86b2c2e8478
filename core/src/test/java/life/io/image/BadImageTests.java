package life.io.image;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static life.io.image.TestImages.GRID;
import static life.io.image.TestImages.NO_WARNING;
import static life.io.image.TestImages.VOLUMES;
import static life.io.image.TestImages.gzip;
import static life.io.image.TestImages.ramp;
import static life.io.image.TestImages.readAll;
import static life.io.image.TestImages.writeRamp;
import static life.testing.Refusals.assertRefused;
import static life.testing.Refusals.assertWarned;
import static life.testing.Scratch.save;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import life.error.BadInputException;
import life.error.LifeException;
import life.settings.Image;
import life.space.Grid;
import life.testing.Mutations;
import life.testing.Outside;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BadImageTests {
    private static final String MIF = """
            mrtrix image
            dim: 5,4,3,2
            vox: 1.5,2,3,nan
            layout: -1,+2,+3,+0
            datatype: Int16LE
            transform: 1,0,0,-10
            transform: 0,1,0,20
            transform: 0,0,1,5
            scaling: 0,0.5
            dw_scheme: 0,0,0,0
            dw_scheme: 1,0,0,1000
            file: . 256
            END
            """;

    @TempDir
    Path folder;

    private Path file;
    private byte[] nifti;

    @BeforeEach
    void writeAnImage() throws IOException {
        file = writeRamp(folder.resolve("image.nii"), GRID, VOLUMES);
        nifti = Files.readAllBytes(file);
    }

    @Test
    void longDoublesAreNotTakenForQuadruplePrecision() {
        int samples = GRID.voxels() * VOLUMES;
        ByteBuffer bytes = ByteBuffer.allocate(352 + 16 * samples).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put(nifti, 0, 352).putShort(70, (short) 1536).putShort(72, (short) 128);
        // 3 as a binary128, with lower digits that an 80-bit number could have.
        bytes.putLong(352, 0xc000_0000_0000_0000L).putLong(360, 0x4000_8000_0000_4000L);
        try (ImageReader image = Images.open(save(file, bytes.array()), NO_WARNING)) {
            float[] values = new float[GRID.voxels()];
            image.readVolume(values);
            assertEquals(3, values[0]);
        }
        // 3 in 80 bits, with a leftover in the padding.
        save(file, bytes.putLong(360, 0x0000_7f3a_91c2_4000L).array());
        assertRefused(
                file,
                () -> {
                    try (ImageReader image = Images.open(file, NO_WARNING)) {
                        image.readVolume(new float[GRID.voxels()]);
                    }
                },
                "x86 long doubles",
                "float32");
    }

    @Test
    void whatIsNoImageSaysWhatItIs() {
        assertRefused(folder, () -> Images.open(folder, NO_WARNING), "folder");
        Path absent = folder.resolve("absent.nii");
        assertRefused(absent, () -> Images.open(absent, NO_WARNING), "does not exist");
        assertRefusedAtOpen(new byte[0], "empty");
        assertRefusedAtOpen("mrtrix tracks\nEND\n".getBytes(US_ASCII), "is a tractogram", "swapped");
        assertRefusedAtOpen("LIFEMODL".getBytes(US_ASCII), "is a model file", "swapped");
        assertRefusedAtOpen("0 1000 1000\n".getBytes(US_ASCII), "not a NIfTI, MRtrix or MGH image");
        assertFalse(TestImages.isImage(file));
        Path half = save(folder.resolve("half.img"), nifti);
        assertRefused(half, () -> Images.open(half, NO_WARNING), "half.hdr is missing");
    }

    @Test
    void everyTruncationIsRefused() {
        assertRefusedAtOpen(Arrays.copyOf(nifti, 831), "truncated", "832 bytes", "831");
        for (byte[] whole : List.of(nifti, gzip(nifti), mif(MIF), gzip(mif(MIF)))) {
            for (int length = 0; length < whole.length; length++) {
                save(file, Arrays.copyOf(whole, length));
                assertRefused(file, () -> readAll(Images.open(file, NO_WARNING)));
            }
        }
    }

    @Test
    void aWrongGzipChecksumIsRefused() {
        byte[] packed = gzip(nifti);
        packed[packed.length - 6] ^= 1;
        assertRefused(file, () -> readAll(Images.open(save(file, packed), NO_WARNING)), "damaged");
    }

    @Test
    void readsGzipInSeveralMembers() {
        byte[] first = gzip(Arrays.copyOf(nifti, 500));
        byte[] second = gzip(Arrays.copyOfRange(nifti, 500, nifti.length));
        byte[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        assertArrayEquals(ramp(120), readAll(Images.open(save(file, both), NO_WARNING)));
    }

    @Test
    void sizesAreCheckedBeforeAnythingIsAllocated() {
        assertRefusedAtOpen(edited(h -> h.putInt(42, 0x7fff7fff)), "32767 x 32767 x 3 x 2", "limit");
        assertRefusedAtOpen(edited(h -> h.putShort(44, (short) -4)), "5 x -4 x 3 x 2");
        assertRefusedAtOpen(gzip(edited(h -> h.putInt(42, 0x0fff0fff))), "truncated", "even when compressed");
        byte[] longEnough = Arrays.copyOf(gzip(edited(h -> h.putInt(42, 0x0fff0fff))), 500_000);
        assertRefusedAtOpen(longEnough, "truncated", "ends before");
    }

    @Test
    void headersThatCannotBeUsedSayWhy() {
        assertRefusedAtOpen(edited(h -> h.putShort(70, (short) 32)), "complex");
        assertRefusedAtOpen(edited(h -> h.putInt(252, 0)), "neither an sform nor a qform");
        assertRefusedAtOpen(edited(h -> h.putFloat(280, Float.NaN)), "sform", "not finite");
        assertRefusedAtOpen(edited(h -> h.putInt(344, 0)), "Analyze");
        assertRefusedAtOpen(edited(h -> h.putShort(40, (short) 5).putShort(50, (short) 2)), "four dimensions");
        assertRefusedAtOpen(mif(MIF.replace("Int16LE", "CFloat32LE")), "complex");
        assertRefusedAtOpen(mif(MIF.replace("+3", "+2")), "layout");
        assertRefusedAtOpen(mif(MIF.replace(". 256", ". 20")), "\"file\"");
        assertRefusedAtOpen(mif(MIF.replace("dim", "size")), "no \"dim\"");
    }

    @Test
    void oddHeadersAreReadWithAWarning() {
        List<String> warnings = new ArrayList<>();
        assertArrayEquals(
                ramp(120),
                readAll(Images.open(
                        save(file, Arrays.copyOf(nifti, 5832)), warning -> warnings.add(warning.message()))));
        assertWarned(file, warnings, "5000 more bytes");
        warnings.clear();
        Images.open(save(file, edited(h -> h.put(123, (byte) 3))), warning -> warnings.add(warning.message()))
                .close();
        assertWarned(file, warnings, "micrometres");
    }

    @Test
    void aMaskWithVolumesOrARepeatOnAnotherGridIsRefused() throws IOException {
        assertRefused(file, () -> TestImages.readMask(file, GRID), "2 volumes");
        writeRamp(file, new Grid(5, 4, 6, GRID.voxelToWorld()), 1);
        assertRefused(
                file,
                () -> TestImages.readOnto(file, GRID),
                "the repeat scan is on another grid",
                "5 x 4 x 6",
                "5 x 4 x 3",
                "mrgrid");
    }

    @Test
    void anImageThatIsRewrittenWhileItIsReadFails() throws IOException {
        for (int length : new int[] {nifti.length, 400}) {
            Files.setLastModifiedTime(save(file, nifti), FileTime.fromMillis(0));
            ImageReader image = Images.open(file, NO_WARNING);
            save(file, Arrays.copyOf(nifti, length));
            String message =
                    assertThrows(LifeException.class, () -> readAll(image)).getMessage();
            assertTrue(message.startsWith(file + ": was changed while"), message);
        }
    }

    @Test
    void anArrayMustFillItsGrid() {
        assertArrayEquals(ramp(120), readAll(Images.inMemory(GRID, 2, ramp(120))));
        assertThrows(
                BadInputException.class,
                () -> new Image.Voxels(
                        GRID.nx(), GRID.ny(), GRID.nz(), GRID.voxelToWorld().toArray(), ramp(119)));
    }

    @Test
    void damagedBytesGiveAnImageOrARefusal() {
        fuzz(nifti, 1);
        fuzz(mif(MIF), 2);
        Mutations.forEach(
                gzip(nifti),
                3,
                500,
                bytes -> assertArrayEquals(ramp(120), readAll(Images.open(save(file, bytes), _ -> {}))));
    }

    @Test
    void damagedNifti2GivesAnImageOrARefusal() throws IOException {
        Outside.run("mrconvert", file, folder.resolve("two.nii"), "-config", "NIfTIAlwaysUseVer2", "true");
        assertEquals(
                "NIfTI-2, float32",
                Images.open(folder.resolve("two.nii"), NO_WARNING).format());
        fuzz(Files.readAllBytes(folder.resolve("two.nii")), 4);
    }

    private void fuzz(byte[] original, long seed) {
        Mutations.forEach(original, seed, 1500, bytes -> {
            byte[] stored = bytes.length % 3 == 0 ? gzip(bytes) : bytes;
            ImageReader image = Images.open(save(file, stored), _ -> {});
            assertTrue((long) image.grid().voxels() * image.volumes() <= 8L * 1032 * stored.length);
            assertEquals(
                    "RAS", image.grid().canonical().orientation(), image.grid().describe());
            assertTrue(readAll(image).length > 0);
            image.embeddedGradients().ifPresent(rows -> assertEquals(4, rows[0].length));
        });
    }

    private void assertRefusedAtOpen(byte[] bytes, String... phrases) {
        assertRefused(file, () -> Images.open(save(file, bytes), _ -> {}), phrases);
    }

    private byte[] edited(Consumer<ByteBuffer> edit) {
        byte[] bytes = nifti.clone();
        edit.accept(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN));
        return bytes;
    }

    private static byte[] mif(String header) {
        return Arrays.copyOf(header.getBytes(US_ASCII), 256 + 240);
    }
}
