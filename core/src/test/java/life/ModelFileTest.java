package life;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.SPARSE;
import static java.nio.file.StandardOpenOption.WRITE;
import static life.testing.Messages.assertRefusal;
import static life.testing.Messages.assertWarning;
import static life.testing.Refusals.assertRefused;
import static life.testing.Vectors.assertNear;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.zip.CRC32C;
import life.error.BadInputException;
import life.error.LifeException;
import life.io.Json;
import life.io.image.ImageReader;
import life.io.image.Images;
import life.io.tracks.Tractograms;
import life.settings.Encoding;
import life.settings.FitOutput;
import life.settings.Fitting;
import life.settings.Listener;
import life.settings.ModelKind;
import life.settings.Scan;
import life.settings.SignalMode;
import life.settings.Tractogram;
import life.settings.Weighting;
import life.store.Block;
import life.summary.Records;
import life.testing.Mutations;
import life.testing.NaiveModel;
import life.testing.NaiveSolvers;
import life.testing.Scratch;
import life.testing.Subject;
import life.testing.SubjectFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A model file gives what its inputs give, or is refused. */
class ModelFileTest {
    private static final Subject SUBJECT = Subject.small(1).withMask(voxel -> voxel % 5 != 0);

    @TempDir
    Path folder;

    private Path encode(Life life, Encoding encoding, String name) {
        life.encode(SUBJECT.scan(), SUBJECT.tractogram(), encoding, folder.resolve(name));
        return folder.resolve(name);
    }

    private Path encode() {
        return encode(Life.defaults(), Encoding.defaults(), "model.life");
    }

    private static Fit fit(Path file) {
        try (Model model = Life.defaults().open(file)) {
            return model.fit(Fitting.defaults());
        }
    }

    @Test
    void aFitsFolderInAModelsPlaceLeadsToItsModel() {
        Path model = encode();
        assertRefused(folder, () -> fit(folder), "Name " + model);
    }

    private static Life doingAtTheSolve(Runnable action) {
        return Life.defaults().withListener(new Listener() {
            @Override
            public void progress(String stage, double fraction, double secondsLeft) {
                if (stage.equals("solve") && fraction == 0) {
                    action.run();
                }
            }
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"the same", "shorter", "scrambled"})
    void aModelThatIsOverwrittenDuringAFitIsNamedAndGivesNoResult(String how) throws IOException {
        Path file = encode();
        byte[] original = Files.readAllBytes(file);
        byte[] other = Arrays.copyOf(original, how.equals("shorter") ? 100 : original.length);
        if (how.equals("scrambled")) {
            new SplittableRandom(1).nextBytes(other);
        }
        Life life = doingAtTheSolve(() -> assertDoesNotThrow(() -> Files.write(file, other)));
        Fitting fitting = Fitting.defaults().withMaxIterations(50);
        List<Executable> ways = List.of(() -> life.fit(file, fitting, FitOutput.in(folder.resolve("out"))), () -> {
            try (Model model = life.open(file)) {
                model.fit(fitting);
            }
        });
        for (Executable way : ways) {
            Files.setLastModifiedTime(Files.write(file, original), FileTime.fromMillis(0));
            String message = assertThrows(LifeException.class, way).getMessage();
            assertTrue(message.startsWith(file + ": was changed while"), message);
        }
        assertFalse(Files.exists(folder.resolve("out/weights.txt")));
    }

    @Test
    void aModelThatAnotherTakesThePlaceOfIsStillFitted() {
        Path file = encode();
        float[] expected = fit(file).weights();
        Life life = doingAtTheSolve(() ->
                encode(Life.defaults().withOverwrite(true), Encoding.defaults().withGrid(9), "model.life"));
        try (Model model = life.open(file)) {
            assertArrayEquals(expected, model.fit(Fitting.defaults()).weights());
        }
    }

    @Test
    void aModelNeverReplacesAScanOrATractogram() throws IOException {
        SubjectFiles.save(SUBJECT, folder);
        Map<Path, Integer> before = SubjectFiles.snapshot(folder);
        Life forced = Life.defaults().withOverwrite(true);
        assertRefusal(() -> encode(forced, Encoding.defaults(), "tracks.tck"), "is a tractogram", "never replaces");
        assertRefusal(() -> encode(forced, Encoding.defaults(), "dwi.nii"), "is an image", "never replaces");
        assertEquals(before, SubjectFiles.snapshot(folder));
    }

    @ParameterizedTest
    @EnumSource
    void everyWayToAFitGivesTheSameBits(ModelKind kind) throws IOException {
        Encoding encoding = Encoding.defaults()
                .withModel(kind)
                .withGrid(91)
                .withWeighting(Weighting.VOXEL)
                .withSignal(SignalMode.RELATIVE);
        Fit expected = SUBJECT.fit(encoding, Fitting.defaults());
        Path file = encode(Life.defaults(), encoding, "model.life");
        try (Model model = Life.defaults().open(file)) {
            model.save(folder.resolve("copy.life"));
            assertRefusal(() -> model.save(folder.resolve("copy.life")), "already exists");
        }
        for (Fit fit : List.of(fit(file), fit(folder.resolve("copy.life")))) {
            assertArrayEquals(expected.weights(), fit.weights());
            assertArrayEquals(expected.rmse(), fit.rmse());
            for (String key : List.of("options", "inputs", "entries", "nodes", "explicit_bytes")) {
                assertEquals(
                        expected.summary().toMap().get(key),
                        fit.summary().toMap().get(key));
            }
        }
        Life.defaults().fit(file, Fitting.defaults(), FitOutput.in(folder.resolve("out")));
        assertArrayEquals(expected.weights(), SubjectFiles.weights(folder.resolve("out/weights.txt")));
    }

    @Test
    void aFitsOwnModelHasTheSameOptimumAndSaysWhatItLacks() {
        Life.defaults().fit(encode(), Fitting.defaults(), FitOutput.in(folder.resolve("out")));
        Fit again = fit(folder.resolve("out/model.life"));
        assertNear(
                NaiveSolvers.optimum(new NaiveModel(SUBJECT, Encoding.defaults())),
                again.weights(),
                2e-3,
                "the weights");
        assertWarning(again.summary(), "only the streamlines that had positive weight");
    }

    @Test
    void aModelKeepsTheWarningsOfItsInputsButNotThoseOfItsRun() {
        Subject subject = SUBJECT.withValues(SUBJECT.image().values().clone());
        subject.image().values()[1] = Float.NaN;
        Path file = folder.resolve("model.life");
        Summary encoded = Life.defaults()
                .withThreads(64)
                .withMemory(1 << 30)
                .encode(subject.scan(), subject.tractogram(), Encoding.defaults(), file);
        assertWarning(encoded, "of 64 threads");
        Summary later = fit(file).summary();
        assertWarning(later, "left out");
        assertEquals(1, later.warnings().size(), later.warnings()::toString);
    }

    @Test
    void aCustomResponseIsFittedAndSaved() {
        Encoding encoding = Encoding.defaults()
                .withResponse(
                        (b, cosine) -> 0.6 * Math.exp(-b * 0.0017 * cosine * cosine) + 0.4 / (1 + cosine * cosine));
        double[] optimum = NaiveSolvers.optimum(new NaiveModel(SUBJECT, encoding));
        assertNear(optimum, SUBJECT.fit(encoding, Fitting.defaults()).weights(), 2e-3, "the weights");
        Path file = encode(Life.defaults(), encoding, "custom.life");
        assertNear(optimum, fit(file).weights(), 2e-3, "the reopened model's weights");

        Subject otherShell = Subject.random(2, 11, 5, Subject.table(2, 12, 700));
        try (Model model = Life.defaults().open(file)) {
            assertRefusal(() -> model.fit(Fitting.defaults().withRepeat(otherShell.scan())), "b = 700");
        }
        assertRefusal(() -> SUBJECT.encode(encoding.withResponse((_, _) -> Double.NaN)), "finite");
        assertRefusal(() -> SUBJECT.encode(encoding.withResponse((_, _) -> 0.5)), "same in every direction");
    }

    @Test
    void truncatedNewerAndForeignFilesEachSayWhich() throws IOException {
        Path file = encode();
        byte[] whole = Files.readAllBytes(file);
        for (int length : new int[] {8, 63, 64, 1000, whole.length - 1}) {
            assertRefused(file, () -> fit(Scratch.save(file, Arrays.copyOf(whole, length))), "truncated");
        }
        assertRefused(file, () -> fit(Scratch.save(file, new byte[0])), "empty");
        assertRefused(file, () -> fit(Scratch.save(file, new byte[100])), "not a model file");
        assertRefused(file, () -> fit(Scratch.save(file, Arrays.copyOf(whole, whole.length + 1))), "damaged");
        whole[100] ^= 1;
        assertRefused(file, () -> fit(Scratch.save(file, whole)), "damaged", "checksum");
        whole[8] = 4;
        assertRefused(file, () -> fit(Scratch.save(file, whole)), "newer", "Upgrade");
        assertRefused(folder.resolve("absent"), () -> fit(folder.resolve("absent")));
        assertRefused(folder, () -> fit(folder));
    }

    @Test
    void damageIsRefusedUnlessItChangesNothing() throws IOException {
        Path file = encode();
        byte[] whole = Files.readAllBytes(file);
        Fit expected = fit(file);
        Mutations.forEach(whole, 1, 200, damaged -> assertSame(expected, fit(Scratch.save(file, damaged))));
        int refused = 0;
        for (int at = 0; at < whole.length; at += whole.length / 200) {
            whole[at] ^= 0x10;
            try {
                assertSame(expected, fit(Scratch.save(file, whole)));
            } catch (BadInputException _) {
                refused++;
            }
            whole[at] ^= 0x10;
        }
        assertTrue(refused > 190, "only the padding between blocks has no checksum");
    }

    private static void assertSame(Fit expected, Fit fit) {
        assertArrayEquals(expected.weights(), fit.weights());
        assertArrayEquals(expected.rmse(), fit.rmse());
    }

    @Test
    void offsetsPastFourGibibytes() throws IOException {
        Path file = encode();
        Path far = folder.resolve("far.life");
        moveBlocks(Files.readAllBytes(file), 5L << 30, far);
        assertSame(fit(file), fit(far));
    }

    /** Writes the model with a hole between its header and its blocks. */
    private static void moveBlocks(byte[] model, long hole, Path file) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(model).order(LITTLE_ENDIAN);
        int end = (int) bytes.getLong(16);
        Map<String, Object> directory =
                new LinkedHashMap<>(Json.parse(new String(model, end, model.length - end, UTF_8)));
        record Places(Map<String, Block> sections) {}
        Map<String, Block> sections = Records.read(directory, Places.class).sections();
        Map<String, Object> moved = new LinkedHashMap<>();
        for (String name : sections.keySet()) {
            Block block = sections.get(name);
            int start = (int) block.offset();
            for (int at = start; name.endsWith("_blocks") && at < start + block.bytes(); at += 24) {
                bytes.putLong(at, bytes.getLong(at) + hole);
            }
            moved.put(name, new Block(start + hole, block.bytes(), crc(model, start, (int) block.bytes())));
        }
        directory.put("sections", moved);
        byte[] json = Json.line(directory).getBytes(UTF_8);
        bytes.putInt(12, crc(json, 0, json.length)).putLong(16, end + hole).putLong(24, json.length);
        bytes.putInt(60, crc(model, 0, 60));
        try (FileChannel channel = FileChannel.open(file, CREATE_NEW, WRITE, SPARSE)) {
            channel.write(bytes.slice(0, 64), 0);
            channel.write(bytes.slice(64, end - 64), 64 + hole);
            channel.write(ByteBuffer.wrap(json), end + hole);
        }
    }

    private static int crc(byte[] bytes, int from, int length) {
        var crc = new CRC32C();
        crc.update(bytes, from, length);
        return (int) crc.getValue();
    }

    @Test
    void prunesATrkThatOnlyTheScansStoredAxesPlace(@TempDir Path other) throws IOException {
        Subject subject = Subject.small(1).stored(Subject.order(3), 0);
        Path dwi = SubjectFiles.save(subject, other).dwi();
        Path trk = other.resolve("bare.trk");
        try (ImageReader image = Images.open(dwi, _ -> {})) {
            Tractograms.write(trk, image.grid(), subject.streamlines().iterator());
        }
        byte[] bytes = Files.readAllBytes(trk);
        Arrays.fill(bytes, 440, 952, (byte) 0); // the matrix and voxel_order
        Files.write(trk, bytes);
        Life life = Life.defaults();
        life.encode(Scan.of(dwi), Tractogram.of(trk), Encoding.defaults(), other.resolve("model.life"));

        Path kept = other.resolve("kept.tck");
        Summary fit = life.fit(
                other.resolve("model.life"),
                Fitting.defaults(),
                FitOutput.in(other.resolve("out")).withPruned(kept));
        assertEquals(fit.number("nonzero"), life.info(kept).number("streamlines"));
    }
}
