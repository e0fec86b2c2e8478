package life.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code ./life} as a process. */
class LauncherIT {
    private static final String FIT = " life fit \"$DWI\" \"$TRACKS\" out --json ";

    private static Ran usual;
    private Shell shell;

    @BeforeAll
    static void fitOnce(@TempDir Path folder) throws Exception {
        usual = new Shell(folder).run(FIT + "--progress json");
    }

    @BeforeEach
    void enter(@TempDir Path folder) {
        shell = new Shell(folder);
    }

    @Test
    void aUsualRunIsOnTheFastPathAndPrintsOnlyEvents() {
        assertTrue(usual.summary().text("kernel").contains("vector"), usual.out());
        assertTrue(usual.summary().text("blas").startsWith("OpenBLAS"), usual.out());
        assertTrue(usual.summary().text("version").matches("\\d+\\.\\d+\\.\\d+.*"), usual.out());
        assertEquals(
                List.of("progress"),
                usual.events().stream()
                        .map(event -> event.get("event"))
                        .distinct()
                        .toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            LIFE_OPENBLAS=none                  | OpenBLAS is not in use
            LIFE_OPENBLAS=$PWD/absent.so        | absent.so
            LIFE_JAVA_OPTS=-XX:MaxVectorSize=8  | plain Java
            LIFE_JAVA_OPTS=-XX:TieredStopAtLevel=1 | optimising compiler is off
            """)
    void aFallbackWarnsOnceAndGivesTheSameAnswer(String variable, String warning) throws Exception {
        assertWarnsOnce(shell.run(variable + FIT + "--quiet"), warning);
    }

    /** Without -jar the manifest does not apply, so the module cannot be loaded. */
    @Test
    void soDoesAJavaWithoutTheVectorModule() throws Exception {
        Ran ran = shell.run("""
                life() {
                  "$JAVA_HOME/bin/java" --enable-native-access=ALL-UNNAMED -cp "$ROOT/cli/target/life.jar" life.cli.Main "$@"
                }
                """ + FIT + "--quiet");
        assertWarnsOnce(ran, "vector module is absent");
        assertTrue(ran.summary().text("kernel").contains("scalar"), ran.out());
    }

    private static void assertWarnsOnce(Ran ran, String warning) {
        assertSameAnswer(ran);
        assertEquals(1, ran.err().lines().count(), ran.err());
        assertTrue(ran.err().startsWith("life: warning: ") && ran.err().contains(warning), ran.err());
    }

    @Test
    void theSystemsLibraryCanStandIn() throws Exception {
        Path library = Path.of("/usr/lib/x86_64-linux-gnu/libopenblas.so.0");
        assumeTrue(Files.exists(library), "skipped: needs Debian's libopenblas0");
        Ran ran = shell.run("XDG_CACHE_HOME=$PWD/cache LIFE_OPENBLAS=" + library + FIT + "--quiet");
        assertSameAnswer(ran);
        assertEquals("", ran.err());
        assertEquals(List.of("out"), Shell.namesIn(shell.folder()), "the bundled library was not unpacked");
    }

    private static void assertSameAnswer(Ran ran) {
        assertEquals(1, ran.summary().number("objective") / usual.summary().number("objective"), 1e-5);
    }

    @ParameterizedTest
    @CsvSource({"LANG=C", "LC_ALL=POSIX", "LANG=xx_XX.UTF-8", "LANG=C.UTF-8 LC_TIME=xx_XX"})
    void namesWithSpacesAndAccentsWorkInAnyLocale(String locale) throws Exception {
        Ran ran = shell.run("""
                mkdir 'données 脳' && cd 'données 脳'
                cp "$TRACKS" 'faisceau é *.tck'
                ln -s "$ROOT/life" direct && ln -s direct 'lien à'
                trap 'rm -r "$PWD"' EXIT
                env -i PATH="$PATH" JAVA_HOME="$JAVA_HOME" LIFE_JAVA_OPTS='-Duser.language=de -Duser.country=DE' \\
                """ + locale + " './lien à' info 'faisceau é *.tck' --quiet --json");
        assertEquals("faisceau é *.tck", ran.summary().text("path"));
        assertEquals(700, ran.summary().number("streamlines"));
        assertEquals("", ran.err());
    }

    @Test
    void failuresHaveTheirExitCodes() throws Exception {
        shell.run("life fit \"$DWI\" absent.tck out --json").refused("absent.tck");
        Ran full = shell.run("ulimit -f 64;" + FIT + "--quiet");
        assertEquals(1, full.code(), full.err());
        assertEquals(1, full.err().lines().count(), full.err());
        assertEquals(List.of(), Shell.namesIn(shell.folder()));
        assertEquals(
                1, shell.run("life --help >/dev/full").says("Standard output").code());
    }

    @Test
    void aTerminalGetsAProgressBarEvenWhenTheSummaryIsRedirected() throws Exception {
        shell.run("TERM=xterm script -qec 'life simulate phantom --size 12 >summary' /dev/null")
                .done()
                .says("\r[####################] simulate 100%");
    }

    @Test
    void anOlderJavaIsPassedOverUnlessItWasAskedFor() throws Exception {
        Ran ran = shell.run("""
                mkdir -p old/bin && cp /bin/false old/bin/java && cp /bin/false old/bin/javac
                echo 'JAVA_VERSION="17.0.15"' >old/release
                PATH=$JAVA_HOME/bin:$PATH JAVA_HOME=$PWD/old life --version
                LIFE_JAVA_HOME=$PWD/old life --version
                """);
        assertEquals(1, ran.says("not a JDK 25").code());
        assertEquals("life " + usual.summary().text("version") + "\n", ran.out());
    }

    @Test
    void startsThatComeTogetherBuildOnceAndAChangedSourceBuildsAgain() throws Exception {
        // In a copy of the project, with a Maven that notes each call and supplies the jar that is already built.
        Ran ran = shell.run("""
                mkdir 'a clone' tools
                (cd "$ROOT" && tar -c life pom.xml */pom.xml */src) | tar -xm -C 'a clone'
                cat >tools/mvn <<'END'
                #!/bin/sh
                echo build >>../builds
                if [ -e ../broken ]; then echo 'no such symbol'; exit 1; fi
                cp "$ROOT/cli/target/life.jsa" cli/target # which does not fit a copy of the jar
                cp "$ROOT/cli/target/life.jar" new.jar && mv new.jar cli/target/life.jar
                END
                chmod +x tools/mvn
                PATH=$PWD/tools:$PWD/a\\ clone:$PATH
                life --version & life --version & life --version & wait
                life --version
                echo first $(wc -l <builds)
                touch 'a clone/core/src/main/java/life/Life.java'
                life --version
                echo second $(wc -l <builds)
                rm 'a clone/core/src/main/java/life/Life.java' && touch broken
                life --version || echo status $?
                """);
        assertEquals(
                5, ran.out().lines().filter(line -> line.startsWith("life ")).count(), ran.out() + ran.err());
        assertEquals(1, ran.number("first"));
        assertEquals(2, ran.number("second"));
        assertEquals(1, ran.number("status"));
        assertTrue(ran.err().startsWith("no such symbol"), ran.err());
    }
}
