package life.kernel;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A later Java is played by renaming, in the kernels' class files, something that they use of the Vector API. */
class BackendTest {
    private static final int LATER_JAVA = 99;
    private static final Path CLASSES = Path.of("target/classes");

    /** The names have the same length, so the class files stay valid. */
    private static final class Renaming extends ClassLoader {
        private final String from;
        private final String to;

        Renaming(String from, String to) {
            super(BackendTest.class.getClassLoader());
            this.from = from;
            this.to = to;
        }

        private byte[] renamed(String file) {
            return text(CLASSES.resolve(file)).replace(from, to).getBytes(ISO_8859_1);
        }

        @Override
        public InputStream getResourceAsStream(String name) {
            return new ByteArrayInputStream(renamed(name));
        }

        @Override
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!name.startsWith("life.kernel.")) {
                return super.loadClass(name, resolve);
            }
            Class<?> loaded = findLoadedClass(name);
            byte[] bytes = renamed(name.replace('.', '/') + ".class");
            return loaded != null ? loaded : defineClass(name, bytes, 0, bytes.length);
        }
    }

    private static String text(Path file) {
        try {
            return Files.readString(file, ISO_8859_1);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void aLaterJavaWithTheSameApiKeepsItsVectors() {
        assumeTrue(Backend.best().vectorBits() > 0, "it needs vectors");
        assertEquals(Optional.empty(), Backend.obstacleToVectors(LATER_JAVA));
    }

    @ParameterizedTest
    @CsvSource({
        "selectFrom, selectFrum", // a method in one branch of one kernel
        "fromMemorySegment, fromMemorySegmant", // a static method
        "ASHR, ASHX", // a constant
        "VectorMask, VectorMusk", // a class
        "preferredShape, preferredShope" // in a class's initialiser
    })
    void aChangedApiGivesPlainJavaAndAWarning(String from, String to) throws ReflectiveOperationException {
        assumeTrue(Backend.best().vectorBits() > 0, "it needs vectors");
        Method obstacle = new Renaming(from, to)
                .loadClass(Backend.class.getName())
                .getDeclaredMethod("obstacleToVectors", int.class);
        obstacle.setAccessible(true);
        String warning = obstacle.invoke(null, LATER_JAVA).toString();
        assertTrue(warning.contains("Java 99") && warning.contains(to) && warning.contains("plain Java"), warning);
    }

    @Test
    void everyClassThatUsesVectorsIsLinked() throws IOException {
        try (Stream<Path> files = Files.walk(CLASSES)) {
            assertEquals(
                    files.filter(file -> Files.isRegularFile(file) && text(file).contains("Ljdk/incubator/vector/"))
                            .map(file -> file.getFileName().toString())
                            .collect(Collectors.toSet()),
                    VectorLinkage.USERS.stream()
                            .map(user -> user.getSimpleName() + ".class")
                            .collect(Collectors.toSet()));
        }
    }
}
